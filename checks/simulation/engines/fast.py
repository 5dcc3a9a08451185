"""The engine that sampling runs on. Its results agree with the literal one's to rounding error."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ....reference.control.lqg import Controller, idle_controller
from ....reference.control.system import Model, System
from ....reference.epochs import (
    Epoch,
    LqgOptSettings,
    PriorKnowledge,
    epoch_radii,
    optimistic_epoch,
)
from ....reference.errors import PrecisionError
from ....reference.identification.arx import check_samples
from ....reference.identification.least_squares import ArxEstimate
from ....reference.identification.sysid import sysid
from ....reference.lqgopt import LqgOptRun, Trajectory, epoch_starts, switched_state
from ....reference.noise import Noise
from ....reference.numbers.arithmetic import Matrix, Scalar, Series, Vector
from ....reference.numbers.convert import in_numbers, midpoints
from ....reference.numbers.float64 import FLOAT64
from ....reference.numbers.linalg import arithmetic_of, product
from ..feedback import StateSpace, feedback_system
from .kernels import Recursion, lagged_moments, propagate
from .literal import Engine
from .regression import SquareRoot, least_eigenvalue, well_conditioned
from .running import RunningLeastSquares


class FastEngine(Engine):
    """Each stretch with a fixed controller is one linear recursion in (x_t, x̂_{t|t−1})."""

    def warm_up(self, system: System, noise: Noise) -> Trajectory:
        x = _open_loop(system).states((noise.u @ system.B.T + noise.w)[:-1], noise.x_0)
        return Trajectory(x, x @ system.C.T + noise.z, noise.u, 0 * x)

    def hand_over(
        self, system: System, controller: Controller, T_w: int, noise: Noise, dither: Series
    ) -> Trajectory:
        state = np.concatenate([noise.x_0, np.zeros(len(controller.model.A))])
        warm, state = _stretch(system, _listening(controller), state, noise, noise.u, slice(0, T_w))
        rest, _ = _stretch(system, controller, state, noise, dither, slice(T_w, None))
        return _joined([warm, rest])

    def kalman_filter(self, model: Model, y: Series, u: Series) -> tuple[Series, Series]:
        start = arithmetic_of(model.A).zeros(len(model.A))
        predicted = propagate(model.A_bar, y @ model.F.T + u @ model.B.T, start)
        return predicted, predicted[:-1] + (y - predicted[:-1] @ model.C.T) @ model.L.T

    def cost(self, system: System, y: Series, u: Series) -> Scalar:
        return ((y @ system.Q) * y).sum() + ((u @ system.R) * u).sum()

    def estimate(self, y: Series, u: Series, H: int, lam: Scalar) -> ArxEstimate:
        check_samples(y, H)
        regression = RunningLeastSquares(y.shape[1], u.shape[1], H, lam)
        regression.add(np.hstack([y[:-1], u[: len(y) - 1]]), y[-1])
        return regression.estimate()

    def gram(self, y: Series, u: Series, H: int) -> Matrix:
        check_samples(y, H)
        return lagged_moments(y, u, H)[0]

    def least_excitation(self, y: Series, u: Series, H: int) -> Scalar:
        if y.dtype == object:
            return super().least_excitation(y, u, H)
        if well_conditioned(gram := self.gram(y, u, H)):
            return least_eigenvalue(gram)
        factor = SquareRoot(len(gram), y.shape[1])
        factor.add_samples(y, u, H)
        factor.require_accuracy()
        return factor.least_eigenvalue()

    def lqgopt(self, system: System, settings: LqgOptSettings, noise: Noise) -> LqgOptRun:
        """In balls, each model is still chosen in float64, and is then taken as exact."""
        noise.check(system, settings.T_w)
        numbers, n, H = system.numbers, system.n, settings.H
        known = PriorKnowledge(system.to(FLOAT64), noise.T, settings)
        state = np.concatenate([noise.x_0, numbers.zeros(n)])
        warm_up = slice(0, min(settings.T_w, noise.T + 1))
        past, state = _stretch(system, idle_controller(system), state, noise, noise.u, warm_up)
        no_input = np.zeros((noise.T + 1, system.p))
        epochs: list[Epoch] = []
        for t in epoch_starts(settings.T_w, noise.T):
            y = np.vstack([past.y, system.C @ state[:n] + noise.z[t]])
            arx = self.estimate(y, past.u, H, numbers.scalar(settings.lam))
            arx = replace(arx, M_hat=midpoints(arx.M_hat, FLOAT64))
            estimate = sysid(arx.M_hat, H, n, system.p, settings.d_1).model
            previous = epochs[-1].controller if epochs else None
            epochs.append(optimistic_epoch(known, arx, estimate, epoch_radii(known, arx), previous))
            chosen = in_numbers(epochs[-1].controller, numbers)
            state[n:] = switched_state(settings, chosen, past.y, past.u, state[n:])
            with np.errstate(over="ignore", invalid="ignore"):
                part, state = _stretch(system, chosen, state, noise, no_input, slice(t, 2 * t))
            if numbers is FLOAT64 and not abs(state).max() < 1e100:
                raise PrecisionError(f"the run outgrew float64 under the controller of t = {t}")
            past = _joined([past, part])
        cost = self.cost(system, past.y, past.u)
        return LqgOptRun(past, tuple(epochs), known.lqg.J, cost - len(past.y) * known.lqg.J)


def _stretch(
    system: System, controller: Controller, state: Vector, noise: Noise, added: Series, times: slice
) -> tuple[Trajectory, Vector]:
    """u_t = −K x̂_{t|t} + added_t over `times`, and the state (x, x̂_{t|t−1}) that it leaves."""
    (loop, recursion), n, m = _closed_loop(system, controller), system.n, system.m
    w, z, added = noise.w[times], noise.z[times], added[times]
    states = recursion.states(product(np.hstack([w, z, added]), loop.B.T), state)
    x, to_filtered = states[:-1, :n], loop.C[m + system.p :]
    x_hat = product(states[:-1], to_filtered.T) + product(z, controller.model.L.T)
    u = added - product(x_hat, controller.K.T)
    return Trajectory(x, product(x, system.C.T) + z, u, x_hat), states[-1].copy()


@lru_cache(maxsize=4)
def _open_loop(system: System) -> Recursion:
    """This and the next two are kept by identity, for the many runs on one instance."""
    return Recursion(system.A)


@lru_cache(maxsize=4)
def _closed_loop(system: System, controller: Controller) -> tuple[StateSpace, Recursion]:
    loop = feedback_system(system, controller)
    return loop, Recursion(loop.A)


@lru_cache(maxsize=4)
def _listening(controller: Controller) -> Controller:
    """Its filter, with no feedback."""
    return replace(controller, K=0 * controller.K)


def _joined(parts: list[Trajectory]) -> Trajectory:
    columns = zip(*((part.x, part.y, part.u, part.x_hat) for part in parts), strict=True)
    return Trajectory(*map(np.vstack, columns))


FAST = FastEngine()
