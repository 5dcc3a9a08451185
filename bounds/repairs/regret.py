"""The two terms that eqs. (60) and (61) lack. With them, at each step,

    c_t = J(Θ̃_t) + R₁ + R₂ − R₃ − … − R₁₁ − R_update + cross term + gain term.

Below, x̃ and x̂ are the filtered states of the model and of the true system, and S̃ = P̃ − C̃ᵀQC̃.
"""

from ...reference.analysis.regret_terms import value_matrix
from ...reference.control.lqg import Controller, innovation_covariance
from ...reference.control.system import Model, System
from ...reference.numbers.arithmetic import Matrix, Scalar, Vector
from ...reference.numbers.linalg import identity


def cross_term(true: Model, now: Controller, Q: Matrix, x_model: Vector, x_true: Vector) -> Scalar:
    """2 x̃ᵀGᵀ(S̃LC + CᵀQC)Ad + 2 dᵀAᵀ(I − LC)ᵀS̃LCAd, with d = x̂ − x̃ and G = A − BK̃.

    It arises because x_t − x̃ has mean d given the past, not 0. Like R₅ it is of first order in d.
    """
    A, B, C, L = true.matrices
    S, drift = value_matrix(now, Q), A @ (x_true - x_model)
    actual, seen = (A - B @ now.K) @ x_model, L @ C @ drift
    return 2 * (actual @ (S @ seen + C.T @ Q @ C @ drift) + (drift - seen) @ S @ seen)


def gain_term(system: System, now: Controller, belief: Matrix, Sigma_e: Matrix) -> Scalar:
    """tr((L̃ᵀS̃L̃ + Q)(C̃(ÃΠ̃Ãᵀ + σ_w²I)C̃ᵀ + σ_z²I − Σ̃_e)), which is 0 for the Riccati gain L̃.

    Π̃ is `belief`, the covariance in the first halves of R₉ and R₁₀, and Σ̃_e is the innovation
    covariance in J(Θ̃). For a free L̃ the two do not describe the same innovation.
    """
    A, _, C, L = now.model.matrices
    predicted = A @ belief @ A.T + system.sigma_w**2 * identity(len(A), A)
    weight = L.T @ value_matrix(now, system.Q) @ L + system.Q
    return (weight @ (innovation_covariance(C, predicted, system.sigma_z) - Sigma_e)).trace()
