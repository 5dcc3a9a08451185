"""Words about the proofs that stand beside a verdict."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from .wording import counted, holds


def proofs_of(judged: Mapping[str, Any]) -> list[str]:
    """Which proofs stand beside a verdict, in a word or two each."""
    theorems = judged.get("theorems", ())
    statuses = {theorem["status"] for theorem in theorems}
    whole = any(theorem["role"] != "in part" for theorem in theorems)
    kinds = [
        ("Coq" if whole else "Coq in part", statuses == {"accepted"}),
        ("Coq, not checked in this run", "unchecked" in statuses),
        ("Coq rejects it", "rejected" in statuses),
        ("written", judged.get("written_proof")),
    ]
    return [words for words, applies in kinds if applies]


def not_checked(document: Mapping[str, Any]) -> str:
    return (
        "have not been checked yet" if document.get("partial") else "were not checked in this run"
    )


def coq_sentence(document: Mapping[str, Any]) -> str:
    statements = [each for c in document["claims"] for each in (c, c["repair"]) if each]
    counts = Counter(kind for each in statements for kind in proofs_of(each))
    if unchecked := counts["Coq, not checked in this run"]:
        return (
            f"Coq proofs exist for {unchecked} of the claims and repairs, and "
            f"{not_checked(document)}. lqgopt prove checks them, or says how to install Coq."
        )
    if not counts["Coq"] + counts["Coq in part"]:
        return ""
    return (
        f"Coq's kernel checked the proof or the refutation of {counts['Coq']} of the claims and "
        f"repairs, and a part of {counts['Coq in part']} more."
    )


def standing_of(claim: Mapping[str, Any], document: Mapping[str, Any]) -> str:
    """How far a result of our own is established, together with the steps of its proof."""
    if "Coq" in proofs_of(claim) and claim["verdict"] == "proved":
        return "Coq accepted our proof in this audit. It has not been peer reviewed."
    written = claim.get("written_proof")
    sentences = ["Our proof is written by a language model, and has not been peer reviewed."]
    if not written:
        sentences = ["We have no written proof."]
    steps = [c for c in document["claims"] if c["id"] in claim["depends_on"]]
    kinds = Counter(kind for step in steps for kind in proofs_of(step))
    if "Coq in part" in proofs_of(claim):
        sentences.append("Coq checked a part of it.")
    elif kinds["Coq"] or kinds["Coq in part"]:
        sentences.append(
            f"Of its {counted(len(claim['depends_on']), 'step')}, Coq checked {kinds['Coq']} in "
            f"full and {kinds['Coq in part']} in part."
        )
    else:
        sentences.append(
            f"Coq checked none of it {'so far' if document.get('partial') else 'in this audit'}."
        )
    if missing := len(claim["depends_on"]) - sum(map(holds, steps)):
        sentences.append(f"This audit does not confirm {missing} of the results that it uses.")
    return " ".join(sentences)
