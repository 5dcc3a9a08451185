"""The eleven terms whose maximum the warm-up T_w must reach, Appendices A to D.

A term that divides by a quantity that is zero, or by 1 − ρ with ρ ≥ 1, is infinite.
"""

from ..identification.hankel import HankelConstants
from ..numbers.arithmetic import Scalar
from ..numbers.linalg import infinity, is_finite, less, log, maximum, over, sqrt
from .constants import Constants


def T_o_statement(c: Constants, H: int, sigma_o: Scalar, Upsilon_w: Scalar) -> Scalar:
    """Above Lemma A.1: 32 Υ_w⁴ log²(2H(m + p)/δ) / (σ_min⁴(G^ol) min{σ_w⁴, σ_z⁴, σ_u⁴})."""
    numerator = 32 * Upsilon_w**4 * log(2 * H * (c.m + c.p) / c.delta) ** 2
    return over(numerator, sigma_o**4 * c.least_open_loop_scale**4)


def T_o_proof(c: Constants, H: int, sigma_o: Scalar, Upsilon_w: Scalar) -> Scalar:
    """Ending Lemma A.1's proof: 32 Υ_w⁴ H² log(2H(m + p)/δ) / (σ_o⁴ min{σ_w⁴, σ_z⁴, σ_u⁴})."""
    numerator = 32 * Upsilon_w**4 * H**2 * log(2 * H * (c.m + c.p) / c.delta)
    return over(numerator, sigma_o**4 * c.least_open_loop_scale**4)


def G_r(c: Constants, H: int, G: Scalar, sigma_c: Scalar) -> Scalar:
    """G + σ_c √(H(m + p))/2, above Lemma A.2, where G bounds ‖G̃^cl‖_F over 𝒮."""
    return G + sigma_c * sqrt(H * (c.m + c.p), sigma_c) / 2


def T_c(
    c: Constants, H: int, sigma_c: Scalar, G_r: Scalar, Upsilon_c: Scalar, eta_T: Scalar
) -> Scalar:
    """Above Lemma A.2:

    2048 Υ_c⁴ H² (log(H(m + p)/δ) + H²(m + p)(m + n) log(G_r + 2/ε)) / (σ_c⁴ min{σ_w⁴, σ_z⁴}),
    2/ε = (32HΥ_c√2 η_T + 32Hη_T² + 16 max{σ_w², σ_z²}) / (σ_c² min{σ_w², σ_z²}).
    """
    floor = sigma_c**2 * c.least_closed_loop_scale**2
    spread = (
        32 * H * Upsilon_c * sqrt(2, eta_T) * eta_T
        + 32 * H * eta_T**2
        + 16 * maximum(c.sigma_w**2, c.sigma_z**2)
    )
    covering = H**2 * (c.m + c.p) * (c.m + c.n) * log(G_r + over(spread, floor))
    return over(2048 * Upsilon_c**4 * H**2 * (log(H * (c.m + c.p) / c.delta) + covering), floor**2)


def T_G(c: Constants, H: int, sigma_c: Scalar, T_B: Scalar) -> Scalar:
    """In Lemma A.2's proof: T_B ((2H + 2HΓζ + 2H(H − 1)Γζ)/σ_c)²."""
    loop_gain = c.Gamma * c.zeta
    return _scaled(T_B, over(2 * H + 2 * H * loop_gain + 2 * H * (H - 1) * loop_gain, sigma_c) ** 2)


def T_M(R_warm: Scalar) -> Scalar:
    """The term T_M = R_warm² of the warm-up, Appendix B."""
    return R_warm**2


def T_N(h: HankelConstants, T_M: Scalar) -> Scalar:
    """Above eq. (41): T_M · 8H/σ_n²(𝓗)."""
    return T_M * over(8 * h.H, h.sigma_n_hankel**2)


def T_B(h: HankelConstants, T_M: Scalar) -> Scalar:
    """Below eq. (41): T_M · 20nH/σ_n(𝓗)."""
    return T_M * over(20 * h.n * h.H, h.sigma_n_hankel)


def T_A(h: HankelConstants, T_M: Scalar) -> Scalar:
    """Eq. (44), with σ = σ_n(𝒩) and s = σ_n(Ā):

    T_M ((62√(2nH)‖𝓗‖/(2σ²) + 26√(nH)/(2√2σ) + (‖F̄‖ + ‖C̄‖)√(80nH/σ) + √(40nHs/σ)) / s)².
    """
    sigma, s, nH = h.sigma_n_N, h.sigma_n_A, h.n * h.H
    if not less(0, sigma):
        return infinity(sigma)
    sensitivity = (
        62 * sqrt(2 * nH, sigma) * h.norm_hankel / (2 * sigma**2)
        + 26 * sqrt(nH, sigma) / (2 * sqrt(2, sigma) * sigma)
        + (h.norm_F + h.norm_C) * sqrt(80 * nH / sigma)
        + sqrt(40 * nH * s / sigma)
    )
    return T_M * over(sensitivity, s) ** 2


def T_u(c: Constants, T_B: Scalar) -> Scalar:
    """Below eq. (45): T_B (2ζρ/(1 − ρ))²."""
    return _scaled(T_B, over(2 * c.zeta * c.rho, 1 - c.rho) ** 2)


def T_alpha(c: Constants, T_B: Scalar) -> Scalar:
    """Eq. (46): T_B (Γ(1 + ζ(1 + ‖C‖))/(σ − υ))²."""
    margin = _gap(c, c.upsilon)
    return _scaled(T_B, over(c.Gamma * (1 + c.zeta * (1 + c.norm_C)), margin) ** 2)


def T_gamma(c: Constants, h: HankelConstants, T_A: Scalar) -> Scalar:
    """Eq. (46): T_A σ_n²(Ā)/4 · ((1 + Γ(1 + ζ‖B‖))/(σ − ρ))²."""
    ratio = over(1 + c.Gamma * (1 + c.zeta * c.norm_B), _gap(c, c.rho))
    return _scaled(T_A, h.sigma_n_A**2 / 4, ratio**2)


def T_beta(c: Constants, h: HankelConstants, T_A: Scalar) -> Scalar:
    """Eq. (46): T_A σ_n²(Ā)/4 · (Γ‖B‖(1 + ζ + ζ‖C‖)(Φ(A)ζ + (1 + Γ)(1 + ζ))/(1 − σ)²)²."""
    feedback = c.Gamma * c.norm_B * (1 + c.zeta + c.zeta * c.norm_C)
    growth = _scaled(c.Phi, c.zeta) + (1 + c.Gamma) * (1 + c.zeta)
    ratio = over(_scaled(growth, feedback), maximum(1 - c.sigma, 0 * c.sigma) ** 2)
    return _scaled(T_A, h.sigma_n_A**2 / 4, ratio**2)


def _gap(c: Constants, rate: Scalar) -> Scalar:
    """σ − rate. Appendix D needs σ < 1, so there is no gap otherwise."""
    return c.sigma - rate if less(c.sigma, 1) else 0 * c.sigma


def _scaled(term: Scalar, *factors: Scalar) -> Scalar:
    """The product, where an infinite factor wins over a zero one."""
    for factor in factors:
        term = term * factor if is_finite(term) and is_finite(factor) else infinity(term)
    return term
