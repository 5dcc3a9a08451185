"""The least horizon, against the independent judge and against solving at its neighbours."""

import math

import pytest

from lqgopt.bounds import least_horizon, solve_guarantee
from lqgopt.bounds.horizon import expiry
from lqgopt.bounds.quantities import quantities_of
from lqgopt.reference.control.system import make_system
from lqgopt.reference.errors import InputError

SCALAR = make_system("0.5", 1, 1)
SLOW = make_system("0.95", 1, 1, R=100, sigma_z="0.01")


def least_by_brute_force(other, lengths):
    """The first horizon on a grid of ratio 1.05 at which the least H has T_w ≤ T."""
    lengths, T = iter(lengths), 1e40
    H = next(lengths)
    while True:
        solved = other.solve(H, T)
        if H < solved.H_rule:
            H = next(lengths)
        elif solved.T_w <= T:
            return T, H
        else:
            # No horizon fits before T reaches T_w, or this H fails the rule.
            room = (H - solved.H_rule) * math.log(1 / solved.upsilon) / 2.1
            T = max(1.05 * T, min(solved.T_w, T * math.exp(room)))


@pytest.mark.parametrize("R", [100, 60, 400])
def test_the_least_horizon_matches_brute_force(judge, R):
    system = make_system("0.95", 1, 1, R=R, sigma_z="0.01")
    found = least_horizon(system)
    T, H = least_by_brute_force(judge(system), range(3, 60))
    assert T / 1.051 < found.T <= T * 1.0001
    assert found.guarantee.H == H
    assert found.guarantee.applies


def test_the_horizon_is_least_to_its_digits():
    steps = []
    found = least_horizon(SLOW, progress=steps.append)
    unit = 10 ** (len(str(found.T)) - 15)
    assert found.T % unit == 0
    assert not solve_guarantee(SLOW, found.T).vacuous
    assert solve_guarantee(SLOW, found.T - unit).vacuous
    assert found.exhaustive
    assert steps


def test_a_limit_below_the_least_horizon_finds_none():
    least = least_horizon(SLOW).T
    found = least_horizon(SLOW, limit=least // 2)
    assert (found.T, found.guarantee, found.exhaustive) == (None, None, True)
    assert found.searched_to == found.limit < found.excluded_below <= least


def test_a_fast_loop_is_vacuous_at_every_horizon():
    found = least_horizon(SCALAR)
    assert (found.T, found.exhaustive) == (None, True)
    assert "1e100" in found.summary
    assert all(solve_guarantee(SCALAR, 10**k, digits=3).vacuous for k in (0, 3, 12, 30))


def test_with_H_fixed_the_horizon_is_where_T_meets_the_terms(judge):
    found, other = least_horizon(SCALAR, H=5), judge(SCALAR)
    terms = other.terms(other.at_H(5), found.T, found.T)
    assert terms.largest == pytest.approx(found.T, rel=1e-8)
    assert not found.guarantee.applies
    assert "does not apply" in found.summary
    assert least_horizon(SCALAR, H=5, limit=found.T // 2).T is None


def test_a_search_that_skips_horizons_says_so():
    system = make_system("0.97", 1, 1, R=1000, sigma_z="0.1")
    found = least_horizon(system, digits=9)
    assert found.guarantee.applies
    assert not found.exhaustive
    assert found.excluded_below < found.T
    assert "sampled" in found.summary


def test_a_search_that_stops_early_says_so(monkeypatch):
    monkeypatch.setattr("lqgopt.bounds.horizon.MAX_SEARCH_REGRESSOR", 50)
    found = least_horizon(SLOW)
    assert (found.T, found.exhaustive) == (None, False)
    assert found.searched_to < found.limit
    assert "not searched" in found.summary


def test_an_infinite_term_rules_out_every_horizon():
    found = least_horizon(make_system("0.3", [[1, 2]], 1))
    assert (found.T, found.exhaustive, found.excluded_below) == (None, True, math.inf)


def test_a_limit_below_one_is_refused():
    with pytest.raises(InputError, match="limit"):
        least_horizon(SCALAR, limit=0)


def test_a_run_ends_where_the_rule_passes_H(judge):
    quantities = quantities_of(SLOW, "0.05", 1, 15)
    T = expiry(
        quantities.constants(quantities.numbers),
        quantities.rough_at_H(8),
        quantities.numbers.scalar(1),
    )
    assert judge(SLOW).solve(8, T).H_rule == pytest.approx(8, rel=1e-9)
    assert [solve_guarantee(SLOW, int(T * ratio)).H for ratio in (1 - 1e-9, 1 + 1e-9)] == [8, 9]
