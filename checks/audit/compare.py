"""Which verdicts differ between two reports."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Change:
    """`part` is "claim", "repair" or "reading N".

    A verdict may be "error", "pending" or "absent".
    """

    claim: str
    part: str
    before: str
    after: str


def compare_reports(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[Change]:
    """Every verdict that changed, appeared or went away, in the order of the reports."""
    old, new = _verdicts(before), _verdicts(after)
    pairs = ((key, old.get(key, "absent"), new.get(key, "absent")) for key in old | new)
    return [Change(*key, was, now) for key, was, now in pairs if was != now]


def _verdicts(document: Mapping[str, Any]) -> dict[tuple[str, str], str]:
    verdicts = {}
    for claim in document["claims"]:
        readings = {f"reading {i}": reading for i, reading in enumerate(claim["readings"], 1)}
        for part, judged in {"claim": claim, "repair": claim["repair"], **readings}.items():
            if judged:
                verdicts[claim["id"], part] = (
                    "pending" if judged.get("pending") else judged["verdict"] or "error"
                )
    return verdicts
