"""A claim's words about its verdicts. They reach a report only if the audit bears them out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from string import Template
from typing import Any, Literal, TypeAlias

from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.digits import short
from ..evidence.verdict import Verdict

PassageRole: TypeAlias = Literal[
    "abstract", "setting", "heading", "claim", "example", "remark", "result"
]

REFUTED: tuple[Verdict, ...] = ("refuted",)
UNDECIDED: tuple[Verdict, ...] = ("undecided",)
HOLDS: tuple[Verdict, ...] = ("proved", "supported")
ALWAYS: tuple[Verdict | None, ...] = (*REFUTED, *UNDECIDED, *HOLDS, None)


@dataclass(frozen=True)
class Panel:
    """A plot of each series against 0, 1, 2, …"""

    title: str
    x_label: str
    series: Mapping[str, Sequence[Scalar]]


@dataclass(frozen=True)
class Passage:
    """A paragraph of errata.html, which is true `when` the verdict is one of these.

    That verdict is the claim's, or that of its `reading` with this index. So a passage speaks of
    no other claim's verdict. `formula` follows the text; with `panels`, the text is their caption.
    """

    when: Sequence[Verdict | None]
    role: PassageRole
    text: str
    formula: str = ""
    panels: Sequence[Panel] = ()
    reading: int | None = None


def passage_entries(passages: Iterable[Passage], claim: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The `comment` of a claim's entry in `report.json`."""

    def verdict(reading: int | None) -> Verdict | None:
        judged = claim if reading is None else claim["readings"][reading]
        return None if judged["pending"] else judged["verdict"]

    return [
        {"role": p.role, "text": p.text, "formula": p.formula, "panels": [*map(_panel, p.panels)]}
        for p in passages
        if verdict(p.reading) in p.when
    ]


def finding_sentence(findings: Mapping[str, str], claim: Mapping[str, Any]) -> str | None:
    """The words for the first certified instance that has any, with its two sides filled in."""
    for evidence in claim["evidence"]:
        words = findings.get(evidence["check"])
        if words and evidence["certificate"] and evidence["method"] == "ball":
            ((left, right),) = evidence["comparison"]["points"]
            digits = 3 if short(left, 3) != short(right, 3) else 9
            return Template(words).substitute(left=short(left, digits), right=short(right, digits))
    return None


def _panel(panel: Panel) -> dict[str, Any]:
    series = {label: [short(x) for x in values] for label, values in panel.series.items()}
    return {"title": panel.title, "x_label": panel.x_label, "series": series}
