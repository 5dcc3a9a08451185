from dataclasses import replace

import pytest

from lqgopt.checks.evidence.verdict import judge
from lqgopt.checks.methods.plan import gather
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.statements.base.forms import Event, Trial
from lqgopt.reference import PrecisionError

from support.audits import COIN, context


def verdict(rate):
    return judge(gather(Sampled(COIN, "lem-H.1", known=[{"rate": rate}]), context()))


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

    screening, *retests = gather(Sampled(COIN, "lem-H.1", setting), context(systems=40))
    assert (screening.outcome, screening.systems) == ("screening", 40)
    assert [e.instance for e in retests if e.certificate] == [{"rate": "0.5"}]


def test_a_search_reaches_the_corner_without_leaving_the_hypotheses():
    check = Sampled(COIN, "lem-H.1", corner=lambda system, rng: {"rate": 0.01})
    (evidence,) = gather(check, context(steps=200))
    assert (evidence.outcome, evidence.relaxed) == ("violates", ())


def test_a_run_without_a_number_is_an_error():
    event = Event(lambda _: (float("nan"), 1), 0.05, {})
    broken = replace(COIN, prepare=lambda _: Trial(lambda *_: None, lambda _: event))
    with pytest.raises(PrecisionError):
        gather(Sampled(broken, "lem-H.1", known=[{"rate": "0.5"}]), context())
