"""The rule that turns evidence into a verdict."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from .record import Evidence

Verdict: TypeAlias = Literal["proved", "supported", "refuted", "undecided"]

_WEIGHT = ("proves", "violates", "inconclusive", "supports", "screening")


@dataclass(frozen=True)
class Judgement:
    """A verdict and its grounds.

    `errors` says how checks crashed. Then only a proof or a counterexample gives a verdict, and
    without one it is None.
    `relaxed` says that the verdict rests on evidence whose hypotheses were not all met,
    `approximate` that it rests on the asymptotic engine, and `loose` that some check passed
    only with a great deal of room. In a partial audit, a statement that is `pending` is undecided
    because its checks have not finished.
    """

    verdict: Verdict | None
    reason: str
    evidence: tuple[Evidence, ...]
    relaxed: bool = False
    approximate: bool = False
    loose: bool = False
    errors: tuple[str, ...] = ()
    pending: bool = False


def judge(evidence: Sequence[Evidence], errors: Sequence[str] = ()) -> Judgement:
    """The verdict on one statement, from all that its checks found. The weightiest goes first."""
    found = tuple(sorted(evidence, key=lambda e: (_WEIGHT.index(e.outcome), not e.conclusive)))
    judgement = _by_evidence(found)
    if errors and judgement.verdict not in ("proved", "refuted"):
        return Judgement(None, "A check crashed: " + "; ".join(errors), found, errors=tuple(errors))
    return replace(judgement, errors=(*judgement.errors, *errors))


def _by_evidence(found: tuple[Evidence, ...]) -> Judgement:
    def those(outcome: str) -> list[Evidence]:
        chosen = (e for e in found if e.outcome == outcome)
        return sorted(chosen, key=lambda e: (not e.conclusive, bool(e.relaxed)))

    violations, proofs, support = those("violates"), those("proves"), those("supports")
    if violations and violations[0].conclusive:
        if proofs:
            reason = "A proof and a counterexample contradict each other."
            return Judgement(None, reason, found, errors=(reason,))
        return Judgement("refuted", violations[0].summary, found)
    if proofs and proofs[0].conclusive:
        return Judgement("proved", " ".join(e.summary for e in proofs), found)
    for doubt in violations + those("inconclusive"):
        approximate = doubt.method == "asymptotic"
        return Judgement("undecided", _doubt(doubt), found, bool(doubt.relaxed), approximate)
    if not support:
        reasons = dict.fromkeys(e.summary for e in found)
        return Judgement("undecided", " ".join(["No check reached a conclusion.", *reasons]), found)
    return _supported(support, found)


def _doubt(evidence: Evidence) -> str:
    if evidence.outcome == "inconclusive":
        return evidence.summary
    if evidence.relaxed:
        unmet = "; ".join(evidence.relaxed)
        return f"It fails where its hypotheses are relaxed ({unmet}). {evidence.summary}"
    return f"It fails in the asymptotic engine, which is an approximation. {evidence.summary}"


def _supported(support: list[Evidence], found: tuple[Evidence, ...]) -> Judgement:
    """Each statement of the claim rests on its conclusive evidence, or else on all that it has.

    A check's name is its statement's, followed by its setting in brackets if it has several.
    """
    parts: dict[str, list[Evidence]] = {}
    for evidence in support:
        parts.setdefault(evidence.check.partition(" (")[0], []).append(evidence)
    best = [[e for e in part if e.conclusive] or part for part in parts.values()]
    return Judgement(
        "supported",
        max((e for part in best for e in part), key=lambda e: e.tightness or 0).summary,
        found,
        relaxed=any(e.relaxed for part in best for e in part),
        approximate=any(e.method == "asymptotic" for part in best for e in part),
        loose=any(all(e.loose for e in part) for part in parts.values()),
    )
