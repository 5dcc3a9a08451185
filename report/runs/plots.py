"""A run's document as a figure of four panels."""

import io
import math
import os
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import accumulate, cycle
from os import PathLike
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...reference.errors import InputError
from ..page.figures import BLUE, GREEN, GREY, ORANGE, PURPLE, STYLE, VERMILION, label_decades
from ..text import plain
from .tables import count

COLOURS = (VERMILION, BLUE, GREEN, ORANGE, PURPLE, GREY, "black")
MARKERS = "os^Dv"

_FORMATS = (".png", ".svg", ".pdf")


def check_plot_path(path: str | PathLike[str]) -> None:
    """Raise `InputError` now, not after the run, if no figure can go there."""
    path = Path(path)
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"the plot's name must end in {', '.join(_FORMATS)}, but is {path}")
    if path.is_dir():
        raise InputError(f"cannot write the plot to {path}: it is a folder")
    try:
        tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise InputError(f"cannot write the plot to {path}: {error.strerror}") from None


def plot_run(document: Mapping[str, Any], path: str | PathLike[str]) -> None:
    """Save regret, error, excitation and excess cost against time, as PNG, SVG or PDF."""
    check_plot_path(path)
    image = io.BytesIO()
    with rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        _figure(document).savefig(image, format=Path(path).suffix[1:].lower(), dpi=130)
    try:
        Path(path).write_bytes(image.getvalue())
    except OSError as error:
        raise InputError(f"cannot write the plot to {os.fspath(path)}: {error.strerror}") from None


def log10(value: Any) -> float:
    """Of a decimal string or a count. What a log axis cannot show is NaN, and is not drawn."""
    number = Decimal("nan" if value is None else value)
    return float(number.log10()) if number.is_finite() and number > 0 else math.nan


def use_decades(axes: Axes) -> None:
    """Label both axes as powers of ten, widened so that each has at least two of them."""
    for axis, limits, set_limits in [
        (axes.xaxis, axes.get_xlim(), axes.set_xlim),
        (axes.yaxis, axes.get_ylim(), axes.set_ylim),
    ]:
        if math.floor(limits[1]) <= math.ceil(limits[0]):
            set_limits(math.floor(limits[0]), math.ceil(limits[1]))
        label_decades(axis)


def _figure(document: Mapping[str, Any]) -> Figure:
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
