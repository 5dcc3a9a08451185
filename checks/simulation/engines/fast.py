"""The engine that sampling runs on. Its results agree with the literal one's to rounding error."""

from dataclasses import replace

import numpy as np

from ....reference.control.lqg import Controller
from ....reference.control.system import Model, System
from ....reference.epochs import Epoch, EpochDesigner, LqgOptSettings
from ....reference.errors import InputError, PrecisionError
from ....reference.identification.least_squares import ArxEstimate
from ....reference.lqgopt import LqgOptRun, Trajectory, epoch_starts, replayed_state
from ....reference.noise import Noise
from ....reference.numbers.arithmetic import Matrix, Scalar, Series, Vector
from ....reference.numbers.convert import in_numbers, midpoints
from ....reference.numbers.float64 import FLOAT64
from ....reference.numbers.linalg import identity, solve
from .kernels import Recursion, Response, lagged_moments, propagate
from .literal import Engine
from .regression import SquareRoot, least_eigenvalue, well_conditioned


class FastEngine(Engine):
    """Each stretch with a fixed controller is one linear recursion in (x_t, x̂_{t|t−1})."""

    def warm_up(self, system: System, noise: Noise) -> Trajectory:
        x = propagate(system.A, (noise.u @ system.B.T + noise.w)[:-1], noise.x_0)
        return Trajectory(x, x @ system.C.T + noise.z, noise.u, 0 * x)

    def hand_over(
        self, system: System, controller: Controller, T_w: int, noise: Noise, dither: Series
    ) -> Trajectory:
        model, K = controller.model, controller.K
        state = np.concatenate([noise.x_0, np.zeros(len(model.A))])
        warm, state = _stretch(system, model, 0 * K, state, noise, noise.u, slice(0, T_w))
        rest, _ = _stretch(system, model, K, state, noise, dither, slice(T_w, None))
        return _joined([warm, rest])

    def estimate(self, y: Series, u: Series, H: int, lam: Scalar) -> ArxEstimate:
        gram, cross = _moments(y, u, H)
        V = gram + lam * identity(len(gram), gram)
        if V.dtype == object or well_conditioned(V):
            return ArxEstimate(solve(V, cross).T, V, len(y) - 1, H, lam)
        factor = _square_root(y, u, H)
        factor.add_prior(lam)
        return factor.estimate(len(y) - 1, H, lam)

    def gram(self, y: Series, u: Series, H: int) -> Matrix:
        return _moments(y, u, H)[0]

    def least_excitation(self, y: Series, u: Series, H: int) -> Scalar:
        if y.dtype == object:
            return super().least_excitation(y, u, H)
        if well_conditioned(gram := self.gram(y, u, H)):
            return least_eigenvalue(gram)
        factor = _square_root(y, u, H)
        factor.require_accuracy()
        return factor.least_eigenvalue()

    def lqgopt(self, system: System, settings: LqgOptSettings, noise: Noise) -> LqgOptRun:
        """In balls, each model is still chosen in float64, and is then taken as exact."""
        noise.check(system, settings.T_w)
        numbers, n = system.numbers, system.n
        designer = EpochDesigner(system.to(FLOAT64), noise.T, settings)
        idle = Model(*(0 * X for X in designer.lqg.model.matrices))
        state = np.concatenate([noise.x_0, numbers.zeros(n)])
        warm_up = slice(0, min(settings.T_w, noise.T + 1))
        past, state = _stretch(system, idle, 0 * designer.lqg.K, state, noise, noise.u, warm_up)
        no_input = np.zeros((noise.T + 1, system.p))
        epochs: list[Epoch] = []
        for t in epoch_starts(settings.T_w, noise.T):
            y = np.vstack([past.y, system.C @ state[:n] + noise.z[t]])
            arx = self.estimate(y, past.u, settings.H, numbers.scalar(settings.lam))
            arx = replace(arx, M_hat=midpoints(arx.M_hat, FLOAT64))
            epochs.append(designer.design(arx, epochs[-1].controller if epochs else None))
            chosen = in_numbers(epochs[-1].controller, numbers)
            if settings.filter_switch == "replay":
                state[n:] = replayed_state(chosen, past.y, past.u, settings.replay_steps)
            times = slice(t, 2 * t)
            with np.errstate(over="ignore", invalid="ignore"):
                part, state = _stretch(
                    system, chosen.model, chosen.K, state, noise, no_input, times
                )
            if numbers is FLOAT64 and not abs(state).max() < 1e100:
                raise PrecisionError(f"the run outgrew float64 under the controller of t = {t}")
            past = _joined([past, part])
        cost = ((past.y @ system.Q) * past.y).sum() + ((past.u @ system.R) * past.u).sum()
        J_star = designer.lqg.J
        return LqgOptRun(past, tuple(epochs), J_star, cost - len(past.y) * J_star)


