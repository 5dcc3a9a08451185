"""A guarantee's quantities with every repair applied, to set beside the printed ones."""

from dataclasses import replace

from ..reference.analysis import estimation_bounds, norm_bounds, warmup_terms
from ..reference.numbers.arithmetic import Scalar
from ..reference.numbers.float64 import FLOAT64
from ..reference.numbers.linalg import arithmetic_of, infinity, is_finite, sqrt
from .guarantee import Guarantee
from .repairs import realisation, signals, steps
from .repairs.excitation import sigma_o_repaired

REPAIRED_DIGITS = 6
"""σ_o comes from a float64 decomposition, so no more digits than these are claimed."""


def repaired_values(guarantee: Guarantee) -> dict[str, Scalar]:
    """By the names of `Guarantee`, at its H and T_w. Each takes the repaired values before it.

    T_c is absent, and so is T_w: without dither no length of time makes eq. (25) true.
    """
    g, c, h = guarantee, guarantee.constants, guarantee.hankel
    H, T, T_w = g.H, g.T, g.evaluated_at

    # 1. The warm-up. Theorem 3.2's repair doubles ‖Σ_e‖ and divides δ by m.
    sigma_o = arithmetic_of(T).scalar(sigma_o_repaired(g.system.to(FLOAT64), H))
    Upsilon_w = signals.Y_w_repaired(c, T_w) + norm_bounds.U_w(c, T_w)
    noisier = replace(c, norm_Sigma_e=2 * c.norm_Sigma_e, delta=c.delta / c.m)
    R_warm = estimation_bounds.R_warm(noisier, H, g.S, sigma_o, Upsilon_w, T_w, T)
    error = R_warm / sqrt(T_w)
    radii = realisation.confidence_radii_repaired(h, error)

    # 2. Adaptive control, from its first step on.
    Delta = steps.Delta_repaired(c, norm_bounds.Delta_bar(c, radii, T), T_w, T, 0)
    X_tilde = signals.X_tilde_repaired(c, Delta, T_w, T)
    Y_tilde = signals.Y_tilde_repaired(c, Delta, T_w, T)

    # 3. The terms.
    T_M = warmup_terms.T_M(R_warm)
    T_A, T_B = warmup_terms.T_A(h, T_M), realisation.T_B_repaired(h, T_M)
    values = {
        "T_A": T_A,
        "T_B": T_B,
        "T_o": warmup_terms.T_o_proof(c, H, sigma_o, Upsilon_w),
        "T_u": steps.T_u_repaired(c, T_B),
        "T_M": T_M,
        "T_N": realisation.T_N_repaired(h, T_M),
        "T_alpha": warmup_terms.T_alpha(c, T_B),
        "T_beta": warmup_terms.T_beta(c, h, T_A),
        "T_gamma": warmup_terms.T_gamma(c, h, T_A),
        "T_G": steps.T_G_repaired(c, H, g.sigma_c, steps.T_unit(h, T_A, T_B)),
        "error": error,
        **vars(radii),
        "X_w": signals.X_w_repaired(c, T_w),
        "Upsilon_w": Upsilon_w,
        "Delta_bar": Delta,
        "X_tilde": X_tilde,
        "Y_tilde": Y_tilde,
        "X_ac": signals.X_ac_repaired(c, Delta, T_w, T),
        "Upsilon_c": Y_tilde + c.Gamma * X_tilde,
        "R_warm": R_warm,
        "sigma_o": sigma_o,
    }
    return {name: value if is_finite(value) else infinity(T) for name, value in values.items()}
