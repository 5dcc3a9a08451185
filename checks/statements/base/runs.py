"""The kinds of run that experiments on a system are made of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypeAlias

import numpy as np

from ....bounds.repairs.excitation import dither_variance
from ....reference.algorithm.epochs import Epoch, LqgOptSettings
from ....reference.algorithm.lqgopt import Trajectory
from ....reference.algorithm.noise import draw_noise
from ....reference.control.system import Model
from ....reference.errors import InputError
from ....reference.identification.least_squares import ArxEstimate
from ....reference.identification.sysid import sysid
from ....reference.limits import MAX_REPLAYED_REGRESSOR
from ....reference.limits import MAX_STEPS as MAX_STEPS
from ....reference.numbers.float64 import FLOAT64
from ...engine.literal import Engine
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
    """One trajectory, and what the learner computes from it."""

    def __init__(
        self, facts: Facts, engine: Engine, path: Trajectory, epochs: tuple[Epoch, ...] = ()
    ) -> None:
        self.facts, self.engine, self.path, self.epochs = facts, engine, path, epochs
        self._estimates: dict[tuple[int, int], ArxEstimate] = {}

    def estimate(self, t: int, since: int = 0) -> ArxEstimate:
        """Eq. (11) on the samples from `since` to t, whose first regressor is at since + H."""
        if (t, since) not in self._estimates:
            y, u = self.path.y[since : t + 1], self.path.u[since:t]
            lam = self.facts.real("lam")
            self._estimates[t, since] = self.engine.estimate(y, u, self.facts.H, lam)
        return self._estimates[t, since]

    @cached_property
    def first_model(self) -> Model:
        """What SysId returns at the end of the warm-up."""
        facts, system = self.facts, self.facts.system
        M_hat = self.estimate(facts.instance["T_w"]).M_hat
        return sysid(M_hat, facts.H, system.n, system.p).model


Simulation: TypeAlias = Callable[[Facts, Engine, np.random.Generator], Run]


def warm_up(facts: Facts, engine: Engine, rng: np.random.Generator) -> Run:
    """Gaussian inputs for t = 0 to T_w."""
    noise = draw_noise(facts.system, facts.instance["T_w"], rng, facts.lqg.Sigma)
    return Run(facts, engine, engine.warm_up(facts.system, noise))


def settled(facts: Facts, engine: Engine, rng: np.random.Generator, dither: bool = False) -> Run:
    """The warm-up, then the true optimal controller until T: LqgOpt as its radii go to zero."""
    system, T_w, T = facts.system, facts.instance["T_w"], facts.instance["T"]
    noise = draw_noise(system, T, rng, facts.lqg.Sigma)
    added = np.zeros_like(noise.u)
    if dither:
        variance = dither_variance(system.sigma_u, np.arange(1, T + 2)[:, np.newaxis])
        added = np.sqrt(variance) * rng.standard_normal(added.shape)
    return Run(facts, engine, engine.hand_over(system, facts.lqg.controller, T_w, noise, added))


def learning(facts: Facts, engine: Engine, rng: np.random.Generator) -> Run:
    """Algorithm 1 until T, with the radii of Theorems 3.3 and 3.4 and the default 𝒮."""
    instance = facts.instance
    settings = LqgOptSettings(instance["T_w"], facts.H, facts.real("lam"), facts.real("delta"))
    noise = draw_noise(facts.system, instance["T"], rng, facts.lqg.Sigma)
    run = engine.lqgopt(facts.system, settings, noise)
    return Run(facts, engine, run.trajectory, run.epochs)


@dataclass(frozen=True)
class Question:
    """An event on a `Run`: the names of its two sides, and how to build it for an instance."""

    observed: str
    allowed: str
    build: Callable[[Facts], Event]


def system_experiment(
    name: str, fields: Fields, simulation: Simulation, questions: Mapping[str, Question]
) -> Experiment:
    def prepare(instance: Instance) -> Trial:
        check_for_runs(fields, instance)
        facts = Facts(instance, FLOAT64)
        H = instance.get("H", 0)
        if H >= instance["T_w"] or instance["T_w"] > instance.get("T", MAX_STEPS):
            raise InputError("a run needs H < T_w ≤ T")
        return Trial(partial(simulation, facts), lambda event: questions[event].build(facts))

    sides = {event: (q.observed, q.allowed) for event, q in questions.items()}
    return Experiment(name, fields, prepare, sides, optimistic=simulation is learning)


def worst_pair(*pairs: tuple[float, float]) -> tuple[float, float]:
    """Of several (observed, allowed), the one with the largest ratio."""

    def excess(pair: tuple[float, float]) -> float:
        observed, allowed = map(float, pair)
        if np.isnan(pair).any():
            return np.inf
        return observed / allowed if allowed > 0 else np.inf if observed > allowed else 0

    return max(pairs, key=excess)
