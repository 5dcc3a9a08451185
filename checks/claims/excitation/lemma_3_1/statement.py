"""Lemmas 3.1 and A.1: what is asserted, on one instance."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import numpy as np

from lqgopt.bounds.repairs.steps import gram_deviation
from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Count, Instance, Real
from lqgopt.checks.evidence.statements import Event, Inequality, Measurement, Probability
from lqgopt.reference.analysis import warmup_terms
from lqgopt.reference.analysis.constants import Constants
from lqgopt.reference.analysis.estimation_bounds import warmup_excitation
from lqgopt.reference.analysis.norm_bounds import Upsilon_w
from lqgopt.reference.errors import InputError
from lqgopt.reference.identification.arx import interleaving
from lqgopt.reference.limits import MAX_ENCLOSED_REGRESSOR
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar
from lqgopt.reference.numbers.linalg import (
    frobenius_norm,
    identity,
    log,
    maximum,
    power,
    solve_lyapunov,
    sqrt,
    symmetric_eigenvalues,
    zeros,
)

from ...common.covariance import WINDOW_FIELDS, least_excitation, regressor_covariance
from ...common.derived import DerivedQuantities
from ...common.experiments import ARX_FIELDS, SampledRun, system_experiment, under_warm_up
from ...common.regime import H_RULE
from ...common.scalar_warm_up import covariance_limits, scalar_quantities

_DEVIATION = "‖Σ φφᵀ − E[φφᵀ]‖"
GRAM = system_experiment("warm-up Gram matrix", ARX_FIELDS, under_warm_up)
Threshold: TypeAlias = Callable[[Constants, int, Scalar, Scalar], Scalar]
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


def _tail(instance: Instance, numbers: Arithmetic) -> Measurement:
    """λ_max is at least the diagonal entry S = Σ y_i² − E y_i², a centred Gaussian quadratic form.

    So E S⁴ ≤ 15 (Var S)², Hölder's inequality gives E S⁺ ≥ √(Var S/60), and Cauchy-Schwarz gives
    P(S > b) ≥ (1/√60 − b/√Var S)².
    """
    derived = DerivedQuantities(instance, numbers)
    system, c, H, t = derived.system, derived.constants, derived.H, derived.real("T_w")
    if (system.n, system.m, system.p) != (1, 1, 1) or instance["T_w"] % 4 or t < 4 * H:
        raise InputError("this argument needs n = m = p = 1, and T_w ≥ 4H a multiple of 4")
    reach = printed_deviation(c, H, t) / sqrt(energy_variance_floor(derived, t))
    chance = maximum(1 / sqrt(60, like=t) - reach, 0 * t) ** 2
    return Measurement(chance, c.delta, _past_T_o(derived, t))


def expected_gram(derived: DerivedQuantities, t: int) -> Matrix:
    """Σ_{i=H}^{t} E[φ̄_i φ̄_iᵀ] in the warm-up, from x₀ ~ N(0, Σ)."""
    s, H, count = derived.system, derived.H, t - derived.H + 1
    limit = solve_lyapunov(s.A, s.sigma_w**2 * identity(s.n, s.A) + s.sigma_u**2 * s.B @ s.B.T)
    start, decay = derived.lqg.Sigma - limit, power(s.A, count)
    states = count * limit + solve_lyapunov(s.A, start - decay @ start @ decay.T)
    readout = np.vstack([s.C, zeros(s.p, s.n, s.A)])
    reach = np.vstack([readout @ power(s.A, k) for k in reversed(range(H))])
    from_noise = regressor_covariance(s, None, H, False, s.sigma_u)
    return np.asarray(count * from_noise + reach @ states @ reach.T)


def _stays_near_mean(
    bound: Callable[[Constants, int, int], Scalar], derived: DerivedQuantities
) -> Event:
    """Both ends of the spectrum count: the paper writes λ_max, and its next line needs λ_min."""
    c, H, t = derived.own_constants, derived.H, derived.instance["T_w"]
    mean, order, allowed = expected_gram(derived, t), interleaving(c.m, c.p, H), bound(c, H, t)

    def measure(run: SampledRun) -> tuple[Scalar, Scalar]:
        gram = run.engine.gram(run.path.y, run.path.u[:t], H)[np.ix_(order, order)]
        return maximum(*abs(symmetric_eigenvalues(gram - mean))), allowed

    return Event(measure, c.delta, derived.assumptions)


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
DEVIATION = Probability(
    "azuma-use/deviation",
    GRAM,
    partial(_stays_near_mean, printed_deviation),
    _DEVIATION,
    "the printed bound",
)
DEVIATION_REPAIR = Probability(
    "azuma-use/repair",
    GRAM,
    partial(_stays_near_mean, gram_deviation),
    _DEVIATION,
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


def _warm_up_excites(derived: DerivedQuantities) -> Event:
    """There is no horizon here, and so no rule for H to meet."""
    c, H, T_w = derived.own_constants, derived.H, derived.instance["T_w"]
    floor = warmup_excitation(c, derived.sigma_o, T_w)
    return Event(
        lambda run: (floor, least_excitation(run, H, T_w)),
        c.delta,
        {**_past_T_o(derived, T_w), H_RULE: False},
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
