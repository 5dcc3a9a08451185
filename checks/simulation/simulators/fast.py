"""Every step of a run, in chunks. Memory does not grow with T."""

import numpy as np

from ....reference.control.lqg import Controller
from ....reference.control.system import System
from ....reference.numbers.arithmetic import Scalar
from ..designer import ControllerChoice, ControllerDesigner
from ..engines.kernels import OutputRecursion
from ..feedback import feedback_system
from ..loop import ClosedLoop
from ..noise import InputNoise, PlantNoise
from ..schedule import Progress

CHUNK = 8192


class FastSimulator:
    """The literal run, `chunk` steps at a time."""

    def __init__(
        self, designer: ControllerDesigner, progress: Progress, chunk: int = CHUNK
    ) -> None:
        system = designer.system
        self._designer, self._progress, self._chunk = designer, progress, chunk
        self._noise = PlantNoise(system, designer.lqg.Sigma, designer.seed)
        self._inputs = InputNoise(system.p, designer.seed)
        self._state = np.concatenate([self._noise.x_0, np.zeros(system.n)])
        self._z = self._noise.z(1)
        self._regression, self._chosen = designer.new_regression(), designer.first()

    def decide(self, t: int) -> ControllerChoice:
        if t:
            self._chosen, x_predicted = self._designer.switch(
                self._regression, self._chosen.controller
            )
            self._state[-len(x_predicted) :] = x_predicted
        return self._chosen

    def advance(self, loop: ClosedLoop, start: int, end: int) -> Scalar:
        designer, system, m = self._designer, loop.system, loop.system.m
        recursion, regret = signal_recursion(system, self._chosen.controller), 0.0
        for first in range(start, end, self._chunk):
            steps = min(self._chunk, end - first)
            # z runs one step ahead, since the next estimate sees y before u is chosen.
            z = np.vstack([self._z, self._noise.z(steps)])
            inputs, self._z = [self._noise.w(steps), z[:-1]], z[-1:]
            if designer.adds_noise(first):
                inputs.append(
                    designer.noise_scales(first, first + steps) * self._inputs.draw(steps)
                )
            f, self._state = recursion.outputs(inputs, self._state)
            squares = f.T @ f
            cost = (system.Q * squares[:m, :m]).sum() + (system.R * squares[m:, m:]).sum()
            regret += cost - steps * designer.lqg.J
            if end <= designer.schedule.T:
                self._regression.add(f, system.C @ self._state[: system.n] + z[-1])
            self._progress(designer.position(first + steps - 1))
        return regret


def signal_recursion(system: System, controller: Controller) -> OutputRecursion:
    """The rows (y_t, u_t) from rows of w, z and what is added to u."""
    loop, d = feedback_system(system, controller), system.m + system.p
    B, D = (np.split(X.T.copy(), [system.n, system.n + system.m]) for X in (loop.B, loop.D[:d]))
    return OutputRecursion(loop.A, B, loop.C[:d].T, D)
