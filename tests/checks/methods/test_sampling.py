from dataclasses import replace
from math import nan

import pytest
from flint import arb

from lqgopt.checks.evidence.statements import Event
from lqgopt.checks.evidence.verdict import judge
from lqgopt.checks.methods.plan import gather
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.reference import FLOAT64

from support.audits import COIN, context


def verdict(rate):
    return judge(gather(Sampled(COIN, known=[{"rate": rate}]), context()))


@pytest.mark.parametrize(
    ("rate", "expected"),
    [("0.001", "supported"), ("0.055", "undecided"), ("0.4", "refuted"), ("0.95", "undecided")],
)
def test_verdicts_on_a_known_failure_rate(rate, expected):
    assert verdict(rate).verdict == expected


def test_a_close_call_gets_a_larger_second_look():
    (evidence,) = verdict("0.11").evidence
    assert (evidence.outcome, evidence.sample_size) == ("violates", 1000)


def test_one_bad_system_is_not_hidden_among_good_ones():
    def setting(system):
        return {"rate": "0.5" if system.name == "scalar" else "0.0001"}

    screening, *retests = gather(Sampled(COIN, setting), context(systems=40))
    assert (screening.outcome, screening.systems) == ("screening", 40)
    assert [e.instance for e in retests if e.certificate] == [{"rate": "0.5"}]


def test_a_search_reaches_the_corner_without_leaving_the_hypotheses():
    check = Sampled(COIN, corner=lambda system, rng: {"rate": 0.01})
    (evidence,) = gather(check, context(steps=200))
    assert (evidence.outcome, evidence.relaxed) == ("violates", ())


def with_sides(sides):
    """The coin, with these sides in each number type."""

    coin = replace(COIN, event=lambda setup: Event(lambda _: sides(setup[1]), 0.05, {}))
    check = Sampled(coin, known=[{"rate": "0.5"}])
    return gather(check, context())


def test_a_run_without_a_number_is_counted_and_supports_nothing():
    (evidence,) = with_sides(lambda numbers: (nan if numbers is FLOAT64 else arb.nan(), 1))
    assert evidence.outcome == "inconclusive"
    assert "0 of 1000 runs failed and 1000 could not be decided" in evidence.summary


def test_an_overflow_is_no_failure():
    (evidence,) = with_sides(lambda numbers: (numbers.scalar(1e200) * 1e200 / 1e300, 1e101))
    assert (evidence.outcome, evidence.precision) == ("supports", "float64, and balls for 200 runs")


def test_a_violation_that_only_floats_see_gets_no_certificate():
    (evidence,) = with_sides(lambda numbers: (0.5, (numbers.scalar(1e20) + 1) - 1e20))
    assert (evidence.outcome, evidence.certificate) == ("inconclusive", None)


def test_a_known_instance_that_extreme_scales_give_again_is_one_piece_of_evidence():
    check = Sampled(COIN, lambda system: {"rate": "0.89"}, known=[{"rate": "0.89"}])
    _, extreme, retest = gather(check, context(extremes=8))
    assert "at extreme scales" in extreme.summary
    assert retest.summary.startswith("On a known instance")
