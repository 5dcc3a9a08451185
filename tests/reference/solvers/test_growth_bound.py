import math

import numpy as np
import pytest

from lqgopt.reference.errors import PrecisionError
from lqgopt.reference.solvers.growth_bound import growth_ceiling

CASES = {
    "real poles": [[0.5, 3], [0, -0.25]],
    "close poles": [[0.5, 1], [0, 0.484375]],
    "a rotating pair": [[0.5, -4], [0.125, 0.5625]],
    "a defective fast pole": [[0.75, 1, 0], [0, 0.25, 8], [0, 0, 0.25]],
    "a slow pole twice": [[0.75, 0, 2], [0, 0.75, 1], [0, 0, 0.125]],
}


def largest_power(A):
    scaled, X, sizes = A / max(abs(np.linalg.eigvals(A))), np.eye(len(A)), []
    for _ in range(3000):
        X = X @ scaled
        sizes.append(np.linalg.norm(X, 2))
    return max(sizes)


@pytest.mark.parametrize("name", CASES)
def test_the_ceiling_is_just_above_every_power(name):
    A = np.array(CASES[name])
    slack = 1.2 if name == "a slow pole twice" else 1.001  # Its projector has a Frobenius norm.
    assert 1 - 1e-10 <= float(growth_ceiling(A)) / largest_power(A) < slack


def test_poles_that_all_but_tie_get_a_looser_ceiling():
    """The powers tend to the projector [[1, 1/gap], [0, 0]], long after the scan ends."""
    gap = 2.0**-20
    limit = math.hypot(1, 1 / gap)
    assert limit <= float(growth_ceiling(np.array([[0.5, 1], [0, 0.5 - gap]]))) <= 2.01 * limit


@pytest.mark.parametrize("A", [[[0.5, 1], [0, 0.5]], [[0, 1], [0, 0]]])
def test_an_infinite_growth_is_not_enclosed(A):
    with pytest.raises(PrecisionError, match="Φ"):
        growth_ceiling(np.array(A, dtype=float))
