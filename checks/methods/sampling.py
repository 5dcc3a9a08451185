"""Testing a probability: screen many systems, then retest the worst on new seeds."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...reference.control.system import System
from ...reference.errors import InputError, NoSolutionError
from ..certificates.format import statistical_certificate
from ..engine.fast import FAST, DivergedError
from ..engine.seeds import stream
from ..evidence.record import Comparison, Evidence, ratio, to_decimal
from ..evidence.statistics import FailureCount, runs_to_convince
from ..statements.base.evaluate import run_trial
from ..statements.base.forms import Experiment, unmet
from ..statements.base.instances import (
    SYSTEM_FIELDS,
    Instance,
    digest,
    read_instance,
    write_instance,
)
from ..statements.base.sizes import most_runs
from ..systems.files import example_names
from .climb import climb, guarded, shrink
from .plan import Context, Plan, Task
from .search import Draw

Setting: TypeAlias = Callable[[System], Mapping[str, Any] | None]
"""The ordinary instance for a system; None if it would be too large to simulate."""

_SEARCH_RUNS = 3
_SEARCH_DRAWS = 6
_SECOND_LOOK = 5
# A search keeps the claimed probability where a few hundred runs can decide it.
_LEAST_DELTA, _MOST_DELTA = 0.025, 0.5


@dataclass(frozen=True, eq=False)
class Runs:
    """One event's (observed, allowed) in each run on one instance."""

    sides: NDArray[np.float64]
    delta: float
    relaxed: tuple[str, ...]

    @property
    def count(self) -> FailureCount:
        failures = int((self.sides[:, 0] > self.sides[:, 1]).sum())
        return FailureCount(failures, len(self.sides), self.delta)

    @property
    def worst(self) -> tuple[Decimal, Decimal]:
        observed, allowed = self.sides[np.argmax(self._log_ratios)]
        return to_decimal(observed), to_decimal(allowed)

    @property
    def badness(self) -> float:
        """The median of log₁₀(observed/allowed)."""
        return float(np.median(self._log_ratios))

    @property
    def _log_ratios(self) -> NDArray[np.float64]:
        clipped = np.log10(np.clip(self.sides, 1e-300, 1e300))
        return clipped[:, 0] - clipped[:, 1]


def sample(
    experiment: Experiment,
    names: Sequence[str],
    instance: Instance,
    seed: int,
    label: str,
    runs: int,
) -> dict[str, Runs]:
    """These events on the same `runs` runs of the fast engine."""
    trial = experiment.prepare(instance)
    events = [trial.event(name) for name in names]
    sides = run_trial(trial, events, FAST, seed, label, range(runs))
    return {
        name: Runs(sides[:, i], event.delta, unmet(event.hypotheses))
        for i, (name, event) in enumerate(zip(names, events, strict=True))
    }


