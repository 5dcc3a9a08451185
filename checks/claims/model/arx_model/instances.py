"""Section 3 and Appendix G: the ARX model and least squares.

Known instances, which are judged again on every run, and where the searches start.
"""

from typing import Any

import numpy as np

from lqgopt.checks.claims.common.draws.identities import random_regression
from lqgopt.reference.control.system import System


def rival_estimate(system: System, rng: np.random.Generator) -> dict[str, Any]:
    return random_regression(rng, "D", "Y")
