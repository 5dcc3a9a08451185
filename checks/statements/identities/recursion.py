"""One step of the filters: eq. (45) and eqs. (52)-(59)."""

from ....reference.analysis.noise_evolution import Plant
from ....reference.analysis.regret_terms import believed_next_step, true_next_step
from ....reference.control.forms import measurement_update, output, state_space_step, time_update
from ....reference.control.lqg import Controller
from ....reference.numbers.arithmetic import Vector
from ....reference.numbers.linalg import identity
from .compare import FREE_GAIN_FIELDS, Case, Sides, agreement, arrays


def recursion_sides(
    plant: Plant,
    before: Controller,
    now: Controller,
    states: tuple[Vector, Vector, Vector],
    z: Vector,
) -> Sides:
    """`states` are x_t, the model's x̂_{t−1|t−1}, and the true filter's x̂_{t|t−1}."""
    x, x_model, x_true = states
    A_m, B_m, K, C = before.model.A, before.model.B, before.K, plant.C
    C_m, L_m = now.model.C, now.model.L
    predicted, y = time_update(before.model, x_model, -K @ x_model), output(plant, x, z)
    N = A_m - B_m @ K - L_m @ (C_m @ A_m - C_m @ B_m @ K - C @ A_m + C @ B_m @ K)
    drive = C @ (x - x_true) + C @ (x_true - predicted) + z
    return {
        "eq. (45)": (measurement_update(now.model, predicted, y), N @ x_model + L_m @ drive),
        "the split of y_t": (y, C @ (A_m - B_m @ K) @ x_model + drive),
    }


def one_step_sides(
    true: Controller, now: Controller, states: tuple[Vector, Vector, Vector], w: Vector, z: Vector
) -> Sides:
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


def _states(case: Case) -> tuple[Vector, Vector, Vector]:
    n = case.system.n
    return case.vector("x", n), case.vector("x_model", n), case.vector("x_true", n)


def _recursion(case: Case) -> Sides:
    z = case.vector("z", case.system.m)
    return recursion_sides(case.system, case.lqg.controller, case.controller, _states(case), z)


def _one_step(case: Case) -> Sides:
    w, z = case.vector("w", case.system.n), case.vector("z", case.system.m)
    return one_step_sides(case.lqg.controller, case.controller, _states(case), w, z)


_FIELDS = {**FREE_GAIN_FIELDS, **arrays("x x_model x_true z")}

RECURSION = agreement("estimate-recursion", _FIELDS, _recursion)
ONE_STEP = agreement("one-step", {**_FIELDS, **arrays("w")}, _one_step)

STATEMENTS = (RECURSION, ONE_STEP)
