"""How long the warm-up is, and what it costs: known instances, and where searches start."""

from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import scalar_system, system_fields
from lqgopt.reference.control.system import System

SIMPLEST_SYSTEM = scalar_system("0.5", 1, 1)


def small_system(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    return system_fields(system) if system.n <= 12 else None
