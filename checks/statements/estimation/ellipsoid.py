"""Eq. (32) and Theorems 3.2 and 3.3, as events on a run."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ....bounds.repairs.estimation import beta_t_repaired, noise_term_repaired
from ....reference.analysis import estimation_bounds, norm_bounds
from ....reference.identification.least_squares import (
    ArxEstimate,
    beta_t,
    log_determinant_ratio,
    weighted_error,
)
from ....reference.numbers.arithmetic import Scalar
from ....reference.numbers.linalg import frobenius_norm, log, maximum, solve, sqrt
from ...engine.literal import Engine
from ..base.facts import Facts
from ..base.forms import Event
from ..base.instances import Count, Real
from ..base.regime import FULL_WARM_UP, H_RULE, practical_terms
from ..base.runs import (
    ARX_FIELDS,
    MAX_STEPS,
    Question,
    Run,
    scaled_noise,
    settled,
    system_experiment,
    warm_up,
    worst_pair,
)


def _checkpoints(facts: Facts, end: int) -> list[int]:
    """The statements are about every t. A run is looked at a quarter, half and all the way in."""
    return [t for t in (end, end // 2, end // 4) if t >= facts.H]


def _in_ellipsoid(beta: Callable[..., Scalar], facts: Facts) -> Event:
    c, T, S = facts.constants, facts.real("T"), facts.S

    def measure(run: Run) -> tuple[Scalar, Scalar]:
        estimates = map(run.estimate, _checkpoints(facts, len(run.path.y) - 1))
        return worst_pair(
            (weighted_error(e, facts.M), beta(e, c.norm_Sigma_e, S, c.delta, T)) for e in estimates
        )

    H_is_enough = facts.H >= practical_terms(facts).required_H
    return Event(measure, c.delta, {**facts.assumptions, H_RULE: H_is_enough})


def _printed_noise_term(estimate: ArxEstimate, norm_Sigma_e: Scalar, delta: Scalar) -> Scalar:
    """The right side of eq. (32)."""
    level = log_determinant_ratio(estimate) - log(delta)
    return sqrt(len(estimate.M_hat) * norm_Sigma_e * level)


def _noise_is_small(bound: Callable[..., Scalar], facts: Facts) -> Event:
    c, system, H, t = facts.own_constants, facts.system, facts.H, facts.instance["T_w"]

    def measure(run: Run) -> tuple[Scalar, Scalar]:
        y, u, estimate = run.path.y, run.path.u, run.estimate(t)
        predicted = run.path.x_hat[H - 1 : t] @ system.A.T + u[H - 1 : t] @ system.B.T
        E = y[H:] - predicted @ system.C.T
        Phi_E = np.vstack([f[H - k : t + 1 - k].T @ E for f in (y, u) for k in range(1, H + 1)])
        observed = sqrt(abs((Phi_E.T @ solve(estimate.V, Phi_E)).trace()))
        return observed, bound(estimate, c.norm_Sigma_e, c.delta)

    return Event(measure, c.delta, facts.assumptions)


def _filtered_warm_up(facts: Facts, engine: Engine, rng: np.random.Generator) -> Run:
    """The warm-up with the true Kalman filter beside it, which gives the innovations."""
    system, T_w = facts.system, facts.instance["T_w"]
    noise = scaled_noise(facts, T_w, rng)
    path = engine.hand_over(system, facts.lqg.controller, T_w + 1, noise, 0 * noise.u)
    return Run(facts, engine, noise, path)


def _warm_up_error(facts: Facts) -> Event:
    """Its proof spends δ on Theorem 3.2 and δ on Lemma A.1."""
    c, H, T_w, terms = facts.constants, facts.H, facts.instance["T_w"], practical_terms(facts)
    bound = estimation_bounds.warmup_error_bound(
        c, H, facts.S, facts.sigma_o, norm_bounds.Upsilon_w(c, T_w), T_w, facts.real("T")
    )
    return Event(
        lambda run: (frobenius_norm(run.estimate(T_w).M_hat - facts.M), bound),
        2 * c.delta,
        {
            **facts.assumptions,
            H_RULE: H >= terms.required_H,
            "t ≥ T_o": T_w >= terms.components["T_o"],
        },
    )


def _adaptive_error(facts: Facts) -> Event:
    """Its proof spends δ on Theorem 3.2 and 3δ on Lemma A.2. Δ̄ = 0 gives the smallest bound."""
    c, H, T_w, T = facts.constants, facts.H, facts.instance["T_w"], facts.instance["T"]
    Upsilon = maximum(norm_bounds.Upsilon_w(c, T_w), norm_bounds.Upsilon_c(c, 0.0, T))
    bound = estimation_bounds.adaptive_error_bound(
        c, H, facts.S, facts.sigma_o, facts.sigma_c, Upsilon, T_w, T, T
    )
    return Event(
        lambda run: (frobenius_norm(run.estimate(T).M_hat - facts.M), bound),
        4 * c.delta,
        {**facts.assumptions, H_RULE: H >= practical_terms(facts).required_H, FULL_WARM_UP: False},
    )


_WEIGHTED, _NOISE = "tr((M̂ − M)V_t(M̂ − M)ᵀ)", "‖Φᵀ E‖ weighted by V_t⁻¹"
IN_ELLIPSOID = Question(_WEIGHTED, "β_t", partial(_in_ellipsoid, beta_t))
ADAPTIVE_ERROR = Question("‖M̂_T − M‖_F", "the adaptive bound", _adaptive_error)

ESTIMATION = system_experiment(
    "warm-up estimation",
    {**ARX_FIELDS, "T": Real()},
    warm_up,
    {
        "thm-3.2": IN_ELLIPSOID,
        "thm-3.2/repair": Question(
            _WEIGHTED, "the repaired β_t", partial(_in_ellipsoid, beta_t_repaired)
        ),
        "thm-3.3/warm-up": Question("‖M̂₀ − M‖_F", "the warm-up bound", _warm_up_error),
    },
)
INNOVATIONS = system_experiment(
    "warm-up innovations",
    ARX_FIELDS,
    _filtered_warm_up,
    {
        "eq-32": Question(_NOISE, "eq. (32)", partial(_noise_is_small, _printed_noise_term)),
        "eq-32/repair": Question(
            _NOISE, "the repaired bound", partial(_noise_is_small, noise_term_repaired)
        ),
    },
)
SETTLED_ESTIMATION = system_experiment(
    "settled estimation",
    {**ARX_FIELDS, "T": Count(2, MAX_STEPS)},
    settled,
    {"thm-3.3/adaptive": ADAPTIVE_ERROR},
)

STATEMENTS = (ESTIMATION, INNOVATIONS, SETTLED_ESTIMATION)
