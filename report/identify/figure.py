"""The figure of an identification."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from ...checks.identification.identify import Identification
from ..page.figures import BLUE, GREY, VERMILION
from ..text import plain

_MOST_OUTPUTS, _MOST_SAMPLES, _MOST_VALUES = 4, 400, 20


def draw_identification(result: Identification) -> Figure:
    outputs = min(result.record.y.shape[1], _MOST_OUTPUTS)
    figure = Figure(figsize=(9, 3.2 + 2.2 * outputs), layout="constrained")
    grid = figure.add_gridspec(outputs + 1, 3, height_ratios=[1] * outputs + [1.3])
    for index in range(outputs):
        _output(figure.add_subplot(grid[index, :]), result, index)
    _singular_values(figure.add_subplot(grid[-1, :2]), result)
    _poles(figure.add_subplot(grid[-1, 2]), result)
    name = plain(Path(result.record.name).name) or "Record"
    figure.suptitle(f"{name}: order {result.order}, H = {result.H}")
    return figure


def _output(axes: Axes, result: Identification, index: int) -> None:
    y, fit = result.record.y, result.fit
    start = result.training if fit else max(len(y) - _MOST_SAMPLES, 0)
    shown = np.arange(start, min(start + _MOST_SAMPLES, len(y)))
    axes.plot(shown, y[shown, index], color="0.75", linewidth=3, label="measured")
    for series, fits, label, colour, dashes in [
        (result.predicted, fit and fit.one_step, "one step ahead", BLUE, "-"),
        (result.simulated, fit and fit.simulation, "simulation", VERMILION, "--"),
    ]:
        if series is not None:
            score = f", fit {fits[index]:.1f}%" if fits and fits[index] is not None else ""
            axes.plot(shown, series[shown, index], dashes, c=colour, lw=1, label=label + score)
    held_out = len(y) - result.training
    part = f"first {len(shown)} of {held_out:,} " * (held_out > len(shown))
    axes.set_xlabel(f"sample ({part}held out)" if fit else "sample (used in the estimate)")
    axes.set_ylabel(plain(result.record.output_names[index])[:30])
    axes.margins(x=0)
    axes.legend(ncols=3, loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0)


def _singular_values(axes: Axes, result: Identification) -> None:
    n, values = result.order, result.hankel_singular_values
    values = np.maximum(values[: max(_MOST_VALUES, n + 4)], max(1e-17 * values[0], 1e-300))
    ranks = np.arange(1, len(values) + 1)
    axes.semilogy(ranks[:n], values[:n], "o", color=BLUE, label="kept")
    axes.semilogy(ranks[n:], values[n:], "o", color=GREY, markerfacecolor="none", label="dropped")
    suggested = result.suggested_order
    axes.axvline(suggested + 0.5, color=GREY, linestyle=":", label=f"suggested order {suggested}")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    if values[0] < 30 * values[-1]:
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.set(xlabel="index", ylabel="Hankel singular value")
    axes.legend(ncols=3, loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0)


def _poles(axes: Axes, result: Identification) -> None:
    angles = np.linspace(0, 2 * np.pi, 200)
    axes.plot(np.cos(angles), np.sin(angles), color=GREY, linewidth=0.8)
    axes.plot(result.poles.real, result.poles.imag, "x", color=BLUE)
    axes.set(xlabel="poles of A, real part", ylabel="imaginary part", aspect="equal")
