"""The plant in feedback with a filter and a gain, as one linear system in any number type."""

from dataclasses import dataclass

import numpy as np

from ...reference.control.forms import measurement_update, output, state_space_step, time_update
from ...reference.control.lqg import Controller
from ...reference.control.system import System
from ...reference.numbers.arithmetic import Matrix
from ...reference.numbers.linalg import zeros


@dataclass(frozen=True, eq=False)
class StateSpace:
    """s_{t+1} = A s_t + B v_t and f_t = C s_t + D v_t."""

    A: Matrix
    B: Matrix
    C: Matrix
    D: Matrix

    def driven_by(self, X: Matrix, outputs: int | None = None) -> "StateSpace":
        """The system from ξ_t, where v_t = X ξ_t, to the first `outputs` entries of f_t."""
        return StateSpace(self.A, self.B @ X, self.C[:outputs], self.D[:outputs] @ X)

    def window(self, H: int) -> tuple[Matrix, Matrix]:
        """The maps to (f_{t−1}, …, f_{t−H}) from s_{t−H}, and from (v_{t−1}, …, v_{t−H})."""
        (d, width), seen = self.D.shape, [self.C]
        for _ in range(H - 1):
            seen.append(seen[-1] @ self.A)
        response = np.hstack([self.D, *(reach @ self.B for reach in seen[:-1])])
        from_noise = zeros(d * H, width * H, response)
        for lag in range(H):
            from_noise[lag * d : (lag + 1) * d, lag * width :] = response[:, : (H - lag) * width]
        return np.vstack(seen[::-1]), from_noise


def feedback_system(system: System, *controllers: Controller) -> StateSpace:
    """Eqs. (1), (3) and (4) under u_t = −K x̂_{t|t} + d_t, where every filter knows u_t.

    The first controller acts and the others only filter; with none, u_t = d_t. The state is x_t
    and each x̂_{t|t−1}, the input is (w_t, z_t, d_t), and the output is y_t, u_t and each x̂_{t|t}.
    """
    models = [controller.model for controller in controllers]
    edges = np.cumsum([system.n, *(len(model.A) for model in models), system.n, system.m])
    # Each signal is the matrix that gives it from the state and the input.
    x, *predicted, w, z, d = np.split(system.numbers.identity(edges[-1] + system.p), edges)
    y = output(system, x, z)
    filtered = [measurement_update(*pair, y) for pair in zip(models, predicted, strict=True)]
    u = d - controllers[0].K @ filtered[0] if controllers else d
    following = [time_update(*pair, u) for pair in zip(models, filtered, strict=True)]
    step = np.vstack([state_space_step(system, x, u, w), *following])
    signals, size = np.vstack([y, u, *filtered]), len(step)
    return StateSpace(step[:, :size], step[:, size:], signals[:, :size], signals[:, size:])
