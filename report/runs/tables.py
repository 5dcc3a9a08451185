"""A run's document as tables."""

from collections.abc import Callable, Mapping
from typing import Any

from rich.console import Console

from ...checks.simulation.document import APPROXIMATION
from ...reference.numbers.digits import short
from ..terminal.console import simple_table
from ..text import plain

_MOST_ROWS = 40

Column = Callable[[Mapping[str, Any]], str]


def count(steps: int) -> str:
    return str(steps) if steps < 10**7 else short(steps, 3)


def _column(key: str, digits: int = 3) -> Column:
    return lambda epoch: short(epoch[key], digits)


def _radius(name: str) -> Column:
    return lambda epoch: short(epoch["radii"][name], 2) if epoch["radii"] else ""


_ESTIMATE: dict[str, Column] = {
    "‖M̂ − M‖": _column("error"),
    "σ_min(V)": _column("sigma_min_V"),
}
_SETS: dict[str, Column] = {
    "β_A": _radius("beta_A"),
    "β_B = β_C": _radius("beta_B"),
    "β_L": _radius("beta_L"),
    "Truth is": lambda epoch: epoch["coverage"] or "",
    "Minimum": lambda epoch: epoch["optimality"] or "",
    "Gap": _column("gap", 2),
}
_CONTROL: dict[str, Column] = {
    "Model": lambda epoch: epoch["choice"],
    "Its J − J*": _column("J_minus_J_star"),
    "Optimistic": lambda epoch: {True: "yes", False: "no", None: ""}[epoch["optimistic"]],
    "ρ(loop)": _column("loop_radius"),
    "Regret": _column("regret"),
    "Expected": _column("expected_regret"),
}


def print_epochs(console: Console, document: Mapping[str, Any]) -> None:
    """How the run was set up, each policy's epochs, and then the totals."""
    console.print(
        f"\nJ* = {short(document['J_star'], 6)}; {document['engine']} engine, "
        f"{document['precision']}, seed {document['seed']}."
    )
    for note in document["notes"]:
        if note not in (APPROXIMATION, *document["policies"][0]["notes"]):
            console.print(note)
    for run in document["policies"]:
        _print_policy(console, run)
    totals = [
        (plain(r["policy"]), r["outcome"], short(r["regret"], 5), short(r["expected_regret"], 5))
        for r in document["policies"]
    ]
    console.print()
    mark = " (approximate)" * document["approximate"]
    console.print(simple_table(("Policy", "Outcome", f"Regret{mark}", f"Expected{mark}"), totals))


def _print_policy(console: Console, run: Mapping[str, Any]) -> None:
    console.print(f"\n{plain(run['policy'])}", style="bold")
    epochs = run["epochs"]
    stride = -(-len(epochs) // _MOST_ROWS) or 1
    shown = epochs[:-1:stride] + epochs[-1:]
    phases = [run["warm_up"], *shown] if run["warm_up"] else shown
    if any(epoch["radii"] for epoch in shown):
        _print_table(console, _ESTIMATE | _SETS, shown)
        console.print()
        _print_table(console, _CONTROL, phases)
    else:
        _print_table(console, _ESTIMATE | _CONTROL, phases)
    if stride > 1:
        console.print(f"One epoch in {stride} is shown; --json has all {len(epochs)}.")


def _print_table(
    console: Console, columns: Mapping[str, Column], epochs: list[Mapping[str, Any]]
) -> None:
    used = {title: cell for title, cell in columns.items() if any(map(cell, epochs))}
    rows = [(count(epoch["start"]), *(cell(epoch) for cell in used.values())) for epoch in epochs]
    table = simple_table(("From t", *used), rows)
    table.padding = (0, 1, 0, 0)
    console.print(table)
