"""Eqs. (33)-(39): what is asserted, on one instance."""

from functools import partial

from lqgopt.bounds.repairs import signals
from lqgopt.bounds.repairs.steps import Delta_repaired
from lqgopt.checks.evidence.decide import worst_pair
from lqgopt.checks.evidence.instances import Count, Instance, Real
from lqgopt.checks.evidence.statements import Event, Inequality, Measurement, Probability
from lqgopt.reference.analysis import norm_bounds
from lqgopt.reference.limits import MAX_STEPS
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar, Series
from lqgopt.reference.numbers.linalg import maximum, row_norms, sqrt

from ...common.derived import DerivedQuantities
from ...common.experiments import (
    LEARNING,
    NORM_FIELDS,
    SampledRun,
    system_experiment,
    under_realisation,
    under_true_controller,
    under_warm_up,
)
from ...common.regime import FULL_WARM_UP, REGIME_FIELDS, regime
from ...common.scalar_warm_up import chance_beyond, scalar_quantities, warm_up_variances

_LARGEST = "the largest ‖x‖, ‖z‖, ‖u‖ or ‖y‖"
WARM_UP_NORMS = system_experiment("warm-up norms", NORM_FIELDS, under_warm_up)
OUTPUT_FAILS = "the chance that ‖y‖ > Ỹ at t = T_w"
CONTROLLED_NORMS = system_experiment(
    "settled norms", {**NORM_FIELDS, "T": Count(2, MAX_STEPS)}, under_true_controller
)


LEARNER_NORMS = system_experiment("norms under Θ̄", CONTROLLED_NORMS.fields, under_realisation)


def _peak(series: Series) -> Scalar:
    sizes = row_norms(series)
    return maximum(*sizes) if sizes.dtype == object else sizes.max()


def _warm_up_norms(derived: DerivedQuantities, repaired: bool) -> Event:
    c, T_w = derived.own_constants, derived.instance["T_w"]
    X_w = (signals.X_w_repaired if repaired else norm_bounds.X_w)(c, T_w)
    Y_w = (signals.Y_w_repaired if repaired else norm_bounds.Y_w)(c, T_w)
    Z, U_w = norm_bounds.Z(c, T_w), norm_bounds.U_w(c, T_w)

    def measure(run: SampledRun) -> tuple[Scalar, Scalar]:
        sizes = (_peak(signal[1:]) for signal in (run.path.x, run.noise.z, run.path.u, run.path.y))
        return worst_pair(zip(sizes, (X_w, Z, U_w, Y_w), strict=True))

    return Event(measure, c.delta / 2, derived.assumptions)


WARM_UP_SIGNALS = Probability(
    "warmup-norms", WARM_UP_NORMS, partial(_warm_up_norms, repaired=False), _LARGEST, "its bound"
)
WARM_UP_SIGNALS_REPAIR = Probability(
    "warmup-norms/repair",
    WARM_UP_NORMS,
    partial(_warm_up_norms, repaired=True),
    _LARGEST,
    "its bound, repaired",
)


def output_at_handover(deltas: int, instance: Instance, numbers: Arithmetic) -> Measurement:
    """y at T_w is fixed before the first adaptive input, so no controller can help."""
    derived = scalar_quantities(instance, numbers)
    found = regime(derived)
    chance = chance_beyond(found.terms.norms["Y_tilde"], warm_up_variances(derived)[1])
    return Measurement(chance, deltas * derived.real("delta"), found.hypotheses)


ADAPTIVE_AT_HANDOVER = Inequality(
    "adaptive-norms/handover", REGIME_FIELDS, partial(output_at_handover, 2), OUTPUT_FAILS, "2δ"
)


def _printed_limits(derived: DerivedQuantities) -> dict[str, Scalar]:
    """Δ̄ = 0, which is its limit at the paper's T_w and gives the smallest bounds."""
    c, T = derived.constants, derived.instance["T"]
    return {
        "x": norm_bounds.X_ac(c, 0.0, T),
        "u": norm_bounds.U_ac(c, 0.0, T),
        "y": norm_bounds.Y_tilde(c, 0.0, T),
        "x_hat": norm_bounds.X_tilde(c, 0.0, T),
    }


