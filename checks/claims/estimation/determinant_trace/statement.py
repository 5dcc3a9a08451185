"""From the determinant to the trace: what is asserted, on one instance."""

from functools import partial

from lqgopt.bounds.repairs.signals import Y_w_repaired
from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Array, Count, Instance, Real
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.analysis.constants import Constants
from lqgopt.reference.analysis.estimation_bounds import noise_term
from lqgopt.reference.analysis.norm_bounds import U_w, Upsilon_w
from lqgopt.reference.identification.least_squares import (
    ArxEstimate,
    design_matrix,
    log_determinant_ratio,
)
from lqgopt.reference.limits import MAX_SIDE
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar
from lqgopt.reference.numbers.linalg import frobenius_norm, log, maximum, require_shape, sqrt

from ...common.derived import DerivedQuantities
from ...common.long_history import LONG_FIELDS, LongHistory
from ...common.regime import meets_rule, practical_terms
from ...common.scalar_warm_up import covariance_limits

_VOLUME = "log(det(V_t)^½/det(V)^½)"


def trace_bound(c: Constants, H: int, t: Scalar, Upsilon: Scalar) -> Scalar:
    """H(m + p)/2 · log(1 + tΥ²/(λ(m + p))), taken out of the reference's `noise_term`."""
    return noise_term(c, H, t, Upsilon) ** 2 / (c.m * c.norm_Sigma_e) + log(c.delta)


def _in_warm_up(repaired: bool, instance: Instance, numbers: Arithmetic) -> Measurement:
    """At t = T_w, with N = t − H + 1 regressors of length d = 2H.

    Given all before it, an output has a variance of at least C²σ_w² + σ_z², and an input σ_u². So
    det E[φφᵀ] is at least their product to the power H. By Chebyshev's inequality Σ φφᵀ is at least
    half its mean, but for the chance 8d²κ²/(Nμ²), with κ and μ of `covariance_limits`.
    """
    derived = LongHistory(instance, numbers)
    s, c, H, t = derived.system, derived.own_constants, derived.H, derived.real("T_w")
    N, (mu, kappa) = t - H + 1, covariance_limits(s)
    fresh = sqrt((derived.c * s.sigma_w) ** 2 + s.sigma_z**2) * s.sigma_u
    Upsilon = Y_w_repaired(c, t) + U_w(c, t) if repaired else Upsilon_w(c, t)
    hypotheses = {
        **derived.assumptions,
        **meets_rule(derived),
        "t ≥ T_o": bool(t >= practical_terms(derived).components["T_o"]),
        "the level is passed in more than δ of all runs": bool(
            1 - 8 * (2 * H * kappa / mu) ** 2 / N > c.delta
        ),
    }
    level = H * log(N * fresh / (2 * c.lam))
    return Measurement(level, trace_bound(c, H, t, Upsilon), hypotheses)


OWN_CONSTANTS, REPAIRED_CONSTANTS = (
    Inequality(
        name,
        LONG_FIELDS,
        partial(_in_warm_up, repaired),
        f"a level that {_VOLUME} passes in more than δ of all runs",
        "its bound by the trace",
    )
    for name, repaired in [("determinant-trace", False), ("determinant-trace/repair", True)]
)


def _bounded_rows(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The rows of `Phi` are any φ_i. Υ and t are the least that they allow."""
    derived = DerivedQuantities(instance, numbers)
    c, H, Phi = derived.own_constants, derived.H, numbers.array(instance["Phi"])
    require_shape("Phi", Phi, (len(Phi), (c.m + c.p) * H))
    Upsilon = maximum(*map(frobenius_norm, Phi)) / sqrt(H, like=c.lam)
    estimate = ArxEstimate(0 * Phi[:1], design_matrix(Phi, c.lam), len(Phi), H, c.lam)
    return Measurement(log_determinant_ratio(estimate), trace_bound(c, H, len(Phi), Upsilon))


BOUNDED_ROWS = Inequality(
    "determinant-trace/step",
    {
        **SYSTEM_FIELDS,
        "H": Count(1, 40, shapes=True, regressor=MAX_SIDE),
        "lam": Real(),
        "Phi": Array(),
    },
    _bounded_rows,
    _VOLUME,
    "its bound by the trace",
)
