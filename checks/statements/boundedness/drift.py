"""Below eq. (46): Δ̄ bounds Δ_t, the gap between the true and the optimistic predictions."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ....bounds.repairs.steps import Delta_repaired
from ....reference.algorithm.noise import Noise
from ....reference.analysis import warmup_terms
from ....reference.analysis.norm_bounds import Delta_bar
from ....reference.errors import InputError, PrecisionError
from ....reference.identification.hankel import HankelConstants, hankel_constants
from ....reference.identification.radii import Radii, confidence_radii
from ....reference.numbers.arithmetic import Arithmetic, Scalar, Series, Vector
from ....reference.numbers.float64 import FLOAT64
from ....reference.numbers.linalg import maximum, over, row_norms
from ...engine.literal import Engine
from ...engine.regression import WORST_CONDITION
from ..base.forms import Event, Experiment, Inequality, Measurement, Trial
from ..base.instances import Count, Instance, Real
from ..base.regime import FULL_WARM_UP, REGIME_FIELDS, regime
from ..base.runs import MAX_STEPS, scaled_noise, worst_pair
from ..base.sizes import check_for_runs
from .handover import chance_beyond, scalar_facts, warm_up_variances
from .mismatch import MISMATCH_FIELDS, Mismatch, radius_at

_SPARE_LAGS = 21


def _at_handover(instance: Instance, numbers: Arithmetic) -> Measurement:
    """At the paper's own T_w, for a scalar system. The new filter predicts 0, whatever its model.

    So Δ is the true filter's prediction, a Gaussian of variance Var x − Σ.
    """
    facts = scalar_facts(instance, numbers)
    found, variance = regime(facts), warm_up_variances(facts)[0] - facts.lqg.Sigma[0, 0]
    chance = chance_beyond(found.terms.norms["Delta_bar"], variance) if variance > 0 else 0
    return Measurement(chance, facts.real("delta"), found.hypotheses)


def reach(pair: Mismatch) -> Scalar:
    """Twice the radii at the largest of T_u, T_α, T_β and T_γ, and of T_B itself."""
    c, unit = pair.constants, HankelConstants(1, 1, 1, 1, 1, 2, 1, 1)  # σ_n²(Ā)/4 = 1.
    from_B = (term(c, 1.0) for term in (warmup_terms.T_u, warmup_terms.T_alpha))
    from_A = (term(c, unit, 1.0) for term in (warmup_terms.T_beta, warmup_terms.T_gamma))
    return 2 * radius_at(maximum(1.0, *from_B, *from_A))


def filter_gaps(
    pair: Mismatch, start: int, T_w: int, noise: Noise, engine: Engine
) -> tuple[Vector, Series]:
    """‖Δ_t‖ from t = T_w on, and the true filter's predictions.

    The model's filter starts from zero at `start`, the true one at 0.
    """
    system, truth, model = pair.facts.system, pair.facts.lqg.model, pair.controller.model

    def part(x_0: Vector, times: slice) -> Noise:
        return Noise(x_0, noise.w[times], noise.z[times], noise.u[times])

    warm = engine.warm_up(system, part(noise.x_0, slice(start + 1)))
    rest = part(warm.x[-1], slice(start, None))
    loop = engine.hand_over(system, pair.controller, T_w - start, rest, 0 * rest.u)
    data = np.vstack([np.hstack([warm.y, warm.u])[:start], np.hstack([loop.y, loop.u])])
    inputs = np.hstack([truth.F, truth.B])
    predictor = replace(system, A=truth.A_bar, B=inputs, R=np.eye(inputs.shape[1]))
    true: Series = engine.warm_up(predictor, Noise(0 * noise.x_0, 0 * noise.w, noise.z, data)).x
    gaps = true[start:].copy()
    gaps[1:] -= (loop.x_hat @ model.A.T + loop.u @ model.B.T)[:-1]
    return row_norms(gaps[T_w - start :]), true


def _least_radii(pair: Mismatch) -> Radii:
    """Half the distances: the least that can hold both models, and so the hardest test of Δ̄."""
    return Radii(*(distance / 2 for distance in pair.distances))


def _printed_radii(pair: Mismatch) -> Radii:
    """Eq. (15), at the least error for which it holds both models."""
    hankel = hankel_constants(pair.facts.lqg.model, 2 * pair.facts.system.n + _SPARE_LAGS)
    unit = confidence_radii(hankel, 1.0).values
    return confidence_radii(hankel, maximum(*map(over, _least_radii(pair).values, unit)))


def _prepare(
    cold: bool, radii: Callable[[Mismatch], Radii], instance: Instance, numbers: Arithmetic
) -> Trial:
    check_for_runs(_FIELDS, instance)
    pair, T_w, T = Mismatch(instance, numbers), instance.get("T_w", 0), instance["T"]
    if T_w > T:
        raise InputError("a run needs T_w ≤ T")
    c, facts = pair.constants, pair.facts
    Delta = Delta_bar(c, radii(pair), T)

    def simulate(engine: Engine, rng: np.random.Generator) -> tuple[Vector, Series]:
        return filter_gaps(pair, T_w if cold else 0, T_w, scaled_noise(facts, T, rng), engine)

    def event(name: str) -> Event:
        hypotheses, limits = pair.hypotheses(reach(pair), "eq. (46)"), np.full(T - T_w + 1, Delta)
        if name == "delta-bar/repair":
            limits = Delta_repaired(c, Delta, T_w, T, np.arange(len(limits)))
        elif cold:
            hypotheses[FULL_WARM_UP] = False

        def measure(run: tuple[Vector, Series]) -> tuple[Scalar, Scalar]:
            gaps, predictions = run
            if numbers is not FLOAT64:
                return worst_pair(zip(gaps, limits, strict=True))
            t = np.argmax(gaps / limits)
            if not max(gaps[t], limits[t]) * WORST_CONDITION > abs(predictions).max():
                raise PrecisionError("Δ is lost in the rounding of the predictions")
            return gaps[t], limits[t]

        return Event(measure, c.delta, hypotheses)

    return Trial(simulate, event)


_FIELDS = {**MISMATCH_FIELDS, "delta": Real(0, 1), "T": Count(2, MAX_STEPS)}

DRIFT_AT_HANDOVER = Inequality(
    "delta-bar/handover", REGIME_FIELDS, _at_handover, "the chance that ‖Δ_t‖ > Δ̄ at t = T_w", "δ"
)
COLD_START = Experiment(
    "filter started at T_w",
    {**_FIELDS, "T_w": Count(2, MAX_STEPS)},
    partial(_prepare, True, _least_radii),
    {"delta-bar": ("‖Δ_t‖", "Δ̄"), "delta-bar/repair": ("‖Δ_t‖", "Δ̄ and the transient")},
)
REPLAYED_START = Experiment(
    "filter run through the warm-up",
    COLD_START.fields,
    partial(_prepare, False, _printed_radii),
    {"delta-bar/replayed": ("‖Δ_t‖", "Δ̄")},
)
MATCHED_START = Experiment(
    "filters started together",
    _FIELDS,
    partial(_prepare, False, _least_radii),
    {"delta-bar/matched": ("‖Δ_t‖", "Δ̄")},
)

STATEMENTS = (DRIFT_AT_HANDOVER, COLD_START, REPLAYED_START, MATCHED_START)
