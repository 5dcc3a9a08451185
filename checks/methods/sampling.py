"""Testing a probability: screen many systems, then retest the worst on new seeds."""

import math
import statistics
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Self, TypeAlias

from ...reference.control.system import System
from ...reference.errors import PrecisionError
from ..evidence.certificate import statistical_certificate
from ..evidence.instances import SYSTEM_FIELDS, Instance, digest, read_instance, write_instance
from ..evidence.record import ComparedSides, Evidence, ratio
from ..evidence.registry import all_statements
from ..evidence.replay import BALLS, FLOATS, Replay, RunEvaluator, RunResult
from ..evidence.scales import fits_float64
from ..evidence.sizes import most_runs
from ..evidence.statements import Event, Experiment, Probability, unmet
from ..evidence.statistics import FailureCount, runs_to_convince
from ..inputs.systems.files import example_names
from ..simulation.engines.fast import FAST
from ..simulation.seeds import stream
from .climb import UNDEFINED, climb, guarded, shrink, strict_floats
from .extremes import Draw
from .plan import Context, Plan, Task

Setting: TypeAlias = Callable[[System], Mapping[str, Any] | None]
"""The ordinary instance for a system; None if it would be too large to simulate."""

_SEARCH_RUNS = 3
_SEARCH_DRAWS = 6
_SECOND_LOOK = 5
_LEAST_RATIO = Decimal("1e-9999")
# A search keeps the claimed probability where a few hundred runs can decide it.
_LEAST_DELTA, _MOST_DELTA = 0.025, 0.5


@dataclass(frozen=True)
class EventSample:
    """One event on the runs of one instance.

    `badness` is the median of log₁₀(left/right), and `in_balls` counts the runs that
    float64 could not decide.
    """

    count: FailureCount
    relaxed: tuple[str, ...]
    worst: tuple[Decimal, Decimal]
    badness: float
    in_balls: int

    @classmethod
    def of(cls, event: Event, results: Sequence[RunResult]) -> Self:
        failed = [result.failed for result in results]
        count = FailureCount(
            failed.count(True), len(failed), float(event.delta), failed.count(None)
        )
        ratios = [ratio(result.left, result.right) for result in results]
        worst = results[ratios.index(max(ratios))]
        middle = min(max(statistics.median_high(ratios), _LEAST_RATIO), 1 / _LEAST_RATIO)
        return cls(
            count,
            unmet(event.hypotheses),
            (worst.left, worst.right),
            float(middle.log10()),
            sum(result.bits != FLOATS for result in results),
        )

    @property
    def precision(self) -> str:
        return f"float64, and balls for {self.in_balls} runs" if self.in_balls else "float64"


def sample(
    statements: Sequence[Probability],
    instance: Instance,
    seed: int,
    label: str,
    runs: int,
    precisions: Sequence[int] = (FLOATS, *BALLS),
) -> dict[str, EventSample]:
    """These events on the same `runs` runs of the fast engine."""
    if len(precisions) > 1 and not fits_float64(instance):
        precisions = BALLS
    runner = RunEvaluator(statements, instance, FAST, precisions)
    events = runner.events()
    results = [runner.run(seed, label, number) for number in range(runs)]
    return {name: EventSample.of(events[name], [run[name] for run in results]) for name in events}


