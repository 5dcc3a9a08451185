"""Section 2: what is asserted, on one instance."""

import numpy as np

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Instance, with_loop
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.analysis.noise_evolution import G_2, G_3
from lqgopt.reference.analysis.regret_terms import value_matrix
from lqgopt.reference.control import forms
from lqgopt.reference.control.lqg import Controller, stage_cost
from lqgopt.reference.control.system import System
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar, Vector
from lqgopt.reference.numbers.linalg import identity, power, solve_lyapunov

from ...common.identities import FREE_GAIN_FIELDS, Equations, IdentityInstance, Mean, agreement


def noise_covariances(system: System) -> list[Matrix]:
    """Of w_t and z_t."""
    return [
        system.sigma_w**2 * identity(system.n, system.A),
        system.sigma_z**2 * identity(system.m, system.A),
    ]


def bellman_value(controller: Controller, Q: Matrix, x_hat: Vector, y: Vector) -> Scalar:
    """x̂ᵀ(P − CᵀQC)x̂ + yᵀQy, on both sides of eq. (51)."""
    return x_hat @ value_matrix(controller, Q) @ x_hat + y @ Q @ y


def bellman_bracket(
    system: System,
    controller: Controller,
    state: tuple[Vector, Vector],
    u: Vector,
    posterior: Matrix,
    mean: Mean,
) -> Scalar:
    """What eq. (51) minimises over u. `state` is (x̂_{t|t}, y_t), and x_t ~ N(x̂, posterior)."""
    model, (x_hat, y) = controller.model, state

    def following(error: Vector, w: Vector, z: Vector) -> Scalar:
        y_next = forms.output(system, forms.state_space_step(system, x_hat + error, u, w), z)
        x_next = forms.measurement_update(model, forms.time_update(model, x_hat, u), y_next)
        return bellman_value(controller, system.Q, x_next, y_next)

    expected = mean(following, [posterior, *noise_covariances(system)])
    return stage_cost(system.Q, system.R, y, u) + expected


def stationary_cost(system: System, controller: Controller) -> Scalar:
    """E[c_t] under a controller that stabilises the plant, from the loop's Lyapunov equation."""
    n, m, C, K = system.n, system.m, system.C, controller.K
    entry = G_3(system, controller) * np.array([system.sigma_w] * n + [system.sigma_z] * m)
    X = solve_lyapunov(G_2(system, controller, controller), entry @ entry.T)
    outputs = C @ X[:n, :n] @ C.T + noise_covariances(system)[1]
    return (system.Q @ outputs).trace() + (system.R @ K @ X[n:, n:] @ K.T).trace()


def _cost(case: IdentityInstance) -> Equations:
    return {"J*": (stationary_cost(case.system, case.lqg.controller), case.lqg.J)}


def _optimality(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The rival is the controller of another model. An unstable loop has no cost to compare."""
    case = IdentityInstance(instance, numbers)
    return Measurement(case.lqg.J, stationary_cost(case.system, case.controller))


COST = agreement("lqg-cost", with_loop(SYSTEM_FIELDS), _cost)
OPTIMALITY = Inequality(
    "lqg-cost/optimal",
    with_loop(FREE_GAIN_FIELDS),
    _optimality,
    "J*",
    "the cost of another controller",
)


def _autocovariances(case: IdentityInstance) -> Equations:
    """E[y_{t+k} y_tᵀ] at u = 0 in eqs. (1) and (6). Lags up to n determine all the others."""
    system, lqg = case.system, case.lqg
    A, C, (process, sensor) = system.A, system.C, noise_covariances(system)
    X, X_hat = solve_lyapunov(A, process), solve_lyapunov(A, lqg.F @ lqg.Sigma_e @ lqg.F.T)
    sides: Equations = {"lag 0": (C @ X_hat @ C.T + lqg.Sigma_e, C @ X @ C.T + sensor)}
    for k in range(system.n):
        reach = C @ power(A, k)
        sides[f"lag {k + 1}"] = reach @ (A @ X_hat @ C.T + lqg.F @ lqg.Sigma_e), reach @ A @ X @ C.T
    return sides


FORMS = agreement("equivalent-forms", SYSTEM_FIELDS, _autocovariances)
