"""Random signals and models around a system, on which both sides of an identity are evaluated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import Fields, system_fields
from lqgopt.checks.evidence.statements import Inequality
from lqgopt.checks.methods.search import Search
from lqgopt.reference.control.lqg import solve_lqg
from lqgopt.reference.control.system import System
from lqgopt.reference.numbers.arithmetic import Matrix
from lqgopt.reference.numbers.float64 import FLOAT64

_LIGHT = 0.1


def _gaussian_rows(rng: np.random.Generator, rows: int, columns: int) -> Matrix:
    return rng.standard_normal((rows, columns)) * 10 ** rng.uniform(-1, 1)


def moved_system(system: System, moves: Sequence[Matrix]) -> System:
    A, B, C = (
        X * (1 + move) for X, move in zip((system.A, system.B, system.C), moves, strict=True)
    )
    return replace(system, A=A, B=B, C=C)


def random_moves(system: System, size: float, rng: np.random.Generator) -> list[Matrix]:
    return [size * rng.standard_normal(X.shape) for X in (system.A, system.B, system.C)]


def _nearby_model(system: System, rng: np.random.Generator) -> dict[str, Matrix]:
    rough, size = system.to(FLOAT64), 10 ** rng.uniform(-4, -1)
    model, L = moved_system(rough, random_moves(rough, size, rng)), solve_lqg(rough).L
    gain = L * (1 + size * rng.standard_normal(L.shape))
    return {"A_model": model.A, "B_model": model.B, "C_model": model.C, "L_model": gain}


@dataclass(frozen=True)
class Around:
    """Fills an inequality's fields: the system, a model near it, H, and Gaussian signals.

    With `series`, the signals w, z, y and u have 2H + 1 rows. Otherwise each signal has one.
    """

    fields: Fields
    series: bool = False

    def __call__(self, system: System, rng: np.random.Generator) -> dict[str, Any]:
        H, (n, m, p) = int(rng.integers(1, 5)), (system.n, system.m, system.p)
        steps = 2 * H + 1 if self.series else 1
        shapes = {"w": (steps, n), "z": (steps, m), "y": (steps, m), "u": (steps, p)}
        shapes |= dict.fromkeys(("x", "x_model", "x_true"), (1, n))
        drawn = {name: _gaussian_rows(rng, *shape) for name, shape in shapes.items()}
        if "A_model" in self.fields:
            drawn |= _nearby_model(system, rng)
        everything = {**system_fields(system), **drawn, "H": H}
        return {name: everything[name] for name in self.fields}


def light_search(inequality: Inequality, *known: Mapping[str, Any], series: bool = False) -> Search:
    """A light search, since a false identity fails almost everywhere."""
    return Search(inequality, Around(inequality.fields, series), known, effort=_LIGHT)


def random_regression(rng: np.random.Generator, coefficients: str, *data: str) -> dict[str, Any]:
    """Often with fewer samples than unknowns, and with columns of very different sizes."""
    samples, width, m = (int(size) for size in rng.integers(1, (8, 6, 4)))
    return {
        "Phi": _gaussian_rows(rng, samples, width) * 10 ** rng.uniform(-2, 1, width),
        coefficients: _gaussian_rows(rng, m, width),
        **{name: _gaussian_rows(rng, samples, m) for name in data},
        "lam": 10 ** rng.uniform(-3, 3),
    }
