"""Eq. (45) and T_u: known instances, and where searches start."""

from functools import partial
from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import scalar_system
from lqgopt.reference.control.system import System

from ...common.draws.models import farthest_model, no_offsets
from .statement import ConstantsTerm, contraction_reach

WEAK_INPUT = {**scalar_system("0.9", "0.01", 1), **no_offsets(), "dC": "-0.15", "dL": "0.05"}


def within(term: ConstantsTerm, system: System, rng: np.random.Generator) -> Any:
    return farthest_model(system, rng, partial(contraction_reach, term), {})


ONE_PUSH = {
    **scalar_system("0.5", 1, 1),
    **{"A_model": "0.5", "B_model": 1, "C_model": 1, "L_model": "0.5"},
    **{"x": 0, "x_model": 0, "w": [[1], [0]], "z": [[0], [0]]},
}
