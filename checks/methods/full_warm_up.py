"""Testing a probability with every hypothesis met, which only the asymptotic engine can reach."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from ...bounds.guarantee import Guarantee
from ...bounds.reasons import short as brief
from ...reference.errors import InputError
from ...reference.numbers.digits import decimal_string
from ..asymptotic.regime import EVENTS, HORIZON, RegimeEvent, Sides, applicable_guarantee, whole_run
from ..asymptotic.simulator import working_numbers
from ..evidence.record import Comparison, Evidence, ratio, short, to_decimal
from ..evidence.statistics import FailureCount
from ..systems.files import load_example, system_to_json
from .plan import Check, Context, Plan, Task
from .rate import effort, run_seeds

# The fewest that can support δ = 0.05, or count against 4δ, in a quick, standard and deep audit.
_WARM_UPS = (90, 90, 450)
_WHOLE_RUNS = (1, 9, 30)
_WARM_UPS_PER_TASK = 45


def at_full_warm_up(statement: str) -> Check:
    """The check of one of `EVENTS`, on the example sharp-sensor or on the audit's own system."""
    if statement not in EVENTS:
        raise InputError(f"{statement} is not among {', '.join(EVENTS)}")
    return FullWarmUp(statement, EVENTS[statement])


@dataclass(frozen=True)
class FullWarmUp:
    """Checks whose events share their runs also share their tasks."""

    statement: str
    event: RegimeEvent

    @property
    def name(self) -> str:
        return f"{self.statement} (the paper's H and T_w)"

    def plan(self, context: Context) -> Plan:
        system, runs = context.system or load_example("sharp-sensor"), self.event.runs
        (guarantee,) = yield [Task("full warm-up guarantee", applicable_guarantee, (system,))]
        if guarantee is None:
            summary = (
                "No run was made with the paper's own H and T_w. That needs n = m = p = 1, and a "
                f"warm-up that fits in T = {brief(HORIZON)} with a modest H."
            )
            return [Evidence(self.name, "asymptotic", "screening", summary, "none", sample_size=0)]
        counts, size = (_WHOLE_RUNS, 1) if runs is whole_run else (_WARM_UPS, _WARM_UPS_PER_TASK)
        seeds = run_seeds(context, counts[effort(context)])
        batches = yield [
            Task(f"full warm-up {runs.__name__} {i}", runs, (guarantee, seeds[i : i + size]))
            for i in range(0, len(seeds), size)
        ]
        return [self._evidence(context, guarantee, [run for batch in batches for run in batch])]

    def _evidence(self, context: Context, g: Guarantee, runs: list[Sides]) -> Evidence:
        event, sides = self.event, [run[self.statement] for run in runs]
        delta = event.deltas * float(g.constants.delta)
        count = FailureCount(sum(not a <= b for a, b in sides), len(sides), delta)
        worst = max(((to_decimal(a), to_decimal(b)) for a, b in sides), key=lambda x: ratio(*x))
        tightness: Decimal = ratio(*worst)
        summary = (
            f"With the paper's H = {g.H} and T_w = {brief(g.T_w)}, for T = {brief(g.T)}, "
            f"{count.describe()}. At worst, observed over allowed was {short(tightness)}. "
            f"{event.remark}"
        )
        system = system_to_json(g.system)
        return Evidence(
            self.name,
            "asymptotic",
            count.outcome,
            summary.strip(),
            working_numbers(HORIZON).name,
            seed=context.seed,
            sample_size=count.runs,
            systems=1,
            tightness=tightness,
            instance={k: v for k, v in system.items() if k not in ("schema", "name")},
            comparison=Comparison(event.observed, event.allowed, (worst,)),
            data=_regret_data(g, runs) if self.statement == "thm-4.1" else None,
        )


def _regret_data(g: Guarantee, runs: list[Sides]) -> dict[str, Any]:
    total, adaptive = (np.median([run[k][0] for run in runs]) for k in ("regret", "thm-4.1"))
    reals = {"T": g.T, "T_w": g.T_w, "regret": total, "adaptive_regret": adaptive}
    return {
        "kind": "full warm-up",
        "system": g.system.name,
        "H": g.H,
        "runs": len(runs),
        **{name: decimal_string(value, 6) for name, value in reals.items()},
    }
