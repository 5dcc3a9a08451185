"""Testing an inequality: known instances, random ones, and a climb from the worst of those."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np

from ...reference.errors import PrecisionError
from ...reference.numbers.float64 import FLOAT64
from ...reference.numbers.multiprecision import multiprecision
from ..evidence.decide import EnclosedSides, decide
from ..evidence.instances import (
    SYSTEM_FIELDS,
    Instance,
    read_instance,
    system_fields,
    write_instance,
)
from ..evidence.record import Evidence, ratio, to_decimal
from ..evidence.scales import enough_digits, ordinary
from ..evidence.statements import Inequality, Measurement, unmet
from ..simulation.seeds import stream
from .batches import POINTS_PER_BATCH, Sides, batches, thinned
from .climb import UNDEFINED, climb, guarded, in_floats, shrink, strict_floats
from .extremes import Draw, Extremes, ball_evidence
from .plan import CRASHED, Context, Plan, Task

_LEAST_DRAWS = 24
_SLOW_SHARE = 0.1
_CLEAR = Decimal("1.001")


@dataclass(frozen=True)
class RandomDraws:
    """Of one batch: how many instances are `usable`, and the (priority, index) of the best.

    If there is none, `reasons` says why of each.
    """

    usable: int
    points: tuple[Sides, ...]
    starts: tuple[tuple[tuple[int, Decimal], int], ...]
    reasons: tuple[str, ...]


@dataclass(frozen=True)
class Search:
    """Maximises left over right. Only what balls then confirm counts as a violation.

    `known` instances are inputs, judged again on every run. The search is in float64 unless
    `digits` is given, and `effort` scales the profile's number of draws and steps. If it finds no
    counterexample, it goes on to `Extremes`.
    """

    inequality: Inequality
    draw: Draw | None = None
    known: Sequence[Mapping[str, Any]] = ()
    digits: int | None = None
    effort: float = 1

    @property
    def name(self) -> str:
        return self.inequality.name

    def plan(self, context: Context) -> Plan:
        """A user's system with scales far apart is searched with more digits, and fewer steps."""
        if context.system and self._frozen(context):
            given = system_fields(context.system)
            if not ordinary(given):
                digits = max(self.digits or 0, enough_digits(given))
                return replace(self, digits=digits, effort=self.effort * _SLOW_SHARE)._plan(context)
        return self._plan(context) if context.system else self._with_extremes(context)

    def _with_extremes(self, context: Context) -> Plan:
        evidence = yield from self._plan(context)
        if self.draw and context.profile.extremes and not any(e.certificate for e in evidence):
            evidence += yield from Extremes(self.inequality, self.draw).plan(context)
        return evidence

    def first_look(self, context: Context) -> Plan:
        """The known instances alone."""
        return list(filter(None, (yield self._known_tasks(context))))

    def _known_tasks(self, context: Context) -> list[Task]:
        fields, known = self.inequality.fields, () if self._frozen(context) else self.known
        instances = (read_instance(fields, raw) for raw in known)
        return [self._task(f"known {i}", self._known, x) for i, x in enumerate(instances)]

    def _plan(self, context: Context) -> Plan:
        known = self._known_tasks(context)
        count = max(_LEAST_DRAWS, round(context.profile.systems * self.effort))
        groups = batches(count if self.draw else 0, context.profile.systems, _LEAST_DRAWS)
        results = yield known + [
            self._task(f"draws {indices.start}", self._draws, context, indices)
            for indices in groups
        ]
        evidence: list[Evidence] = list(filter(None, results[: len(known)]))
        drawn = [batch or RandomDraws(0, (), (), (CRASHED,)) for batch in results[len(known) :]]
        starts = sorted(start for batch in drawn for start in batch.starts)
        if not starts:
            reasons = [reason for batch in drawn for reason in batch.reasons]
            return evidence or [self._nothing(context, reasons)]

        climbs = yield [
            self._task(f"climb {i}", self._climb, context, i, index)
            for i, (_, index) in enumerate(starts[: context.profile.starts])
        ]
        return [*evidence, self._found(context, drawn, climbs)]

    def _task(self, key: str, function: Callable[..., Any], *arguments: Any) -> Task:
        return Task(f"{self.name} {key}", function, arguments, optional=True)

    def _frozen(self, context: Context) -> tuple[str, ...]:
        """The fields that a user's system fixes."""
        about_system = SYSTEM_FIELDS.keys() <= self.inequality.fields.keys()
        return tuple(SYSTEM_FIELDS) if context.system and about_system else ()

    def _measure(self, instance: Instance) -> Measurement:
        numbers = multiprecision(self.digits) if self.digits else FLOAT64
        return self.inequality.measure(instance, numbers)

    def _score(self, instance: Instance) -> float:
        found = self._measure(instance)
        if unmet(found.hypotheses):
            return -math.inf
        if self.digits or not (found.left > 0 and 0 < found.right < math.inf):
            return float(max(ratio(*_sides(found)), Decimal("1e-9999")).log10())
        return math.log10(found.left) - math.log10(found.right)

    def _draws(self, context: Context, indices: range) -> RandomDraws:
        tried = {index: self._drawn(context, index) for index in indices}
        usable = {index: each for index, each in tried.items() if not isinstance(each, str)}
        starts = sorted((_priority(*each), index) for index, each in usable.items())
        return RandomDraws(
            len(usable),
            thinned([sides for _, sides in usable.values()], POINTS_PER_BATCH),
            tuple(starts[: context.profile.starts]),
            () if usable else tuple(each for each in tried.values() if isinstance(each, str)),
        )

    def _drawn(self, context: Context, index: int) -> tuple[Instance, Sides] | str:
        """A random instance with its two sides, or the reason why it cannot be used."""
        assert self.draw
        rng = stream(context.seed, self.name, "draw", index)
        try:
            with strict_floats():
                raw = self.draw(context.member(index), rng)
                if raw is None:
                    return (
                        "the system is too large for this search, or no instance near it qualifies"
                    )
                given = context.system
                if any(
                    np.shape(raw[k]) != np.shape(getattr(given, k)) for k in self._frozen(context)
                ):
                    return "the statement is about plants of other dimensions"
                found = self._measure(in_floats(self.inequality.fields, raw))
        except UNDEFINED as error:
            return str(error)
        if failing := unmet(found.hypotheses):
            return f"not met: {', '.join(failing)}"
        sides = _sides(found)
        return "a side is not a number" if any(side.is_nan() for side in sides) else (raw, sides)

    def _climb(
        self, context: Context, number: int, index: int
    ) -> tuple[Instance, EnclosedSides] | None:
        """Where one climb ends, decided in balls; its start, if rounding error led it astray."""
        drawn = self._drawn(context, index)
        if isinstance(drawn, str):  # A cluster's processors may round differently.
            return None
        start = drawn[0]
        fields, frozen, score = self.inequality.fields, self._frozen(context), guarded(self._score)
        rng = stream(context.seed, self.name, "climb", number)
        top, _ = climb(fields, start, score, rng, self._steps(context), frozen)
        for instance in (top, start):
            try:
                exact = shrink(fields, instance, score, frozen) | {k: start[k] for k in frozen}
                decision = decide(self.inequality, exact)
            except UNDEFINED:
                continue
            if not decision.relaxed:
                return exact, decision
        return None

    def _steps(self, context: Context) -> int:
        return round(context.profile.steps * self.effort)

    def _known(self, instance: Instance) -> Evidence:
        try:
            decision = decide(self.inequality, instance)
        except PrecisionError as error:
            summary = f"A known instance could not be decided: {error}."
            return Evidence(self.name, "ball", "inconclusive", summary, "ball arithmetic")
        point = (decision.left, decision.right)
        return ball_evidence(
            self.name, self.inequality, "ball", "On a known instance,", instance, decision, [point]
        )

    def _found(
        self,
        context: Context,
        drawn: list[RandomDraws],
        climbs: list[tuple[Instance, EnclosedSides] | None],
    ) -> Evidence:
        decided = [pair for pair in climbs if pair]
        if not decided:
            summary = "Ball arithmetic could decide none of the worst instances found."
            return Evidence(self.name, "search", "inconclusive", summary, "ball arithmetic")
        violations = [pair for pair in decided if pair[1].refutes]
        if violations:
            instance, decision = min(violations, key=lambda pair: _obscurity(*pair))
        else:
            instance, decision = max(decided, key=lambda x: ratio(x[1].left, x[1].right))
        usable = sum(batch.usable for batch in drawn)
        lead = (
            f"Of {usable} random instances that meet the hypotheses, "
            f"{len(climbs)} were pushed further by search. At the "
            f"{'shortest counterexample' if violations else 'worst point'} found,"
        )
        points = [point for batch in drawn for point in batch.points]
        points += [(end.left, end.right) for _, end in decided]
        evidence = ball_evidence(
            self.name, self.inequality, "search", lead, instance, decision, points, context.seed
        )
        return replace(evidence, sample_size=usable + len(decided))

    def _nothing(self, context: Context, reasons: list[str]) -> Evidence:
        if not self.draw:
            summary = f"The only instances of {self.name} are on other systems."
            return Evidence(self.name, "search", "screening", summary, "none", sample_size=0)
        where = "this system" if self._frozen(context) else "the random draws"
        reason = Counter(reasons).most_common(1)[0][0]
        summary = f"No instance from {where} can test {self.name} ({reason})."
        return Evidence(self.name, "search", "inconclusive", summary, "float64", sample_size=0)


def _sides(found: Measurement) -> Sides:
    return to_decimal(found.left), to_decimal(found.right)


def _priority(instance: Instance, sides: Sides) -> tuple[int, Decimal]:
    """The smallest violations first, and then the instances that come closest to one."""
    tightness = ratio(*sides)
    if tightness > _CLEAR:
        return 0, Decimal(sum(np.size(value) for value in instance.values()))
    return 1, -tightness


def _obscurity(instance: Instance, decision: EnclosedSides) -> tuple[bool, int]:
    """A clear violation goes before a marginal one, and then a short one before a long one."""
    marginal = ratio(decision.left, decision.right) <= _CLEAR
    return marginal, len(str(write_instance(instance)))
