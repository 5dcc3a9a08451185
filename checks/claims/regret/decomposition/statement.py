"""Appendix E: what is asserted, on one instance."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeAlias

import numpy as np

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Instance, with_loop
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.checks.simulation.feedback import feedback_system
from lqgopt.reference.analysis.regret_terms import (
    RegretTerms,
    believed_next_step,
    step_regret_terms,
    true_next_step,
    value_matrix,
)
from lqgopt.reference.control import forms
from lqgopt.reference.control.forms import measurement_update, output, state_space_step, time_update
from lqgopt.reference.control.lqg import (
    Controller,
    LqgSolution,
    implied_innovation_covariance,
    innovation_covariance,
    model_cost,
    stage_cost,
)
from lqgopt.reference.control.system import Model, System
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar, Vector
from lqgopt.reference.numbers.balls import BALLS
from lqgopt.reference.numbers.linalg import identity, solve_lyapunov, symmetrised

from ...boundedness.estimate_recursion.statement import STEP_FIELDS, three_states
from ...common.identities import (
    FREE_GAIN_FIELDS,
    MODEL_FIELDS,
    Equations,
    IdentityInstance,
    Mean,
    agreement,
    arrays,
    quadratic_mean,
)
from ...model.lqg_control.statement import (
    bellman_bracket,
    bellman_value,
    noise_covariances,
    stationary_cost,
)

_ROUNDING_UNITS = 450_000
Law: TypeAlias = tuple[Vector, Matrix]
"""The mean and covariance of x_t − x̃, where x̃ is the model's filtered state."""
_STEP = arrays("x_model x_true y")
_GAP = "|c_t − the right side of eq. (60)|", "0"
_MEANS = "the mean regret per step", "the mean of the right side"


