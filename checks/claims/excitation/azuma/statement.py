"""The use of Azuma's inequality: what is asserted, on one instance."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from lqgopt.bounds.repairs.steps import gram_deviation
from lqgopt.checks.evidence.instances import Instance, Real
from lqgopt.checks.evidence.statements import Event, Inequality, Measurement, Probability
from lqgopt.reference.analysis.constants import Constants
from lqgopt.reference.analysis.norm_bounds import Upsilon_w
from lqgopt.reference.control.lqg import Controller
from lqgopt.reference.errors import InputError
from lqgopt.reference.identification.arx import interleaving
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar
from lqgopt.reference.numbers.linalg import (
    frobenius_norm,
    log,
    maximum,
    sqrt,
    symmetric_eigenvalues,
)

from ...common.covariance import WINDOW_FIELDS, expected_gram, regressor_covariance
from ...common.derived import DerivedQuantities
from ...common.experiments import ARX_FIELDS, SampledRun, system_experiment, under_warm_up
from ...common.scalar_warm_up import scalar_quantities
from ..lemma_3_1.statement import past_T_o

GRAM_DEVIATION = "‖Σ φφᵀ − E[φφᵀ]‖"
GRAM = system_experiment("warm-up Gram matrix", ARX_FIELDS, under_warm_up)
Deviation: TypeAlias = Callable[[Constants, int, Scalar], Scalar]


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
    return Measurement(chance, c.delta, past_T_o(derived, t))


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
