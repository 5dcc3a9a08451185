"""The radii of the confidence sets, Theorem 3.4 and eq. (15)."""

from dataclasses import dataclass

from ..numbers.arithmetic import Scalar
from ..numbers.linalg import over, sqrt
from .hankel import HankelConstants


@dataclass(frozen=True)
class Radii:
    """Spectral-norm radii around SysId's estimate."""

    beta_A: Scalar
    beta_B: Scalar
    beta_C: Scalar
    beta_L: Scalar

    @property
    def values(self) -> tuple[Scalar, Scalar, Scalar, Scalar]:
        """β_A, β_B, β_C and β_L, in that order."""
        return self.beta_A, self.beta_B, self.beta_C, self.beta_L


def c_1(h: HankelConstants) -> Scalar:
    """31/√2 + σ(5√(n/2) + √20) with σ = σ_n(𝒩).

    The paper does not give c₁, c₂ or c₃; docs/readings.md derives them from Appendix C.
    """
    sigma = h.sigma_n_N
    return 31 / sqrt(2, sigma) + sigma * (5 * sqrt(2 * h.n, sigma) / 2 + sqrt(20, sigma))


def c_2(h: HankelConstants) -> Scalar:
    """5/(√2 σ_n(Ā)²)."""
    return over(5, sqrt(2, h.sigma_n_A) * h.sigma_n_A**2)


def c_3(h: HankelConstants) -> Scalar:
    """√80/σ_n(Ā)."""
    return over(sqrt(80, h.sigma_n_A), h.sigma_n_A)


def confidence_radii(h: HankelConstants, error: Scalar) -> Radii:
    """Eq. (15), where `error` is ‖M̂_t − M‖ or a bound on it:

    β_A = c₁ √(nH) (‖𝓗‖ + σ_n(𝓗)) / σ_n(𝓗)² · error
    β_B = β_C = √(20nH / σ_n(𝓗)) · error
    β_L = c₂ ‖𝓗‖ / √σ_n(𝓗) · β_A + c₃ √(nH) (‖𝓗‖ + σ_n(𝓗)) / σ_n(𝓗)^{3/2} · error
    """
    if error == 0:
        return Radii(error, error, error, error)
    sigma = h.sigma_n_hankel
    spread = sqrt(h.n * h.H, sigma) * (h.norm_hankel + sigma) * error
    beta_A = over(c_1(h) * spread, sigma**2)
    beta_B = over(sqrt(20 * h.n * h.H, sigma) * error, sqrt(sigma))
    beta_L = over(c_2(h) * h.norm_hankel * beta_A, sqrt(sigma)) + over(
        c_3(h) * spread, sigma * sqrt(sigma)
    )
    return Radii(beta_A, beta_B, beta_B, beta_L)
