"""The repairs in order, from the noise to the radii. Each takes only repaired values."""

from dataclasses import replace

from ...reference.analysis import estimation_bounds, norm_bounds, warmup_terms
from ...reference.analysis.constants import Constants
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.linalg import infinity, is_finite, maximum, sqrt
from ..terms import HistoryConstants
from . import realisation, signals, steps


def repaired_chain(
    c: Constants, learner: signals.LearnerBasis, history: HistoryConstants, T: Scalar, T_w: Scalar
) -> dict[str, Scalar]:
    """`history` has the repaired σ_o. The errors in M are bounded once H reaches `required_H`."""
    H, h, sigma_o, c_bar = history.H, history.hankel, history.sigma_o, learner.constants

    # 1. The warm-up. Theorem 3.2's repair doubles ‖Σ_e‖ and divides δ by m.
    Upsilon_w = signals.Y_w_repaired(c, T_w) + norm_bounds.U_w(c, T_w)
    noisier = replace(c, norm_Sigma_e=2 * c.norm_Sigma_e, delta=c.delta / c.m)
    R_warm = estimation_bounds.R_warm(noisier, H, history.S, sigma_o, Upsilon_w, T_w, T)
    error = R_warm / sqrt(T_w)
    radii = realisation.confidence_radii_repaired(h, error)

    # 2. Adaptive control, from its first step on, in SysId's basis.
    Delta = steps.Delta_repaired(c_bar, norm_bounds.Delta_bar(c_bar, radii, T), T_w, T, 0)
    X_tilde = signals.X_tilde_repaired(c_bar, Delta, T_w, T)
    Y_tilde = signals.Y_tilde_repaired(c_bar, Delta, T_w, T)
    X_ac, Upsilon_c = signals.X_ac_repaired(c_bar, Delta, T_w, T), Y_tilde + c_bar.Gamma * X_tilde

    # 3. The rule for H. X_ac also bounds the predictor's state, before T_w and after it.
    c_H = c_bar.norm_C * maximum(Upsilon_w, Upsilon_c) * X_ac

    # 4. The terms.
    T_M = warmup_terms.T_M(R_warm)
    T_A, T_B = warmup_terms.T_A(h, T_M), realisation.T_B_repaired(h, T_M)
    values = {
        "T_A": T_A,
        "T_B": T_B,
        "T_o": steps.T_o_repaired(c, H, sigma_o, T_w),
        "T_u": steps.T_u_repaired(c_bar, T_B),
        "T_M": T_M,
        "T_N": realisation.T_N_repaired(h, T_M),
        "T_alpha": steps.T_alpha_repaired(c_bar, T_B),
        "T_beta": warmup_terms.T_beta(c_bar, h, T_A),
        "T_gamma": steps.T_gamma_repaired(c_bar, h, T_A),
        "T_G": steps.T_G_repaired(c_bar, H, history.sigma_c, steps.T_unit(h, T_A, T_B)),
        "error": error,
        **vars(radii),
        "X_w": signals.X_w_repaired(c, T_w),
        "Upsilon_w": Upsilon_w,
        "Delta_bar": Delta,
        "X_tilde": X_tilde,
        "Y_tilde": Y_tilde,
        "X_ac": learner.norm_S * X_ac,
        "Upsilon_c": Upsilon_c,
        "R_warm": R_warm,
        "sigma_o": sigma_o,
        "c_H": c_H,
        "required_H": estimation_bounds.required_H(c_bar, T, c_H) if is_finite(c_H) else c_H,
    }
    return {name: value if is_finite(value) else infinity(T) for name, value in values.items()}
