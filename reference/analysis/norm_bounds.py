"""Bounds on the size of the signals: eqs. (33)-(39) and Appendix D.

A bound that divides by 1 − ρ, 1 − σ or 1 − ρ(A)² is infinite unless that is positive.
"""

from ..identification.radii import Radii
from ..numbers.arithmetic import Scalar
from ..numbers.linalg import infinity, is_finite, less, log, over, sqrt
from .constants import Constants


def gaussian_radius(d: int, count: Scalar, delta: Scalar) -> Scalar:
    """√(2d log(d · count/δ)): Lemma H.1's factor, with a union bound over `count` events."""
    return sqrt(2 * d * log(d * count / delta))


def X_w(c: Constants, T_w: Scalar) -> Scalar:
    """Eq. (33): (σ_w + σ_u‖B‖) Φ(A) ρ(A) / √(1 − ρ(A)²) · √(2n log(12nT_w/δ))."""
    if not (less(c.rho_A, 1) and is_finite(c.Phi)):
        return infinity(c.rho_A)
    scale = (c.sigma_w + c.sigma_u * c.norm_B) * c.Phi * c.rho_A / sqrt(1 - c.rho_A * c.rho_A)
    return scale * gaussian_radius(c.n, 12 * T_w, c.delta)


def Z(c: Constants, T_w: Scalar) -> Scalar:
    """Eq. (34): σ_z √(2m log(12mT_w/δ))."""
    return c.sigma_z * gaussian_radius(c.m, 12 * T_w, c.delta)


def U_w(c: Constants, T_w: Scalar) -> Scalar:
    """Eq. (35): σ_u √(2p log(12pT_w/δ))."""
    return c.sigma_u * gaussian_radius(c.p, 12 * T_w, c.delta)


def Y_w(c: Constants, T_w: Scalar) -> Scalar:
    """The right side of eq. (36): ‖C‖ X_w + Z."""
    return c.norm_C * X_w(c, T_w) + Z(c, T_w)


def Upsilon_w(c: Constants, T_w: Scalar) -> Scalar:
    """Υ_w = ‖C‖ X_w + Z + U_w, below eq. (36)."""
    return Y_w(c, T_w) + U_w(c, T_w)


def innovation_scale(c: Constants) -> Scalar:
    """‖C‖ ‖Σ‖^½ + σ_z, which Appendix D uses as the sub-Gaussian constant of e_t."""
    return c.norm_C * sqrt(c.norm_Sigma) + c.sigma_z


def Delta_bar(c: Constants, radii: Radii, T: Scalar) -> Scalar:
    """Δ̄ = 10 (κ̄/(1 − σ) + β̄ξ̄/(1 − σ)²)(‖C‖‖Σ‖^½ + σ_z) √(2m log(2mT/δ)), below eq. (46).

    The radii are those at T_w.
    """
    if not (less(c.sigma, 1) and all(map(is_finite, (c.Phi, *radii.values)))):
        return infinity(c.sigma)
    drift = radii.beta_A + c.Gamma * radii.beta_B
    kappa_bar = 2 * c.Phi * radii.beta_L + 2 * c.zeta * drift
    beta_bar = 2 * c.zeta * radii.beta_C * (c.Phi + 2 * drift) + 2 * drift
    xi_bar = c.zeta * (c.rho + 2 * drift) + 2 * c.norm_B * c.Gamma * radii.beta_L
    gain = kappa_bar / (1 - c.sigma) + beta_bar * xi_bar / (1 - c.sigma) ** 2
    return 10 * gain * innovation_scale(c) * gaussian_radius(c.m, 2 * T, c.delta)


def X_tilde(c: Constants, Delta: Scalar, T: Scalar) -> Scalar:
    """Eq. (50): X̃ = 2ζ (‖C‖Δ̄ + (‖C‖‖Σ‖^½ + σ_z) √(2n log(2nT/δ))) / (1 − ρ)."""
    drive = c.norm_C * Delta + innovation_scale(c) * gaussian_radius(c.n, 2 * T, c.delta)
    return over(2 * c.zeta * drive, 1 - c.rho)


def Y_tilde(c: Constants, Delta: Scalar, T: Scalar) -> Scalar:
    """Ỹ = ρ‖C‖X̃ + (‖C‖‖Σ‖^½ + σ_z) √(2m log(2mT/δ)) + ‖C‖Δ̄, the end of Appendix D."""
    if not is_finite(Delta):
        return Delta
    noise = innovation_scale(c) * gaussian_radius(c.m, 2 * T, c.delta)
    return c.rho * c.norm_C * X_tilde(c, Delta, T) + noise + c.norm_C * Delta


def X_ac(c: Constants, Delta: Scalar, T: Scalar) -> Scalar:
    """Eq. (37): ‖Σ‖^½ √(2n log(2nT/δ)) + Δ̄ + X̃."""
    return sqrt(c.norm_Sigma) * gaussian_radius(c.n, 2 * T, c.delta) + Delta + X_tilde(c, Delta, T)


def U_ac(c: Constants, Delta: Scalar, T: Scalar) -> Scalar:
    """The right side of eq. (38): Γ X̃. With Γ = 0 the input is 0, whatever X̃ is."""
    return c.Gamma * X_tilde(c, Delta, T) if less(0, c.Gamma) else c.Gamma


def Upsilon_c(c: Constants, Delta: Scalar, T: Scalar) -> Scalar:
    """Υ_c = Ỹ + Γ X̃, below eq. (39)."""
    return Y_tilde(c, Delta, T) + U_ac(c, Delta, T)


def eta_T(c: Constants, T: Scalar) -> Scalar:
    """η_T = σ_w √(2n log(2nT/δ)) + σ_z √(2m log(2mT/δ)), below eq. (27)."""
    process = c.sigma_w * gaussian_radius(c.n, 2 * T, c.delta)
    return process + c.sigma_z * gaussian_radius(c.m, 2 * T, c.delta)
