"""The O(H) route to σ_min, against dense SVDs and against the reference's Levinson recursion."""

import numpy as np
import pytest

from lqgopt.bounds.long_excitation import closed_loop_response, long_sigma_min, open_loop_response
from lqgopt.reference.analysis.excitation import sigma_min_closed_loop, sigma_min_open_loop
from lqgopt.reference.control.lqg import solve_lqg
from lqgopt.reference.control.system import make_system

SLOW = make_system(
    [["0.9", "0.05", 0], ["-0.02", "0.7", "0.1"], ["0.03", 0, "-0.8"]],
    [[1, "0.3"], ["0.6", "-0.9"], ["-0.2", "0.5"]],
    [[1, "0.2", "0.7"]],
    R=10 * np.eye(2),
)
UNEVEN = make_system(
    [["-0.257", "-0.525"], ["0.286", "0.59"]],
    [["0.16", "-0.93"], ["2.87", "0.88"]],
    [["-1.14", "-0.78"], ["0.09", "-1.55"]],
    R=100 * np.eye(2),
    sigma_z=10,
)
SINGULAR = make_system([["0.5", "0.2"], [0, 0]], [[1], [2]], [[1, "0.3"]])


def both(system, H, digits):
    return (
        long_sigma_min(lambda numbers: open_loop_response(system.to(numbers)), H, digits),
        long_sigma_min(lambda n: closed_loop_response(solve_lqg(system.to(n))), H, digits),
    )


@pytest.mark.parametrize("H", [7, 12])
def test_it_matches_a_dense_svd(judge, H):
    expected = judge(SLOW).window(H)
    sigma_o, sigma_c = both(SLOW, H, 15)
    assert float(sigma_o) == pytest.approx(expected.sigma_o, rel=1e-12)
    assert float(sigma_c) == pytest.approx(expected.sigma_c, rel=1e-7, abs=0)


@pytest.mark.parametrize(
    ("system", "H", "digits"),
    [
        (SLOW, 40, 60),
        (UNEVEN, 70, 24),
        (SINGULAR, 55, 24),
        (make_system("1e-30", 2, 3), 20, 24),
        (make_system("0." + "9" * 20, 2, 3), 60, 36),
    ],
)
def test_it_has_the_digits_of_the_reference(system, H, digits):
    sigma_o, sigma_c = both(system, H, digits)
    assert abs(sigma_o / sigma_min_open_loop(system, H, digits + 5) - 1) < 10.0**-digits
    assert abs(sigma_c / sigma_min_closed_loop(system, H, digits + 5) - 1) < 10.0**-digits
