"""Every check must be able to fail: it is given a wrong variant of its claim.

A proof has its own wrong variant. For the rest, the bound is cut to a tenth of the worst value
seen. A check that already rejects the printed claim is also given a variant that must pass.
"""

from dataclasses import replace

import pytest

from lqgopt.checks import all_claims
from lqgopt.checks.claims.ours.dither_regret.check import AtItsWarmUp
from lqgopt.checks.claims.regret.optimistic_step.check import Bracketed
from lqgopt.checks.methods.extremes import Extremes
from lqgopt.checks.methods.full_warm_up import FullWarmUp
from lqgopt.checks.methods.plan import gather
from lqgopt.checks.methods.proof import Proof
from lqgopt.checks.methods.rate import Rate
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search
from lqgopt.checks.methods.survey import Survey

from support.audits import context

CHECKS = {
    check.name: check
    for claim in all_claims().values()
    for variant in filter(None, [claim, claim.repair, *claim.readings])
    for check in variant.checks
}
# These are tested in regret/, optimism/ and bounds/test_dither.py.
OWN_CONTROLS = (Rate, FullWarmUp, Survey, Bracketed, AtItsWarmUp)
# This sum is all but singular. Its runs span decades, so no one cut of the bound fails them all.
HEAVY_TAILED = {"lem-3.2 (settled excitation)"}
SMALL = context(systems=5, screening_runs=1, retest_runs=30, steps=0)


def of_kind(kind):
    return [name for name, check in CHECKS.items() if type(check) is kind]


def with_bound(check, bound):
    """The same check, of the statement with `bound(observed, allowed)` as its right side."""
    if isinstance(check, Search | Extremes):

        def measure(instance, numbers):
            found = check.inequality.measure(instance, numbers)
            sides = (numbers.scalar(x) for x in (found.left, found.right))
            return replace(found, right=bound(*sides))

        return replace(check, inequality=replace(check.inequality, measure=measure))

    def event(setup):
        printed = check.statement.event(setup)
        return replace(printed, measure=lambda data: changed(*printed.measure(data)))

    def changed(observed, allowed):
        return observed, bound(observed, allowed)

    return replace(check, statement=replace(check.statement, event=event))


def rejects(evidence):
    """Screening gives no verdict, so there it is enough that the violation shows."""
    counted = [e for e in evidence if e.outcome != "screening"]
    if counted:
        return any(e.outcome == "violates" for e in counted)
    return any(e.tightness and e.tightness > 1 for e in evidence)


def cheapest(check):
    """The check on one known instance if it has one, and otherwise on a few random ones."""
    if isinstance(check, Extremes):
        return replace(check, least=12)
    if not check.known:
        return check
    without = {"draw": None} if isinstance(check, Search) else {"setting": None, "corner": None}
    return replace(check, known=check.known[:1], **without)


def test_every_kind_of_check_has_a_control():
    assert {type(check) for check in CHECKS.values()} <= {
        Proof,
        Search,
        Extremes,
        Sampled,
        *OWN_CONTROLS,
    }


@pytest.mark.parametrize("name", of_kind(Proof))
def test_a_proof_fails_on_its_wrong_variant(name):
    proof = CHECKS[name]
    (wrong,) = gather(replace(proof, derive=proof.control), SMALL)
    assert wrong.outcome == "inconclusive"
    assert wrong.sample_size > 0


@pytest.mark.slow
@pytest.mark.parametrize("name", of_kind(Search) + of_kind(Extremes) + of_kind(Sampled))
def test_a_check_tells_a_wrong_bound_from_a_right_one(name):
    check = cheapest(CHECKS[name])
    evidence = gather(check, SMALL)
    if rejects(evidence):
        generous = with_bound(check, lambda observed, allowed: abs(allowed) + 2 * abs(observed))
        assert not rejects(gather(generous, SMALL))
        return
    tightness = max(float(e.tightness) for e in evidence if e.tightness is not None)
    wrong = with_bound(check, lambda _, allowed: allowed * tightness / 10 - (tightness <= 0))
    if name in HEAVY_TAILED:
        wrong = with_bound(check, lambda observed, _: observed / 10)
    assert rejects(gather(wrong, SMALL))
