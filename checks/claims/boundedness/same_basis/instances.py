"""The opening of Appendix D: known instances, and where searches start."""

from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import scalar_system, system_fields
from lqgopt.reference.control.system import System

from ...common.draws.perturbations import LONGEST_SEARCHED_H, TOO_LONG

STRONG_INPUT = {**scalar_system("0.8", 5, 1), "H": 20}
SPIRAL = {**scalar_system([["-0.5", "0.5"], ["-0.9", "-0.2"]], [[2], [2]], [[2, 2]]), "H": 41}
BOTH = [SPIRAL, STRONG_INPUT]


def any_history(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    H = 2 * system.n + int(rng.geometric(0.15))
    return {**system_fields(system), "H": H} if H <= LONGEST_SEARCHED_H else TOO_LONG


def any_rotation(system: System, rng: np.random.Generator) -> dict[str, Any]:
    return {**system_fields(system), "W": rng.standard_normal((system.n, system.n))}
