"""Appendix E: one step under an optimistic model, eqs. (52)-(59), and the terms of eq. (60)."""

from collections.abc import Iterable
from dataclasses import dataclass, fields

from ..control.forms import kalman_filter
from ..control.lqg import Controller, LqgSolution, filter_riccati
from ..control.system import System
from ..numbers.arithmetic import Matrix, Scalar, Series, Vector
from ..numbers.linalg import identity


@dataclass(frozen=True)
class RegretTerms:
    """R₁ to R₁₁ and R_update, of one step or summed over several."""

    R_1: Scalar
    R_2: Scalar
    R_3: Scalar
    R_4: Scalar
    R_5: Scalar
    R_6: Scalar
    R_7: Scalar
    R_8: Scalar
    R_9: Scalar
    R_10: Scalar
    R_11: Scalar
    R_update: Scalar

    @property
    def right_side(self) -> Scalar:
        """Eq. (61): R₁ + R₂ − R₃ − … − R₁₁ − R_update."""
        return self.R_1 + self.R_2 - sum(getattr(self, field.name) for field in fields(self)[2:])


def value_matrix(controller: Controller, Q: Matrix) -> Matrix:
    """P − CᵀQC, the weight of x̂_{t|t} in the Bellman equation (51)."""
    S: Matrix = controller.P - controller.model.C.T @ Q @ controller.model.C
    return S


def believed_next_step(
    controller: Controller, x: Vector, x_model: Vector, w: Vector, z: Vector
) -> tuple[Vector, Vector]:
    """Eqs. (53) and (54): y_{t+1} and x̂_{t+1|t+1} if the model were the plant.

    `x_model` is x̂_{t|t} of the model, eq. (52); w is w_t and z is z_{t+1}.
    """
    A, B, C, L = controller.model.matrices
    planned = (A - B @ controller.K) @ x_model
    y = C @ planned + C @ A @ (x - x_model) + C @ w + z
    return y, planned + L @ C @ A @ (x - x_model) + L @ C @ w + L @ z


def true_next_step(
    true: Controller, K: Matrix, x: Vector, x_model: Vector, x_true: Vector, w: Vector, z: Vector
) -> tuple[Vector, Vector]:
    """Eqs. (55) and (59): y_{t+1} and the true filter's x̂_{t+1|t+1} under u_t = −K x_model."""
    A, B, C, L = true.model.matrices
    y = C @ A @ x_model - C @ B @ K @ x_model + C @ w + C @ A @ (x - x_model) + z
    mismatch = (identity(A.shape[0], A) - L @ C) @ A @ (x_true - x_model)
    return y, (A - B @ K) @ x_model + L @ C @ w + L @ C @ A @ (x - x_model) + mismatch + L @ z


def believed_covariance(system: System, controller: Controller) -> Matrix:
    """(I − L̃C̃)Σ̃, with Σ̃ from the model's own filter Riccati equation."""
    A, _, C, L = controller.model.matrices
    belief: Matrix = (identity(len(A), A) - L @ C) @ filter_riccati(
        A, C, system.sigma_w, system.sigma_z
    )
    return belief


def step_regret_terms(
    system: System,
    lqg: LqgSolution,
    now: Controller,
    following: Controller,
    x_model: Vector,
    x_true: Vector,
    y: Vector,
    belief: Matrix,
) -> RegretTerms:
    """The summands of eq. (60) at one time t, with each expectation in closed form.

    `x_model` and `x_true` are x̂_{t|t} of the optimistic model and of the true system. The
    paper does not say under which law x_t is averaged. Here it is the true posterior
    N(x_true, (I − LC)Σ), except in the first halves of R₉ and R₁₀, where x_t − x_model is
    N(0, belief) as the model holds: Lemma E.1 is applied to the model under that law.
    """
    A, B, C, L = lqg.model.matrices
    A_m, B_m, C_m, L_m = now.model.matrices
    Q, K, w2, z2 = system.Q, now.K, system.sigma_w**2, system.sigma_z**2
    S, S_next = value_matrix(now, Q), value_matrix(following, Q)
    I_LC = identity(system.n, A) - L @ C

    d = x_true - x_model
    planned, actual = (A_m - B_m @ K) @ x_model, (A - B @ K) @ x_model
    mismatch = I_LC @ A @ d
    posterior = I_LC @ lqg.Sigma
    y_next, x_next = C @ (actual + A @ d), actual + A @ d
    x_next_covariance = L @ lqg.Sigma_e @ L.T

    def square(v: Vector, W: Matrix) -> Scalar:
        return v @ W @ v

    def spread(G: Matrix, W: Matrix, covariance: Matrix | None = None) -> Scalar:
        """E[vᵀ Gᵀ W G v] for a centred v; its covariance is I if none is given."""
        return (G.T @ W @ G if covariance is None else G.T @ W @ G @ covariance).trace()

    def next_value(W: Matrix) -> Scalar:
        return square(x_next, W) + (W @ x_next_covariance).trace()

    def true_error(G: Matrix, W: Matrix) -> Scalar:
        return square(G @ d, W) + spread(G, W, posterior)

    return RegretTerms(
        R_1=square(x_model, S) - next_value(S_next),
        R_2=square(y, Q) - square(y_next, Q) - (Q @ lqg.Sigma_e).trace(),
        R_3=square(C_m @ planned, Q) - square(C @ actual, Q),
        R_4=square(planned, S) - square(actual, S),
        R_5=-2 * actual @ S @ mismatch,
        R_6=-square(mismatch, S),
        R_7=w2 * (spread(C_m, Q) - spread(C, Q)),
        R_8=w2 * (spread(L_m @ C_m, S) - spread(L @ C, S)),
        R_9=spread(C_m @ A_m, Q, belief) - true_error(C @ A, Q),
        R_10=spread(L_m @ C_m @ A_m, S, belief) - true_error(L @ C @ A, S),
        R_11=z2 * (2 * (L.T @ S @ (L_m - L)).trace() + spread(L_m - L, S)),
        R_update=next_value(S - S_next),
    )


def summed_regret_terms(
    system: System,
    lqg: LqgSolution,
    controllers: Iterable[Controller | None],
    x_model: Series,
    y: Series,
    u: Series,
) -> RegretTerms:
    """The terms summed over the steps that have a controller; None marks a warm-up step."""
    schedule = list(controllers)
    _, x_true = kalman_filter(lqg.model, y, u)
    beliefs = {now: believed_covariance(system, now) for now in set(schedule) if now}
    steps = [
        step_regret_terms(system, lqg, now, later or now, x_model[t], x_true[t], y[t], beliefs[now])
        for t, (now, later) in enumerate(zip(schedule, [*schedule[1:], None], strict=True))
        if now
    ]
    return RegretTerms(*(sum(getattr(s, f.name) for s in steps) for f in fields(RegretTerms)))
