"""Testing a probability: screen many systems, then retest the worst on new seeds."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ...reference.control.system import System
from ...reference.errors import PrecisionError
from ..evidence.certificate import statistical_certificate
from ..evidence.instances import SYSTEM_FIELDS, Instance, digest, read_instance, write_instance
from ..evidence.record import ComparedSides, Evidence, ratio
from ..evidence.registry import all_statements
from ..evidence.replay import FLOATS, Replay
from ..evidence.sizes import most_runs
from ..evidence.statements import Experiment, Probability
from ..evidence.statistics import runs_to_convince
from ..inputs.systems.files import example_names
from ..simulation.seeds import stream
from .batches import batches
from .climb import UNDEFINED, climb, guarded, shrink, strict_floats
from .event_sample import sample
from .extremes import Draw
from .plan import CRASHED, Context, Plan, Task
from .screening import Screening, Setting, screen

_SEARCH_RUNS = 3
_SEARCH_DRAWS = 6
_LOOKS = {"retest": 1, "second look": 5}  # In units of the profile's retest.
# A search keeps the claimed probability where a few hundred runs can decide it.
_LEAST_DELTA, _MOST_DELTA = 0.025, 0.5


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

    def first_look(self, context: Context) -> Plan:
        """The retests of the known instances, which `plan` also asks for."""
        known = self._known(context) if self.retest else []
        found = yield [self._retest_task(context, "retest", *candidate) for candidate in known]
        return list(filter(None, found))

    def plan(self, context: Context) -> Plan:
        profile, systems = context.profile, self._systems(context)
        extremes = profile.extremes // 2 if self.retest and systems and not context.system else 0
        near, far = batches(systems, context.systems), batches(extremes, extremes)
        climbs = range(math.ceil(profile.starts / 3) if self.corner else 0)
        results = yield [
            *(self._screening_task(context, indices, False) for indices in near),
            *(Task(f"{self.name} climb {i}", self._climb, (context, i), True) for i in climbs),
            *(self._screening_task(context, indices, True) for indices in far),
        ]
        first_far = len(near) + len(climbs)
        screened, extreme = self._pooled(near, results), self._pooled(far, results[first_far:])
        evidence = [
            found.evidence(self.name, self.statement, context.seed, where)
            for found, where in [(screened, ""), (extreme, " at extreme scales")]
            if found.tried
        ]
        if not self.retest:
            return evidence
        climbed = list(filter(None, results[len(near) : first_far]))
        candidates = self._candidates(context, screened, climbed, extreme)
        for label in _LOOKS:
            retests = yield [self._retest_task(context, label, *each) for each in candidates]
            again = []
            for candidate, found in zip(candidates, retests, strict=True):
                if found and found.outcome == "inconclusive" and label == "retest":
                    again.append(candidate)
                elif found:
                    evidence.append(found)
            candidates = again
        return evidence

    def _screening_task(self, context: Context, indices: range, extreme: bool) -> Task:
        setting = getattr(self.setting, "__name__", None)
        key = f"{self.experiment.name} screen {setting}{' extreme' * extreme}"
        arguments = self._companions, self.setting, context, indices, extreme
        return Task(f"{key} {indices.start}-{indices.stop}", screen, arguments, optional=True)

    def _retest_task(self, context: Context, label: str, instance: Instance, origin: str) -> Task:
        arguments = context, label, origin, instance, _LOOKS[label] * context.profile.retest_runs
        return Task(f"{self.name} {label} {digest(instance)}", self._retest, arguments, True)

    def _pooled(self, tried: list[range], results: list[Any]) -> Screening:
        parts = (
            found[self.statement.name] if found else Screening(len(indices), reasons=(CRASHED,))
            for indices, found in zip(tried, results, strict=False)
        )
        return sum(parts, Screening())

    @property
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
        screened: Screening,
        climbed: list[tuple[Instance, float]],
        extreme: Screening,
    ) -> list[tuple[Instance, str]]:
        """A retest at extreme scales may need balls, which are slow, so most runs must fail."""

        def settings(systems: Iterable[System], origin: str) -> list[tuple[Instance, str]]:
            raws = filter(None, map(self.setting, systems)) if self.setting else ()
            return [(read_instance(self.experiment.fields, raw), origin) for raw in raws]

        retested = context.profile.retested
        origin = "this system" if context.system else "one of the worst systems in screening"
        chosen = settings(map(context.member, screened.worst(retested)), origin)
        if climbed:
            chosen.append((max(climbed, key=lambda x: x[1])[0], "the worst instance of a search"))
        distinct = {digest(x): (x, why) for x, why in chosen + self._known(context)}
        broken = map(context.extreme, extreme.broken[:retested])
        for x, why in settings(broken, "a system at extreme scales"):
            distinct.setdefault(digest(x), (x, why))
        return list(distinct.values())

    def _known(self, context: Context) -> list[tuple[Instance, str]]:
        known = () if context.system and self._about_system else self.known
        return [(read_instance(self.experiment.fields, raw), "a known instance") for raw in known]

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
