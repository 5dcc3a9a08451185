"""Theorem 3.2: what is asserted, on one instance."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from lqgopt.bounds.repairs.estimation import beta_t_repaired, noise_term_repaired
from lqgopt.checks.evidence.decide import worst_pair
from lqgopt.checks.evidence.instances import Array, Instance, Real
from lqgopt.checks.evidence.statements import Event, Inequality, Measurement, Probability
from lqgopt.reference.identification.least_squares import (
    ArxEstimate,
    beta_t,
    design_matrix,
    least_squares,
    log_determinant_ratio,
    weighted_error,
)
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar
from lqgopt.reference.numbers.linalg import frobenius_norm, log, maximum, require_shape, solve, sqrt

from ...common.derived import DerivedQuantities
from ...common.experiments import (
    ARX_FIELDS,
    ESTIMATION,
    LEARNING,
    SampledRun,
    scaled_noise,
    system_experiment,
)
from ...common.identities import arrays
from ...common.regime import forgets, meets_rule
from ...model.arx_model.statement import regression_data

if TYPE_CHECKING:
    from lqgopt.checks.simulation.engines.literal import Engine

_WEIGHTED, _NOISE = "tr((M̂ − M)V_t(M̂ − M)ᵀ)", "‖Φᵀ E‖ weighted by V_t⁻¹"


def _error_split(instance: Instance, numbers: Arithmetic) -> Measurement:
    lam, (Phi, M, E, N) = regression_data(instance, numbers, "M", "E", "N")
    V, error = design_matrix(Phi, lam), least_squares(Phi @ M.T + E + N, Phi, lam) - M

    def root_trace(X: Matrix) -> Scalar:
        return sqrt(maximum(X.trace(), numbers.scalar(0)))

    noise, bias = (root_trace(X.T @ Phi @ solve(V, Phi.T @ X)) for X in (E, N))
    allowed = noise + bias + sqrt(lam) * frobenius_norm(M)
    return Measurement(root_trace(error @ V @ error.T), allowed)


ERROR_SPLIT = Inequality(
    "eq-31",
    {**arrays("Phi M E N"), "lam": Real()},
    _error_split,
    "the weighted error of M̂",
    "the three terms of eq. (31)",
)


def _cauchy_schwarz(instance: Instance, numbers: Arithmetic) -> Measurement:
    lam, (Phi, M, E, N) = regression_data(instance, numbers, "M", "E", "N")
    V, X = design_matrix(Phi, lam), numbers.array(instance["X"])
    require_shape("X", X, M.shape)
    error = least_squares(Phi @ M.T + E + N, Phi, lam) - M
    of_X, *terms = (
        sqrt(abs((Z @ solve(V, Z.T)).trace())) for Z in (X, E.T @ Phi, N.T @ Phi, lam * M)
    )
    return Measurement(abs((X @ error.T).trace()), of_X * sum(terms))


CAUCHY_SCHWARZ = Inequality(
    "eq-31/eq-30",
    {**ERROR_SPLIT.fields, "X": Array()},
    _cauchy_schwarz,
    "|tr(X(M̂ − M)ᵀ)|",
    "the right side of eq. (30)",
)


def _printed_noise_term(estimate: ArxEstimate, norm_Sigma_e: Scalar, delta: Scalar) -> Scalar:
    """The right side of eq. (32)."""
    level = log_determinant_ratio(estimate) - log(delta)
    return sqrt(len(estimate.M_hat) * norm_Sigma_e * level)


def _noise_is_small(bound: Callable[..., Scalar], derived: DerivedQuantities) -> Event:
    c, system, H, t = derived.own_constants, derived.system, derived.H, derived.instance["T_w"]

    def measure(run: SampledRun) -> tuple[Scalar, Scalar]:
        y, u, estimate = run.path.y, run.path.u, run.estimate(t)
        predicted = run.path.x_hat[H - 1 : t] @ system.A.T + u[H - 1 : t] @ system.B.T
        E = y[H:] - predicted @ system.C.T
        Phi_E = np.vstack([f[H - k : t + 1 - k].T @ E for f in (y, u) for k in range(1, H + 1)])
        observed = sqrt(abs((Phi_E.T @ solve(estimate.V, Phi_E)).trace()))
        return observed, bound(estimate, c.norm_Sigma_e, c.delta)

    return Event(measure, c.delta, derived.assumptions)


def _filtered_warm_up(
    derived: DerivedQuantities, engine: "Engine", rng: np.random.Generator
) -> SampledRun:
    """The warm-up with the true Kalman filter beside it, which gives the innovations."""
    system, T_w = derived.system, derived.instance["T_w"]
    noise = scaled_noise(derived, T_w, rng)
    path = engine.hand_over(system, derived.optimal, T_w + 1, noise, 0 * noise.u)
    return SampledRun(derived, engine, noise, path)


INNOVATIONS = system_experiment("warm-up innovations", ARX_FIELDS, _filtered_warm_up)
NOISE_TERM = Probability(
    "eq-32", INNOVATIONS, partial(_noise_is_small, _printed_noise_term), _NOISE, "eq. (32)"
)
NOISE_TERM_REPAIR = Probability(
    "eq-32/repair",
    INNOVATIONS,
    partial(_noise_is_small, noise_term_repaired),
    _NOISE,
    "the repaired bound",
)


def _checkpoints(derived: DerivedQuantities, end: int) -> list[int]:
    """The statements are about every t. A run is looked at a quarter, half and all the way in."""
    return [t for t in (end, end // 2, end // 4) if t >= derived.H]


def _in_ellipsoid(
    beta: Callable[..., Scalar],
    condition_on_H: Callable[[DerivedQuantities], dict[str, bool]],
    derived: DerivedQuantities,
) -> Event:
    c, T, S = derived.constants, derived.real("T"), derived.S

    def measure(run: SampledRun) -> tuple[Scalar, Scalar]:
        estimates = map(run.estimate, _checkpoints(derived, len(run.path.y) - 1))
        return worst_pair(
            (weighted_error(e, derived.M), beta(e, c.norm_Sigma_e, S, c.delta, T))
            for e in estimates
        )

    return Event(measure, c.delta, {**derived.assumptions, **condition_on_H(derived)})


IN_ELLIPSOID = Probability(
    "thm-3.2", ESTIMATION, partial(_in_ellipsoid, beta_t, meets_rule), _WEIGHTED, "β_t"
)
IN_ELLIPSOID_UNDER_LQGOPT = replace(IN_ELLIPSOID, experiment=LEARNING)
IN_ELLIPSOID_REPAIR = Probability(
    "thm-3.2/repair",
    ESTIMATION,
    partial(_in_ellipsoid, beta_t_repaired, partial(meets_rule, repaired=True)),
    _WEIGHTED,
    "the repaired β_t",
)
IN_ELLIPSOID_PRACTICAL = replace(
    IN_ELLIPSOID_REPAIR,
    name="thm-3.2/practical-history",
    event=partial(_in_ellipsoid, beta_t_repaired, forgets),
)