def cross_term(true: Model, now: Controller, Q: Matrix, x_model: Vector, x_true: Vector) -> Scalar:
    """2 x̃ᵀGᵀ(S̃LC + CᵀQC)Ad + 2 dᵀAᵀ(I − LC)ᵀS̃LCAd, with d = x̂ − x̃ and G = A − BK̃.

    With this and `gain_term` added, eq. (60) is exact at each step. x̃ and x̂ are the filtered
    states of the model and of the true system, and S̃ = P̃ − C̃ᵀQC̃.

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


def _bellman(case: IdentityInstance) -> Equations:
    system, lqg = case.system, case.lqg
    y, u = case.vector("y", system.m), case.vector("u", system.p)
    x_hat = forms.measurement_update(lqg.model, case.vector("x", system.n), y)
    posterior = lqg.Sigma - lqg.L @ system.C @ lqg.Sigma
    least, miss = lqg.J + bellman_value(lqg.controller, system.Q, x_hat, y), u + lqg.K @ x_hat
    excess = miss @ (system.R + system.B.T @ lqg.P @ system.B) @ miss
    bracket = bellman_bracket(system, lqg.controller, (x_hat, y), u, posterior, quadratic_mean)
    return {"eq. (51)": (bracket, least + excess)}


BELLMAN = agreement("lem-E.1", {**SYSTEM_FIELDS, **arrays("x y u")}, _bellman)


def one_step_sides(
    true: Controller, now: Controller, states: tuple[Vector, Vector, Vector], w: Vector, z: Vector
) -> Equations:
    """`states` are x_t, and x̂_{t|t} of the model and of the true system. z is z_{t+1}.

    The left sides apply eqs. (1), (3) and (4) under u_t = −K̃ x̂_{t|t}.
    """
    (x, x_model, x_true), K = states, now.K
    u = -K @ x_model

    def stepped(controller: Controller, x_hat: Vector) -> tuple[Vector, Vector]:
        model = controller.model
        y = output(model, state_space_step(model, x, u, w), z)
        return y, measurement_update(model, time_update(model, x_hat, u), y)

    (y_model, next_model), (y, next_true) = stepped(now, x_model), stepped(true, x_true)
    eq_53, eq_54 = believed_next_step(now, x, x_model, w, z)
    eq_55, eq_59 = true_next_step(true, K, x, x_model, x_true, w, z)
    A, B, C, L = true.model.matrices
    I_LC, actual = identity(len(A), A) - L @ C, (A - B @ K) @ x_model
    carried = I_LC @ actual + I_LC @ A @ (x_true - x_model)
    return {
        "eq. (53)": (y_model, eq_53),
        "eq. (54)": (next_model, eq_54),
        "eq. (55)": (y, eq_55),
        "eq. (56)": (next_true, I_LC @ (A @ x_true - B @ K @ x_model) + L @ eq_55),
        "eq. (57)": (next_true, carried + L @ eq_55),
        "eq. (58)": (next_true, carried + L @ C @ (actual + w + A @ (x - x_model)) + L @ z),
        "eq. (59)": (next_true, eq_59),
    }


def _one_step(case: IdentityInstance) -> Equations:
    w, z = case.vector("w", case.system.n), case.vector("z", case.system.m)
    return one_step_sides(case.lqg.controller, case.controller, three_states(case), w, z)


ONE_STEP = agreement("one-step", {**STEP_FIELDS, **arrays("w")}, _one_step)


@dataclass(frozen=True, eq=False)
class RegretStep:
    """One time step of Appendix E. `belief` is the model's own covariance of x_t − x̃."""

    system: System
    lqg: LqgSolution
    now: Controller
    following: Controller
    x_model: Vector
    x_true: Vector
    y: Vector
    belief: Matrix

    @property
    def cost(self) -> Scalar:
        return stage_cost(self.system.Q, self.system.R, self.y, -self.now.K @ self.x_model)

    @property
    def terms(self) -> RegretTerms:
        signals = self.x_model, self.x_true, self.y
        return step_regret_terms(
            self.system, self.lqg, self.now, self.following, *signals, self.belief
        )

    @property
    def believed_law(self) -> Law:
        return 0 * self.x_model, self.belief

    @property
    def true_law(self) -> Law:
        Sigma = self.lqg.Sigma
        return self.x_true - self.x_model, Sigma - self.lqg.L @ self.system.C @ Sigma

    def missing(self, Sigma_e: Matrix) -> Scalar:
        """The repair's two terms, where Σ_e is the innovation covariance in J(Θ̃)."""
        cross = cross_term(self.lqg.model, self.now, self.system.Q, self.x_model, self.x_true)
        return cross + gain_term(self.system, self.now, self.belief, Sigma_e)

    def terms_under(self, first_halves: Law, elsewhere: Law, mean: Mean) -> RegretTerms:
        """The terms that average over x_t, from their printed definitions, under given laws.

        `first_halves` is for the model's halves of R₉ and R₁₀.
        """
        Q, x_model = self.system.Q, self.x_model
        S, S_next = value_matrix(self.now, Q), value_matrix(self.following, Q)
        (A, _, C, L), (A_m, _, C_m, L_m) = self.lqg.model.matrices, self.now.model.matrices

        def next_square(index: int, W: Matrix) -> Scalar:
            def square(error: Vector, w: Vector, z: Vector) -> Scalar:
                states = x_model + elsewhere[0] + error, x_model, self.x_true
                v = true_next_step(self.lqg.controller, self.now.K, *states, w, z)[index]
                return v @ W @ v

            return mean(square, [elsewhere[1], *noise_covariances(self.system)])

        def error_square(G: Matrix, W: Matrix, law: Law) -> Scalar:
            return mean(lambda v: (G @ (law[0] + v)) @ W @ (G @ (law[0] + v)), [law[1]])

        value, next_value = next_square(1, S), next_square(1, S_next)
        return replace(
            self.terms,
            R_1=x_model @ S @ x_model - next_value,
            R_2=self.y @ Q @ self.y - next_square(0, Q),
            R_9=error_square(C_m @ A_m, Q, first_halves) - error_square(C @ A, Q, elsewhere),
            R_10=error_square(L_m @ C_m @ A_m, S, first_halves)
            - error_square(L @ C @ A, S, elsewhere),
            R_update=value - next_value,
        )


def _steps(case: IdentityInstance) -> Callable[[Vector, Vector, Vector], RegretStep]:
    """Steps within one epoch, from x̃, x̂ and y. The belief is that of the model's Kalman filter."""
    own, now = case.believed.lqg, case.controller
    belief = symmetrised(own.Sigma - own.L @ own.model.C @ own.Sigma)
    return partial(RegretStep, case.system, case.lqg, now, now, belief=belief)


def _given_step(case: IdentityInstance) -> RegretStep:
    """x_model and x_true are the two filters' predictions, which y then updates."""
    n, y = case.system.n, case.vector("y", case.system.m)
    x_model = measurement_update(case.controller.model, case.vector("x_model", n), y)
    return _steps(case)(x_model, measurement_update(case.lqg.model, case.vector("x_true", n), y), y)


