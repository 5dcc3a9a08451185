"""Theorem 3.4 and eq. (15): what is asserted, on one instance."""

from collections.abc import Sequence
from functools import lru_cache, partial

from lqgopt.bounds.repairs.realisation import confidence_radii_repaired
from lqgopt.checks.evidence.statements import Event, Measurement, Probability
from lqgopt.reference.analysis.warmup_terms import T_A
from lqgopt.reference.control.system import Model
from lqgopt.reference.errors import PrecisionError
from lqgopt.reference.identification.radii import Radii, confidence_radii
from lqgopt.reference.identification.sysid import sysid
from lqgopt.reference.numbers.arithmetic import Matrix, Scalar
from lqgopt.reference.numbers.balls import BALLS
from lqgopt.reference.numbers.convert import midpoints
from lqgopt.reference.numbers.linalg import frobenius_norm, maximum, norm, singular_values
from lqgopt.reference.solvers.membership import Membership, confidence_membership, distances

from ...common.derived import DerivedQuantities
from ...common.experiments import ARX_FIELDS, SampledRun, system_experiment, under_warm_up
from ...common.realisations import RealisationPair, pair_inequality
from ...common.regime import FULL_WARM_UP

_ALL, _B_AND_C = range(4), (1, 2)
_SIDES = ("the largest error over its radius", "1")
COVERAGE = system_experiment("warm-up realisation", ARX_FIELDS, under_warm_up)


def distance_floors(estimate: Model, model: Model) -> tuple[Scalar, ...]:
    """Lower bounds on the four `distances` that hold for every orthogonal T.

    No T changes a singular value, or the length of a column of B, Cᵀ or L. Neither can differ
    between two matrices by more than the norm of their difference.
    """

    def weyl(X_hat: Matrix, X: Matrix) -> Scalar:
        return maximum(*abs(singular_values(X_hat) - singular_values(X)))

    def weyl_or_columns(X_hat: Matrix, X: Matrix) -> Scalar:
        pairs = zip(X_hat.T, X.T, strict=True)
        gaps = (abs(frobenius_norm(ours) - frobenius_norm(theirs)) for ours, theirs in pairs)
        return maximum(weyl(X_hat, X), *gaps)

    return (
        weyl(estimate.A, model.A),
        weyl_or_columns(estimate.B, model.B),
        weyl_or_columns(estimate.C.T, model.C.T),
        weyl_or_columns(estimate.L, model.L),
    )


def error_over_radius(pair: RealisationPair, radii: Radii, which: Sequence[int]) -> Scalar:
    """At the T of eq. (41).

    In balls, a value up to 1 is an upper bound at that T, and one above 1 a lower bound at every T.
    """

    def largest(errors: Sequence[Scalar]) -> Scalar:
        return maximum(*(errors[i] / radii.values[i] for i in which))

    estimate, model = pair.estimate.model, pair.true.model
    if pair.numbers is not BALLS:
        return largest(distances(estimate, model, pair.T))
    if (floor := largest(distance_floors(estimate, model))) > 1:
        return floor
    if (exhibited := largest(distances(estimate, model, pair.T))) <= 1:
        return exhibited.upper()
    raise PrecisionError("the T of eq. (41) is not shown to do, and no other is ruled out")


def _printed(pair: RealisationPair) -> Measurement:
    """β_B and β_C only: the other two have constants that the paper leaves open."""
    ratio = error_over_radius(pair, confidence_radii(pair.h, pair.error), _B_AND_C)
    return Measurement(ratio, 1, pair.after("T_A", T_A))


def _repaired(pair: RealisationPair) -> Measurement:
    ratio = error_over_radius(pair, confidence_radii_repaired(pair.h, pair.error), _ALL)
    return Measurement(ratio, 1, pair.after("T_A", T_A))


def _close_values(which: Sequence[int], pair: RealisationPair) -> Measurement:
    ratio = error_over_radius(pair, confidence_radii(pair.h, pair.error), which)
    close = bool(pair.h.sigma_n_hankel <= 2 * pair.h.sigma_n_N)
    return Measurement(ratio, 1, {**pair.after("T_A", T_A), "σ_n(𝓗) ≤ 2σ_n(𝒩)": close})


def _order(pair: RealisationPair) -> Measurement:
    """The step itself: that the bound below eq. (41) is no larger than the printed β_B."""
    derived, printed = (
        radii(pair.h, pair.error).beta_B for radii in (confidence_radii_repaired, confidence_radii)
    )
    return Measurement(derived, printed, pair.after("T_A", T_A))


PRINTED = pair_inequality("radius-step", _printed, "the error in B̂ or Ĉ over its radius", "1")
ORDER = pair_inequality("radius-step/order", _order, "the proof's bound on the error in B̂", "β_B")
REPAIRED = pair_inequality("radius-step/repair", _repaired, *_SIDES)
CLOSE_VALUES = pair_inequality("radius-step/close", partial(_close_values, _ALL), *_SIDES)


@lru_cache(maxsize=1)
def confidence_sets(run: SampledRun) -> tuple[Model, Radii]:
    """SysId's estimate, and the printed radii at the true ‖M̂ − M‖: the least of any reading."""
    derived, system = run.derived.precise, run.derived.system
    M_hat = midpoints(run.estimate(derived.instance["T_w"]).M_hat, derived.numbers)
    radii = confidence_radii(derived.hankel, norm(M_hat - derived.M))
    return sysid(M_hat, derived.H, system.n, system.p).model, radii


@lru_cache(maxsize=1)
def realisation_membership(run: SampledRun) -> Membership:
    """T is found by a search, which balls cannot make.

    So this is no enclosure, and could not refute even if the hypotheses were met.
    """
    return confidence_membership(*confidence_sets(run), run.derived.precise.realised.model)


def _one_radius(index: int, derived: DerivedQuantities) -> Event:
    """The paper says only "with high probability"; δ is the least that it could mean."""

    def measure(run: SampledRun) -> tuple[Scalar, Scalar]:
        return realisation_membership(run).distances[index], confidence_sets(run)[1].values[index]

    return Event(measure, derived.real("delta"), {**derived.identifiable, FULL_WARM_UP: False})


WITHIN_RADIUS = {
    X: Probability(
        f"thm-3.4-{X}", COVERAGE, partial(_one_radius, index), f"the error in {X}", f"β_{X}"
    )
    for index, X in enumerate("ABCL")
}
EACH_RADIUS = {
    X: pair_inequality(
        f"thm-3.4-{X}/every-estimate",
        partial(_close_values, [index]),
        f"the error in {X} over β_{X}",
        "1",
    )
    for index, X in enumerate("ABCL")
}
