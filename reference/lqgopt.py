"""Algorithm 1, one time step after another."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

from .control.forms import kalman_filter, measurement_update, output, state_space_step, time_update
from .control.lqg import Controller, regret
from .control.system import System
from .epochs import Epoch, LqgOptSettings, PriorKnowledge, epoch_radii, optimistic_epoch
from .identification.least_squares import estimate_arx
from .identification.sysid import sysid
from .noise import Noise
from .numbers.arithmetic import Scalar, Series, Vector
from .numbers.linalg import less, spectral_radius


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


def lqgopt_steps(known: PriorKnowledge, noise: Noise) -> Iterator[tuple[Trajectory, list[Epoch]]]:
    """Algorithm 1. After each t = 0 to T, it yields the trajectory and the epochs so far.

    The printed loops both claim t = T_w. Here the warm-up inputs end at T_w − 1; at each
    t = 2ⁱT_w the learner sees y_t, estimates from all data up to it, and then acts.
    """
    system, settings, T = known.system, known.settings, known.T
    n, m, p, H, zeros = system.n, system.m, system.p, settings.H, system.numbers.zeros
    x, y, u, x_hat = zeros(T + 2, n), zeros(T + 1, m), zeros(T + 1, p), zeros(T + 1, n)
    x[0], x_predicted, controller = noise.x_0, zeros(n), None
    starts = epoch_starts(settings.T_w, T)
    epochs: list[Epoch] = []

    for t in range(T + 1):
        y[t] = output(system, x[t], noise.z[t])

        if t in starts:
            arx = estimate_arx(y[: t + 1], u[:t], H, settings.lam)  # Line 6
            estimate = sysid(arx.M_hat, H, n, p, settings.d_1).model  # Line 7
            radii = epoch_radii(known, arx)  # Line 8
            epoch = optimistic_epoch(known, arx, estimate, radii, controller)  # Line 9
            epochs, controller = [*epochs, epoch], epoch.controller
            x_predicted = switched_state(settings, controller, y[:t], u[:t], x_predicted)

        if controller is None:
            u[t] = noise.u[t]  # Line 3
        else:
            x_hat[t] = measurement_update(controller.model, x_predicted, y[t])
            u[t] = -controller.K @ x_hat[t]  # Line 11
            x_predicted = time_update(controller.model, x_hat[t], u[t])

        x[t + 1] = state_space_step(system, x[t], u[t], noise.w[t])
        yield Trajectory(x[: t + 1], y[: t + 1], u[: t + 1], x_hat[: t + 1]), epochs


def run_lqgopt(system: System, settings: LqgOptSettings, noise: Noise) -> LqgOptRun:
    """Algorithm 1 from t = 0 to T, in the system's number type. T is the length of the noise."""
    noise.check(system, settings.T_w)
    known = PriorKnowledge(system, noise.T, settings)
    path, epochs = deque(lqgopt_steps(known, noise.to(system.numbers)), maxlen=1).pop()
    realised = regret(system.Q, system.R, path.y, path.u, known.lqg.J)
    return LqgOptRun(path, tuple(epochs), known.lqg.J, realised)


def epoch_starts(T_w: int, T: int) -> list[int]:
    """2ⁱ T_w for i = 0, 1, …, up to T."""
    return [T_w << i for i in range((T // T_w).bit_length())]


def switched_state(
    settings: LqgOptSettings, controller: Controller, y: Series, u: Series, carried: Vector
) -> Vector:
    """x̂_{t|t−1} with which a new filter starts, after the samples y and u."""
    if settings.filter_switch == "carry":
        return carried
    if settings.filter_switch == "replay" or less(spectral_radius(controller.model.A_bar), 1):
        return replayed_state(controller, y, u, settings.replay_steps)
    return 0 * carried


def replayed_state(controller: Controller, y: Series, u: Series, steps: int) -> Vector:
    """x̂_{t|t−1} of a new filter that is run from zero over the last `steps` samples before t."""
    predicted, _ = kalman_filter(controller.model, y[-steps:], u[-steps:])
    state: Vector = predicted[-1]
    return state