def repaired_limits(derived: DerivedQuantities) -> dict[str, Scalar]:
    """The printed Δ̄ is again 0, and its repair is not. All but x are in SysId's basis."""
    c, T_w, T = derived.learner.constants, derived.real("T_w"), derived.real("T")
    arguments = c, Delta_repaired(c, 0 * T, T_w, T, 0), T_w, T
    return {
        "x": derived.learner.norm_S * signals.X_ac_repaired(*arguments),
        "u": c.Gamma * signals.X_tilde_repaired(*arguments),
        "y": signals.Y_tilde_repaired(*arguments),
        "x_hat": signals.X_tilde_repaired(*arguments),
        "Delta": arguments[1],
        "warm-up x": signals.X_w_repaired(derived.own_constants, T_w),
    }


def _learner_hypotheses(derived: DerivedQuantities) -> dict[str, bool]:
    c = derived.learner.constants
    return {**derived.assumptions, "Θ̄ is contractible": bool(c.rho < 1 and c.upsilon < 1)}


def _repaired_at_handover(
    names: tuple[str, ...], deltas: float, instance: Instance, numbers: Arithmetic
) -> Measurement:
    """Each signal at T_w is Gaussian. The estimate is L̄y from a zero start, and has at least the
    variance of the true prediction if its filter ran through the warm-up."""
    derived = scalar_quantities(instance, numbers)
    (state, output), model = warm_up_variances(derived), derived.realised.model
    predicted = (state - derived.lqg.Sigma[0, 0]) / derived.learner.norm_S**2
    estimate = maximum(model.L[0, 0] * model.L[0, 0] * output, predicted)
    K = derived.realised.K[0, 0]
    variances = {"x": state, "warm-up x": state, "y": output, "x_hat": estimate}
    variances |= {"u": K * K * estimate, "Delta": maximum(predicted, 0 * state)}
    limits, reach = repaired_limits(derived), (deltas * derived.real("delta")).erfcinv()
    sides = worst_pair((reach * sqrt(2 * abs(variances[k])), limits[k]) for k in names)
    in_order = instance["T_w"] <= instance["T"]
    return Measurement(*sides, {**_learner_hypotheses(derived), "T_w ≤ T": in_order})


def repaired_at_handover(claim: str, names: tuple[str, ...], deltas: float) -> Inequality:
    """For a scalar system and any T_w."""
    return Inequality(
        f"{claim}/repair-handover",
        {**NORM_FIELDS, "T_w": Real(), "T": Real()},
        partial(_repaired_at_handover, names, deltas),
        "the level that the signal passes at t = T_w as often as the bound may fail",
        "its bound, repaired",
    )


def _signals_within(
    repaired: bool, names: tuple[str, ...], deltas: int, derived: DerivedQuantities
) -> Event:
    limits = (repaired_limits if repaired else _printed_limits)(derived)
    hypotheses = _learner_hypotheses(derived) if repaired else derived.assumptions
    T_w = derived.instance["T_w"]

    def measure(run: SampledRun) -> tuple[Scalar, Scalar]:
        return worst_pair((_peak(getattr(run.path, k)[T_w:]), limits[k]) for k in names)

    return Event(measure, deltas * derived.real("delta"), {**hypotheses, FULL_WARM_UP: False})


def controlled_norms(
    name: str, signals: tuple[str, ...], deltas: int, observed: str, allowed: str
) -> tuple[Probability, Probability, dict[str, Probability]]:
    """A bound on these signals: under the true controller, under LqgOpt, and its repairs."""
    event, repaired = (partial(_signals_within, kind, signals, deltas) for kind in (False, True))
    return (
        Probability(name, CONTROLLED_NORMS, event, observed, allowed),
        Probability(name, LEARNING, event, observed, allowed),
        {
            learner: Probability(
                f"{name}/repair", experiment, repaired, observed, f"{allowed}, repaired"
            )
            for learner, experiment in [("limit", LEARNER_NORMS), ("LqgOpt", LEARNING)]
        },
    )


SIGNALS, SIGNALS_UNDER_LQGOPT, SIGNALS_REPAIR = controlled_norms(
    "adaptive-norms", ("x", "u", "y"), 2, "the largest ‖x‖, ‖u‖ or ‖y‖", "its bound"
)
SIGNALS_REPAIR_AT_HANDOVER = repaired_at_handover("adaptive-norms", ("x", "u", "y"), 2)
WARM_UP_REPAIR_AT_HANDOVER = repaired_at_handover("warmup-norms", ("warm-up x",), 0.5)
