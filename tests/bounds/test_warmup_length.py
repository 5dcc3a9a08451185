"""T_w at long horizons, and its exponent in T against the poles of a scalar loop."""

import math

import pytest

from lqgopt.bounds import solve_guarantee
from lqgopt.bounds.repairs.warmup_growth import warmup_exponent
from lqgopt.reference import FLOAT64, make_system, solve_lqg


def pole(a, weight):
    """The root inside the unit circle of a(z + 1/z) = 1 + a² + weight: the return difference."""
    half = (1 + a * a + weight) / (2 * a)
    return half - math.sqrt(half * half - 1)


@pytest.mark.parametrize("b", [0.3, 4.0])
def test_the_slower_pole_sets_the_exponent(b):
    a, c = 0.8, 1.5
    control, filtering = pole(a, (b * c) ** 2), pole(a, c**2)
    found = warmup_exponent(solve_lqg(make_system(a, b, c).to(FLOAT64)))
    assert found == pytest.approx(8 * min(1, math.log(control, filtering)))


def test_a_warm_up_far_shorter_than_the_horizon_is_found(judge):
    system = make_system("0.5", 1, 1)
    expected = judge(system).solve(5, 1e80).T_w
    assert expected < 1e70
    assert float(solve_guarantee(system, "1e80", H=5).T_w) == pytest.approx(expected)
