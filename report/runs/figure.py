"""A run's document as a figure of four panels."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import accumulate, cycle
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..page.figures import BLUE, GREEN, GREY, ORANGE, PURPLE, VERMILION, log10, use_decades
from ..text import plain
from .tables import count

COLOURS = (VERMILION, BLUE, GREEN, ORANGE, PURPLE, GREY, "black")
MARKERS = "os^Dv"


def draw_run(document: Mapping[str, Any]) -> Figure:
    figure = Figure(figsize=(9.5, 7), layout="constrained")
    regret, excess, error, excitation = panels = list(figure.subplots(2, 2, sharex=True).flat)
    for run, colour, marker in zip(document["policies"], cycle(COLOURS), cycle(MARKERS)):
        epochs = run["epochs"]
        phases = [run["warm_up"], *epochs] if run["warm_up"] else epochs
        ends, starts = [e["start"] + e["steps"] for e in phases], [e["start"] for e in epochs]
        style = {"color": colour, "marker": marker, "markersize": 3.5, "linewidth": 1.2}
        style["markevery"] = 1 + len(epochs) // 30
        label = plain(run["policy"]) + ("" if run["outcome"] == "finished" else " (unstable)")
        totals = {
            key: list(accumulate(Decimal(e[key]) for e in phases))
            for key in ("expected_regret", "regret")
        }
        _line(regret, ends, totals["expected_regret"], label=label, **style)
        _line(regret, ends, totals["regret"], **style | {"linestyle": ":", "fillstyle": "none"})
        _line(excess, starts, (e["excess_cost"] for e in epochs), **style)
        _line(error, starts, (e["error"] for e in epochs), **style)
        _line(excitation, starts, (e["sigma_min_V"] for e in epochs), **style)
    titles = (
        "Regret so far: expected (solid) and realised (dotted, if positive)",
        "Cost per step above J*, in each epoch",
        "Error of the estimate, ‖M̂ − M‖",
        "Excitation, σ_min(V_t)",
    )
    for axes, title in zip(panels, titles, strict=True):
        axes.set_title(title, fontsize=9, loc="left")
        axes.grid(alpha=0.25)
        use_decades(axes)
    for axes in (error, excitation):
        axes.set_xlabel("time t")
    figure.legend(loc="outside lower center", ncols=4)
    figure.suptitle(
        f"{plain(document['system']['name'])[:40]}  T_w = {count(document['T_w'])}, "
        f"H = {document['H']}, seed {document['seed']}, {document['engine']} engine"
        + " (an approximation)"
        * document["approximate"]
    )
    return figure


def _line(axes: Axes, times: Iterable[int], values: Iterable[Any], **style: Any) -> None:
    axes.plot(list(map(log10, times)), list(map(log10, values)), **style)
