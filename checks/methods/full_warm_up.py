"""Testing a probability with every hypothesis met, which only the asymptotic engine can reach."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ...bounds.guarantee import Guarantee
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.digits import short
from ..evidence.decide import worst_pair
from ..evidence.record import ComparedSides, Evidence, ratio, to_decimal
from ..evidence.statistics import FailureCount
from ..inputs.systems.files import load_example, system_to_json
from ..simulation.asymptotic.regime import HORIZON, applicable_guarantee, whole_runs
from ..simulation.simulators.asymptotic import working_numbers
from .plan import Context, Plan, Task
from .rate import effort, run_seeds

# The fewest that can support δ = 0.05, or count against 4δ, in a quick, standard and deep audit.
_WARM_UPS = (90, 90, 450)
_WHOLE_RUNS = (1, 9, 30)
_WARM_UPS_PER_TASK = 45


@dataclass(frozen=True)
class FullWarmUp:
    """A statement that may fail with probability `deltas` · δ, on sharp-sensor or a given system.

    `runs` is `first_estimates` or `whole_runs`, and checks with the same one share their tasks.
    `sides` gives pairs (left, right) on one run, which fails if any left is larger.
    `figures` gives data for the report from all the runs. Where `telling` is false, a false
    statement would pass too, so passing is inconclusive.
    """

    statement: str
    runs: Callable[[Guarantee, list[int]], Sequence[Any]]
    sides: Callable[[Guarantee, Any], Iterable[tuple[Scalar, Scalar]]]
    deltas: int
    left: str
    right: str
    remark: str = ""
    figures: Callable[[Guarantee, list[Any]], dict[str, Any]] | None = None
    telling: Callable[[Guarantee], bool] | None = None

    @property
    def name(self) -> str:
        return f"{self.statement} (the paper's H and T_w)"

    def plan(self, context: Context) -> Plan:
        system, runs = context.system or load_example("sharp-sensor"), self.runs
        (guarantee,) = yield [Task("full warm-up guarantee", applicable_guarantee, (system,))]
        if guarantee is None:
            summary = (
                "No run was made with the paper's own H and T_w. That needs n = m = p = 1, and a "
                f"warm-up that fits in T = {short(HORIZON)} with a modest H."
            )
            return [Evidence(self.name, "asymptotic", "screening", summary, "none", sample_size=0)]
        counts, size = (_WHOLE_RUNS, 1) if runs is whole_runs else (_WARM_UPS, _WARM_UPS_PER_TASK)
        seeds = run_seeds(context, counts[effort(context)])
        batches = yield [
            Task(f"full warm-up {runs.__name__} {i}", runs, (guarantee, seeds[i : i + size]))
            for i in range(0, len(seeds), size)
        ]
        return [self._evidence(context, guarantee, [run for batch in batches for run in batch])]

    def _evidence(self, context: Context, g: Guarantee, runs: list[Any]) -> Evidence:
        sides = [self._worst(g, run) for run in runs]
        delta = self.deltas * float(g.constants.delta)
        count = FailureCount(sum(not a <= b for a, b in sides), len(sides), delta)
        worst = max(((to_decimal(a), to_decimal(b)) for a, b in sides), key=lambda x: ratio(*x))
        tightness: Decimal = ratio(*worst)
        summary = (
            f"With the paper's H = {g.H} and T_w = {short(g.T_w)}, for T = {short(g.T)}, "
            f"{count.describe()}. At worst, observed over allowed was {short(tightness, 3)}. "
            f"{self.remark}"
        )
        system = system_to_json(g.system)
        says_nothing = count.outcome == "supports" and self.telling and not self.telling(g)
        return Evidence(
            self.name,
            "asymptotic",
            "inconclusive" if says_nothing else count.outcome,
            summary.strip(),
            working_numbers(HORIZON).name,
            seed=context.seed,
            sample_size=count.runs,
            systems=1,
            tightness=tightness,
            instance={k: v for k, v in system.items() if k not in ("schema", "name")},
            comparison=ComparedSides(self.left, self.right, (worst,)),
            data=self.figures(g, runs) if self.figures else None,
        )

    def _worst(self, g: Guarantee, run: Any) -> tuple[float, float]:
        """A run that does not stabilise the plant fails."""
        if not getattr(run, "stable", True):
            return math.inf, float(g.T)
        left, right = worst_pair(self.sides(g, run))
        return float(left), float(right)
