from fractions import Fraction
from math import comb

import pytest

from lqgopt.checks.evidence.statistics import FailureCount, runs_to_convince


def at_least(k, n, p):
    p = Fraction(p)
    return float(sum(comb(n, j) * p**j * (1 - p) ** (n - j) for j in range(k, n + 1)))


@pytest.mark.parametrize(("k", "n"), [(0, 90), (3, 200), (40, 120)])
def test_limits_and_p_value_solve_the_binomial_equations(k, n):
    count = FailureCount(k, n, 0.05)
    assert 1 - at_least(k + 1, n, count.upper_limit) == pytest.approx(0.01)
    assert count.p_value == pytest.approx(at_least(k, n, 0.05))
    if k:
        assert at_least(k, n, count.lower_limit) == pytest.approx(0.01)


def test_ninety_clean_runs_are_the_fewest_that_support_five_percent():
    assert 0.95**90 < 0.01 < 0.95**89
    assert FailureCount(0, 90, 0.05).outcome == "supports"
    assert FailureCount(0, 89, 0.05).outcome == "inconclusive"


def test_a_violation_needs_significance_one_in_a_million():
    assert 0.05**5 < 1e-6 < 0.05**4
    assert FailureCount(5, 5, 0.05).outcome == "violates"
    assert FailureCount(4, 4, 0.05).outcome == "inconclusive"


def test_a_certificate_has_runs_enough_to_convince_again():
    seen = FailureCount(76, 200, 0.025)
    runs = runs_to_convince(seen, 5000)
    needed = next(k for k in range(runs) if at_least(k, runs, 0.025) <= 1e-6)
    assert at_least(needed, runs, seen.lower_limit) >= 1 - 1e-6
    assert runs < 200
