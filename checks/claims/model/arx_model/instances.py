"""Section 3 and Appendix G: known instances, and where searches start."""

from typing import Any

import numpy as np

from lqgopt.reference.control.system import System

from ...common.draws.identities import random_regression


def rival_estimate(system: System, rng: np.random.Generator) -> dict[str, Any]:
    return random_regression(rng, "D", "Y")