def _moments(y: Series, u: Series, H: int) -> tuple[Matrix, Matrix]:
    if len(y) <= H:
        raise InputError(f"H = {H} needs at least {H + 1} samples, but there are {len(y)}")
    return lagged_moments(y, u, H)


def _square_root(y: Series, u: Series, H: int) -> SquareRoot:
    factor = SquareRoot((y.shape[1] + u.shape[1]) * H, y.shape[1])
    factor.add_samples(y, u, H)
    return factor


class Feedback:
    """Eq. (1) under u_t = −K x̂_{t|t} + added_t, as one recursion in (x_t, x̂_{t|t−1})."""

    def __init__(self, system: System, model: Model, K: Matrix) -> None:
        n, m, p, (A_m, B_m, C_m, L) = system.n, system.m, system.p, model.matrices
        self.filtered = np.hstack([L @ system.C, np.eye(len(A_m)) - L @ C_m])
        from_filtered = np.vstack([-system.B @ K, A_m - B_m @ K])
        loop = from_filtered @ self.filtered
        loop[:n, :n] += system.A
        self._recursion = Recursion(loop)

        # These act on rows, from the right.
        self._w_to_state = np.eye(n, len(loop))
        self._z_to_state = (from_filtered @ L).T.copy()
        self._added_to_state = np.hstack([system.B.T, B_m.T])
        to_signals = np.hstack([self._w_to_state.T @ system.C.T, -self.filtered.T @ K.T])
        self._response = Response(
            loop,
            [self._w_to_state, self._z_to_state, self._added_to_state],
            to_signals,
            [np.zeros((n, m + p)), np.hstack([np.eye(m), -L.T @ K.T]), np.eye(p, m + p, m)],
        )

    def states(self, state: Vector, w: Series, z: Series, added: Series | None) -> Series:
        """The state at each step, and the one that they leave."""
        forcing = z @ self._z_to_state
        forcing += w @ self._w_to_state
        if added is not None:
            forcing += added @ self._added_to_state
        return self._recursion.states(forcing, state)

    def signals(
        self, state: Vector, w: Series, z: Series, added: Series | None
    ) -> tuple[Series, Vector]:
        """The rows (y_t, u_t), and the state that they leave."""
        return self._response.outputs([w, z] if added is None else [w, z, added], state)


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
    feedback, z, added = Feedback(system, model, K), noise.z[times], added[times]
    states = feedback.states(state, noise.w[times], z, added)
    x, x_hat = states[:-1, : system.n], states[:-1] @ feedback.filtered.T + z @ model.L.T
    return Trajectory(x, x @ system.C.T + z, added - x_hat @ K.T, x_hat), states[-1].copy()


def _joined(parts: list[Trajectory]) -> Trajectory:
    columns = zip(*((part.x, part.y, part.u, part.x_hat) for part in parts), strict=True)
    return Trajectory(*map(np.vstack, columns))


FAST = FastEngine()
