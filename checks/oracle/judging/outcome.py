"""What became of one case, and of a whole check."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from ..ops.catalogue import OPS

CaseStatus: TypeAlias = Literal[
    "passed", "imprecise", "failed", "unjudged", "unsupported", "not run"
]
STATUSES: tuple[CaseStatus, ...] = get_args(CaseStatus)


@dataclass(frozen=True)
class WrongEntry:
    """A wrong quantity, and its worst entry. `order` is its time, then its place."""

    quantity: str
    equation: str
    entry: str
    expected: str
    found: str
    order: tuple[float, int]
    message: str = ""
    digits: float = 0


@dataclass(frozen=True)
class CaseOutcome:
    """`digits` is the least norm-wise number of correct digits among what was judged.

    "imprecise" means off by more than the tolerance, but by what a weaker method would explain.
    "unjudged" means too ill-conditioned for the declared precision, with nothing else wrong.
    `reproduce` is a shell command that runs a failed or imprecise case again. `mismatch` is the
    first wrong quantity, and `also_wrong` has the rest.
    """

    case: str
    op: str
    status: CaseStatus
    message: str = ""
    digits: float | None = None
    mismatch: WrongEntry | None = None
    reproduce: str = ""
    also_wrong: tuple[WrongEntry, ...] = ()

    @property
    def equation(self) -> str:
        """The place in the paper of the first wrong quantity, or else of the op."""
        return self.mismatch.equation if self.mismatch else OPS[self.op].equation


@dataclass(frozen=True)
class OracleResult:
    """The outcomes in stage order. `required` names the ops that were asked for by name.

    A `strict` check does not pass with a case that is unsupported or imprecise.
    """

    precision: str
    outcomes: tuple[CaseOutcome, ...]
    required: tuple[str, ...] = ()
    strict: bool = False
    tolerance: float | None = None

    @property
    def judged(self) -> list[CaseOutcome]:
        """The cases that passed, were imprecise or failed."""
        return [o for o in self.outcomes if o.status in ("passed", "imprecise", "failed")]

    @property
    def failures(self) -> list[CaseOutcome]:
        """The cases that failed."""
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
        judged = self.judged
        if self.failures:
            return ""
        if missing := [op for op in self.required if all(o.op != op for o in judged)]:
            return f"No case of {', '.join(missing)} was judged in full."
        if not judged:
            partly = any(outcome.digits is not None for outcome in self.outcomes)
            return "No case was judged in full." if partly else "No case was judged."
        if len(judged) < len(self.outcomes) and all(o.digits is None for o in judged):
            return "Only refusals were judged; no result was compared in full."
        counts = self.counts()
        lacking = [s for s in ("imprecise", "unsupported", "not run") if counts[s]]
        return f"A strict check allows no case that is {' or '.join(lacking)}." * bool(
            self.strict and lacking
        )

    @property
    def passed(self) -> bool:
        """Whether no case failed and the check has no `shortfall`."""
        return not self.failures and not self.shortfall

    def counts(self, op: str | None = None) -> Counter[str]:
        """The number of cases with each status, for one op or for all."""
        return Counter(outcome.status for outcome in self.outcomes if op in (None, outcome.op))

    def digits(self, op: str) -> list[float]:
        """The correct digits of each case of `op` that has some, least first."""
        return sorted(o.digits for o in self.outcomes if o.op == op and o.digits is not None)
