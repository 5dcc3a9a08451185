"""Regularised least squares and its confidence ellipsoid: eq. (11) and Theorem 3.2."""

from dataclasses import dataclass

from ..errors import InputError
from ..numbers.arithmetic import Matrix, Scalar, Series
from ..numbers.linalg import arithmetic_of, identity, less, log, log_det, product, solve, sqrt
from .arx import regression_matrices


@dataclass(frozen=True, eq=False)
class ArxEstimate:
    """M̂_t and V_t = λI + Σ_{i=H}^{t} φ_i φ_iᵀ."""

    M_hat: Matrix
    V: Matrix
    t: int
    H: int
    lam: Scalar


def least_squares_objective(Y: Matrix, Phi: Matrix, lam: Scalar, X: Matrix) -> Scalar:
    """What eq. (11) minimises over X: ‖Y − Φ Xᵀ‖_F² + λ ‖X‖_F²."""
    residual = Y - Phi @ X.T
    return (residual * residual).sum() + lam * (X * X).sum()


def design_matrix(Phi: Matrix, lam: Scalar) -> Matrix:
    """V_t = λI + Φ_tᵀ Φ_t, Theorem 3.2."""
    V: Matrix = lam * identity(Phi.shape[1], Phi) + product(Phi.T, Phi)
    return V


def least_squares(Y: Matrix, Phi: Matrix, lam: Scalar, V: Matrix | None = None) -> Matrix:
    """The solution of eq. (11): M̂ᵀ = (ΦᵀΦ + λI)⁻¹ ΦᵀY. `V` is that matrix, if it is at hand."""
    return solve(design_matrix(Phi, lam) if V is None else V, product(Phi.T, Y)).T


def estimate_arx(y: Series, u: Series, H: int, lam: Scalar) -> ArxEstimate:
    """Eq. (11) at the time t of the last output."""
    lam = arithmetic_of(y, u).scalar(lam)
    if not getattr(lam, "free_symbols", None) and not lam > 0:
        raise InputError(f"λ must be positive, not {lam}")
    Y, Phi = regression_matrices(y, u, H)
    V = design_matrix(Phi, lam)
    return ArxEstimate(least_squares(Y, Phi, lam, V), V, len(y) - 1, H, lam)


def log_determinant_ratio(estimate: ArxEstimate) -> Scalar:
    """log(det(V_t)^{1/2} / det(V)^{1/2}) with V = λI, as it enters β_t."""
    return (log_det(estimate.V) - len(estimate.V) * log(estimate.lam, like=estimate.V)) / 2


def beta_t(
    estimate: ArxEstimate, norm_Sigma_e: Scalar, S: Scalar, delta: Scalar, T: Scalar
) -> Scalar:
    """Theorem 3.2: β_t = (√(m ‖Σ_e‖ log(det(V_t)^½ / (δ det(V)^½))) + S√λ + t√H/T²)².

    Σ_e is CΣCᵀ + σ_z²I, and S bounds ‖M‖_F.
    """
    m, V = len(estimate.M_hat), estimate.V
    noise = sqrt(m * norm_Sigma_e * (log_determinant_ratio(estimate) - log(delta, like=V)))
    regularisation = S * sqrt(estimate.lam, like=V)
    truncation = estimate.t * sqrt(estimate.H, like=V) / T**2
    return (noise + regularisation + truncation) ** 2


def weighted_error(estimate: ArxEstimate, M: Matrix) -> Scalar:
    """Tr((M̂_t − M) V_t (M̂_t − M)ᵀ), the left side of the inequality that defines C_M(t)."""
    error = estimate.M_hat - M
    return (error @ estimate.V @ error.T).trace()


def in_arx_confidence_set(estimate: ArxEstimate, M: Matrix, beta: Scalar) -> bool:
    """Whether M lies in C_M(t), Theorem 3.2."""
    error = weighted_error(estimate, M)
    return bool(error <= beta) or less(error, beta)  # Balls that overlap raise.