@dataclass(frozen=True)
class Sampled:
    """A probability claim is about each system, so runs on different systems are never pooled.

    Candidates come from `setting` on the audit's systems, from a search that starts at draws
    of `corner`, and from the `known` instances. Only their retests count toward the verdict.
    Where a run is costly, `share` thins the systems, and without `retest` there is only screening.
    """

    experiment: Experiment
    event: str
    setting: Setting | None = None
    corner: Draw | None = None
    known: Sequence[Mapping[str, Any]] = ()
    share: float = 1
    retest: bool = True

    @property
    def name(self) -> str:
        return f"{self.event} ({self.experiment.name})"

    def plan(self, context: Context) -> Plan:
        experiment, profile = self.experiment, context.profile
        systems = self._systems(context)
        shared = f"{experiment.name} screen {getattr(self.setting, '__name__', None)}"
        tasks = [
            Task(f"{shared} {i}", _screen, (experiment, self.setting, context, i))
            for i in range(systems)
        ]
        for i in range(math.ceil(profile.starts / 3) if self.corner else 0):
            tasks.append(Task(f"{self.name} climb {i}", self._climb, (context, i)))
        results = yield tasks
        screens = [x if isinstance(x, str) else x[self.event] for x in results[:systems]]
        screened = {i: runs for i, runs in enumerate(screens) if isinstance(runs, Runs)}
        evidence = [self._screening(context, screens)] if systems else []
        if not self.retest:
            return evidence

        candidates = self._candidates(context, screened, [x for x in results[systems:] if x])
        for label, runs in [("retest", 1), ("second look", _SECOND_LOOK)]:
            retests = yield [
                self._retest(context, label, instance, runs * profile.retest_runs)
                for instance, _ in candidates
            ]
            again = []
            for (instance, origin), found in zip(candidates, retests, strict=True):
                result = found[self.event]
                if result.count.outcome == "inconclusive" and label == "retest":
                    again.append((instance, origin))
                else:
                    evidence.append(self._retested(context, label, origin, instance, result))
            candidates = again
        return evidence

    def _systems(self, context: Context) -> int:
        """Its share of the audit's systems, and at least the shipped examples among them."""
        wanted = max(math.ceil(context.systems * self.share), len(example_names()))
        return min(wanted, context.systems) if self.setting else 0

    def _candidates(
        self, context: Context, screened: dict[int, Runs], climbed: list[tuple[Instance, float]]
    ) -> list[tuple[Instance, str]]:
        ranked = sorted(screened, key=lambda index: -screened[index].badness)
        worst = ranked[: context.profile.retested]
        worst += [index for index in ranked if not screened[index].relaxed][:1]
        origin = "this system" if context.system else "one of the worst systems in screening"
        chosen: list[tuple[Instance, str]] = [
            (read_instance(self.experiment.fields, raw), origin)
            for index in worst
            if self.setting and (raw := self.setting(context.member(index)))
        ]
        if climbed:
            chosen.append((max(climbed, key=lambda x: x[1])[0], "the worst instance of a search"))
        for raw in self.known:
            if not (context.system and self._about_system):
                chosen.append((read_instance(self.experiment.fields, raw), "a known instance"))
        return list({digest(instance): (instance, why) for instance, why in chosen}.values())

    @property
    def _about_system(self) -> bool:
        return SYSTEM_FIELDS.keys() <= self.experiment.fields.keys()

    def _climb(self, context: Context, number: int) -> tuple[Instance, float] | None:
        """A search among instances that meet the hypotheses, with the same noise at each."""
        assert self.corner
        fields, rng = self.experiment.fields, stream(context.seed, self.name, "climb", number)
        frozen = tuple(SYSTEM_FIELDS) if context.system and self._about_system else ()

        @guarded
        def score(instance: Instance) -> float:
            found = sample(
                self.experiment, [self.event], instance, context.seed, "search", _SEARCH_RUNS
            )[self.event]
            decidable = _LEAST_DELTA <= found.delta <= _MOST_DELTA
            return found.badness if decidable and not found.relaxed else -math.inf

        members = (
            context.member(int(i)) for i in rng.integers(context.systems, size=_SEARCH_DRAWS)
        )
        draws = [raw for system in members if (raw := self.corner(system, rng))]
        starts = [climb(fields, raw, score, rng, 0) for raw in draws]
        start, height = max(starts, key=lambda pair: pair[1], default=({}, -math.inf))
        if height == -math.inf:
            return None
        top, height = climb(fields, start, score, rng, context.profile.steps // 2, frozen)
        return shrink(fields, top, score, frozen) | {k: draws[0][k] for k in frozen}, height

    def _retest(self, context: Context, label: str, instance: Instance, runs: int) -> Task:
        key = f"{self.name} {label} {digest(instance)}"
        return Task(
            key, sample, (self.experiment, [self.event], instance, context.seed, label, runs)
        )

    def _screening(self, context: Context, screens: list[Runs | str]) -> Evidence:
        screened = [runs for runs in screens if isinstance(runs, Runs)]
        failing = sum(bool(runs.count.failures) for runs in screened)
        met = sum(not runs.relaxed for runs in screened)
        points = tuple(runs.worst for runs in screened)
        summary = f"Screened {len(screened)} of {len(screens)} systems."
        if screened:
            summary += f" Every hypothesis was met on {met}, and some run failed on {failing}."
        if reasons := dict.fromkeys(why for why in screens if isinstance(why, str)):
            summary += f" Left out: {'; '.join(reasons)}."
        return Evidence(
            self.name,
            "sampling",
            "screening",
            summary,
            "float64",
            relaxed=tuple(dict.fromkeys(name for runs in screened for name in runs.relaxed)),
            seed=context.seed,
            sample_size=sum(len(runs.sides) for runs in screened),
            systems=len(screened),
            tightness=max((ratio(*point) for point in points), default=None),
            comparison=Comparison(*self.experiment.events[self.event], points),
        )

    def _retested(
        self, context: Context, label: str, origin: str, instance: Instance, runs: Runs
    ) -> Evidence:
        count, certificate = runs.count, None
        if count.outcome == "violates" and not runs.relaxed:
            needed = runs_to_convince(count, most_runs(self.experiment, instance))
            certificate = statistical_certificate(
                self.event, self.experiment.name, instance, context.seed, label, needed
            )
        return Evidence(
            self.name,
            "sampling",
            count.outcome,
            f"On {origin}, with new seeds, {count.describe()}.",
            "float64",
            relaxed=runs.relaxed,
            seed=context.seed,
            sample_size=count.runs,
            systems=int(self._about_system),
            tightness=ratio(*runs.worst),
            instance=write_instance(instance),
            comparison=Comparison(*self.experiment.events[self.event], (runs.worst,)),
            certificate=certificate,
        )


def _screen(
    experiment: Experiment, setting: Setting, context: Context, index: int
) -> dict[str, Runs] | str:
    """Every event of the experiment on one system, or the reason why it cannot be run there."""
    try:
        raw = setting(context.member(index))
        if not raw:
            return str(getattr(raw, "reason", "too many states or channels to simulate here"))
        instance = read_instance(experiment.fields, raw)
        runs = context.profile.screening_runs
        return sample(
            experiment, list(experiment.events), instance, context.seed, f"screen {index}", runs
        )
    except DivergedError:
        return "a run diverged, since a chosen controller did not stabilise the plant"
    except (InputError, NoSolutionError) as error:
        if context.system is None:
            raise
        return str(error)
