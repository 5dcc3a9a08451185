"""Events on the runs of one instance."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Self

from ..evidence.instances import Instance
from ..evidence.record import ratio
from ..evidence.replay import BALLS, FLOATS, RunEvaluator, RunResult
from ..evidence.scales import fits_float64
from ..evidence.statements import Event, Probability, unmet
from ..evidence.statistics import FailureCount
from ..simulation.engines.fast import FAST

_LEAST_RATIO = Decimal("1e-9999")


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
