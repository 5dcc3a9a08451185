"""An audit's answer, and the verdict table."""

from collections.abc import Mapping
from typing import Any

from rich.console import Console
from rich.text import Text

from ...reference.numbers.digits import short
from ..proofs import coq_sentence
from ..summary import (
    answer_sentence,
    counts_sentence,
    faults_sentence,
    main_theorem,
    scope_sentences,
)
from ..text import caveats, plain, tightness_of, verdict_of
from .console import print_sentences, simple_table

_FEW_CLAIMS = 6
_STYLES = {"proved": "bold blue", "supported": "cyan", "refuted": "bold red", "undecided": "yellow"}


def print_verdicts(console: Console, document: Mapping[str, Any], details: bool = False) -> None:
    """The answer, and any error. The table follows with `details`, or if it is short."""
    claims, system = document["claims"], document["settings"]["system"]
    theorem, coq = main_theorem(document), coq_sentence(document)
    answer = [
        answer_sentence(document),
        f"Theorem 3.1 itself: {_verdict(theorem)}." if theorem else "",
        system and f"Claims about a system were judged on {plain(system['name'])} alone.",
        counts_sentence(document),
        faults_sentence(document),
        *(sentence for sentence in scope_sentences(document) if not (coq and "Coq" in sentence)),
        coq,
        *(
            f"{claim['id']}: error in {plain(error)}"
            for claim in claims
            for judged in filter(None, [claim, claim["repair"], *claim["readings"]])
            for error in judged["errors"]
        ),
    ]
    print_sentences(console, answer)
    console.print()
    if not details and len(claims) > _FEW_CLAIMS:
        console.print("Add --details for each claim's verdict; the report has them too.")
        return
    rows = [
        (claim["id"], _verdict(claim), short(tightness_of(claim), 3), _verdict(claim["repair"]))
        for claim in claims
    ]
    console.print(simple_table(("Claim", "Verdict", "Observed/allowed", "Repair"), rows))
    console.print()


def _verdict(judged: Mapping[str, Any] | None) -> Text:
    if judged is None:
        return Text("")
    word, notes = verdict_of(judged), caveats(judged)
    suffix = f" ({', '.join(notes)})" if notes else ""
    return Text.assemble((word, _STYLES.get(word, "bold reverse")), suffix)
