"""The engine that sampling runs on. Its results agree with the literal one's to rounding error."""

import numpy as np

from ...reference.algorithm.epochs import Epoch, EpochDesigner, LqgOptSettings
from ...reference.algorithm.lqgopt import LqgOptRun, Trajectory, epoch_starts, replayed_state
from ...reference.algorithm.noise import Noise
from ...reference.control.lqg import Controller
from ...reference.control.system import Model, System
from ...reference.errors import InputError
from ...reference.identification.least_squares import ArxEstimate
from ...reference.numbers.arithmetic import Matrix, Series, Vector
from .kernels import lagged_moments, propagate
from .literal import Engine


class FastEngine(Engine):
    """Each stretch with a fixed controller is one linear recursion in (x_t, x̂_{t|t−1})."""

    def warm_up(self, system: System, noise: Noise) -> Trajectory:
        x = propagate(system.A, (noise.u @ system.B.T + noise.w)[:-1], noise.x_0)
        return Trajectory(x, x @ system.C.T + noise.z, noise.u, np.zeros_like(x))

    def hand_over(
        self, system: System, controller: Controller, T_w: int, noise: Noise, dither: Series
    ) -> Trajectory:
        model, K = controller.model, controller.K
        state = np.concatenate([noise.x_0, np.zeros(len(model.A))])
        warm, state = _stretch(system, model, 0 * K, state, noise, noise.u, slice(0, T_w))
        rest, _ = _stretch(system, model, K, state, noise, dither, slice(T_w, None))
        return _joined([warm, rest])

    def estimate(self, y: Series, u: Series, H: int, lam: float) -> ArxEstimate:
        if len(y) <= H:
            raise InputError(f"H = {H} needs at least {H + 1} samples, but there are {len(y)}")
        gram, cross = lagged_moments(y, u, H)
        V = gram + lam * np.eye(len(gram))
        return ArxEstimate(np.linalg.solve(V, cross).T, V, len(y) - 1, H, lam)

    def lqgopt(self, system: System, settings: LqgOptSettings, noise: Noise) -> LqgOptRun:
        noise.check(system, settings.T_w)
        designer, n = EpochDesigner(system, noise.T, settings), system.n
        idle = Model(*(0 * X for X in designer.lqg.model.matrices))
        state = np.concatenate([noise.x_0, np.zeros(n)])
        warm_up = slice(0, min(settings.T_w, noise.T + 1))
        past, state = _stretch(system, idle, 0 * designer.lqg.K, state, noise, noise.u, warm_up)
        no_input = np.zeros((noise.T + 1, system.p))
        epochs: list[Epoch] = []
        for t in epoch_starts(settings.T_w, noise.T):
            y = np.vstack([past.y, system.C @ state[:n] + noise.z[t]])
            arx = self.estimate(y, past.u, settings.H, system.numbers.scalar(settings.lam))
            epochs.append(designer.design(arx, epochs[-1].controller if epochs else None))
            chosen = epochs[-1].controller
            if settings.filter_switch == "replay":
                state[n:] = replayed_state(chosen, past.y, past.u, settings.replay_steps)
            times = slice(t, 2 * t)
            part, state = _stretch(system, chosen.model, chosen.K, state, noise, no_input, times)
            past = _joined([past, part])
        cost = ((past.y @ system.Q) * past.y).sum() + ((past.u @ system.R) * past.u).sum()
        J_star = designer.lqg.J
        return LqgOptRun(past, tuple(epochs), J_star, cost - len(past.y) * J_star)


def _stretch(
    system: System,
    model: Model,
    K: Matrix,
    state: Vector,
    noise: Noise,
    added: Series,
    times: slice,
) -> tuple[Trajectory, Vector]:
    """u_t = −K x̂_{t|t} + added_t over `times`, and the state (x, x̂_{t|t−1}) that it leaves."""
    n, (A_m, B_m, C_m, L) = system.n, model.matrices
    w, z, added = noise.w[times], noise.z[times], added[times]
    filtered = np.hstack([L @ system.C, np.eye(len(A_m)) - L @ C_m])
    from_filtered = np.vstack([-system.B @ K, A_m - B_m @ K])
    loop = from_filtered @ filtered
    loop[:n, :n] += system.A
    forcing = z @ (from_filtered @ L).T + added @ np.vstack([system.B, B_m]).T
    forcing[:, :n] += w
    states = propagate(loop, forcing, state)
    x, x_hat = states[:-1, :n], states[:-1] @ filtered.T + z @ L.T
    return Trajectory(x, x @ system.C.T + z, added - x_hat @ K.T, x_hat), states[-1].copy()


def _joined(parts: list[Trajectory]) -> Trajectory:
    columns = zip(*((part.x, part.y, part.u, part.x_hat) for part in parts), strict=True)
    return Trajectory(*map(np.vstack, columns))


FAST = FastEngine()
