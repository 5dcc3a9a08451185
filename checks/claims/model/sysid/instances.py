"""Algorithm 2 on the true Markov parameters: known instances, and where searches start."""

from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import system_fields
from lqgopt.reference.control.system import System


def block_counts(system: System, rng: np.random.Generator) -> dict[str, Any]:
    d_1, d_2 = (system.n + int(extra) for extra in rng.integers(0, 3, 2))
    return {**system_fields(system), "H": d_1 + d_2 + 1, "d_1": d_1}
