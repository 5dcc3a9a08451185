"""Words that the terminal and the page share."""

import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

_UNPRINTABLE = ("Cc", "Cf", "Cs", "Zl", "Zp")

MARKS = {
    "proved": "✓",
    "supported": "○",
    "refuted": "✗",
    "undecided": "?",
    "error": "!",
    "pending": "…",
}


def plain(text: str) -> str:
    """A user's text with control characters spelt out, so that it cannot steer a terminal."""
    return "".join(ascii(c)[1:-1] if unicodedata.category(c) in _UNPRINTABLE else c for c in text)


def verdict_of(judged: Mapping[str, Any]) -> str:
    return "pending" if judged.get("pending") else str(judged["verdict"] or "error")


def caveats(judged: Mapping[str, Any]) -> list[str]:
    """What must be said wherever this verdict is shown."""
    flags = [
        ("hypotheses relaxed", judged["relaxed"]),
        ("asymptotic approximation", judged["approximate"]),
        ("loose bound", judged["loose"]),
        ("conjecture", _is_conjecture(judged)),
        ("a check crashed", judged["verdict"] and judged.get("errors")),
    ]
    if "proof" in judged and judged["verdict"] != "refuted":
        status = judged["proof"]["status"]
        flags += [("proof lost", status == "lost"), ("proof repaired", status == "restored")]
    others = {reading["verdict"] for reading in judged.get("readings", ())}
    if judged["verdict"] == "refuted":
        flags.append(("holds under another reading", bool(others & {"proved", "supported"})))
    else:
        flags.append(("fails under another reading", "refuted" in others))
    return [words for words, applies in flags if applies]


def _is_conjecture(judged: Mapping[str, Any]) -> bool:
    """A repair with no proof. An older report, which does not say, has none of this label."""
    is_repair = "suffices" in judged and "written_proof" in judged
    return is_repair and judged["verdict"] != "proved" and not judged["written_proof"]


def tightness_of(judged: Mapping[str, Any]) -> str | None:
    """The largest observed over allowed, in the evidence that the verdict rests on."""
    counted = [e for e in judged["evidence"] if e["tightness"] and e["outcome"] != "screening"]
    if judged["verdict"] == "proved":
        return None
    if judged["verdict"] == "refuted":
        counted = [e for e in counted if e["certificate"]]
    return max((e["tightness"] for e in counted), key=Decimal, default=None)
