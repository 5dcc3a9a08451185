"""A policy that is given each output and answers with an input."""

from typing import Any

import numpy as np

from ...reference.control.forms import measurement_update, time_update
from ...reference.errors import InputError
from ...reference.limits import MAX_STARTS, check_count
from ...reference.numbers.arithmetic import Vector
from ...reference.numbers.float64 import FLOAT64
from ..inputs.systems.convert import as_system
from .designer import ControllerChoice, ControllerDesigner
from .noise import InputNoise
from .policies import parse_policy
from .schedule import Length, make_schedule

_BLOCK = 1024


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
        self._designer = ControllerDesigner(
            system.to(FLOAT64), parse_policy(policy), self.schedule, seed, starts
        )
        self.t = 0
        self.decisions: list[ControllerChoice] = [self._designer.first()]
        self._change = self.schedule.next_change(self._designer.policy, 0)
        self._inputs = InputNoise(system.p, seed)
        self._x_predicted = np.zeros(system.n)
        self._regression = self._designer.new_regression()
        self._block: list[Vector] = []

    def step(self, y: Any) -> Vector:
        """u_t, of length p, for the output y_t. An output that is refused changes nothing.

        At the start of an epoch it raises `PrecisionError` if float64 cannot give the estimate.
        """
        designer, t, y = self._designer, self.t, self._checked(y)
        if len(self._block) == _BLOCK or (t == self._change and self._block):
            self._regression.add(np.array(self._block), y)
            self._block.clear()
        if t == self._change:
            previous = self.decisions[-1].controller
            chosen, self._x_predicted = designer.switch(self._regression, previous)
            self.decisions.append(chosen)
            self._change = self.schedule.next_change(designer.policy, t)

        controller = self.decisions[-1].controller
        x_filtered = measurement_update(controller.model, self._x_predicted, y)
        u: Vector = -controller.K @ x_filtered
        if designer.adds_noise(t):
            u += (designer.noise_scales(t, t + 1) * self._inputs.draw(1))[0]
        self._x_predicted = time_update(controller.model, x_filtered, u)
        if self._change is not None:
            self._block.append(np.concatenate([y, u]))
        self.t += 1
        return u

    def _checked(self, y: Any) -> Vector:
        m = self._designer.system.m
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
