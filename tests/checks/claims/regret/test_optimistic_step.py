"""The claim on our optimistic step: it passes, and a poor step leaves it undecided."""

from dataclasses import replace

import numpy as np
import pytest

import lqgopt.reference as ref
from lqgopt.checks.claims.regret.optimistic_step.check import Bracketed
from lqgopt.checks.claims.regret.optimistic_step.statement import step_accuracy
from lqgopt.checks.evidence.verdict import judge
from lqgopt.checks.methods.plan import PROFILES, Context, gather

from support.systems import SCALAR, SISO

SMALL = Context(replace(PROFILES["quick"], systems=1), system=SCALAR)


def timid(region, rng):
    halved = ref.Radii(*(radius / 2 for radius in region.radii.values))
    return ref.optimistic_model(replace(region, radii=halved), rng)


def reckless(region, rng):
    doubled = ref.Radii(*(radius * 2 for radius in region.radii.values))
    return ref.optimistic_model(replace(region, radii=doubled), rng)


def test_our_step_is_supported():
    assert judge(gather(Bracketed(), SMALL)).verdict == "supported"


@pytest.mark.parametrize(
    ("step", "reason"),
    [(timid, "cheaper"), (reckless, "cannot be shown"), (lambda *_: None, "no model was chosen")],
)
def test_a_poor_step_is_undecided_and_never_refuted(step, reason):
    judgement = judge(gather(Bracketed(step), SMALL))
    assert judgement.verdict == "undecided"
    assert reason in judgement.reason


def test_a_larger_system_is_undecided():
    assert judge(gather(Bracketed(), replace(SMALL, system=SISO))).verdict == "undecided"


def test_an_empty_region_and_an_open_bracket_are_told_apart():
    s = SCALAR.to(ref.FLOAT64)
    roomy = ref.AdmissibleSet(0.99, 0.99, 100, 100, 100)
    region = ref.SearchRegion(s, ref.solve_lqg(s).model, ref.Radii(*[0.1] * 4), roomy, 3)
    empty = replace(region, admissible=replace(roomy, zeta=0.5))
    assert step_accuracy(empty, 1000, None, 0).status == "empty"
    cut = replace(region, admissible=replace(roomy, upsilon=0.2))
    chosen = ref.optimistic_model(cut, np.random.default_rng(0))
    assert [step_accuracy(cut, 10**4, chosen, boxes).status for boxes in (0, 1000)] == [
        "open",
        "met",
    ]


@pytest.mark.parametrize(("seed", "index"), [(4, 0), (3, 40), (22, 67), (18, 42), (6, 37)])
def test_the_step_reaches_the_far_end_of_narrow_ranges_of_B_and_C(seed, index):
    """On these regions SLSQP alone stops more than 1/T, or nearly that, above the infimum."""
    _, accuracy = Bracketed()._one(Context(PROFILES["quick"], seed), index)
    assert accuracy.status == "met"
