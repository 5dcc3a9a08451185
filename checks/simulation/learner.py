"""A policy that is given each output and answers with an input."""

from collections import deque
from typing import Any

import numpy as np

from ...reference.control.forms import measurement_update, time_update
from ...reference.errors import InputError
from ...reference.identification.arx import regressor
from ...reference.identification.least_squares import ArxEstimate
from ...reference.limits import MAX_STARTS, check_count
from ...reference.numbers.arithmetic import Vector
from ...reference.numbers.float64 import FLOAT64
from ...reference.numbers.linalg import solve
from ..inputs.systems.convert import as_system
from .noise import InputNoise
from .pilot import LAMBDA, REPLAY_STEPS, Decision, Pilot, starting_state
from .policies import parse_policy
from .schedule import Length, make_schedule


class Learner:
    """Call `step(y)` once for each t = 0, 1, … and apply the input that it returns.

    `system` gives the dimensions, Q, R and σ_u. Its dynamics are a nominal model, read only for a
    default H, by "optimal", and for LqgOpt's radii and set 𝒮, which the paper defines through the
    true system. `decisions` lists the controllers so far. Stepping may go on past the horizon.
    """

    def __init__(
        self,
        system: Any,
        horizon: Length,
        policy: str = "lqgopt",
        *,
        warmup: Length | None = None,
        H: Length | None = None,
        seed: int = 0,
        starts: int = 4,
    ) -> None:
        check_count("starts", starts, MAX_STARTS)
        system = as_system(system, allow_unstable=True)
        self.schedule = make_schedule(system, horizon, warmup, H)
        self._pilot = Pilot(system.to(FLOAT64), parse_policy(policy), self.schedule, seed, starts)
        self.t = 0
        self.decisions: list[Decision] = [self._pilot.first()]
        self._change = self.schedule.next_change(self._pilot.policy, 0)
        self._inputs = InputNoise(system.p, seed)
        self._x_predicted = np.zeros(system.n)
        size = (system.m + system.p) * self.schedule.H
        self._V, self._cross = LAMBDA * np.eye(size), np.zeros((size, system.m))
        self._y: Any = deque(maxlen=max(self.schedule.H, REPLAY_STEPS))
        self._u: Any = deque(maxlen=self._y.maxlen)

    def step(self, y: Any) -> Vector:
        """u_t, of length p, for the output y_t. An output that is refused changes nothing."""
        pilot, t, H = self._pilot, self.t, self.schedule.H
        y = self._checked(y)
        if t >= H and self._change is not None:
            phi = regressor(self._y, self._u, len(self._y), H)
            self._V += np.outer(phi, phi)
            self._cross += np.outer(phi, y)
        if t == self._change:
            arx = ArxEstimate(solve(self._V, self._cross).T, self._V.copy(), t, H, LAMBDA)
            self.decisions.append(pilot.decide(arx, self.decisions[-1]))
            self._change = self.schedule.next_change(pilot.policy, t)
            past = np.array(self._y), np.array(self._u)
            self._x_predicted = starting_state(self.decisions[-1].controller, *past)

        controller = self.decisions[-1].controller
        x_filtered = measurement_update(controller.model, self._x_predicted, y)
        u: Vector = -controller.K @ x_filtered
        if pilot.adds_noise(t):
            u += (pilot.noise_scales(t, t + 1) * self._inputs.draw(1))[0]
        self._x_predicted = time_update(controller.model, x_filtered, u)
        self._y.append(y)
        self._u.append(u.copy())
        self.t += 1
        return u

    def _checked(self, y: Any) -> Vector:
        m = self._pilot.system.m
        try:
            given = np.asarray(y)
            output = given.astype(float, casting="unsafe" if given.dtype == object else "same_kind")
        except (TypeError, ValueError):
            raise InputError(f"y at t = {self.t} must hold real numbers") from None
        if output.shape not in ((m,), (m, 1), () if m == 1 else (m,)):
            raise InputError(f"y must have m = {m} entries, but has shape {output.shape}")
        if not (abs(output) < 1e100).all():
            raise InputError(f"y at t = {self.t} is not finite, or is beyond 1e100")
        return output.reshape(m)
