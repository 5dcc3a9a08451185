"""What an engine does, and the one that takes each step with the reference's functions."""

from ....reference.control.forms import (
    kalman_filter,
    measurement_update,
    output,
    state_space_step,
    time_update,
)
from ....reference.control.lqg import Controller, regret
from ....reference.control.system import Model, System
from ....reference.epochs import LqgOptSettings
from ....reference.identification.arx import regression_matrices
from ....reference.identification.least_squares import ArxEstimate, design_matrix, estimate_arx
from ....reference.lqgopt import LqgOptRun, Trajectory, run_lqgopt
from ....reference.noise import Noise
from ....reference.numbers.arithmetic import Matrix, Scalar, Series
from ....reference.numbers.linalg import symmetric_eigenvalues


class Engine:
    """Runs of a system in its own number type, one step after another."""

    def warm_up(self, system: System, noise: Noise) -> Trajectory:
        """Eq. (1) for t = 0 to T, with the inputs of `noise`."""
        x = system.numbers.zeros(noise.T + 1, system.n)
        x[0] = noise.x_0
        for t in range(noise.T):
            x[t + 1] = state_space_step(system, x[t], noise.u[t], noise.w[t])
        y = output(system, x.T, noise.z.T).T
        return Trajectory(x, y, noise.u, 0 * x)

    def hand_over(
        self, system: System, controller: Controller, T_w: int, noise: Noise, dither: Series
    ) -> Trajectory:
        """A warm-up until T_w, then u_t = −K x̂_{t|t} + dither_t. The filter runs from t = 0."""
        steps, model, zeros = noise.T + 1, controller.model, system.numbers.zeros
        x, x_hat = zeros(steps + 1, system.n), zeros(steps, len(model.A))
        y, u = zeros(steps, system.m), zeros(steps, system.p)
        x[0], x_predicted = noise.x_0, zeros(len(model.A))
        for t in range(steps):
            y[t] = output(system, x[t], noise.z[t])
            x_hat[t] = measurement_update(model, x_predicted, y[t])
            u[t] = noise.u[t] if t < T_w else -controller.K @ x_hat[t] + dither[t]
            x_predicted = time_update(model, x_hat[t], u[t])
            x[t + 1] = state_space_step(system, x[t], u[t], noise.w[t])
        return Trajectory(x[:-1], y, u, x_hat)

    def kalman_filter(self, model: Model, y: Series, u: Series) -> tuple[Series, Series]:
        """x̂_{t|t−1}, with one row more than y, and x̂_{t|t}."""
        return kalman_filter(model, y, u)

    def cost(self, system: System, y: Series, u: Series) -> Scalar:
        """Σ c_t."""
        return regret(system.Q, system.R, y, u, 0)

    def estimate(self, y: Series, u: Series, H: int, lam: Scalar) -> ArxEstimate:
        """Eq. (11) at the time of the last output."""
        return estimate_arx(y, u, H, lam)

    def gram(self, y: Series, u: Series, H: int) -> Matrix:
        """Σ φφᵀ from time H to that of the last output."""
        return design_matrix(regression_matrices(y, u, H)[1], 0)

    def least_excitation(self, y: Series, u: Series, H: int) -> Scalar:
        """The least eigenvalue of `gram`."""
        return symmetric_eigenvalues(self.gram(y, u, H))[-1]

    def lqgopt(self, system: System, settings: LqgOptSettings, noise: Noise) -> LqgOptRun:
        """Algorithm 1."""
        return run_lqgopt(system, settings, noise)


LITERAL = Engine()
