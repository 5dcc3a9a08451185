"""Appendix B: the rule for H, the excitation floors, and the bounds on ‖M̂ − M‖_F."""

from ..numbers.arithmetic import Scalar
from ..numbers.linalg import infinity, less, log, maximum, minimum, over, sqrt
from .constants import Constants


def required_H(c: Constants, T: Scalar, c_H: Scalar) -> Scalar:
    """Section 3.1: log(c_H T² √m/√λ) / log(1/υ), a real number that H must reach."""
    if not less(c.upsilon, 1):
        return infinity(c.upsilon)
    if c.upsilon == 0 or c_H == 0:
        return 0 * c.upsilon
    return (log(c_H) + 2 * log(T, c_H) + log(c.m / c.lam) / 2) / log(1 / c.upsilon)


def c_H(c: Constants, warmup_product: Scalar, adaptive_product: Scalar) -> Scalar:
    """‖C‖ max{Υ_c X_ac, Υ_w X_w}: the c_H of the choice of H above eq. (40)."""
    return c.norm_C * maximum(adaptive_product, warmup_product)


def warmup_excitation(c: Constants, sigma_o: Scalar, t: Scalar) -> Scalar:
    """The right side of eqs. (13) and (21): t σ_o² min{σ_w², σ_z², σ_u²} / 2."""
    return t * sigma_o**2 * c.least_open_loop_scale**2 / 2


def adaptive_excitation(c: Constants, sigma_c: Scalar, t: Scalar) -> Scalar:
    """The right side of eqs. (14) and (25): t σ_c² min{σ_w², σ_z²} / 16."""
    return t * sigma_c**2 * c.least_closed_loop_scale**2 / 16


def noise_term(c: Constants, H: int, t: Scalar, Upsilon: Scalar) -> Scalar:
    """√(m‖Σ_e‖ (log(1/δ) + H(m + p)/2 · log((λ(m + p) + tΥ²)/(λ(m + p))))), Appendix B."""
    prior = c.lam * (c.m + c.p)
    volume = H * (c.m + c.p) * log((prior + t * Upsilon**2) / prior) / 2
    return sqrt(c.m * c.norm_Sigma_e * (log(1 / c.delta) + volume))


def _radius(c: Constants, H: int, S: Scalar, t: Scalar, T: Scalar, Upsilon: Scalar) -> Scalar:
    return noise_term(c, H, t, Upsilon) + S * sqrt(c.lam) + t * sqrt(H, c.lam) / T**2


def warmup_error_bound(
    c: Constants, H: int, S: Scalar, sigma_o: Scalar, Upsilon_w: Scalar, t: Scalar, T: Scalar
) -> Scalar:
    """The first bound of Theorem 3.3, as its proof states it, for T_o ≤ t ≤ T_w."""
    return over(_radius(c, H, S, t, T, Upsilon_w), sqrt(warmup_excitation(c, sigma_o, t)))


def R_warm(
    c: Constants, H: int, S: Scalar, sigma_o: Scalar, Upsilon_w: Scalar, T_w: Scalar, T: Scalar
) -> Scalar:
    """(√2 · noise term at T_w + S√(2λ) + √(2H)/T) / (σ_o min{σ_w, σ_z, σ_u}), Appendix B."""
    noise = sqrt(2, c.lam) * noise_term(c, H, T_w, Upsilon_w)
    numerator = noise + S * sqrt(2 * c.lam) + sqrt(2 * H, c.lam) / T
    return over(numerator, sigma_o * c.least_open_loop_scale)


def adaptive_error_bound(
    c: Constants,
    H: int,
    S: Scalar,
    sigma_o: Scalar,
    sigma_c: Scalar,
    Upsilon: Scalar,
    T_w: Scalar,
    t: Scalar,
    T: Scalar,
) -> Scalar:
    """The second bound of Theorem 3.3, as its proof first states it, for t ≥ T_c + T_w.

    `Upsilon` is max{Υ_w, Υ_c}.
    """
    excitation = warmup_excitation(c, sigma_o, T_w) + adaptive_excitation(c, sigma_c, t - T_w)
    return over(_radius(c, H, S, t, T, Upsilon), sqrt(excitation))


def adaptive_error_rate_bound(
    c: Constants,
    H: int,
    S: Scalar,
    sigma_o: Scalar,
    sigma_c: Scalar,
    Upsilon: Scalar,
    t: Scalar,
    T: Scalar,
) -> Scalar:
    """The looser form of `adaptive_error_bound` that ends Appendix B and falls as 1/√t."""
    excitation = minimum(warmup_excitation(c, sigma_o, t), adaptive_excitation(c, sigma_c, t))
    return over(_radius(c, H, S, T, T, Upsilon), sqrt(excitation))
