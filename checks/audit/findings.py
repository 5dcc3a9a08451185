"""From what the checks have found so far to the verdicts on each claim."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..evidence.dependencies import ProofNode, ProofState, proof_state
from ..evidence.verdict import Judgement, judge
from ..formal.prove import FormalProofs
from ..methods.plan import Check, Context
from .claim import Claim
from .formal import coq_result
from .schedule import CheckResult

_PENDING = "Its checks have not finished."


@dataclass(frozen=True)
class Finding:
    """The verdicts on a claim as printed, on its repair, and on its other readings."""

    claim: Claim
    printed: Judgement
    repair: Judgement | None
    readings: tuple[Judgement, ...]
    proof: ProofState

    @property
    def judgements(self) -> list[Judgement]:
        """Those of the printed claim, its repair and its other readings, in that order."""
        return [self.printed, *([self.repair] if self.repair else []), *self.readings]


@dataclass(frozen=True)
class Audit:
    """The findings by claim id, in the paper's order, and the report's data on T_w.

    It is `partial` while checks are still running.
    """

    context: Context
    findings: dict[str, Finding]
    seconds: float
    warmup_budgets: list[dict[str, Any]]
    proofs: FormalProofs = field(default_factory=FormalProofs)
    partial: bool = False

    @property
    def crashed(self) -> list[str]:
        """The claims with a check that ended in an error."""
        findings = self.findings.items()
        return [id for id, f in findings if any(j.errors for j in f.judgements)]


def checks_of(claim: Claim) -> list[tuple[Check, bool]]:
    """Those of the claim, its repair and its readings, each with whether it is the repair's."""
    return [
        *((check, False) for check in claim.checks),
        *((check, True) for check in (claim.repair.checks if claim.repair else ())),
        *((check, False) for reading in claim.readings for check in reading.checks),
    ]


def judge_claims(
    claims: Sequence[Claim], results: Iterable[CheckResult], proofs: FormalProofs
) -> dict[str, Finding]:
    """The results are in the order of the claims, and then of `checks_of`."""
    outcomes = iter(results)

    def judged(checks: Sequence[Check], *from_coq: CheckResult) -> Judgement:
        named = [(check.name, next(outcomes)) for check in checks]
        return _judged([*(("Coq", result) for result in from_coq), *named])

    verdicts = [
        (
            judged(claim.checks, coq_result(proofs, claim.id, False)),
            judged(claim.repair.checks, coq_result(proofs, claim.id, True))
            if claim.repair
            else None,
            tuple(judged(reading.checks) for reading in claim.readings),
        )
        for claim in claims
    ]
    steps = {
        claim.id: ProofNode(
            claim.depends_on, printed.verdict, _mends(claim, repair), printed.pending
        )
        for claim, (printed, repair, _) in zip(claims, verdicts, strict=True)
    }
    return {
        claim.id: Finding(claim, *found, proof_state(claim.id, steps))
        for claim, found in zip(claims, verdicts, strict=True)
    }


def _judged(results: Sequence[tuple[str, CheckResult]]) -> Judgement:
    """Until all its checks have finished, only a proof or a counterexample settles a statement."""
    errors = dict.fromkeys(f"{name}: {error}" for name, found in results for error in found.errors)
    judgement = judge([e for _, found in results for e in found.evidence], list(errors))
    finished = all(found.finished for _, found in results)
    if finished or judgement.verdict not in ("supported", "undecided"):
        return judgement
    return Judgement("undecided", _PENDING, judgement.evidence, pending=True)


def _mends(claim: Claim, repair: Judgement | None) -> bool | None:
    if not (claim.repair and claim.repair.suffices and repair):
        return False
    return None if repair.pending else repair.verdict in ("proved", "supported")
