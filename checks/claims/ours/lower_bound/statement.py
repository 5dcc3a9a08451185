"""No learner beats √T: what is asserted, of one learner that knows both twins."""

import numpy as np

from lqgopt.bounds.twins import LEAST_STEPS, regret_floor, scalar_loop, twin_plant
from lqgopt.checks.evidence.instances import Count, Instance, Real
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.control.lqg import Controller, LqgSolution, solve_lqg
from lqgopt.reference.control.system import System
from lqgopt.reference.errors import InputError
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar
from lqgopt.reference.numbers.linalg import maximum, power, solve_lyapunov

from ...common.derived import DerivedQuantities
from ..twins.statement import TWIN_FIELDS


def expected_regret(system: System, lqg: LqgSolution, controller: Controller, T: int) -> Scalar:
    """E REGRET(T) of a fixed controller on a scalar plant, from the moments of y and u.

    The loop's state is the pair of predictions, the true one and the controller's.
    """
    (a, b, c, L), K = (X[0, 0] for X in lqg.model.matrices), controller.K[0, 0]
    a_m, b_m, c_m, L_m = (X[0, 0] for X in controller.model.matrices)
    y = np.array([c, 0 * c, 1])  # Rows act on (true prediction, own prediction, innovation).
    filtered = L_m * y + np.array([0, 1 - L_m * c_m, 0])
    u = -K * filtered
    step = np.array([np.array([a, 0, a * L]) + b * u, a_m * filtered + b_m * u])
    weights = system.Q[0, 0] * np.outer(y, y) + system.R[0, 0] * np.outer(u, u)
    variance, loop = lqg.Sigma_e[0, 0], step[:, :2]
    settled = solve_lyapunov(loop, variance * np.outer(step[:, 2], step[:, 2]))
    each = (weights[:2, :2] @ settled).trace() + weights[2, 2] * variance - lqg.J
    missed, decay = solve_lyapunov(loop, settled), power(loop, T + 1)
    return (T + 1) * each - (weights[:2, :2] @ (missed - decay @ missed @ decay.T)).trace()


def _floor(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The learner hedges: it plays the optimal controller of a twin between the two."""
    derived, T = DerivedQuantities(instance, numbers), instance["T"]
    first, a_twin, share = derived.system, derived.real("a_twin"), derived.real("share")
    if not abs(first.A[0, 0]) < 1:
        raise InputError("A must be stable")
    plants = first, twin_plant(first, a_twin)
    solutions = [solve_lqg(plant) for plant in plants]
    hedge = solve_lqg(twin_plant(first, share * a_twin + (1 - share) * first.A[0, 0])).controller
    loop, twin_loop = map(scalar_loop, plants, solutions)
    floor = regret_floor(loop, twin_loop, numbers.scalar(T))
    regrets = [expected_regret(*pair, hedge, T) for pair in zip(plants, solutions, strict=True)]
    hypotheses = {
        "the divergence is at most 1/3": bool(3 * floor.divergence <= 1),
        "the floor is positive": bool(floor.regret > 0),
    }
    return Measurement(floor.regret, maximum(*regrets), hypotheses)


FLOOR = Inequality(
    "lower-bound",
    {**TWIN_FIELDS, "share": Real(0, 1), "T": Count(LEAST_STEPS - 1, 10**30)},
    _floor,
    "the floor",
    "the learner's expected regret on the worse twin",
)
