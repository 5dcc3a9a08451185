"""The mean of each term of eq. (60), for one step of a stationary loop."""

import numpy as np

from ....reference.analysis.regret_terms import believed_covariance, step_regret_terms
from ....reference.control.lqg import Controller, LqgSolution, design_controller
from ....reference.control.minimality import observability_matrix
from ....reference.control.system import Model, System
from ....reference.numbers.arithmetic import Scalar, Vector
from ....reference.numbers.linalg import pseudo_inverse
from ..loop import close_loop
from ..simulators.window import root


def in_true_basis(system: System, model: Model) -> Controller:
    """The model's controller, in the basis that best matches its observability matrix to Θ's.

    The terms compare the two matrix by matrix. In SysId's basis they would not vanish even for
    the true model.
    """
    ours, true = (observability_matrix(X.A, X.C, system.n) for X in (model, system))
    return design_controller(model.in_basis(pseudo_inverse(ours) @ true), system.Q, system.R)


def mean_regret_terms(
    system: System, lqg: LqgSolution, controller: Controller
) -> dict[str, Scalar]:
    """R₁ to R₁₁. Each is a constant plus a quadratic form, so one point for each axis is exact."""
    n, m, zeros, model = system.n, system.m, system.numbers.zeros, controller.model
    loop, belief = close_loop(system, lqg, controller, 0), believed_covariance(system, controller)

    def terms(state: Vector, e: Vector) -> dict[str, Scalar]:
        true, own, y = state[:n], state[n:], system.C @ state[:n] + e
        filtered = own + model.L @ (y - model.C @ own), true + lqg.L @ e
        return vars(step_regret_terms(system, lqg, controller, controller, *filtered, y, belief))

    spread = np.block([[loop.covariance, zeros(2 * n, m)], [zeros(m, 2 * n), lqg.Sigma_e]])
    origin = terms(zeros(2 * n), zeros(m))
    along = [terms(axis[: 2 * n], axis[2 * n :]) for axis in root(spread).T]
    return {
        name: constant + sum(point[name] - constant for point in along)
        for name, constant in origin.items()
        if name != "R_update"
    }
