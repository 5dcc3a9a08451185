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
from lqgopt.reference.analysis.noise_evolution import G_ol
from lqgopt.reference.analysis.norm_bounds import Upsilon_w
from lqgopt.reference.limits import MAX_ENCLOSED_REGRESSOR
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar
from lqgopt.reference.numbers.float64 import FLOAT64
from lqgopt.reference.numbers.linalg import frobenius_norm, log, sqrt, symmetric_eigenvalues
from lqgopt.reference.solvers.excitation import resolves_in_float64

from ...common.covariance import excitation_at_every_step, regressor_covariance
from ...common.derived import DerivedQuantities
from ...common.experiments import ARX_FIELDS, system_experiment, under_warm_up
from ...common.long_history import LONG_FIELDS, LongHistory
from ...common.regime import H_RULE, meets_rule
from ...common.scalar_warm_up import covariance_limits, scalar_quantities

Threshold: TypeAlias = Callable[[Constants, int, Scalar, Scalar], Scalar]
_OPEN = {
    **SYSTEM_FIELDS,
    "H": Count(3, 30, sysid=True, regressor=MAX_ENCLOSED_REGRESSOR),
    "delta": Real(0, 1),
    "T_w": Real(1),
}
WEYL_SIDES = "the deviation term", "the room above the lemma's floor"
WARM_UP_EXCITATION = system_experiment("warm-up excitation", ARX_FIELDS, under_warm_up)


def past_T_o(derived: DerivedQuantities, t: Scalar) -> dict[str, bool]:
    """The assumptions, and that t reaches both printed forms of T_o, whose Υ_w is that of T_w."""
    c = derived.own_constants
    forms = warmup_terms.T_o_statement, warmup_terms.T_o_proof
    Upsilon = Upsilon_w(c, derived.real("T_w"))
    reached = all(t >= T_o(c, derived.H, derived.sigma_o, Upsilon) for T_o in forms)
    return {**derived.assumptions, "t ≥ T_o": reached}


def past_repaired_T_o(derived: DerivedQuantities, sigma_o: Scalar, t: Scalar) -> dict[str, bool]:
    """The assumptions, and that t reaches the repaired T_o."""
    c, T_w = derived.own_constants, derived.real("T_w")
    T_o = T_o_repaired(c, derived.H, derived.numbers.scalar(sigma_o), T_w)
    return {**derived.assumptions, "t ≥ T_o": bool(t >= T_o)}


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


def _resolved_sigma_o(derived: DerivedQuantities) -> Scalar:
    """The repaired σ_o. It needs no Riccati solution, so a weak state seldom calls for digits."""
    if derived.numbers is FLOAT64:
        largest = frobenius_norm(G_ol(derived.system, derived.H))
        if resolves_in_float64(np.array([largest, derived.repaired_sigma_o])):
            return derived.repaired_sigma_o
    return derived.precise.repaired_sigma_o


def _warm_up_excites(derived: DerivedQuantities, repaired: bool = False) -> Event:
    """At every step of the warm-up's second half. With no horizon, there is no rule for H."""
    c, H, T_w = derived.own_constants, derived.H, derived.instance["T_w"]
    sigma_o = _resolved_sigma_o(derived) if repaired else derived.sigma_o
    floor = partial(warmup_excitation, c, derived.numbers.scalar(sigma_o))
    times = range(max(H, T_w // 2), T_w + 1)
    if repaired:
        hypotheses = past_repaired_T_o(derived.precise, sigma_o, times[0]) | derived.assumptions
    else:
        hypotheses = {**past_T_o(derived, times[0]), H_RULE: False}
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
    return Measurement(chance, c.delta, past_T_o(derived, t))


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
        hypotheses = past_repaired_T_o(derived, sigma_o, t)
    else:
        sigma_o, hypotheses = derived.sigma_o, {**past_T_o(derived, t), **meets_rule(derived)}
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
