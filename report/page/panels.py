"""A figure of errata.html: a row of panels, each of one or two series."""

from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..text import plain
from .figures import BLUE, VERMILION, drawing, to_svg

_LOOKS: list[dict[str, Any]] = [
    {"color": BLUE, "marker": "o", "markersize": 5, "fillstyle": "none", "linewidth": 1.4},
    {"color": VERMILION, "marker": "x", "markersize": 3, "linestyle": "--", "linewidth": 1},
]


def panels_figure(panels: Sequence[Mapping[str, Any]], name: str) -> str:
    with drawing():
        figure = Figure(figsize=(8, 2.3), layout="constrained")
        row = figure.subplots(1, len(panels), squeeze=False)[0]
        for axes, panel in zip(row, panels, strict=True):
            for (label, values), look in zip(panel["series"].items(), _LOOKS, strict=False):
                axes.plot(list(map(float, values)), label=f" {plain(label)}", **look)
            axes.set_title(plain(panel["title"]), size=9, loc="left")
            axes.set_xlabel(plain(panel["x_label"]))
            axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        figure.legend(*row[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
        return to_svg(figure, name)
