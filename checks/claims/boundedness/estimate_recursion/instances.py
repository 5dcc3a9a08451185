"""Eq. (45) and T_u: known instances, and where searches start."""

from functools import partial
from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import scalar_system
from lqgopt.reference.control.system import System

from ...common.draws.models import farthest_model, no_offsets
from .statement import ConstantsTerm, contraction_reach

WEAK_INPUT = {**scalar_system("0.9", "0.01", 1), **no_offsets(), "dC": "-0.18"}


def within(term: ConstantsTerm, system: System, rng: np.random.Generator) -> Any:
    return farthest_model(system, rng, partial(contraction_reach, term), {})
