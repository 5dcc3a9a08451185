"""Lemmas 3.1 and A.1: what is asserted, on one instance."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeAlias

import numpy as np

from lqgopt.bounds.repairs.steps import T_o_repaired, gram_deviation
from lqgopt.checks.evidence.decide import worst_pair
from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Count, Instance, Real
from lqgopt.checks.evidence.statements import Event, Inequality, Measurement, Probability
from lqgopt.reference.analysis import warmup_terms
from lqgopt.reference.analysis.constants import Constants
from lqgopt.reference.analysis.estimation_bounds import warmup_excitation
from lqgopt.reference.analysis.norm_bounds import Upsilon_w
from lqgopt.reference.control.lqg import Controller
from lqgopt.reference.errors import InputError
from lqgopt.reference.identification.arx import interleaving
from lqgopt.reference.limits import MAX_ENCLOSED_REGRESSOR
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar
from lqgopt.reference.numbers.linalg import (
    frobenius_norm,
    log,
    maximum,
    sqrt,
    symmetric_eigenvalues,
)

from ...common.covariance import (
    WINDOW_FIELDS,
    excitation_at_every_step,
    expected_gram,
    regressor_covariance,
)
from ...common.derived import DerivedQuantities
from ...common.experiments import ARX_FIELDS, SampledRun, system_experiment, under_warm_up
from ...common.long_history import LONG_FIELDS, LongHistory
from ...common.regime import H_RULE, meets_rule
from ...common.scalar_warm_up import covariance_limits, scalar_quantities

GRAM_DEVIATION = "‖Σ φφᵀ − E[φφᵀ]‖"
GRAM = system_experiment("warm-up Gram matrix", ARX_FIELDS, under_warm_up)
Threshold: TypeAlias = Callable[[Constants, int, Scalar, Scalar], Scalar]
Deviation: TypeAlias = Callable[[Constants, int, Scalar], Scalar]
_OPEN = {
    **SYSTEM_FIELDS,
    "H": Count(3, 30, sysid=True, regressor=MAX_ENCLOSED_REGRESSOR),
    "delta": Real(0, 1),
    "T_w": Real(1),
}
WEYL_SIDES = "the deviation term", "the room above the lemma's floor"
WARM_UP_EXCITATION = system_experiment("warm-up excitation", ARX_FIELDS, under_warm_up)


def _past_T_o(derived: DerivedQuantities, t: Scalar) -> dict[str, bool]:
    """The assumptions, and that t = T_w reaches both printed forms of T_o."""
    c = derived.own_constants
    forms = warmup_terms.T_o_statement, warmup_terms.T_o_proof
    reached = all(t >= T_o(c, derived.H, derived.sigma_o, Upsilon_w(c, t)) for T_o in forms)
    return {**derived.assumptions, "t ≥ T_o": reached}


def _successive_terms(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The correlation of tr X_t and tr X_{t+1}, X = φφᵀ − E[φφᵀ], in its limit as t grows.

    Martingale differences are uncorrelated, whatever the filtration. For jointly Gaussian a and
    b with zero mean, Cov(‖a‖², ‖b‖²) = 2‖E[abᵀ]‖_F².
    """
    derived = DerivedQuantities(instance, numbers)
    system = derived.system
    step = system.m + system.p
    both = regressor_covariance(system, None, derived.H + 1, True, system.sigma_u)
    correlation = (frobenius_norm(both[:-step, step:]) / frobenius_norm(both[step:, step:])) ** 2
    return Measurement(correlation, 0, derived.assumptions)


def printed_deviation(c: Constants, H: int, t: Scalar) -> Scalar:
    """2√(2t) Υ_w² H √log(2H(m + p)/δ), from the proof of Lemma A.1, at t = T_w."""
    level = log(2 * H * (c.m + c.p) / c.delta)
    return 2 * Upsilon_w(c, t) ** 2 * H * sqrt(2 * t * level)


