"""Lemmas 3.1 and A.1: known instances, and where searches start."""

from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import scalar_system, system_fields
from lqgopt.reference.control.system import System

HALF_POLE = scalar_system("0.5", 1, 1)


def long_warm_up(system: System, rng: np.random.Generator) -> dict[str, Any]:
    """T_o grows only like a power of log T_w, so a very long warm-up exceeds it."""
    H, delta = 2 * system.n + int(rng.integers(1, 4)), 10 ** rng.uniform(-8, -0.1)
    return {**system_fields(system), "H": H, "delta": delta, "T_w": 10 ** rng.uniform(40, 80)}


LONG_WARM_UP = {**HALF_POLE, "H": 10, "delta": "0.05", "T_w": "1e15"}
SLOW_AND_STRONG = {
    **scalar_system("0.99999", "1e15", "0.001"),
    **{"H": 10**6, "lam": 1, "delta": "0.05", "T_w": "1e150", "T": "1e151"},
}
