from fractions import Fraction

import pytest

from lqgopt.checks.evidence.instances import Real
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.checks.methods.plan import gather
from lqgopt.checks.methods.search import Search

from support.audits import context, product_bound


def far_from_the_worst(system, rng):
    return {"x": rng.uniform(0.01, 0.02), "y": rng.uniform(1, 2)}


def search(inequality):
    (evidence,) = gather(Search(inequality, far_from_the_worst), context(steps=200, starts=2))
    return evidence


def test_the_climb_finds_what_random_draws_miss_and_shortens_it():
    evidence = search(product_bound("0.45"))
    x, y = (Fraction(evidence.certificate["instance"][name]) for name in "xy")
    assert x * y > Fraction(45, 100) * (x * x + y * y)
    assert all(len(text.strip("0.")) <= 3 for text in evidence.instance.values())
    assert sum(observed > allowed for observed, allowed in evidence.comparison.points[:24]) == 0


def test_a_sharp_true_bound_is_supported_and_seen_to_be_tight():
    evidence = search(product_bound("0.5"))
    assert (evidence.outcome, evidence.certificate) == ("supports", None)
    assert 0.98 < evidence.tightness <= 1


def test_rounding_error_does_not_refute():
    def measure(instance, numbers):
        x = numbers.scalar(instance["x"])
        return Measurement((x + 10**16) - 10**16 + 1, x + 1)

    identity = Inequality("identity", {"x": Real()}, measure, "left", "right")
    (evidence,) = gather(Search(identity, lambda _, rng: {"x": rng.uniform(1.1, 1.9)}), context())
    assert any(observed > allowed for observed, allowed in evidence.comparison.points)
    assert evidence.outcome == "supports"


@pytest.mark.parametrize(("x", "relaxed"), [(1, ()), (20, ("x is small",))])
def test_a_known_instance_refutes_only_within_the_hypotheses(x, relaxed):
    (evidence,) = gather(Search(product_bound("0.45"), known=[{"x": x, "y": x}]), context())
    assert (evidence.outcome, evidence.relaxed) == ("violates", relaxed)
    assert bool(evidence.certificate) == (not relaxed)


def test_no_admissible_instance_is_no_support():
    evidence = search(product_bound("0.5", largest_x=0))
    assert evidence.outcome == "inconclusive"
    assert "not met: x is small" in evidence.summary
