"""The O(H) route to σ_min that the bounds take for a long H, against dense SVDs."""

import numpy as np
import pytest

from lqgopt.reference.control.lqg import solve_lqg
from lqgopt.reference.control.system import make_system
from lqgopt.reference.solvers.excitation import closed_loop_response, open_loop_response
from lqgopt.reference.solvers.toeplitz import long_sigma_min

SLOW = make_system(
    [["0.9", "0.05", 0], ["-0.02", "0.7", "0.1"], ["0.03", 0, "-0.8"]],
    [[1, "0.3"], ["0.6", "-0.9"], ["-0.2", "0.5"]],
    [[1, "0.2", "0.7"]],
    R=10 * np.eye(2),
)


def both(system, H, digits):
    return (
        long_sigma_min(lambda numbers: open_loop_response(system.to(numbers)), H, digits),
        long_sigma_min(lambda n: closed_loop_response(solve_lqg(system.to(n))), H, digits),
    )


@pytest.mark.parametrize("H", [7, 12])
def test_it_matches_a_dense_svd(judge, H):
    expected = judge(SLOW).at_H(H)
    sigma_o, sigma_c = both(SLOW, H, 15)
    assert float(sigma_o) == pytest.approx(expected.sigma_o, rel=1e-12)
    assert float(sigma_c) == pytest.approx(expected.sigma_c, rel=1e-7, abs=0)
