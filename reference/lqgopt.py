"""Algorithm 1, one time step after another."""

from dataclasses import dataclass

from .control.forms import kalman_filter, measurement_update, output, state_space_step, time_update
from .control.lqg import Controller, regret
from .control.system import System
from .epochs import Epoch, EpochDesigner, LqgOptSettings
from .identification.least_squares import estimate_arx
from .noise import Noise
from .numbers.arithmetic import Scalar, Series, Vector


@dataclass(frozen=True, eq=False)
class Trajectory:
    """x_t, y_t, u_t and the controller's x̂_{t|t}, for t = 0 to T. x̂ is 0 during the warm-up."""

    x: Series
    y: Series
    u: Series
    x_hat: Series


@dataclass(frozen=True, eq=False)
class LqgOptRun:
    """One run of Algorithm 1, with its realised regret."""

    trajectory: Trajectory
    epochs: tuple[Epoch, ...]
    J_star: Scalar
    regret: Scalar

    @property
    def controllers(self) -> list[Controller | None]:
        """The controller in force at each time; None during the warm-up."""
        schedule: list[Controller | None] = [None] * len(self.trajectory.y)
        for epoch in self.epochs:
            schedule[epoch.start :] = [epoch.controller] * (len(schedule) - epoch.start)
        return schedule


def epoch_starts(T_w: int, T: int) -> list[int]:
    """2ⁱ T_w for i = 0, 1, …, up to T."""
    return [T_w << i for i in range((T // T_w).bit_length())]


def replayed_state(controller: Controller, y: Series, u: Series, steps: int) -> Vector:
    """x̂_{t|t−1} of a new filter that is run from zero over the last `steps` samples before t."""
    predicted, _ = kalman_filter(controller.model, y[-steps:], u[-steps:])
    state: Vector = predicted[-1]
    return state


def run_lqgopt(system: System, settings: LqgOptSettings, noise: Noise) -> LqgOptRun:
    """Algorithm 1 from t = 0 to T, in the system's number type. T is the length of the noise.

    The printed loops both claim t = T_w. Here the warm-up inputs end at T_w − 1; at each
    t = 2ⁱT_w the learner sees y_t, estimates from all data up to it, and then acts.
    """
    numbers, T = system.numbers, noise.T
    noise.check(system, settings.T_w)
    noise = noise.to(numbers)
    designer = EpochDesigner(system, T, settings)
    starts = epoch_starts(settings.T_w, T)

    x, y = numbers.zeros(T + 2, system.n), numbers.zeros(T + 1, system.m)
    u, x_hat = numbers.zeros(T + 1, system.p), numbers.zeros(T + 1, system.n)
    x[0], x_predicted = noise.x_0, numbers.zeros(system.n)
    epochs: list[Epoch] = []
    controller = None
    for t in range(T + 1):
        y[t] = output(system, x[t], noise.z[t])

        if t in starts:
            # Lines 6 to 9: estimate, realise, form the confidence sets, choose a model.
            arx = estimate_arx(y[: t + 1], u[:t], settings.H, settings.lam)
            epochs.append(designer.design(arx, controller))
            controller = epochs[-1].controller
            if settings.filter_switch == "replay":
                x_predicted = replayed_state(controller, y[:t], u[:t], settings.replay_steps)

        if controller is None:
            # Line 3: warm-up.
            u[t] = noise.u[t]
        else:
            # Line 11: the optimal controller of the optimistic model.
            x_hat[t] = measurement_update(controller.model, x_predicted, y[t])
            u[t] = -controller.K @ x_hat[t]
            x_predicted = time_update(controller.model, x_hat[t], u[t])

        x[t + 1] = state_space_step(system, x[t], u[t], noise.w[t])

    J_star = designer.lqg.J
    realised = regret(system.Q, system.R, y, u, J_star)
    return LqgOptRun(Trajectory(x[:-1], y, u, x_hat), tuple(epochs), J_star, realised)