def energy_variance_floor(derived: DerivedQuantities, t: Scalar) -> Scalar:
    """A lower bound on Var Σ y_i² over one entry of φ up to time t, for a scalar system.

    The variance is 2 Σ Cov(y_i, y_j)². Only N = t/4 successive steps after time N are counted;
    there Var x is at least its limit times 1 − r^N, where r = A² and r^N ≤ 1/(1 + N(1 − r)).
    """
    s, N = derived.system, t / 4
    r = s.A[0, 0] ** 2
    limit = (s.sigma_w**2 + (s.B[0, 0] * s.sigma_u) ** 2) / (1 - r)
    variance = s.C[0, 0] ** 2 * limit * (1 - 1 / (1 + N * (1 - r)))
    return 2 * variance**2 * maximum(N, N * (1 + r) / (1 - r) - 2 * r / (1 - r) ** 2)


def _scalar_sum(instance: Instance, numbers: Arithmetic) -> tuple[DerivedQuantities, Scalar]:
    derived = scalar_quantities(instance, numbers)
    if instance["T_w"] % 4 or instance["T_w"] < 4 * derived.H:
        raise InputError("this argument needs T_w ≥ 4H, a multiple of 4")
    return derived, derived.real("T_w")


def _tail_level(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The bound of `_tail`, solved for b."""
    derived, t = _scalar_sum(instance, numbers)
    c, spread = derived.own_constants, sqrt(energy_variance_floor(derived, t))
    level = spread * (1 / sqrt(60, like=t) - sqrt(c.delta))
    return Measurement(level, gram_deviation(c, derived.H, t), derived.assumptions)


def _tail(instance: Instance, numbers: Arithmetic) -> Measurement:
    """λ_max is at least the diagonal entry S = Σ y_i² − E y_i², a centred Gaussian quadratic form.

    So E S⁴ ≤ 15 (Var S)², Hölder's inequality gives E S⁺ ≥ √(Var S/60), and Cauchy-Schwarz gives
    P(S > b) ≥ (1/√60 − b/√Var S)².
    """
    derived, t = _scalar_sum(instance, numbers)
    c, H = derived.constants, derived.H
    reach = printed_deviation(c, H, t) / sqrt(energy_variance_floor(derived, t))
    chance = maximum(1 / sqrt(60, like=t) - reach, 0 * t) ** 2
    return Measurement(chance, c.delta, _past_T_o(derived, t))


def stays_near_mean(
    allowed: Scalar, derived: DerivedQuantities, controller: Controller | None = None
) -> Event:
    """Both ends of the spectrum count: the paper writes λ_max, and its next line needs λ_min."""
    s, H, t = derived.system, derived.H, derived.instance["T_w"]
    mean, order = expected_gram(s, controller, derived.lqg.Sigma, H, t), interleaving(s.m, s.p, H)

    def measure(run: SampledRun) -> tuple[Scalar, Scalar]:
        gram = run.engine.gram(run.path.y, run.path.u[:t], H)[np.ix_(order, order)]
        return maximum(*abs(symmetric_eigenvalues(gram - mean))), allowed

    return Event(measure, derived.real("delta"), derived.assumptions)


def _warm_up_deviation(bound: Deviation, derived: DerivedQuantities) -> Event:
    return stays_near_mean(
        bound(derived.own_constants, derived.H, derived.instance["T_w"]), derived
    )


MARTINGALE = Inequality(
    "azuma-use", WINDOW_FIELDS, _successive_terms, "the correlation of successive terms", "0"
)
TAIL = Inequality(
    "azuma-use/tail",
    {**WINDOW_FIELDS, "delta": Real(0, 1), "T_w": Real()},
    _tail,
    "a lower bound on the chance that λ_max passes its bound",
    "δ",
)
TAIL_REPAIR = Inequality(
    "azuma-use/repair-tail",
    TAIL.fields,
    _tail_level,
    "a level that λ_max passes in more than δ of all runs",
    "the repaired bound",
)
DEVIATION = Probability(
    "azuma-use/deviation",
    GRAM,
    partial(_warm_up_deviation, printed_deviation),
    GRAM_DEVIATION,
    "the printed bound",
)
DEVIATION_REPAIR = Probability(
    "azuma-use/repair",
    GRAM,
    partial(_warm_up_deviation, gram_deviation),
    GRAM_DEVIATION,
    "the repaired bound",
)


@dataclass(frozen=True)
class WeylBound:
    """The proof has σ_min ≥ mean − deviation, and the lemma claims σ_min ≥ floor."""

    mean: Scalar
    deviation: Scalar
    floor: Scalar

    @property
    def room(self) -> Scalar:
        return self.mean - self.floor


def open_loop_bound(c: Constants, H: int, sigma_o: Scalar, Upsilon: Scalar, t: Scalar) -> WeylBound:
    """The last display in the proof of Lemma A.1, and eq. (21)."""
    mean = t * sigma_o**2 * c.least_open_loop_scale**2
    deviation = 2 * sqrt(2 * t) * Upsilon**2 * H * sqrt(log(2 * H * (c.m + c.p) / c.delta))
    return WeylBound(mean, deviation, mean / 2)


def _after_T_o(threshold: Threshold, instance: Instance, numbers: Arithmetic) -> Measurement:
    """At t = T_o + 1. A failure there is one at every earlier t, and so at the integer ⌈T_o⌉."""
    derived = DerivedQuantities(instance, numbers)
    c, T_w = derived.own_constants, derived.real("T_w")
    arguments = c, derived.H, derived.sigma_o, Upsilon_w(c, T_w)
    t = threshold(*arguments) + 1
    bound = open_loop_bound(*arguments, t)
    hypotheses = {
        **derived.assumptions,
        "H ≥ 2n + 1": derived.H > 2 * c.n,
        "T_o ≤ t ≤ T_w": bool(t <= T_w),
    }
    return Measurement(bound.deviation, bound.room, hypotheses)


T_O_STATEMENT = Inequality(
    "t-o", _OPEN, partial(_after_T_o, warmup_terms.T_o_statement), *WEYL_SIDES
)
T_O_PROOF = Inequality("t-o/proof", _OPEN, partial(_after_T_o, warmup_terms.T_o_proof), *WEYL_SIDES)


def _warm_up_excites(derived: DerivedQuantities, repaired: bool = False) -> Event:
    """At every step of the warm-up's second half. With no horizon, there is no rule for H."""
    c, H, T_w = derived.own_constants, derived.H, derived.instance["T_w"]
    sigma_o = derived.precise.repaired_sigma_o if repaired else derived.sigma_o
    floor = partial(warmup_excitation, c, derived.numbers.scalar(sigma_o))
    times = range(max(H, T_w // 2), T_w + 1)
    hypotheses = {**derived.assumptions, "t ≥ T_o": False, **({} if repaired else {H_RULE: False})}
    return Event(
        lambda run: worst_pair(excitation_at_every_step(run, H, times, floor)), c.delta, hypotheses
    )


WARM_UP_SUM = Probability(
    "lem-3.1", WARM_UP_EXCITATION, _warm_up_excites, "t σ_o² min σ²/2", "σ_min(Σ φφᵀ)"
)


def _excitation_fails(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Let v be the direction in which the stationary covariance is least, with eigenvalue μ.

    Then σ_min(Σ φφᵀ) ≤ Σ (vᵀφ)². No earlier covariance is larger, and the first H terms are at
    most κ each, so that sum has mean at most tμ + Hκ. Markov's inequality does the rest.
    """
    derived = scalar_quantities(instance, numbers)
    system, c, H, t = derived.system, derived.constants, derived.H, derived.real("T_w")
    mu = symmetric_eigenvalues(regressor_covariance(system, None, H, True, system.sigma_u))[-1]
    mean = t * mu + H * covariance_limits(system)[1]
    chance = 1 - mean / warmup_excitation(c, derived.sigma_o, t)
    return Measurement(chance, c.delta, _past_T_o(derived, t))


ANY_HISTORY = Inequality(
    "lem-3.1/any-history",
    {**SYSTEM_FIELDS, "H": Count(3, 60), "delta": Real(0, 1), "T_w": Real()},
    _excitation_fails,
    "a lower bound on the chance that σ_min(Σ φφᵀ) is below its floor at t = T_w",
    "δ",
)
WARM_UP_SUM_REPAIR = replace(
    WARM_UP_SUM, name="lem-3.1/repair", event=partial(_warm_up_excites, repaired=True)
)


def window_variance(derived: LongHistory) -> Scalar:
    """Var vᵀφ for the unit v that sums y_i − Ay_{i−1} − CBu_{i−1} over H − 1 steps.

    Each term is Cw_{i−1} + z_i − Az_{i−1}, whatever the state. For A < 0 the signs alternate.
    """
    s, a, terms = derived.system, derived.a, derived.H - 1
    on_y = 1 + a * a + (terms - 1) * (1 - a) ** 2
    variance = terms * (derived.c * s.sigma_w) ** 2 + on_y * s.sigma_z**2
    return variance / (on_y + terms * (derived.c * derived.b) ** 2)


def _long_history(repaired: bool, instance: Instance, numbers: Arithmetic) -> Measurement:
    """At t = T_w, σ_min(Σ φφᵀ) ≤ Σ (vᵀφ)², whose mean is at most t·`window_variance` + Hκ.

    By Markov's inequality, the sum is below a level above mean/(1 − δ) in more than δ of all runs.
    """
    derived = LongHistory(instance, numbers)
    c, H, t = derived.own_constants, derived.H, derived.real("T_w")
    mean = t * window_variance(derived) + H * covariance_limits(derived.system)[1]
    if repaired:
        sigma_o = derived.repaired_sigma_o
        hypotheses = {**derived.assumptions, "t ≥ T_o": bool(t >= T_o_repaired(c, H, sigma_o, t))}
    else:
        sigma_o, hypotheses = derived.sigma_o, {**_past_T_o(derived, t), **meets_rule(derived)}
    return Measurement(warmup_excitation(c, sigma_o, t), mean / (1 - c.delta), hypotheses)


_CEILING = "a level that σ_min(Σ φφᵀ) misses in more than δ of all runs"
LONG_HISTORY = Inequality(
    "lem-3.1/long-history",
    LONG_FIELDS,
    partial(_long_history, False),
    "the lemma's floor",
    _CEILING,
)
LONG_HISTORY_REPAIR = Inequality(
    "lem-3.1/repair-long", LONG_FIELDS, partial(_long_history, True), "the repaired floor", _CEILING
)


def _after_T_o_repaired(instance: Instance, numbers: Arithmetic) -> Measurement:
    """At t = T_o + 1, with the mean of the t − H + 1 whole regressors."""
    derived = DerivedQuantities(instance, numbers)
    c, H, sigma_o, T_w = (
        derived.own_constants,
        derived.H,
        derived.repaired_sigma_o,
        derived.real("T_w"),
    )
    t = T_o_repaired(c, H, sigma_o, T_w) + 1
    room = 2 * warmup_excitation(c, sigma_o, t - H + 1) - warmup_excitation(c, sigma_o, t)
    return Measurement(
        gram_deviation(replace(c, delta=c.delta / T_w), H, t),
        room,
        {**derived.assumptions, "H ≥ 2n + 1": H > 2 * c.n},
    )


T_O_REPAIR = Inequality("t-o/repair", _OPEN, _after_T_o_repaired, *WEYL_SIDES)
