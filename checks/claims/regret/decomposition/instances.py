"""Appendix E: known instances, and where searches start."""

from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import scalar_system, system_fields
from lqgopt.reference.control.lqg import solve_lqg
from lqgopt.reference.control.system import System
from lqgopt.reference.numbers.float64 import FLOAT64

from ...common.draws.identities import moved_system, random_moves

_TILT = 0.01


def _modelled(A: str, B: str, C: str) -> dict[str, object]:
    return scalar_system("0.8", 1, 1, A_model=A, B_model=B, C_model=C)


ONE_OPTIMISTIC_STEP = {**_modelled("0.7", "1.1", "0.9"), "x_model": 1, "x_true": 1, "y": 2}


def barely_optimistic(system: System, rng: np.random.Generator) -> dict[str, Any]:
    """A model along a level set of J and a little downhill, where optimism gives least slack."""
    rough, size = system.to(FLOAT64), 10 ** rng.uniform(-4, -2.5)
    first, second, J = (
        random_moves(rough, size, rng),
        random_moves(rough, size, rng),
        solve_lqg(rough).J,
    )
    rises = [solve_lqg(moved_system(rough, moves)).J - J for moves in (first, second)]
    angle = np.arctan2(rises[1], rises[0]) + rng.choice([-1, 1]) * (np.pi / 2 + _TILT)
    mixed = [np.cos(angle) * X + np.sin(angle) * Y for X, Y in zip(first, second, strict=True)]
    model = moved_system(rough, mixed)
    return {**system_fields(system), "A_model": model.A, "B_model": model.B, "C_model": model.C}


OPTIMISTIC = _modelled("0.76", "1.1", "1.04")
NEARLY_TRUE = _modelled("0.79999999996", "1.0000000001", "1.00000000004")
