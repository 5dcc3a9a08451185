"""The two engines that simulate every step: literally, and in chunks with memory flat in T."""

from typing import Protocol

import numpy as np

from ...reference.control.forms import output, state_space_step
from ...reference.control.lqg import stage_cost
from ...reference.identification.least_squares import ArxEstimate
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.linalg import solve
from .engines.fast import Feedback
from .engines.kernels import LaggedMoments
from .learner import Learner
from .loop import Loop
from .noise import InputNoise, PlantNoise
from .pilot import LAMBDA, REPLAY_STEPS, Decision, Pilot, starting_state
from .schedule import Progress

CHUNK = 8192


class Simulator(Protocol):
    """An engine in the middle of one run. Calls alternate, and the first is `decide(0)`."""

    def decide(self, t: int) -> tuple[Decision, Scalar | None]:
        """The controller from time t, and σ_min(V_t) if it rests on an estimate."""

    def advance(self, loop: Loop, start: int, end: int) -> Scalar:
        """Apply it at times start to end − 1, and return their realised regret."""


class LiteralSimulator:
    """A `Learner` against eq. (1)."""

    def __init__(self, pilot: Pilot, progress: Progress) -> None:
        self._pilot, self._progress = pilot, progress
        plan, name = pilot.schedule, pilot.policy.name
        T_w = min(plan.T_w, max(plan.T + 1, plan.H))
        self._learner = Learner(
            pilot.system, plan.T, name, warmup=T_w, H=plan.H, seed=pilot.seed, starts=pilot.starts
        )
        self._noise = PlantNoise(pilot.system, pilot.lqg.Sigma, pilot.seed)
        self._x, self._first_regret = self._noise.x_0, 0.0

    def decide(self, t: int) -> tuple[Decision, Scalar | None]:
        self._first_regret = self._step()
        return _with_excitation(self._learner.decisions[-1])

    def advance(self, loop: Loop, start: int, end: int) -> Scalar:
        regret = self._first_regret
        for t in range(start + 1, end):
            regret += self._step()
            if t % CHUNK == 0:
                self._progress(_position(self._pilot, t))
        return regret

    def _step(self) -> float:
        system = self._pilot.system
        y = output(system, self._x, self._noise.z(1)[0])
        u = self._learner.step(y)
        self._x = state_space_step(system, self._x, u, self._noise.w(1)[0])
        return float(stage_cost(system.Q, system.R, y, u) - self._pilot.lqg.J)


class FastSimulator:
    """The same run, `chunk` steps at a time. It keeps the moments and the latest samples only."""

    def __init__(self, pilot: Pilot, progress: Progress, chunk: int = CHUNK) -> None:
        system = pilot.system
        self._pilot, self._progress, self._chunk = pilot, progress, chunk
        self._noise = PlantNoise(system, pilot.lqg.Sigma, pilot.seed)
        self._inputs = InputNoise(system.p, pilot.seed)
        self._state = np.concatenate([self._noise.x_0, np.zeros(system.n)])
        self._z = self._noise.z(1)
        self._moments = LaggedMoments(system.m, system.p, pilot.schedule.H)
        self._recent = np.zeros((0, system.m + system.p))
        self._decision = pilot.first()

    def decide(self, t: int) -> tuple[Decision, Scalar | None]:
        system = self._pilot.system
        if t:
            gram, cross = self._moments.ending_with(system.C @ self._state[: system.n] + self._z[0])
            V = gram + LAMBDA * np.eye(len(gram))
            arx = ArxEstimate(solve(V, cross).T, V, t, self._pilot.schedule.H, LAMBDA)
            self._decision = self._pilot.decide(arx, self._decision)
            past = np.hsplit(self._recent, [system.m])
            self._state[system.n :] = starting_state(self._decision.controller, *past)
        return _with_excitation(self._decision)

    def advance(self, loop: Loop, start: int, end: int) -> Scalar:
        pilot, system, m = self._pilot, self._pilot.system, self._pilot.system.m
        feedback = Feedback(system, self._decision.controller.model, self._decision.controller.K)
        regret = 0.0
        for first in range(start, end, self._chunk):
            steps, added = min(self._chunk, end - first), None
            if pilot.adds_noise(first):
                added = pilot.noise_scales(first, first + steps) * self._inputs.draw(steps)
            # z runs one step ahead, since the next estimate sees y before u is chosen.
            z = np.vstack([self._z, self._noise.z(steps)])
            self._z = z[-1:]
            f, self._state = feedback.signals(self._state, self._noise.w(steps), z[:-1], added)
            squares = f.T @ f
            cost = (system.Q * squares[:m, :m]).sum() + (system.R * squares[m:, m:]).sum()
            regret += cost - steps * pilot.lqg.J
            if end <= pilot.schedule.T:
                self._moments.add(f)
                self._recent = np.vstack([self._recent, f[-REPLAY_STEPS:]])[-REPLAY_STEPS:]
            self._progress(_position(pilot, first + steps - 1))
        return regret


def _with_excitation(decision: Decision) -> tuple[Decision, Scalar | None]:
    return decision, decision.arx and float(np.linalg.eigvalsh(decision.arx.V)[0])


def _position(pilot: Pilot, t: int) -> str:
    return f"{pilot.policy.name}: step {t:,} of {pilot.schedule.T:,}"
