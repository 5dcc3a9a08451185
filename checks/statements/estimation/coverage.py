"""Theorem 3.4 and Lemma 4.1(1): who lies in the confidence sets at the end of a warm-up."""

from functools import lru_cache, partial

from ....reference.control.system import Model
from ....reference.identification.membership import Membership, confidence_membership
from ....reference.identification.radii import Radii, confidence_radii
from ....reference.identification.sysid import sysid
from ....reference.numbers.arithmetic import Scalar
from ....reference.numbers.convert import midpoints
from ....reference.numbers.linalg import norm
from ..base.facts import Facts
from ..base.forms import Event
from ..base.regime import FULL_WARM_UP
from ..base.runs import ARX_FIELDS, Question, Run, system_experiment, warm_up


def _membership(run: Run, model: Model) -> tuple[Radii, Membership]:
    """The radii as printed, with the true ‖M̂ − M‖: the smallest that any reading gives.

    T is found by a search, which balls cannot make. So this is no enclosure, and could not
    refute even if the hypotheses were met.
    """
    facts, system = run.facts.precise, run.facts.system
    M_hat = midpoints(run.estimate(facts.instance["T_w"]).M_hat, facts.numbers)
    radii = confidence_radii(facts.hankel, norm(M_hat - facts.M))
    estimate = sysid(M_hat, facts.H, system.n, system.p).model
    return radii, confidence_membership(estimate, radii, model)


@lru_cache(maxsize=1)
def _of_realisation(run: Run) -> tuple[Radii, Membership]:
    return _membership(run, run.facts.precise.realised.model)


def _one_radius(index: int, facts: Facts) -> Event:
    """The paper says only "with high probability"; δ is the least that it could mean."""

    def measure(run: Run) -> tuple[Scalar, Scalar]:
        radii, membership = _of_realisation(run)
        return membership.distances[index], radii.values[index]

    return Event(measure, facts.real("delta"), {**facts.identifiable, FULL_WARM_UP: False})


def _true_system(facts: Facts) -> Event:
    """A run fails only if no orthogonal T at all brings Θ inside."""
    return Event(
        lambda run: (_membership(run, facts.precise.lqg.model)[1].ratio_floor, 1),
        3 * facts.real("delta"),
        {**facts.assumptions, FULL_WARM_UP: False},
    )


def _realisation(facts: Facts) -> Event:
    """A run fails unless an orthogonal T is found that brings Θ̄ inside."""
    return Event(
        lambda run: (_of_realisation(run)[1].ratio, 1),
        facts.real("delta"),
        {**facts.assumptions, FULL_WARM_UP: False},
    )


COVERAGE = system_experiment(
    "warm-up realisation",
    ARX_FIELDS,
    warm_up,
    {
        **{
            f"thm-3.4-{X}": Question(f"the error in {X}", f"β_{X}", partial(_one_radius, index))
            for index, X in enumerate("ABCL")
        },
        "lem-4.1-coverage": Question("Θ's distance over its radius", "1", _true_system),
        "lem-4.1-coverage/repair": Question("Θ̄'s distance over its radius", "1", _realisation),
    },
)

STATEMENTS = (COVERAGE,)
