"""Theorem 3.3: what is asserted, on one instance."""

from dataclasses import replace

from lqgopt.checks.evidence.statements import Event, Probability
from lqgopt.reference.analysis import estimation_bounds, norm_bounds
from lqgopt.reference.numbers.linalg import frobenius_norm, maximum

from ...common.derived import DerivedQuantities
from ...common.experiments import (
    CONTROL_FIELDS,
    ESTIMATION,
    LEARNING,
    system_experiment,
    under_true_controller,
)
from ...common.regime import FULL_WARM_UP, H_RULE, practical_terms

CONTROLLED_ESTIMATION = system_experiment(
    "settled estimation", CONTROL_FIELDS, under_true_controller
)


def _warm_up_error(derived: DerivedQuantities) -> Event:
    """Its proof spends δ on Theorem 3.2 and δ on Lemma A.1."""
    c, H, T_w, terms = (
        derived.constants,
        derived.H,
        derived.instance["T_w"],
        practical_terms(derived),
    )
    bound = estimation_bounds.warmup_error_bound(
        c, H, derived.S, derived.sigma_o, norm_bounds.Upsilon_w(c, T_w), T_w, derived.real("T")
    )
    return Event(
        lambda run: (frobenius_norm(run.estimate(T_w).M_hat - derived.M), bound),
        2 * c.delta,
        {
            **derived.assumptions,
            H_RULE: H >= terms.required_H,
            "t ≥ T_o": T_w >= terms.components["T_o"],
        },
    )


def _adaptive_error(derived: DerivedQuantities) -> Event:
    """Its proof spends δ on Theorem 3.2 and 3δ on Lemma A.2. Δ̄ = 0 gives the smallest bound."""
    c, H, T_w, T = derived.constants, derived.H, derived.instance["T_w"], derived.instance["T"]
    Upsilon = maximum(norm_bounds.Upsilon_w(c, T_w), norm_bounds.Upsilon_c(c, 0.0, T))
    bound = estimation_bounds.adaptive_error_bound(
        c, H, derived.S, derived.sigma_o, derived.sigma_c, Upsilon, T_w, T, T
    )
    return Event(
        lambda run: (frobenius_norm(run.estimate(T).M_hat - derived.M), bound),
        4 * c.delta,
        {
            **derived.assumptions,
            H_RULE: H >= practical_terms(derived).required_H,
            FULL_WARM_UP: False,
        },
    )


WARM_UP_ERROR = Probability(
    "thm-3.3/warm-up", ESTIMATION, _warm_up_error, "‖M̂₀ − M‖_F", "the warm-up bound"
)
ADAPTIVE_ERROR = Probability(
    "thm-3.3/adaptive", CONTROLLED_ESTIMATION, _adaptive_error, "‖M̂_T − M‖_F", "the adaptive bound"
)
ADAPTIVE_ERROR_UNDER_LQGOPT = replace(ADAPTIVE_ERROR, experiment=LEARNING)
