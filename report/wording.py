"""A verdict in plain words: how strong it is, why it was reached, and what limits it."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ..reference.numbers.digits import short
from .text import caveats, verdict_of

Judged = Mapping[str, Any]

STRENGTHS = {
    "checked by Coq": "The proof assistant Coq accepted the proof, or a counterexample.",
    "derived by sympy": "Computer algebra derived it, within a scope that is stated.",
    "enclosed": "The counterexample was computed with rigorous bounds on every rounding error.",
    "sampled": "It rests on random runs, or on a search among instances. That can show a failure "
    "beyond reasonable doubt, but cannot prove a statement.",
    "approximated": "It rests on a model of very long runs, which can neither prove nor refute.",
}

_VERDICTS = {
    "proved": "It is proved.",
    "supported": "No test found a violation. That is not a proof.",
    "refuted": "It is false: an instance meets every hypothesis and breaks the conclusion.",
    "undecided": "This audit neither proves nor refutes it.",
    "error": "It has no verdict, because a check ended in an error.",
    "pending": "It has no verdict yet.",
}
_QUALIFIERS = {
    "a check crashed": "a check crashed",
    "proof lost": "the paper's proof fails",
    "hypotheses relaxed": "tested outside its hypotheses",
    "holds under another reading": "holds if read another way",
    "fails under another reading": "fails if read another way",
}
_LIMITS = {
    "a check crashed": "One check crashed, and the verdict rests on the others.",
    "hypotheses relaxed": "The tests do not meet every hypothesis.",
    "asymptotic approximation": "Runs this long cannot be simulated, so they were approximated.",
    "loose bound": "A far smaller bound would have passed too.",
    "conjecture": "We have no proof of it.",
}


def holds(judged: Judged | None) -> bool:
    return judged is not None and judged["verdict"] in ("proved", "supported")


def strength_of(judged: Judged) -> str | None:
    """The strongest kind of evidence that gives this verdict, as a key of `STRENGTHS`."""
    if judged["verdict"] == "supported":
        return "approximated" if judged["approximate"] else "sampled"
    if judged["verdict"] == "proved":
        by_coq = any(e["method"] == "coq" for e in judged["evidence"])
        return "checked by Coq" if by_coq else "derived by sympy"
    if judged["verdict"] != "refuted":
        return None
    if {t["status"] for t in judged.get("theorems", ()) if t["role"] == "refutes"} == {"accepted"}:
        return "checked by Coq"
    methods = {e["method"] for e in judged["evidence"] if e["certificate"]}
    return "enclosed" if methods - {"sampling"} else "sampled"


def qualifier_of(judged: Judged) -> str | None:
    """The one thing that a reader who sees only the verdict most needs to know."""
    notes = caveats(judged)
    if judged.get("ours") and "proof lost" in notes:
        return "our proof fails"
    return next((words for note, words in _QUALIFIERS.items() if note in notes), None)


def verdict_sentence(judged: Judged) -> str:
    if judged["verdict"] == "supported" and judged.get("written_proof"):
        return "No test found a violation, and we have a written proof."
    return _VERDICTS[verdict_of(judged)]


def limits_of(judged: Judged) -> str:
    return " ".join(words for note, words in _LIMITS.items() if note in caveats(judged))


def repair_standing(repair: Judged) -> str:
    """How far a repair that passed is established, in a few words."""
    words = f"{strength_of(repair)}{' outside its hypotheses' * repair['relaxed']}"
    if repair["verdict"] != "proved":
        words = f"{'written proof' if repair.get('written_proof') else 'not proved'}; {words}"
    weak = " It is not enough for the proofs that follow." * (not repair["suffices"])
    return f"{words[0].upper()}{words[1:]}.{weak}"


def grounds(judged: Judged) -> str:
    """Why the verdict is what it is: the claim's own words if it has any, or else the evidence."""
    if judged.get("finding"):
        return str(judged["finding"])
    weak = judged["evidence"] and (judged["relaxed"] or judged["approximate"])
    if judged["verdict"] == "undecided" and weak:
        return f"{_summary(judged['evidence'][0])} Such evidence can neither prove nor refute."
    for e in judged["evidence"]:
        if e["summary"] == judged["reason"]:
            return _summary(e)
    return str(judged["reason"])


def _summary(evidence: Judged) -> str:
    compared = evidence["comparison"] and evidence["tightness"]
    if not compared or evidence["method"] not in ("ball", "search"):
        return str(evidence["summary"])
    sides, ratio = evidence["comparison"], Decimal(evidence["tightness"])
    needs = f"The statement needs {sides['observed']} to be at most {sides['allowed']}."
    if evidence["outcome"] != "violates":
        return f"{needs} On the worst instance tried, the ratio of the two is {short(ratio, 3)}."
    if ratio.is_infinite():
        return f"{needs} On one instance the first is the larger."
    digits = 9 if short(ratio, 3) == "1" else 3
    return f"{needs} On one instance the first is {short(ratio, digits)} times the second."


def short_place(claim: Judged) -> str:
    """The first part of a place, such as "Lemma A.2"."""
    return str(claim["place"].replace(";", ",").partition(",")[0])


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
