"""A run's document in a few sentences."""

from collections.abc import Mapping
from typing import Any

from rich.console import Console

from ...checks.simulation.document import APPROXIMATION
from ...reference.numbers.digits import short
from ..terminal.console import print_sentences
from ..text import plain
from .tables import count


def print_answer(console: Console, document: Mapping[str, Any]) -> None:
    """Each policy's regret, and whatever qualifies it."""
    name, runs = plain(document["system"]["name"]) or "System", document["policies"]
    setting = f"T = {count(document['T'])}, T_w = {count(document['T_w'])}, H = {document['H']}"
    best = f"The best controller costs J* = {short(document['J_star'], 3)} a step."
    console.print(f"{name}, {setting}. {best}\n", style="bold", soft_wrap=True)
    notes = [f"{plain(run['policy'])}: {note}" for run in runs for note in run["notes"]]
    print_sentences(
        console, [*map(_outcome, runs), APPROXIMATION * document["approximate"], *notes], ""
    )


def _outcome(run: Mapping[str, Any]) -> str:
    name = plain(run["policy"])
    if run["outcome"] != "finished":
        return f"{name} made the loop unstable, so its regret is infinite."
    realised, expected = (short(run[key], 3) for key in ("regret", "expected_regret"))
    regret = f"{name} has regret {realised} ({expected} expected)."
    if not run["epochs"]:
        return f"{regret} Its warm-up outlasts the horizon, so adaptive control never starts."
    if not run["warm_up"]:
        return regret
    excess = short(run["epochs"][-1]["excess_cost"], 3)
    return f"{regret} Its last controller costs {excess} a step more than the best."