@dataclass(frozen=True)
class Sampled:
    """A probability claim is about each system, so runs on different systems are never pooled.

    Candidates come from `setting` on the audit's systems, from a search that starts at draws
    of `corner`, and from the `known` instances. Only their retests count toward the verdict.
    Where a run is costly, `share` thins the systems, and without `retest` there is only screening.
    """

    statement: Probability
    setting: Setting | None = None
    corner: Draw | None = None
    known: Sequence[Mapping[str, Any]] = ()
    share: float = 1
    retest: bool = True

    @property
    def experiment(self) -> Experiment:
        return self.statement.experiment

    @property
    def name(self) -> str:
        return f"{self.statement.name} ({self.experiment.name})"

    def plan(self, context: Context) -> Plan:
        profile, systems, group = context.profile, self._systems(context), self._companions()
        shared = f"{self.experiment.name} screen {getattr(self.setting, '__name__', None)}"
        tasks = [
            Task(f"{shared} {i}", _screen, (group, self.setting, context, i), optional=True)
            for i in range(systems)
        ]
        for i in range(math.ceil(profile.starts / 3) if self.corner else 0):
            tasks.append(Task(f"{self.name} climb {i}", self._climb, (context, i), optional=True))
        extremes = (
            context.profile.extremes // 2 if self.retest and systems and not context.system else 0
        )
        results = yield tasks + [
            Task(f"{shared} extreme {i}", _screen, (group, self.setting, context, i, True), True)
            for i in range(extremes)
        ]
        screens, far = self._screens(results[:systems]), self._screens(results[len(tasks) :])
        screened = {i: runs for i, runs in enumerate(screens) if isinstance(runs, EventSample)}
        evidence = [self._screening(context, screens)] if systems else []
        evidence += [self._screening(context, far, " at extreme scales")] if far else []
        if not self.retest:
            return evidence
        candidates = self._candidates(
            context, screened, [x for x in results[systems : len(tasks)] if x]
        )
        candidates += self._failing_extremes(context, far)[: profile.retested]
        for label, looks in [("retest", 1), ("second look", _SECOND_LOOK)]:
            retests = yield [
                Task(
                    f"{self.name} {label} {digest(instance)}",
                    self._retest,
                    (context, label, origin, instance, looks * profile.retest_runs),
                    optional=True,
                )
                for instance, origin in candidates
            ]
            again = []
            for candidate, found in zip(candidates, retests, strict=True):
                if found and found.outcome == "inconclusive" and label == "retest":
                    again.append(candidate)
                elif found:
                    evidence.append(found)
            candidates = again
        return evidence

    def _screens(self, results: list[Any]) -> list[EventSample | str]:
        name = self.statement.name
        return [x[name] if isinstance(x, dict) else x or "the check crashed" for x in results]

    def _failing_extremes(
        self, context: Context, far: list[EventSample | str]
    ) -> list[tuple[Instance, str]]:
        """Those on which most runs failed. A retest there may need balls, which are slow."""
        return [
            (read_instance(self.experiment.fields, raw), "a system at extreme scales")
            for index, runs in enumerate(far)
            if isinstance(runs, EventSample) and 2 * runs.count.failures > runs.count.runs
            if self.setting and (raw := self.setting(context.extreme(index)))
        ]

    def _companions(self) -> list[Probability]:
        """Every statement about this experiment. They are screened together, on the same runs."""
        found = (s for s in all_statements() if isinstance(s, Probability))
        others = [s for s in found if s.experiment == self.experiment]
        return [self.statement, *(s for s in others if s.name != self.statement.name)]

    def _systems(self, context: Context) -> int:
        """Its share of the audit's systems, and at least the shipped examples among them."""
        wanted = max(math.ceil(context.systems * self.share), len(example_names()))
        return min(wanted, context.systems) if self.setting else 0

    def _candidates(
        self,
        context: Context,
        screened: dict[int, EventSample],
        climbed: list[tuple[Instance, float]],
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
                [self.statement],
                instance,
                context.seed,
                "search",
                _SEARCH_RUNS,
                [FLOATS],
            )[self.statement.name]
            decidable = (
                _LEAST_DELTA <= found.count.delta <= _MOST_DELTA and not found.count.unresolved
            )
            return found.badness if decidable and not found.relaxed else -math.inf

        draws: list[Instance] = []
        for index in rng.integers(context.systems, size=_SEARCH_DRAWS):
            with suppress(*UNDEFINED), strict_floats():
                draws += filter(None, [self.corner(context.member(int(index)), rng)])
        starts = [climb(fields, raw, score, rng, 0) for raw in draws]
        start, height = max(starts, key=lambda pair: pair[1], default=({}, -math.inf))
        if height == -math.inf:
            return None
        top, height = climb(fields, start, score, rng, context.profile.steps // 2, frozen)
        return shrink(fields, top, score, frozen) | {k: draws[0][k] for k in frozen}, height

    def _screening(
        self, context: Context, screens: list[EventSample | str], where: str = ""
    ) -> Evidence:
        screened = [runs for runs in screens if isinstance(runs, EventSample)]
        failing = sum(bool(runs.count.failures) for runs in screened)
        met = sum(not runs.relaxed for runs in screened)
        points = tuple(runs.worst for runs in screened)
        summary = f"Screened {len(screened)} of {len(screens)} systems{where}."
        if screened:
            summary += f" Every hypothesis was met on {met}, and some run failed on {failing}."
        unresolved = sum(runs.count.unresolved for runs in screened)
        if in_balls := sum(runs.in_balls for runs in screened):
            summary += f" Runs beyond float64: {in_balls}, of which balls left {unresolved} open."
        elif unresolved:
            summary += f" Runs that float64 left open: {unresolved}."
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
            sample_size=sum(runs.count.runs for runs in screened),
            systems=len(screened),
            tightness=max((ratio(*point) for point in points), default=None),
            comparison=ComparedSides(self.statement.left, self.statement.right, points),
        )

    def _retest(
        self, context: Context, label: str, origin: str, instance: Instance, size: int
    ) -> Evidence:
        """A violation with every hypothesis met counts only once the verifier's replay shows it."""
        (runs,) = sample([self.statement], instance, context.seed, label, size).values()
        count, outcome, certificate = runs.count, runs.count.outcome, None
        summary = f"On {origin}, with new seeds, {count.describe()}."
        if outcome == "violates" and not runs.relaxed:
            needed = runs_to_convince(count, most_runs(self.experiment, instance))
            if doubt := self._doubt(instance, context.seed, label, needed):
                outcome, summary = "inconclusive", f"{summary} But {doubt}."
            else:
                certificate = statistical_certificate(
                    self.statement.name, self.experiment.name, instance, context.seed, label, needed
                )
        return Evidence(
            self.name,
            "sampling",
            outcome,
            summary,
            f"{runs.precision}, confirmed in balls" if certificate else runs.precision,
            relaxed=runs.relaxed,
            seed=context.seed,
            sample_size=count.runs,
            systems=int(self._about_system),
            tightness=ratio(*runs.worst),
            instance=write_instance(instance),
            comparison=ComparedSides(self.statement.left, self.statement.right, (runs.worst,)),
            certificate=certificate,
        )

    def _doubt(self, instance: Instance, seed: int, label: str, runs: int) -> str:
        """Why balls do not confirm a violation; empty if they do."""
        try:
            replay = Replay(self.statement, instance)
            if replay.unmet:
                return f"balls cannot show the hypotheses: {'; '.join(replay.unmet)}"
            count = replay.count(seed, label, runs)
        except PrecisionError as error:
            return f"balls cannot confirm it: {error}"
        return "" if count.outcome == "violates" else f"in balls, only {count.describe()}"


def _screen(
    statements: list[Probability],
    setting: Setting,
    context: Context,
    index: int,
    extreme: bool = False,
) -> dict[str, EventSample] | str:
    """The statements on one system, or the reason why their experiment cannot be run there."""
    try:
        with strict_floats():
            raw = setting(context.extreme(index) if extreme else context.member(index))
        if not raw:
            return str(getattr(raw, "reason", "too many states or channels to simulate here"))
        instance = read_instance(statements[0].experiment.fields, raw)
        runs = context.profile.screening_runs
        precisions = [FLOATS] if extreme else [FLOATS, *BALLS]
        return sample(statements, instance, context.seed, f"screen {index}", runs, precisions)
    except UNDEFINED as error:
        if context.system is None and not extreme:
            raise
        return str(error)
