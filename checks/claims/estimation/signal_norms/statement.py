"""Eqs. (33)-(39): what is asserted, on one instance."""

from collections.abc import Callable, Mapping
from functools import partial

from lqgopt.bounds.repairs import signals
from lqgopt.checks.evidence.decide import worst_pair
from lqgopt.checks.evidence.instances import Count, Instance
from lqgopt.checks.evidence.statements import Event, Inequality, Measurement, Probability
from lqgopt.reference.analysis import norm_bounds
from lqgopt.reference.limits import MAX_STEPS
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar, Series
from lqgopt.reference.numbers.linalg import maximum, row_norms

from ...common.derived import DerivedQuantities
from ...common.experiments import (
    LEARNING,
    NORM_FIELDS,
    SampledRun,
    system_experiment,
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


def _repaired_limits(derived: DerivedQuantities) -> dict[str, Scalar]:
    arguments = derived.constants, 0.0, derived.instance["T_w"], derived.instance["T"]
    return {
        "x": signals.X_ac_repaired(*arguments),
        "u": derived.constants.Gamma * signals.X_tilde_repaired(*arguments),
        "y": signals.Y_tilde_repaired(*arguments),
        "x_hat": signals.X_tilde_repaired(*arguments),
    }


def _signals_within(
    limits_of: Callable[[DerivedQuantities], Mapping[str, Scalar]],
    names: tuple[str, ...],
    deltas: int,
    derived: DerivedQuantities,
) -> Event:
    limits, T_w = limits_of(derived), derived.instance["T_w"]

    def measure(run: SampledRun) -> tuple[Scalar, Scalar]:
        return worst_pair((_peak(getattr(run.path, k)[T_w:]), limits[k]) for k in names)

    return Event(
        measure, deltas * derived.real("delta"), {**derived.assumptions, FULL_WARM_UP: False}
    )


def controlled_norms(
    name: str, signals: tuple[str, ...], deltas: int, observed: str, allowed: str
) -> tuple[Probability, Probability, Probability]:
    """A bound on these signals: under the true controller, under LqgOpt, and repaired."""
    event, repaired = (
        partial(_signals_within, limits, signals, deltas)
        for limits in (_printed_limits, _repaired_limits)
    )
    return (
        Probability(name, CONTROLLED_NORMS, event, observed, allowed),
        Probability(name, LEARNING, event, observed, allowed),
        Probability(f"{name}/repair", CONTROLLED_NORMS, repaired, observed, f"{allowed}, repaired"),
    )


SIGNALS, SIGNALS_UNDER_LQGOPT, SIGNALS_REPAIR = controlled_norms(
    "adaptive-norms", ("x", "u", "y"), 2, "the largest ‖x‖, ‖u‖ or ‖y‖", "its bound"
)
