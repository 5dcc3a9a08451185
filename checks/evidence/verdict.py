"""The rule that turns evidence into a verdict."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from .record import Evidence

Verdict: TypeAlias = Literal["proved", "supported", "refuted", "undecided"]


@dataclass(frozen=True)
class Judgement:
    """A verdict and its grounds. The verdict is None if a check crashed; `reason` says how.

    `relaxed` says that the verdict rests on evidence whose hypotheses were not all met, and
    `loose` that some check passed only with a great deal of room.
    """

    verdict: Verdict | None
    reason: str
    evidence: tuple[Evidence, ...]
    relaxed: bool = False
    loose: bool = False


def judge(evidence: Sequence[Evidence], errors: Sequence[str] = ()) -> Judgement:
    """The verdict on one statement, from all that its checks found."""
    found = tuple(evidence)
    if errors:
        return Judgement(None, "A check crashed: " + "; ".join(errors), found)

    def those(outcome: str) -> list[Evidence]:
        return sorted((e for e in found if e.outcome == outcome), key=lambda e: bool(e.relaxed))

    violations, proofs, support = those("violates"), those("proves"), those("supports")
    if violations and not violations[0].relaxed:
        if proofs:
            return Judgement(None, "A proof and a counterexample contradict each other.", found)
        return Judgement("refuted", violations[0].summary, found)
    if proofs and not proofs[0].relaxed:
        return Judgement("proved", " ".join(e.summary for e in proofs), found)
    if violations:
        unmet = "; ".join(violations[0].relaxed)
        reason = f"It fails where its hypotheses are relaxed ({unmet}). {violations[0].summary}"
        return Judgement("undecided", reason, found, relaxed=True)
    for open_question in those("inconclusive"):
        return Judgement("undecided", open_question.summary, found, bool(open_question.relaxed))
    if not support:
        return Judgement("undecided", "No check reached a conclusion.", found)
    met = {e.check for e in support if not e.relaxed}
    passed = {e.check for e in support}
    return Judgement(
        "supported",
        max(support, key=lambda e: e.tightness or 0).summary,
        found,
        relaxed=met != passed,
        loose=any(all(e.loose for e in support if e.check == check) for check in passed),
    )
