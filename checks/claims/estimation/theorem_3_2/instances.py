"""Theorem 3.2: known instances, and where searches start."""

import math
from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import scalar_system, system_fields
from lqgopt.checks.methods.declined import too_wide
from lqgopt.reference.analysis.constants import DEFAULT_DELTA
from lqgopt.reference.control.system import System

from ...common.draws.identities import random_regression
from ...common.draws.settings import MAX_SAMPLED_REGRESSOR, norm_setting

FAINT = {
    **scalar_system("0.01", "0.01", 1),
    "H": 50,
    "lam": 400,
    "delta": DEFAULT_DELTA,
    "T_w": 450,
}
ALIGNED = {
    **scalar_system("0.5", 1, 1),
    **{"H": 3, "lam": "1e6", "Phi": [[1] * 6] * 40, "x": [[1]] * 40},
}


def noisy_regression(system: System, rng: np.random.Generator) -> dict[str, Any]:
    return random_regression(rng, "M", "E", "N")


def arx_corner(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """A long history on few samples, with λ of the order of their number."""
    width = system.m + system.p
    if width * (2 * system.n + 1) > MAX_SAMPLED_REGRESSOR:
        return None
    H = max(2 * system.n + 1, int(rng.integers(20, 100)) // width)
    T_w = H + int(10 ** rng.uniform(1.5, 2.7))
    lam = math.ceil(T_w * 10 ** rng.uniform(-1, 0.5))
    return {**norm_setting(system), "T_w": T_w, "H": H, "lam": lam}


def signals(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """Rows that nearly repeat, since aligned terms add up the most."""
    H, rows = 2 * system.n + 1, int(rng.integers(1, 30))
    width = H * (system.m + system.p)
    if width > 40:
        return too_wide(system, 40)
    spread = 10 ** rng.uniform(-3, 0)
    Phi, x = (
        rng.standard_normal(size) + spread * rng.standard_normal((rows, size))
        for size in (width, system.n)
    )
    return {**system_fields(system), "H": H, "lam": 10 ** rng.uniform(-2, 6), "Phi": Phi, "x": x}


FAINT_WITH_HORIZON = {**FAINT, "T": "1e6"}


def horizon_corner(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """`arx_corner`. The search alone decides whether H meets its rule, so it gets the longest H."""
    corner = arx_corner(system, rng)
    if corner is None:
        return None
    H = MAX_SAMPLED_REGRESSOR // (system.m + system.p)
    T_w = corner["T_w"] + H
    return {**corner, "H": H, "T_w": T_w, "T": 10 * T_w}
