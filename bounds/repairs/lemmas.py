"""Repairs of the remark on Φ(A) and of Theorem H.2."""

from ...reference.numbers.arithmetic import Matrix, Scalar
from ...reference.numbers.linalg import identity, log, log_det, norm, solve_lyapunov, sqrt


def growth_bound(A: Matrix, rate: Scalar) -> Scalar:
    """A bound on sup_τ ‖A^τ‖/rate^τ for rate > ρ(A): ‖Σ_τ (A^τ)ᵀA^τ/rate^{2τ}‖^½.

    By Parseval's identity it is at most the H∞ norm of x⁺ = (A/rate)x + w.
    """
    return sqrt(norm(solve_lyapunov(A.T / rate, identity(len(A), A))))


def self_normalised_level(V: Matrix, V_bar: Matrix, R: Scalar, delta: Scalar) -> Scalar:
    """2R² log(det(V̄_t)^½ det(V)^{−½}/δ). It bounds S_tᵀ V̄_t⁻¹ S_t, not S_tᵀ V_t⁻¹ S_t."""
    return R**2 * (log_det(V_bar) - log_det(V) - 2 * log(delta, like=V))
