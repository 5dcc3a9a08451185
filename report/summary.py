"""What a reader should see first, chosen from a report's verdicts."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .proofs import not_checked
from .text import MARKS, verdict_of
from .wording import counted, holds

ClaimEntry = Mapping[str, Any]

_MAIN_THEOREM = "thm-3.1"
_BREAKING = "breaks the main theorem"
_GRADES = {
    "breaks the main theorem": (
        "breaks the main theorem's proof",
        "break the main theorem's proof",
    ),
    "changes a constant": ("changes a constant", "change a constant"),
    "misprint or aside": ("is a misprint or an aside", "are misprints or asides"),
}


@dataclass(frozen=True)
class FaultGroup:
    """Refuted claims with one cause. An older report gives no causes, and so no `grade`."""

    id: str
    grade: str | None
    claims: list[ClaimEntry]
    script: str | None

    @property
    def breaks(self) -> bool:
        return self.grade == _BREAKING

    @property
    def lead(self) -> ClaimEntry:
        """The claim that speaks for the fault."""
        return next((claim for claim in self.claims if claim["headline"]), self.claims[0])

    @property
    def headline(self) -> str:
        return str(self.lead["headline"] or f"The statement “{self.lead['title']}” is refuted.")


def fault_groups(document: Mapping[str, Any]) -> list[FaultGroup]:
    """Every refuted claim, by cause and with the gravest first."""
    left = {claim["id"]: claim for claim in refuted_claims(document)}
    groups = [
        FaultGroup(fault["id"], fault["grade"], claims, fault["script"])
        for fault in document.get("faults", ())
        if (claims := [left.pop(id) for id in fault["claims"] if id in left])
    ]
    return groups + [FaultGroup(id, None, [claim], None) for id, claim in left.items()]


def is_mended(claim: ClaimEntry) -> bool:
    return holds(claim["repair"]) and bool(claim["repair"]["suffices"])


def main_findings(document: Mapping[str, Any]) -> list[ClaimEntry]:
    """For each fault that breaks the main theorem's proof, the claim that has its headline."""
    return [f.lead for f in fault_groups(document) if f.breaks and f.lead["headline"]]


def main_theorem(document: Mapping[str, Any]) -> ClaimEntry | None:
    return next((claim for claim in document["claims"] if claim["id"] == _MAIN_THEOREM), None)


def refuted_claims(document: Mapping[str, Any]) -> list[ClaimEntry]:
    """Those of the paper."""
    return [c for c in document["claims"] if c["verdict"] == "refuted" and not c.get("ours")]


def passages(claim: ClaimEntry, *roles: str) -> list[Mapping[str, Any]]:
    """A claim's paragraphs in these roles. A result of ours with a refuted step has none."""
    if claim.get("ours") and claim["proof"]["paths"]:
        return []
    return [passage for passage in claim.get("comment", ()) if passage["role"] in roles]


def answer_sentence(document: Mapping[str, Any]) -> str:
    """What has become of the proof of the main theorem, as far as this audit went."""
    theorem, refuted = main_theorem(document), len(refuted_claims(document))
    if theorem is None:
        return f"This audit refutes {refuted or 'none'} of the paper's statements."
    if theorem["proof"]["unmended"] or theorem["verdict"] == "refuted":
        return "The paper's proof of √T regret does not hold."
    return {
        "intact": "No step in the paper's proof of √T regret is refuted.",
        "restored": "The paper's proof of √T regret needs repairs, and has them.",
        "lost": "The paper's proof of √T regret needs repairs, and is not settled with them.",
        "unchecked": "The paper's proof of √T regret was not checked in full.",
    }[theorem["proof"]["status"]]


def partial_sentence(document: Mapping[str, Any]) -> str:
    """Empty for a finished audit."""
    if not document.get("partial"):
        return ""
    statements = [x for c in document["claims"] for x in (c, c["repair"], *c["readings"]) if x]
    return (
        "This report is partial: the audit had not finished when it was written. Of "
        f"{len(statements)} claims, repairs and readings, {sum(x['pending'] for x in statements)} "
        "are pending. Reload it for more; if the audit was stopped, the same command resumes it."
    )


def scope_sentences(document: Mapping[str, Any]) -> list[str]:
    """Each way in which this audit is less than a whole one."""
    claims, settings = document["claims"], document["settings"]
    known, sentences = settings.get("known_claims"), []
    if document.get("partial"):
        sentences.append(partial_sentence(document))
    if known is None or len(claims) < known:
        share = f"{len(claims)} of the {known} claims" if known else counted(len(claims), "claim")
        sentences.append(f"This audit covers {share}, and says nothing of any other.")
    if crashed := sum(any(map(_has_crashed, [c, c["repair"], *c["readings"]])) for c in claims):
        sentences.append(
            f"A check ended in an error on {counted(crashed, 'claim')}, so this audit is "
            "incomplete. A statement that has no verdict counts neither as true nor as false."
        )
    theorems = (t for c in claims for x in (c, c["repair"]) if x for t in x.get("theorems", ()))
    if any(theorem["status"] == "unchecked" for theorem in theorems):
        sentences.append(f"The Coq proofs {not_checked(document)}.")
    return sentences


def _has_crashed(judged: Mapping[str, Any] | None) -> bool:
    return judged is not None and bool(judged.get("errors") or not judged["verdict"])


def grade_words(fault: Mapping[str, Any]) -> str:
    return f"It {_GRADES[fault['grade']][0]}."


def counts_sentence(document: Mapping[str, Any]) -> str:
    """The paper's claims, and apart from them our own."""
    ours = Counter(verdict_of(claim) for claim in document["claims"] if claim.get("ours"))
    sentences = [
        f"{counted(counts.total(), noun)}{whose}: "
        f"{', '.join(f'{counts[word]} {word}' for word in MARKS if counts[word])}."
        for counts, noun, whose in [
            (Counter(document["counts"]) - ours, "claim", ""),
            (ours, "result", " of our own, not peer reviewed"),
        ]
        if counts
    ]
    return " ".join(sentences)


def faults_sentence(document: Mapping[str, Any]) -> str:
    """How many faults there are of each grade, and how many refuted claims can be mended."""
    refuted, faults = refuted_claims(document), document.get("faults")
    if not refuted:
        return ""
    mended = (
        f"{'So far, for' if document.get('partial') else 'For'} {sum(map(is_mended, refuted))} of "
        f"the {len(refuted)} refuted claims, a repair that passes the same checks can take the "
        "claim's place."
    )
    if not faults:
        return mended
    counts = Counter(fault["grade"] for fault in faults)
    parts = [f"{counts[k]} {words[counts[k] > 1]}" for k, words in _GRADES.items() if counts[k]]
    total = counted(len(faults), "fault")
    return f"The refutations come from {total}: {', '.join(parts)}. {mended}"
