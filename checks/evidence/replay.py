"""Deciding the runs of an experiment: in floats where rounding cannot matter, else in balls."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np

from ...reference.errors import InputError, NoSolutionError, PrecisionError
from ...reference.numbers.arithmetic import Arithmetic, Scalar
from ...reference.numbers.balls import ball_precision
from ...reference.numbers.float64 import FLOAT64
from ..simulation.engines.literal import LITERAL, Engine
from ..simulation.seeds import stream
from .decide import exceeds, shown
from .instances import Instance
from .record import to_decimal
from .scales import ordinary
from .statements import Event, Probability, unmet
from .statistics import FailureCount

FLOATS = 53
BALLS = (128, 512, 2048, 8192)
"""Precisions in bits. Stepping widens balls, so a long run needs more than an inequality does."""

_MARGIN = 1e-4
"""Float sides that are closer than this share are decided again in balls."""


@dataclass(frozen=True)
class RunResult:
    """One event on one run. `failed` is None if no precision could tell."""

    left: Decimal
    right: Decimal
    failed: bool | None
    bits: int


class RunEvaluator:
    """Some statements about one experiment, on one instance.

    Each run gets the least precision that tells. Its noise depends on the seed, the label and its
    number alone.
    """

    def __init__(
        self,
        statements: Sequence[Probability],
        instance: Instance,
        engine: Engine,
        precisions: Sequence[int],
    ) -> None:
        self._statements, self._instance = statements, instance
        self._experiment, self._names = statements[0].experiment, [s.name for s in statements]
        self._engine, self._precisions = engine, list(precisions)
        self._prepared: dict[int, tuple[Any, dict[str, Event]]] = {}

    def events(self) -> dict[str, Event]:
        """At the least precision that can set them up."""
        while True:
            try:
                return self._prepare(self._precisions[0])[1]
            except PrecisionError:
                if len(self._precisions) == 1:
                    raise
                del self._precisions[0]

    def run(self, seed: int, label: str, number: int) -> dict[str, RunResult]:
        results: dict[str, RunResult] = {}
        for bits in self._precisions:
            pending = [name for name in self._names if name not in results]
            if not pending:
                break
            try:
                setup, events = self._prepare(bits)
                with _working(bits):
                    data = self._experiment.simulate(
                        setup, self._engine, stream(seed, label, number)
                    )
            except PrecisionError:
                continue
            for name in pending:
                try:
                    with _working(bits):
                        results[name] = _result(*events[name].measure(data), bits)
                except PrecisionError:
                    continue
        unknown = RunResult(Decimal(0), Decimal(0), None, self._precisions[-1])
        return {name: results.get(name, unknown) for name in self._names}

    def _prepare(self, bits: int) -> tuple[Any, dict[str, Event]]:
        if bits not in self._prepared:
            unmet = dict.fromkeys(self._experiment.unmet, False)
            with _working(bits) as numbers:
                setup = self._experiment.prepare(self._instance, numbers)
                events = {s.name: s.event(setup) for s in self._statements}
            events = {
                k: replace(e, hypotheses={**e.hypotheses, **unmet}) for k, e in events.items()
            }
            self._prepared[bits] = setup, events
        return self._prepared[bits]


@contextmanager
def _working(bits: int) -> Iterator[Arithmetic]:
    """At this precision. Floats that overflow or stop being numbers raise `PrecisionError`."""
    try:
        with (
            np.errstate(over="raise", invalid="raise", divide="raise"),
            ball_precision(bits) as balls,
        ):
            yield FLOAT64 if bits == FLOATS else balls
    except (InputError, NoSolutionError, PrecisionError):
        raise
    except (ArithmeticError, ValueError) as error:
        if bits != FLOATS:
            raise
        raise PrecisionError(f"float64 fails here: {error}") from None


def _result(left: Scalar, right: Scalar, bits: int) -> RunResult:
    if bits != FLOATS:
        if (failed := exceeds(left, right)) is None:
            raise PrecisionError("the balls overlap")
        return RunResult(*shown(left, right), failed, bits)
    first, second = float(left), float(right)
    if not math.isfinite(first) or math.isnan(second) or abs(first - second) < _MARGIN * abs(first):
        raise PrecisionError("rounding could decide this run")
    return RunResult(to_decimal(first), to_decimal(second), first > second, bits)


class Replay:
    """What a statistical certificate rests on: one event, on the literal engine.

    The hypotheses are decided in balls, and a run counts as a failure only if it fails in balls.
    On an ordinary instance, floats pick the runs that are worth enclosing.
    """

    def __init__(self, statement: Probability, instance: Instance) -> None:
        self._name = name = statement.name
        for first in (0, 1):  # Narrower balls may yet show a hypothesis.
            self._balls = RunEvaluator([statement], instance, LITERAL, BALLS[first:])
            event = self._balls.events()[name]
            self.unmet = unmet(event.hypotheses)
            if not self.unmet:
                break
        self._delta = float(event.delta)
        self._floats = RunEvaluator([statement], instance, LITERAL, [FLOATS])
        self._ordinary = ordinary(instance)

    def count(self, seed: int, label: str, runs: int) -> FailureCount:
        """The certain failures among these runs. It stops as soon as they are significant."""
        count = FailureCount(0, runs, self._delta)
        for number in range(runs):
            if self._ordinary and self._floats.run(seed, label, number)[self._name].failed is False:
                continue
            failed = self._balls.run(seed, label, number)[self._name].failed
            if failed is None:
                raise PrecisionError(f"{BALLS[-1]}-bit balls cannot tell if run {number} fails")
            count = replace(count, failures=count.failures + failed)
            if count.outcome == "violates":
                break
        return count
