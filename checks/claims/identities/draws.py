"""Random signals and models around a system, on which both sides of an identity are evaluated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....reference.control.lqg import solve_lqg
from ....reference.control.system import System
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.float64 import FLOAT64
from ...methods.search import Search
from ...statements.base.forms import Inequality
from ...statements.base.instances import Fields, system_fields

_LIGHT = 0.1
_TILT = 0.01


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
        drawn = {name: _gaussian(rng, *shape) for name, shape in shapes.items()}
        if "A_model" in self.fields:
            drawn |= _nearby_model(system, rng)
        everything = {**system_fields(system), **drawn, "H": H}
        return {name: everything[name] for name in self.fields}


def search(inequality: Inequality, *known: Mapping[str, Any], series: bool = False) -> Search:
    """A light search, since a false identity fails almost everywhere."""
    return Search(inequality, Around(inequality.fields, series), known, effort=_LIGHT)


def _gaussian(rng: np.random.Generator, rows: int, columns: int) -> Matrix:
    return rng.standard_normal((rows, columns)) * 10 ** rng.uniform(-1, 1)


def _moved(system: System, moves: Sequence[Matrix]) -> System:
    A, B, C = (
        X * (1 + move) for X, move in zip((system.A, system.B, system.C), moves, strict=True)
    )
    return replace(system, A=A, B=B, C=C)


def _moves(system: System, size: float, rng: np.random.Generator) -> list[Matrix]:
    return [size * rng.standard_normal(X.shape) for X in (system.A, system.B, system.C)]


def _nearby_model(system: System, rng: np.random.Generator) -> dict[str, Matrix]:
    rough, size = system.to(FLOAT64), 10 ** rng.uniform(-4, -1)
    model, L = _moved(rough, _moves(rough, size, rng)), solve_lqg(rough).L
    gain = L * (1 + size * rng.standard_normal(L.shape))
    return {"A_model": model.A, "B_model": model.B, "C_model": model.C, "L_model": gain}


def barely_optimistic(system: System, rng: np.random.Generator) -> dict[str, Any]:
    """A model along a level set of J and a little downhill, where optimism gives least slack."""
    rough, size = system.to(FLOAT64), 10 ** rng.uniform(-4, -2.5)
    first, second, J = _moves(rough, size, rng), _moves(rough, size, rng), solve_lqg(rough).J
    rises = [solve_lqg(_moved(rough, moves)).J - J for moves in (first, second)]
    angle = np.arctan2(rises[1], rises[0]) + rng.choice([-1, 1]) * (np.pi / 2 + _TILT)
    mixed = [np.cos(angle) * X + np.sin(angle) * Y for X, Y in zip(first, second, strict=True)]
    model = _moved(rough, mixed)
    return {**system_fields(system), "A_model": model.A, "B_model": model.B, "C_model": model.C}


def block_counts(system: System, rng: np.random.Generator) -> dict[str, Any]:
    d_1, d_2 = (system.n + int(extra) for extra in rng.integers(0, 3, 2))
    return {**system_fields(system), "H": d_1 + d_2 + 1, "d_1": d_1}


def _regression(rng: np.random.Generator, coefficients: str, *data: str) -> dict[str, Any]:
    """Often with fewer samples than unknowns, and with columns of very different sizes."""
    samples, width, m = (int(size) for size in rng.integers(1, (8, 6, 4)))
    return {
        "Phi": _gaussian(rng, samples, width) * 10 ** rng.uniform(-2, 1, width),
        coefficients: _gaussian(rng, m, width),
        **{name: _gaussian(rng, samples, m) for name in data},
        "lam": 10 ** rng.uniform(-3, 3),
    }


def rival_estimate(system: System, rng: np.random.Generator) -> dict[str, Any]:
    return _regression(rng, "D", "Y")


def noisy_regression(system: System, rng: np.random.Generator) -> dict[str, Any]:
    return _regression(rng, "M", "E", "N")


def warm_up(system: System, rng: np.random.Generator) -> dict[str, Any]:
    """T_o grows only like a power of log T_w, so a very long warm-up exceeds it."""
    H, delta = 2 * system.n + int(rng.integers(1, 4)), 10 ** rng.uniform(-8, -0.1)
    return {**system_fields(system), "H": H, "delta": delta, "T_w": 10 ** rng.uniform(40, 80)}


def adaptive_period(system: System, rng: np.random.Generator) -> dict[str, Any]:
    ranges = {"delta": (-8, -0.1), "T": (3, 30), "sigma_c": (-12, 1), "G": (-1, 3)}
    drawn = {k: 10 ** rng.uniform(*r) for k, r in {**ranges, "Upsilon_c": (-1, 6)}.items()}
    return {**system_fields(system), "H": int(rng.integers(3, 200)), **drawn}
