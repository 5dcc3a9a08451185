"""The plot of observed against allowed."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from matplotlib.figure import Figure

from .figures import BLUE, GREY, VERMILION, drawing, label_decades, log10, to_svg
from .mathematics import scripted_labels

_SERIES = {
    "screened": {"marker": ".", "color": GREY, "alpha": 0.55, "markersize": 4},
    "within the bound": {"marker": "o", "color": BLUE, "fillstyle": "none", "markersize": 5},
    "beyond the bound": {"marker": "x", "color": VERMILION, "markersize": 6},
}


def comparison_plots(judged: Mapping[str, Any], name: str) -> list[dict[str, str]]:
    """One plot for each pair of quantities that the evidence compares, with a caption.

    A proved claim has none: its numbers only cross-check the proof.
    """
    if judged["verdict"] == "proved":
        return []
    groups: dict[tuple[str, str], list[Mapping[str, Any]]] = {}
    for evidence in judged["evidence"]:
        if (found := evidence["comparison"]) and found["points"]:
            groups.setdefault((found["observed"], found["allowed"]), []).append(evidence)
    plots = []
    for index, (sides, members) in enumerate(groups.items()):
        count = sum(len(e["comparison"]["points"]) for e in members)
        if count > 1 or len(groups) == 1:
            sampled = any(e["method"] == "sampling" for e in members)
            each = "the worst run on one instance" if sampled else "one instance"
            caption = f"Each point is {each}. The statement holds on or below the dashed line."
            plots.append({"svg": _plot(sides, members, f"{name} {index}"), "caption": caption})
    return plots


def _plot(sides: tuple[str, str], members: Sequence[Mapping[str, Any]], name: str) -> str:
    series: dict[str, list[tuple[float, float]]] = {label: [] for label in _SERIES}
    for evidence in members:
        for observed, allowed in evidence["comparison"]["points"]:
            within = "screened" if evidence["outcome"] == "screening" else "within the bound"
            label = "beyond the bound" if Decimal(observed) > Decimal(allowed) else within
            series[label].append((log10(allowed), log10(observed)))
    values = [x for points in series.values() for point in points for x in point]
    finite = [x for x in values if math.isfinite(x)] or [0.0]
    low, high = math.floor(min(finite) - 0.01), math.ceil(max(finite) + 0.01)
    margin = 0.1 * (high - low)

    def placed(x: float) -> float:
        return min(max(x, low - margin), high + margin)

    with drawing():
        figure = Figure(figsize=(4.6, 3.7))
        axes = figure.add_axes((0.2, 0.19, 0.77, 0.72))
        ends = (low - 1.4 * margin, high + 1.4 * margin)
        axes.plot(ends, ends, "--", color="black", linewidth=0.8)
        for label, points in series.items():
            if points:
                x, y = (list(map(placed, side)) for side in zip(*points, strict=True))
                axes.plot(x, y, linestyle="none", label=label, **_SERIES[label])  # type: ignore[arg-type]
        axes.set(xlim=ends, ylim=ends)
        for axis, role, text in [
            (axes.yaxis, "observed", sides[0]),
            (axes.xaxis, "allowed", sides[1]),
        ]:
            label_decades(axis)
            axis.set_label_text(textwrap.fill(f"{role}: {text}", 44))
            _label_edges(axis, values, low, high, margin)
        axes.legend(
            loc="lower center",
            bbox_to_anchor=(0.42, 1),
            ncols=3,
            handletextpad=0,
            columnspacing=0.8,
        )
        return scripted_labels(to_svg(figure, name))


def _label_edges(axis: Any, values: Sequence[float], low: int, high: int, margin: float) -> None:
    """Zero and infinity have no place on a log axis, so each gets a tick just beyond its end."""
    formatter = axis.get_major_formatter()
    ticks = {x: formatter(x) for x in axis.get_major_locator().tick_values(low, high)}
    ticks = {x: label for x, label in ticks.items() if low <= x <= high}
    for limit, place, label in [(-math.inf, low - margin, "≤ 0"), (math.inf, high + margin, "∞")]:
        if limit in values:
            ticks[place] = label
    axis.set_ticks(list(ticks), list(ticks.values()))
