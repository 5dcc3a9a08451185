"""Testing an inequality where floats cannot go: each random instance is decided in balls."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ...reference.control.system import System
from ..evidence.certificate import ball_certificate
from ..evidence.decide import EnclosedSides, decide
from ..evidence.instances import Instance, read_instance, write_instance
from ..evidence.record import ComparedSides, Evidence, Method, ratio
from ..evidence.statements import Inequality
from ..simulation.seeds import stream
from .climb import UNDEFINED, strict_floats
from .plan import Context, Plan, Task

Draw: TypeAlias = Callable[[System, np.random.Generator], Mapping[str, Any] | None]
"""A random instance around a system, which it may ignore; None if that system does not suit."""

_DRAWS_PER_TASK = 50


@dataclass(frozen=True)
class Extremes:
    """Draws on the profile's extreme systems, and `least` of them where a closed form is cheap."""

    inequality: Inequality
    draw: Draw
    least: int = 0

    @property
    def name(self) -> str:
        return f"{self.inequality.name} (extreme scales)"

    def plan(self, context: Context) -> Plan:
        count = context.profile.extremes + (0 if context.system else self.least)
        indices = range(count)
        batches = yield [
            Task(f"{self.name} {i}", self._batch, (context, indices[i : i + _DRAWS_PER_TASK]), True)
            for i in indices[::_DRAWS_PER_TASK]
        ]
        found = [pair for batch in batches for pair in batch or ()]
        tried = f"Of {count} instances " + (
            "on this system" if context.system else "at extreme scales"
        )
        if not found:
            summary = f"{tried}, balls could show the hypotheses on none."
            return [Evidence(self.name, "search", "screening", summary, "none", sample_size=0)]
        violations = [pair for pair in found if pair[1].violated]
        instance, worst = (
            min(violations, key=lambda pair: len(str(write_instance(pair[0]))))
            if violations
            else max(found, key=lambda pair: ratio(pair[1].left, pair[1].right))
        )
        lead = f"{tried}, {len(found)} meet the hypotheses. " + (
            f"It fails on {len(violations)}. On the shortest," if violations else "On the worst,"
        )
        points = [(decision.left, decision.right) for _, decision in found]
        return [
            ball_evidence(
                self.name, self.inequality, "search", lead, instance, worst, points, context.seed
            )
        ]

    def _batch(self, context: Context, indices: range) -> list[tuple[Instance, EnclosedSides]]:
        found: list[tuple[Instance, EnclosedSides]] = []
        for index in indices:
            try:
                with strict_floats():
                    raw = self.draw(context.extreme(index), stream(context.seed, self.name, index))
                if not raw:
                    continue
                instance = read_instance(self.inequality.fields, raw)
                decision = decide(self.inequality, instance)
            except UNDEFINED:
                continue
            if not decision.relaxed:
                found.append((instance, decision))
        return found


def ball_evidence(
    check: str,
    inequality: Inequality,
    method: Method,
    lead: str,
    instance: Instance,
    decision: EnclosedSides,
    points: list[Any],
    seed: int | None = None,
) -> Evidence:
    """What balls decided on one instance, chosen from those whose sides are `points`."""
    return Evidence(
        check,
        method,
        "violates" if decision.violated else "supports",
        f"{lead} {decision.describe(inequality)}.",
        f"{decision.bits}-bit balls",
        relaxed=decision.relaxed,
        seed=seed,
        sample_size=len(points),
        tightness=ratio(decision.left, decision.right),
        instance=write_instance(instance),
        comparison=ComparedSides(inequality.left, inequality.right, tuple(points)),
        certificate=ball_certificate(inequality.name, instance) if decision.refutes else None,
    )
