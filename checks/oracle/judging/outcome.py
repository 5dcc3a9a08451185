"""What became of one case, and of a whole check."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from ..ops.catalogue import OPS

CaseStatus: TypeAlias = Literal["passed", "failed", "unjudged", "unsupported", "not run"]
STATUSES: tuple[CaseStatus, ...] = get_args(CaseStatus)


@dataclass(frozen=True)
class WrongEntry:
    """The first wrong quantity, and its worst entry. `order` is its time, then its place."""

    quantity: str
    equation: str
    entry: str
    expected: str
    found: str
    order: tuple[float, int]


@dataclass(frozen=True)
class CaseOutcome:
    """`digits` is the least norm-wise number of correct digits among what was judged.

    "unjudged" means too ill-conditioned for the declared precision, with nothing else wrong.
    `reproduce` is a shell command that runs a failed case again.
    """

    case: str
    op: str
    status: CaseStatus
    message: str = ""
    digits: float | None = None
    mismatch: WrongEntry | None = None
    reproduce: str = ""

    @property
    def equation(self) -> str:
        return self.mismatch.equation if self.mismatch else OPS[self.op].equation


@dataclass(frozen=True)
class OracleResult:
    """The outcomes in stage order. `required` names the ops that were asked for by name."""

    precision: str
    outcomes: tuple[CaseOutcome, ...]
    required: tuple[str, ...] = ()

    @property
    def failures(self) -> list[CaseOutcome]:
        return [outcome for outcome in self.outcomes if outcome.status == "failed"]

    @property
    def earliest(self) -> CaseOutcome | None:
        """Of the earliest wrong stage's failures, the one that goes wrong soonest."""

        def place(outcome: CaseOutcome) -> tuple[int, bool, tuple[float, int]]:
            wrong = outcome.mismatch
            return list(OPS).index(outcome.op), wrong is None, wrong.order if wrong else (0, 0)

        return min(self.failures, key=place, default=None)

    @property
    def shortfall(self) -> str:
        """Why a check without a failure is still not a pass; empty if there is no such reason."""
        passed = [outcome for outcome in self.outcomes if outcome.status == "passed"]
        if missing := [op for op in self.required if all(o.op != op for o in passed)]:
            return f"No case of {', '.join(missing)} was judged."
        if not passed:
            return "No case was judged."
        only_refusals = len(passed) < len(self.outcomes) and all(o.digits is None for o in passed)
        return "The candidate only refused inputs; no result was compared." * only_refusals

    @property
    def passed(self) -> bool:
        return not self.failures and not self.shortfall

    def counts(self, op: str | None = None) -> Counter[str]:
        return Counter(outcome.status for outcome in self.outcomes if op in (None, outcome.op))

    def digits(self, op: str) -> list[float]:
        """The correct digits of each case of `op` that has some, least first."""
        return sorted(o.digits for o in self.outcomes if o.op == op and o.digits is not None)
