"""The end of Appendix C: known instances, and where searches start."""

from fractions import Fraction
from typing import Any

import numpy as np

from lqgopt.checks.methods.declined import Declined
from lqgopt.reference.control.system import System
from lqgopt.reference.numbers.float64 import FLOAT64
from lqgopt.reference.numbers.linalg import norm, singular_values

from ...common.draws.perturbations import exact_identity

HALVED_POLES = {"A": [["0.5", 0], [0, "0.5"]], "E": [["-0.2", 0], [0, "-0.2"]]}


def invertible_pair(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """The system's A, or a matrix with equal singular values, pushed toward singularity."""
    A = FLOAT64.array(system.A)
    U, _, V_transposed = np.linalg.svd(A)
    if rng.random() < 0.5:
        A = rng.uniform(0.1, 0.9) * U @ V_transposed
    direction = -U @ V_transposed if rng.random() < 0.5 else rng.standard_normal(A.shape)
    size = rng.uniform(0.01, 0.5) * singular_values(A)[-1]
    return (
        {"A": A, "E": size * direction / norm(direction)} if size > 0 else Declined("A is singular")
    )


NUDGED_POLES = {
    "A": exact_identity(5) * Fraction(1, 2),
    "E": exact_identity(5) * Fraction(1, 10**9),
}
POLES = [HALVED_POLES, NUDGED_POLES]
