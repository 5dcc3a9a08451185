"""Eqs. (33)-(39) and Lemma 4.1(2, 3), as events on a run."""

from collections.abc import Callable, Mapping
from functools import partial

from ....bounds.repairs import signals
from ....reference.analysis import norm_bounds
from ....reference.numbers.arithmetic import Scalar, Series
from ....reference.numbers.linalg import maximum, row_norms
from ..base.facts import Facts
from ..base.forms import Event
from ..base.instances import Count
from ..base.regime import FULL_WARM_UP
from ..base.runs import (
    MAX_STEPS,
    NORM_FIELDS,
    Question,
    Run,
    settled,
    system_experiment,
    warm_up,
    worst_pair,
)


def _peak(series: Series) -> Scalar:
    sizes = row_norms(series)
    return maximum(*sizes) if sizes.dtype == object else sizes.max()


def _warm_up_norms(facts: Facts, repaired: bool) -> Event:
    c, T_w = facts.own_constants, facts.instance["T_w"]
    X_w = (signals.X_w_repaired if repaired else norm_bounds.X_w)(c, T_w)
    Y_w = (signals.Y_w_repaired if repaired else norm_bounds.Y_w)(c, T_w)
    Z, U_w = norm_bounds.Z(c, T_w), norm_bounds.U_w(c, T_w)

    def measure(run: Run) -> tuple[Scalar, Scalar]:
        sizes = (_peak(signal[1:]) for signal in (run.path.x, run.noise.z, run.path.u, run.path.y))
        return worst_pair(zip(sizes, (X_w, Z, U_w, Y_w), strict=True))

    return Event(measure, c.delta / 2, facts.assumptions)


def _printed_limits(facts: Facts) -> dict[str, Scalar]:
    """Δ̄ = 0, which is its limit at the paper's T_w and gives the smallest bounds."""
    c, T = facts.constants, facts.instance["T"]
    return {
        "x": norm_bounds.X_ac(c, 0.0, T),
        "u": norm_bounds.U_ac(c, 0.0, T),
        "y": norm_bounds.Y_tilde(c, 0.0, T),
        "x_hat": norm_bounds.X_tilde(c, 0.0, T),
    }


def _repaired_limits(facts: Facts) -> dict[str, Scalar]:
    arguments = facts.constants, 0.0, facts.instance["T_w"], facts.instance["T"]
    return {
        "x": signals.X_ac_repaired(*arguments),
        "u": facts.constants.Gamma * signals.X_tilde_repaired(*arguments),
        "y": signals.Y_tilde_repaired(*arguments),
        "x_hat": signals.X_tilde_repaired(*arguments),
    }


def _controlled_norms(
    limits_of: Callable[[Facts], Mapping[str, Scalar]],
    names: tuple[str, ...],
    deltas: int,
    facts: Facts,
) -> Event:
    limits, T_w = limits_of(facts), facts.instance["T_w"]

    def measure(run: Run) -> tuple[Scalar, Scalar]:
        return worst_pair((_peak(getattr(run.path, k)[T_w:]), limits[k]) for k in names)

    return Event(measure, deltas * facts.real("delta"), {**facts.assumptions, FULL_WARM_UP: False})


_CONTROLLED = {
    "adaptive-norms": ("the largest ‖x‖, ‖u‖ or ‖y‖", "its bound", ("x", "u", "y"), 2),
    "lem-4.1-state": ("max ‖x̂_{t|t}‖", "X̃", ("x_hat",), 3),
    "lem-4.1-output": ("max ‖y_t‖", "Ỹ", ("y",), 3),
}
PRINTED_NORMS = {
    claim: Question(observed, allowed, partial(_controlled_norms, _printed_limits, names, deltas))
    for claim, (observed, allowed, names, deltas) in _CONTROLLED.items()
}
_REPAIRED_NORMS = {
    f"{claim}/repair": Question(
        observed,
        f"{allowed}, repaired",
        partial(_controlled_norms, _repaired_limits, names, deltas),
    )
    for claim, (observed, allowed, names, deltas) in _CONTROLLED.items()
}

_LARGEST = "the largest ‖x‖, ‖z‖, ‖u‖ or ‖y‖"
WARM_UP_NORMS = system_experiment(
    "warm-up norms",
    NORM_FIELDS,
    warm_up,
    {
        "warmup-norms": Question(_LARGEST, "its bound", partial(_warm_up_norms, repaired=False)),
        "warmup-norms/repair": Question(
            _LARGEST, "its bound, repaired", partial(_warm_up_norms, repaired=True)
        ),
    },
)
SETTLED_NORMS = system_experiment(
    "settled norms",
    {**NORM_FIELDS, "T": Count(2, MAX_STEPS)},
    settled,
    PRINTED_NORMS | _REPAIRED_NORMS,
)

STATEMENTS = (WARM_UP_NORMS, SETTLED_NORMS)
