"""A few runs on each of many systems, to find those that are worth a retest."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

from ...reference.control.system import System
from ..evidence.instances import read_instance
from ..evidence.record import ComparedSides, Evidence, ratio
from ..evidence.replay import BALLS, FLOATS
from ..evidence.statements import Probability
from .batches import POINTS_PER_BATCH, Sides, thinned
from .climb import UNDEFINED, strict_floats
from .event_sample import EventSample, sample
from .plan import Context

Setting: TypeAlias = Callable[[System], Mapping[str, Any] | None]
"""The ordinary instance for a system; None if it would be too large to simulate."""


@dataclass(frozen=True)
class Screening:
    """One statement on some systems. Two of these add up to that of all their systems.

    `suspects` has (−badness, index, whether a hypothesis is unmet) of the worst systems, and of the
    worst that meets every hypothesis. `broken` has the first systems on which most runs failed.
    """

    tried: int = 0
    screened: int = 0
    met: int = 0
    failing: int = 0
    runs: int = 0
    unresolved: int = 0
    in_balls: int = 0
    relaxed: tuple[str, ...] = ()
    reasons: tuple[str, ...] = ()
    points: tuple[Sides, ...] = ()
    suspects: tuple[tuple[float, int, bool], ...] = ()
    broken: tuple[int, ...] = ()

    def __add__(self, other: Self) -> "Screening":
        return Screening(**{name: x + getattr(other, name) for name, x in vars(self).items()})

    def worst(self, count: int) -> list[int]:
        """So many of the worst systems, and then the worst that meets every hypothesis."""
        return [index for _, index, _ in _worst(self.suspects, count)]

    def evidence(self, check: str, statement: Probability, seed: int, where: str = "") -> Evidence:
        summary = f"Screened {self.screened} of {self.tried} systems{where}."
        if self.screened:
            summary += (
                f" Every hypothesis was met on {self.met}, and some run failed on {self.failing}."
            )
        if self.in_balls:
            summary += (
                f" Runs beyond float64: {self.in_balls}, "
                f"of which balls left {self.unresolved} open."
            )
        elif self.unresolved:
            summary += f" Runs that float64 left open: {self.unresolved}."
        if self.reasons:
            summary += f" Left out: {'; '.join(_distinct(self.reasons))}."
        return Evidence(
            check,
            "sampling",
            "screening",
            summary,
            "float64",
            relaxed=_distinct(self.relaxed),
            seed=seed,
            sample_size=self.runs,
            systems=self.screened,
            tightness=max((ratio(*point) for point in self.points), default=None),
            comparison=ComparedSides(statement.left, statement.right, self.points),
        )


def screen(
    statements: Sequence[Probability],
    setting: Setting,
    context: Context,
    indices: range,
    extreme: bool,
) -> dict[str, Screening]:
    """Statements about one experiment, on the same runs."""
    samples: dict[int, dict[str, EventSample]] = {}
    reasons = []
    for index in indices:
        try:
            found = _on_one(statements, setting, context, index, extreme)
        except Exception as error:
            error.add_note(f"on {'extreme ' * extreme}system {index}")
            raise
        if isinstance(found, str):
            reasons.append(found)
        else:
            samples[index] = found
    left_out, kept = Screening(len(reasons), reasons=_distinct(reasons)), context.profile.retested
    return {
        s.name: left_out + _summary({i: found[s.name] for i, found in samples.items()}, kept)
        for s in statements
    }


def _on_one(
    statements: Sequence[Probability], setting: Setting, context: Context, index: int, extreme: bool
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


def _summary(samples: Mapping[int, EventSample], kept: int) -> Screening:
    counts = [each.count for each in samples.values()]
    return Screening(
        tried=len(samples),
        screened=len(samples),
        met=sum(not each.relaxed for each in samples.values()),
        failing=sum(bool(count.failures) for count in counts),
        runs=sum(count.runs for count in counts),
        unresolved=sum(count.unresolved for count in counts),
        in_balls=sum(each.in_balls for each in samples.values()),
        relaxed=_distinct(name for each in samples.values() for name in each.relaxed),
        points=thinned([each.worst for each in samples.values()], POINTS_PER_BATCH),
        suspects=_worst([(-x.badness, i, bool(x.relaxed)) for i, x in samples.items()], kept),
        broken=tuple(i for i, x in samples.items() if 2 * x.count.failures > x.count.runs)[:kept],
    )


def _worst(
    suspects: Iterable[tuple[float, int, bool]], count: int
) -> tuple[tuple[float, int, bool], ...]:
    ranked = sorted(suspects)
    valid = [suspect for suspect in ranked if not suspect[-1]]
    return tuple(dict.fromkeys(ranked[:count] + valid[:1]))


def _distinct(words: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(words))
