"""Hypothesis looks for an input on which a candidate disagrees, and makes it small."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ....reference.errors import InputError, NoSolutionError, PrecisionError
from ....reference.limits import MAX_EXAMPLES, check_count
from ..candidates.protocol import Candidate, json_line
from ..ops.catalogue import OPS, op_named
from ..suite.inputs import BUILDERS, Shape
from ..values.draw import InputDraw, as_json
from .outcome import CaseOutcome, OracleResult
from .own_input import judged_input, with_input
from .precision import Precision, precision_named

_LARGEST_DIMENSION = 3


class _Stop(BaseException):
    """Ends a search early. Hypothesis would take an `Exception` for one more failure."""


def fuzz_candidate(
    candidate: Candidate,
    *,
    ops: Sequence[str] = (),
    examples: int = 50,
    precision: str | int = "float64",
    seed: int = 0,
    shrink_seconds: float = 60,
    progress: Callable[[str], None] | None = None,
    tolerance: float | None = None,
    strict: bool = False,
) -> OracleResult:
    """Try `examples` fresh inputs on each op in stage order; then close the candidate.

    The first disagreement is shrunk, for at most `shrink_seconds`, and ends the search. Its
    `reproduce` command holds or names the smallest input found.
    """
    declared = precision_named(precision, tolerance)
    names = [op_named(name).name for name in ops]
    check_count("the number of examples", examples, MAX_EXAMPLES)
    if not shrink_seconds >= 0:
        raise InputError(f"the time for shrinking must be at least 0, not {shrink_seconds}")
    outcomes: list[CaseOutcome] = []
    with candidate:
        for op in (op for op in OPS if op in (names or OPS)):
            search = _Fuzzer(candidate, op, declared, shrink_seconds, progress)
            outcomes += search.run(examples, seed)
            if search.smallest:
                break
    return OracleResult(declared.name, tuple(outcomes), tuple(ops), strict, tolerance)


class _Fuzzer:
    def __init__(
        self,
        candidate: Candidate,
        op: str,
        precision: Precision,
        shrink_seconds: float,
        progress: Callable[[str], None] | None,
    ) -> None:
        self._candidate, self._op, self._precision = candidate, op, precision
        self._shrink_seconds, self._progress = shrink_seconds, progress or (lambda _: None)
        self._deadline = float("inf")
        self._outcomes: list[CaseOutcome] = []
        self.smallest: tuple[CaseOutcome, Any] | None = None

    def run(self, examples: int, seed: int) -> list[CaseOutcome]:
        try:
            import hypothesis
            from hypothesis import strategies
        except ImportError:
            raise InputError("this mode needs Hypothesis: pip install hypothesis") from None

        @hypothesis.seed(seed)
        @hypothesis.settings(
            max_examples=examples,
            database=None,
            deadline=None,
            report_multiple_bugs=False,
            phases=(hypothesis.Phase.generate, hypothesis.Phase.shrink),
            suppress_health_check=list(hypothesis.HealthCheck),
            verbosity=hypothesis.Verbosity.quiet,
        )
        @hypothesis.given(strategies.data())
        def agrees(data: Any) -> None:
            draw = InputDraw(lambda low, high: data.draw(strategies.integers(low, high)))
            shape = Shape(*(draw.integer(1, _LARGEST_DIMENSION) for _ in range(3)))
            outcome = self._try(as_json(BUILDERS[self._op](draw, shape)))
            hypothesis.assume(outcome is not None)
            if outcome and outcome.status == "failed":
                raise AssertionError

        with suppress(_Stop, AssertionError, hypothesis.errors.Flaky):
            agrees()
        return [*self._outcomes, *([self._named(*self.smallest)] if self.smallest else [])]

    def _named(self, outcome: CaseOutcome, sent: Any) -> CaseOutcome:
        return with_input(outcome, self._candidate, self._precision, sent)

    def _try(self, document: Any) -> CaseOutcome | None:
        if time.monotonic() > self._deadline:
            raise _Stop
        doing = "Shrinking a disagreement in" if self.smallest else "Searching"
        self._progress(f"{doing} {self._op}")
        try:
            outcome, sent = judged_input(self._candidate, self._op, document, self._precision)
        except (NoSolutionError, PrecisionError):
            return None  # Whether such an input has an answer is beyond a rounded program.
        outcome = replace(outcome, case=f"{self._op}/drawn-{len(self._outcomes) + 1}")
        if outcome.status == "failed":
            self._deadline = min(self._deadline, time.monotonic() + self._shrink_seconds)
            if not self.smallest or len(json_line(sent)) <= len(json_line(self.smallest[1])):
                self.smallest = outcome, sent
        elif not self.smallest:
            first = all(earlier.status != outcome.status for earlier in self._outcomes)
            self._outcomes.append(self._named(outcome, sent) if first else outcome)
            if outcome.status == "unsupported" and len(self._outcomes) == 1:
                raise _Stop
        return outcome