def _model_cost(case: IdentityInstance) -> Scalar:
    return model_cost(case.controller, case.system.Q, case.system.sigma_z)


def _rounding(case: IdentityInstance, scale: Scalar) -> Scalar:
    """0 in balls. A search must not take rounding error for a gap or for optimism."""
    return 0 if case.numbers is BALLS else _ROUNDING_UNITS * case.numbers.epsilon * scale


def _hypotheses(case: IdentityInstance) -> dict[str, bool]:
    return {
        **case.assumptions,
        "the model meets Assumptions 2.1-2.3": all(case.believed.assumptions.values()),
        "J(Θ̃) ≤ J*": bool(_model_cost(case) <= case.lqg.J - _rounding(case, case.lqg.J)),
    }


def _printed(step: RegretStep) -> Scalar:
    return step.terms.right_side


def _one_law(step: RegretStep) -> Scalar:
    return step.terms_under(step.true_law, step.true_law, quadratic_mean).right_side


def _believed(step: RegretStep) -> Scalar:
    return step.terms_under(step.believed_law, step.believed_law, quadratic_mean).right_side


def _repaired(step: RegretStep) -> Scalar:
    Sigma_e = implied_innovation_covariance(step.now.model, step.system.sigma_z)
    return step.terms.right_side + step.missing(Sigma_e)


def _equation(right_side: Callable[[RegretStep], Scalar], case: IdentityInstance) -> Equations:
    step = _given_step(case)
    return {"eq. (60)": (_model_cost(case) + right_side(step), step.cost)}


def _gap(
    right_side: Callable[[RegretStep], Scalar], instance: Instance, numbers: Arithmetic
) -> Measurement:
    case = IdentityInstance(instance, numbers)
    printed, cost = _equation(right_side, case)["eq. (60)"]
    return Measurement(abs(printed - cost), _rounding(case, cost + case.lqg.J), _hypotheses(case))


DECOMPOSITION = Inequality(
    "regret-identity", {**MODEL_FIELDS, **_STEP}, partial(_gap, _printed), *_GAP
)
ONE_LAW = Inequality(
    "regret-identity/one-law", DECOMPOSITION.fields, partial(_gap, _one_law), *_GAP
)
BELIEVED = agreement(
    "regret-identity/believed", DECOMPOSITION.fields, partial(_equation, _believed)
)
DECOMPOSITION_REPAIR = agreement(
    "regret-identity/repair", {**FREE_GAIN_FIELDS, **_STEP}, partial(_equation, _repaired)
)


def steady_covariance(system: System, true: Controller, now: Controller) -> Matrix:
    """The stationary covariance of (x̃, x̂, y) when `now` controls and the true filter listens."""
    n, m, p = system.n, system.m, system.p
    deviations = [system.sigma_w] * n + [system.sigma_z] * m
    scales = identity(n + m + p, system.A)[:, : n + m] * np.array(deviations)
    loop = feedback_system(system, now, true).driven_by(scales)
    rows = [*range(m + p, len(loop.C)), *range(m)]
    C, D = loop.C[rows], loop.D[rows]
    covariance: Matrix = C @ solve_lyapunov(loop.A, loop.B @ loop.B.T) @ C.T + D @ D.T
    return covariance


def _on_average(
    right_side: Callable[[RegretStep], Scalar], instance: Instance, numbers: Arithmetic
) -> Measurement:
    """The loop is ergodic, so a failure on average is one of every long enough sum."""
    case = IdentityInstance(instance, numbers)
    system, step, n = case.system, _steps(case), case.system.n
    covariance = steady_covariance(system, case.lqg.controller, case.controller)
    allowed = quadratic_mean(lambda v: right_side(step(*np.split(v, [n, 2 * n]))), [covariance])
    regret = stationary_cost(system, case.controller) - case.lqg.J
    return Measurement(regret, allowed, _hypotheses(case))


REGRET_BOUND = Inequality(
    "regret-inequality", with_loop(MODEL_FIELDS, 3), partial(_on_average, _printed), *_MEANS
)
REGRET_BOUND_REPAIR = Inequality(
    "regret-inequality/repair",
    with_loop(FREE_GAIN_FIELDS, 3),
    partial(_on_average, _repaired),
    *_MEANS,
)
