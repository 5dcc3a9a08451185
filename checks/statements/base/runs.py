"""The kinds of run that experiments on a system are made of."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import numpy as np
from flint import arb

from ....bounds.repairs.excitation import dither_variance
from ....reference.algorithm.epochs import Epoch, LqgOptSettings
from ....reference.algorithm.lqgopt import Trajectory
from ....reference.algorithm.noise import Noise
from ....reference.errors import InputError, PrecisionError
from ....reference.identification.least_squares import ArxEstimate
from ....reference.limits import MAX_REPLAYED_REGRESSOR
from ....reference.limits import MAX_STEPS as MAX_STEPS
from ....reference.numbers.arithmetic import Arithmetic, Scalar, Series
from ....reference.numbers.float64 import FLOAT64
from ....reference.numbers.linalg import cholesky, sqrt, symmetric_eigenvalues
from ...engine.literal import Engine
from ...engine.regression import WORST_CONDITION
from ...evidence.record import ratio, to_decimal
from .facts import Facts
from .forms import Event, Experiment, Trial
from .instances import SYSTEM_FIELDS, Count, Fields, Instance, Real
from .sizes import check_for_runs

NORM_FIELDS: Fields = {**SYSTEM_FIELDS, "delta": Real(0, 1), "T_w": Count(2, MAX_STEPS)}
ARX_FIELDS: Fields = {
    **NORM_FIELDS,
    "H": Count(3, 200, sysid=True, regressor=MAX_REPLAYED_REGRESSOR),
    "lam": Real(),
}


class Run:
    """One trajectory with the noise that drove it, and what the learner computes from it."""

    def __init__(
        self,
        facts: Facts,
        engine: Engine,
        noise: Noise,
        path: Trajectory,
        epochs: tuple[Epoch, ...] = (),
    ) -> None:
        self.facts, self.engine, self.noise = facts, engine, noise
        self.path, self.epochs = path, epochs
        self._estimates: dict[int, ArxEstimate] = {}

    def samples(self, t: int, since: int = 0) -> tuple[Series, Series, int]:
        """y and u from `since` to t, and H. Their first regressor is at since + H."""
        x, C = self.path.x[since : t + 1], self.facts.system.C
        if self.facts.numbers is FLOAT64:
            innovation = sqrt(max(symmetric_eigenvalues(self.facts.lqg.Sigma_e)[-1], 0))
            if not (abs(x) @ abs(C.T)).max() < WORST_CONDITION * innovation:
                raise PrecisionError("the innovation is lost in the rounding of the output")
        return self.path.y[since : t + 1], self.path.u[since:t], self.facts.H

    def estimate(self, t: int) -> ArxEstimate:
        """Eq. (11) at time t."""
        if t not in self._estimates:
            self._estimates[t] = self.engine.estimate(*self.samples(t), self.facts.real("lam"))
        return self._estimates[t]


Simulation: TypeAlias = Callable[[Facts, Engine, np.random.Generator], Run]


def scaled_noise(facts: Facts, T: int, rng: np.random.Generator) -> Noise:
    """Noise for times 0 to T, in the facts' number type. Each type scales the same normal draws."""
    s, array = facts.system, facts.numbers.array
    x_0 = cholesky(facts.lqg.Sigma) @ array(rng.standard_normal(s.n))
    sizes = [(s.sigma_w, s.n), (s.sigma_z, s.m), (s.sigma_u, s.p)]
    return Noise(x_0, *(array(rng.standard_normal((T + 1, d))) * sigma for sigma, d in sizes))


def warm_up(facts: Facts, engine: Engine, rng: np.random.Generator) -> Run:
    """Gaussian inputs for t = 0 to T_w."""
    noise = scaled_noise(facts, facts.instance["T_w"], rng)
    return Run(facts, engine, noise, engine.warm_up(facts.system, noise))


def settled(facts: Facts, engine: Engine, rng: np.random.Generator, dither: bool = False) -> Run:
    """The warm-up, then the true optimal controller until T: LqgOpt as its radii go to zero."""
    system, T_w, T = facts.system, facts.instance["T_w"], facts.instance["T"]
    noise = scaled_noise(facts, T, rng)
    added = 0 * noise.u
    if dither:
        times = facts.numbers.array(np.arange(1, T + 2)[:, np.newaxis])
        added = np.sqrt(dither_variance(system.sigma_u, times)) * rng.standard_normal(added.shape)
    path = engine.hand_over(system, facts.lqg.controller, T_w, noise, added)
    return Run(facts, engine, noise, path)


def learning(facts: Facts, engine: Engine, rng: np.random.Generator) -> Run:
    """Algorithm 1 until T, with the radii of Theorems 3.3 and 3.4 and the default 𝒮."""
    instance = facts.instance
    settings = LqgOptSettings(instance["T_w"], facts.H, instance["lam"], instance["delta"])
    noise = scaled_noise(facts, instance["T"], rng)
    run = engine.lqgopt(facts.system, settings, noise)
    return Run(facts, engine, noise, run.trajectory, run.epochs)


@dataclass(frozen=True)
class Question:
    """An event on a `Run`: the names of its two sides, and how to build it for an instance."""

    observed: str
    allowed: str
    build: Callable[[Facts], Event]


def system_experiment(
    name: str, fields: Fields, simulation: Simulation, questions: Mapping[str, Question]
) -> Experiment:
    def prepare(instance: Instance, numbers: Arithmetic) -> Trial:
        check_for_runs(fields, instance)
        facts, H = Facts(instance, numbers), instance.get("H", 0)
        if H >= instance["T_w"] or instance["T_w"] > instance.get("T", MAX_STEPS):
            raise InputError("a run needs H < T_w ≤ T")
        return Trial(partial(simulation, facts), lambda event: questions[event].build(facts))

    sides = {event: (q.observed, q.allowed) for event, q in questions.items()}
    return Experiment(name, fields, prepare, sides)


def worst_pair(pairs: Iterable[tuple[Scalar, Scalar]]) -> tuple[Scalar, Scalar]:
    """Of several (observed, allowed), the one with the largest ratio.

    Balls are slow, so there the first that certainly fails will do.
    """
    seen = []
    for observed, allowed in pairs:
        if isinstance(observed, arb) and observed > allowed:
            return observed, allowed
        seen.append((observed, allowed))
    return max(seen, key=lambda pair: ratio(*map(to_decimal, pair)))
