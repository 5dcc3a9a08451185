"""The LQG solution: both Riccati equations, the gains, the cost and regret."""

from dataclasses import dataclass

from ..numbers.arithmetic import Matrix, Scalar, Series, Vector
from ..numbers.linalg import identity, inverse, solve_riccati, symmetrised
from .system import Model, System


@dataclass(frozen=True, eq=False)
class Controller:
    """The optimal policy of a model: its filter, then u_t = −K x̂_{t|t}."""

    model: Model
    P: Matrix
    K: Matrix


@dataclass(frozen=True, eq=False)
class LqgSolution:
    """The optimal controller of a known system, and its average cost J = J*."""

    model: Model
    P: Matrix
    K: Matrix
    Sigma: Matrix
    Sigma_e: Matrix
    J: Scalar

    @property
    def L(self) -> Matrix:
        """The filter gain, eq. (5)."""
        return self.model.L

    @property
    def F(self) -> Matrix:
        """The predictor gain A L."""
        return self.model.F

    @property
    def controller(self) -> Controller:
        """The optimal controller of the system."""
        return Controller(self.model, self.P, self.K)


def feedback_gain(A: Matrix, B: Matrix, R: Matrix, P: Matrix) -> Matrix:
    """K = (R + BᵀPB)⁻¹ BᵀPA, above eq. (2), of shape (p, n)."""
    K: Matrix = inverse(R + B.T @ P @ B) @ B.T @ P @ A
    return K


def control_riccati_map(A: Matrix, B: Matrix, C: Matrix, Q: Matrix, R: Matrix, P: Matrix) -> Matrix:
    """The right side of eq. (2): AᵀPA + CᵀQC − AᵀPB (R + BᵀPB)⁻¹ BᵀPA."""
    P_next: Matrix = A.T @ P @ A + C.T @ Q @ C - A.T @ P @ B @ feedback_gain(A, B, R, P)
    return P_next


def control_riccati(A: Matrix, B: Matrix, C: Matrix, Q: Matrix, R: Matrix) -> Matrix:
    """P, the stabilising solution of eq. (2)."""
    return solve_riccati(A, B, C.T @ Q @ C, R)


def innovation_covariance(C: Matrix, Sigma: Matrix, sigma_z: Scalar) -> Matrix:
    """Σ_e = C Σ Cᵀ + σ_z² I, the covariance of e_t in eq. (6)."""
    result: Matrix = C @ Sigma @ C.T + sigma_z**2 * identity(C.shape[0], C)
    return result


def kalman_gain(C: Matrix, Sigma: Matrix, sigma_z: Scalar) -> Matrix:
    """Filter gain, eq. (5): L = Σ Cᵀ (C Σ Cᵀ + σ_z² I)⁻¹, of shape (n, m).

    The predictor gain, which python-control's `dlqe` returns, is F = A L.
    """
    L: Matrix = Sigma @ C.T @ inverse(innovation_covariance(C, Sigma, sigma_z))
    return L


def filter_riccati_map(
    A: Matrix, C: Matrix, sigma_w: Scalar, sigma_z: Scalar, Sigma: Matrix
) -> Matrix:
    """AΣAᵀ − AΣCᵀ (CΣCᵀ + σ_z² I)⁻¹ CΣAᵀ + σ_w² I, below eq. (5)."""
    correction = A @ kalman_gain(C, Sigma, sigma_z) @ C @ Sigma @ A.T
    result: Matrix = A @ Sigma @ A.T - correction + sigma_w**2 * identity(A.shape[0], A)
    return result


def filter_riccati(A: Matrix, C: Matrix, sigma_w: Scalar, sigma_z: Scalar) -> Matrix:
    """Σ, the stabilising fixed point of `filter_riccati_map`: the covariance of x_t − x̂_{t|t−1}."""
    m, n = C.shape
    return solve_riccati(A.T, C.T, sigma_w**2 * identity(n, A), sigma_z**2 * identity(m, A))


def implied_innovation_covariance(model: Model, sigma_z: Scalar) -> Matrix:
    """Σ_e = σ_z² (I − CL)⁻¹, symmetrised: eq. (5) solved for Σ_e, which needs no basis."""
    C, L = model.C, model.L
    return symmetrised(sigma_z**2 * inverse(identity(C.shape[0], C) - C @ L))


def average_cost(model: Model, Q: Matrix, P: Matrix, Sigma_e: Matrix) -> Scalar:
    """J = tr((P − CᵀQC) L Σ_e Lᵀ) + tr(Q Σ_e).

    The paper defines J* as a limit. This is its value: the constant in Lemma E.1.
    """
    C, L = model.C, model.L
    return ((P - C.T @ Q @ C) @ L @ Sigma_e @ L.T).trace() + (Q @ Sigma_e).trace()


def design_controller(model: Model, Q: Matrix, R: Matrix) -> Controller:
    """The optimal policy (P, K, L) of a model, Section 3.3."""
    P = control_riccati(model.A, model.B, model.C, Q, R)
    return Controller(model, P, feedback_gain(model.A, model.B, R, P))


def idle_controller(system: System) -> Controller:
    """u = 0, with a filter that stays at 0."""
    n, m, p, zeros = system.n, system.m, system.p, system.numbers.zeros
    model = Model(zeros(n, n), zeros(n, p), zeros(m, n), zeros(n, m))
    return Controller(model, zeros(n, n), zeros(p, n))


def model_cost(controller: Controller, Q: Matrix, sigma_z: Scalar) -> Scalar:
    """J(Θ) of eq. (16), with L a free parameter. It equals J* on the true system, in any basis."""
    Sigma_e = implied_innovation_covariance(controller.model, sigma_z)
    return average_cost(controller.model, Q, controller.P, Sigma_e)


def with_riccati_gain(model: Model, sigma_w: Scalar, sigma_z: Scalar) -> Model:
    """The model with L from eq. (5), as if its process noise were σ_w² I in its own basis."""
    Sigma = filter_riccati(model.A, model.C, sigma_w, sigma_z)
    return Model(model.A, model.B, model.C, kalman_gain(model.C, Sigma, sigma_z))


def solve_lqg(system: System) -> LqgSolution:
    """P, K, Σ, L and J* of eqs. (2)-(5), in the system's number type."""
    A, B, C = system.A, system.B, system.C
    Sigma = filter_riccati(A, C, system.sigma_w, system.sigma_z)
    Sigma_e = innovation_covariance(C, Sigma, system.sigma_z)
    model = Model(A, B, C, kalman_gain(C, Sigma, system.sigma_z))
    controller = design_controller(model, system.Q, system.R)
    J = average_cost(model, system.Q, controller.P, Sigma_e)
    return LqgSolution(model, controller.P, controller.K, Sigma, Sigma_e, J)


def stage_cost(Q: Matrix, R: Matrix, y: Vector, u: Vector) -> Scalar:
    """c_t = y_tᵀ Q y_t + u_tᵀ R u_t, below eq. (1)."""
    return y @ Q @ y + u @ R @ u


def regret(Q: Matrix, R: Matrix, y: Series, u: Series, J_star: Scalar) -> Scalar:
    """REGRET(T) = Σ_{t=0}^{T} (c_t − J*), Section 2. The series have T + 1 rows."""
    return sum(stage_cost(Q, R, y_t, u_t) - J_star for y_t, u_t in zip(y, u, strict=True))
