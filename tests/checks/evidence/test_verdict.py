from dataclasses import replace
from decimal import Decimal

import pytest

from lqgopt.checks.evidence.record import Evidence, ratio
from lqgopt.checks.evidence.verdict import judge


def found(outcome, relaxed=False, check="one", tightness="0.5"):
    unmet = ("a long warm-up",) if relaxed else ()
    return Evidence(check, "sampling", outcome, outcome, "", unmet, tightness=Decimal(tightness))


@pytest.mark.parametrize(
    ("evidence", "verdict", "relaxed"),
    [
        ([], "undecided", False),
        ([found("screening")], "undecided", False),
        ([found("supports")], "supported", False),
        ([found("supports", relaxed=True)], "supported", True),
        ([found("supports", relaxed=True), found("supports")], "supported", False),
        ([found("supports", relaxed=True), found("supports", check="two")], "supported", True),
        ([found("supports"), found("inconclusive")], "undecided", False),
        ([found("supports"), found("violates", relaxed=True)], "undecided", True),
        ([found("violates", relaxed=True), found("violates")], "refuted", False),
        ([found("supports"), found("violates")], "refuted", False),
        ([found("proves"), found("violates", relaxed=True)], "proved", False),
        ([found("proves"), found("violates")], None, False),
    ],
)
def test_the_rules(evidence, verdict, relaxed):
    judgement = judge(evidence)
    assert (judgement.verdict, judgement.relaxed) == (verdict, relaxed)


@pytest.mark.parametrize(
    ("outcome", "verdict"),
    [("violates", "undecided"), ("proves", "undecided"), ("supports", "supported")],
)
def test_the_asymptotic_engine_neither_proves_nor_refutes(outcome, verdict):
    assert judge([replace(found(outcome), method="asymptotic")]).verdict == verdict


def test_approximate_support_does_not_hide_that_the_rest_is_relaxed():
    simulated = found("supports", relaxed=True, check="one (simulated)")
    judgement = judge([simulated, replace(found("supports"), method="asymptotic")])
    assert (judgement.relaxed, judgement.approximate) == (True, True)


@pytest.mark.parametrize(
    ("evidence", "verdict"),
    [
        (found("violates"), "refuted"),
        (found("proves"), "proved"),
        (found("supports"), None),
        (found("violates", relaxed=True), None),
    ],
)
def test_only_a_proof_or_a_counterexample_outlasts_a_crash(evidence, verdict):
    judgement = judge([evidence], ["it broke"])
    assert (judgement.verdict, judgement.errors) == (verdict, ("it broke",))


def test_a_pass_by_twenty_orders_is_called_loose():
    assert judge([found("supports", tightness="1e-20")]).loose
    assert not judge([found("supports", tightness="1e-20"), found("supports")]).loose


@pytest.mark.parametrize(
    ("observed", "allowed", "expected"),
    [("1e-400", "4e400", "2.5e-801"), ("1", "0", "inf"), ("0", "0", "0"), ("1", "inf", "0")],
)
def test_ratios_at_the_extremes(observed, allowed, expected):
    assert ratio(Decimal(observed), Decimal(allowed)) == Decimal(expected)
