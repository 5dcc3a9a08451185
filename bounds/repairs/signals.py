"""Repairs of the bounds on the signals: eqs. (33)-(39) and Lemma 4.1.

After the warm-up they bound states of the learner, so they take the constants of its basis.
"""

from dataclasses import dataclass, replace

from ...reference.analysis import norm_bounds
from ...reference.analysis.constants import Constants
from ...reference.control.admissible import limited_sizes
from ...reference.control.lqg import Controller, LqgSolution
from ...reference.control.minimality import observability_matrix
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.linalg import infinity, inverse, is_finite, maximum, norm, solve, sqrt


@dataclass(frozen=True)
class LearnerBasis:
    """The constants in SysId's basis, and ‖S‖, where x = S x̄."""

    constants: Constants
    norm_S: Scalar


def learner_basis(c: Constants, lqg: LqgSolution, realised: Controller) -> LearnerBasis:
    """For Θ̄ of Theorem 3.4. Its process noise is S⁻¹w, and 𝒮 is widened to hold it."""
    model, own = realised.model, limited_sizes(realised)
    true, seen = (observability_matrix(m.A, m.C, c.n) for m in (lqg.model, model))
    S = solve(true.T @ true, true.T @ seen)
    back = inverse(S)
    limits = {name: maximum(getattr(c, name), size) for name, size in own.items()}
    moved = replace(
        c,
        **limits,
        sigma=maximum(c.sigma, (1 + maximum(own["rho"], own["upsilon"])) / 2),
        sigma_w=c.sigma_w * norm(back),
        norm_B=norm(model.B),
        norm_C=norm(model.C),
        norm_Sigma=norm(back @ lqg.Sigma @ back.T),
        Phi=c.Phi * norm(S) * norm(back),
    )
    return LearnerBasis(moved, norm(S))


def X_w_repaired(c: Constants, T_w: Scalar) -> Scalar:
    """Eq. (33) without its factor ρ(A): (σ_w + σ_u‖B‖) Φ(A)/√(1 − ρ(A)²) · √(2n log(12nT_w/δ)).

    The newest noise enters x_t through A⁰, so the series Σ Φ(A)² ρ(A)^{2k} starts at k = 0.
    """
    if not (c.rho_A < 1 and is_finite(c.Phi)):
        return infinity(c.rho_A)
    scale = (c.sigma_w + c.sigma_u * c.norm_B) * c.Phi / sqrt(1 - c.rho_A**2)
    return scale * norm_bounds.gaussian_radius(c.n, 12 * T_w, c.delta)


def Y_w_repaired(c: Constants, T_w: Scalar) -> Scalar:
    """Eq. (36) with `X_w_repaired`."""
    return c.norm_C * X_w_repaired(c, T_w) + norm_bounds.Z(c, T_w)


def inherited_state(c: Constants, Delta: Scalar, T_w: Scalar, T: Scalar) -> Scalar:
    """A bound on the estimate x̂ that the warm-up leaves: ‖x‖ + ‖x − x̂_Θ‖ + Δ̄."""
    filter_error = sqrt(c.norm_Sigma) * norm_bounds.gaussian_radius(c.n, 2 * T, c.delta)
    return X_w_repaired(c, T_w) + filter_error + Delta


def X_tilde_repaired(c: Constants, Delta: Scalar, T_w: Scalar, T: Scalar) -> Scalar:
    """Eq. (50) plus `inherited_state`: the recursion of eq. (45) does not start from zero."""
    return norm_bounds.X_tilde(c, Delta, T) + inherited_state(c, Delta, T_w, T)


def Y_tilde_repaired(c: Constants, Delta: Scalar, T_w: Scalar, T: Scalar) -> Scalar:
    """Ỹ plus ‖C‖ times `inherited_state`."""
    return norm_bounds.Y_tilde(c, Delta, T) + c.norm_C * inherited_state(c, Delta, T_w, T)


def X_ac_repaired(c: Constants, Delta: Scalar, T_w: Scalar, T: Scalar) -> Scalar:
    """Eq. (37) with `X_tilde_repaired`."""
    return norm_bounds.X_ac(c, Delta, T) + inherited_state(c, Delta, T_w, T)
