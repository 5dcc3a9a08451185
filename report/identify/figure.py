"""The figure of an identification."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter
from numpy.typing import NDArray

from ...checks.identification.identify import Identification
from ...checks.identification.stretches import Stretches, delay_states
from ...reference.numbers.arithmetic import Vector
from ..page.figures import BLUE, GREY, VERMILION
from ..text import plain

_MOST_OUTPUTS, _MOST_SAMPLES, _MOST_VALUES = 4, 400, 20


def draw_identification(result: Identification) -> Figure:
    """For each output the simulation, and under it the one-step errors, which are far smaller."""
    record = result.record
    outputs = min(record.y.shape[1], _MOST_OUTPUTS)
    figure = Figure(figsize=(9, 3.2 + 3.3 * outputs), layout="constrained")
    grid = figure.add_gridspec(2 * outputs + 1, 3, height_ratios=[1, 0.45] * outputs + [1.2])
    start = result.training if result.fit else max(len(record.y) - _MOST_SAMPLES, 0)
    shown = np.arange(start, min(start + _MOST_SAMPLES, len(record.y)))
    for index in range(outputs):
        above = figure.add_subplot(grid[2 * index, :])
        below = figure.add_subplot(grid[2 * index + 1, :], sharex=above)
        _output(above, below, result, index, shown)
    _singular_values(figure.add_subplot(grid[-1, :2]), result)
    _poles(figure.add_subplot(grid[-1, 2]), result)
    name = plain(Path(record.name).name) or "Record"
    delay = f", with {delay_states(result.delays)} for dead time" * bool(
        delay_states(result.delays)
    )
    figure.suptitle(f"{name}: {result.method} model of order {result.order}{delay}")
    return figure


def _output(
    above: Axes, below: Axes, result: Identification, index: int, shown: NDArray[np.intp]
) -> None:
    record, fit = result.record, result.fit
    literal = result.literal if result.method == "refined" else None
    ages = Stretches.of(record.y, record.u, record.breaks).ages[shown]
    cuts = np.flatnonzero(ages == 0)

    def draw(axes: Axes, values: Vector, label: str, fits: Any, **style: Any) -> None:
        """A line stops at each gap."""
        score = f", fit {fits[index]:.1f}%" if fits and fits[index] is not None else ""
        if label != "measured":
            values = np.where(ages < result.settling, np.nan, values)
        marker = "." * (len(cuts) > len(shown) / 20)
        line = np.insert(shown, cuts, shown[cuts]), np.insert(values, cuts, np.nan)
        axes.plot(*line, label=label + score, marker=marker, **style)

    y = record.y[shown, index]
    draw(above, y, "measured", None, color="0.75", lw=3)
    if result.simulated is not None:
        draw(
            above,
            result.simulated[shown, index],
            "simulation",
            fit and fit.simulation,
            c=BLUE,
            lw=1.2,
        )
    above.set_ylim(above.get_ylim())  # A wild literal estimate must not flatten the rest.
    if literal and literal.simulated is not None:
        values, fits = literal.simulated[shown, index], literal.fit and literal.fit.simulation
        draw(above, values, "literal estimate", fits, c=VERMILION, lw=0.9, ls="--", zorder=2)
    before = record.y[shown - 1, index]
    draw(below, y - before, "of the last value", fit and fit.last_value, color="0.75", lw=1)
    if result.predicted is not None:
        errors = y - result.predicted[shown, index]
        draw(below, errors, "of the model", fit and fit.one_step, c=BLUE, lw=1)

    held_out = len(record.y) - result.training
    part = f"first {len(shown)} of {held_out:,} " * (held_out > len(shown))
    below.set_xlabel(f"sample ({part}held out)" if fit else "sample (used in the estimate)")
    above.set_ylabel(plain(record.output_names[index])[:30])
    below.set_ylabel("one-step error")
    above.tick_params(labelbottom=False)
    for axes in (above, below):
        axes.margins(x=0)
        axes.legend(ncols=3, loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0)


def _singular_values(axes: Axes, result: Identification) -> None:
    literal, values = result.literal, result.hankel_singular_values
    n = len((literal or result).model.A)
    values = np.maximum(values[: max(_MOST_VALUES, n + 4)], max(1e-17 * values[0], 1e-300))
    ranks = np.arange(1, len(values) + 1)
    axes.semilogy(ranks[:n], values[:n], "o", color=BLUE, label="kept")
    axes.semilogy(ranks[n:], values[n:], "o", color=GREY, markerfacecolor="none", label="dropped")
    suggested = (literal or result).suggested_order
    axes.axvline(suggested + 0.5, color=GREY, linestyle=":", label=f"suggested order {suggested}")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    if values[0] < 30 * values[-1]:
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.set(xlabel="index, in the literal estimator's SysId", ylabel="Hankel singular value")
    axes.legend(ncols=3, loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0)


def _poles(axes: Axes, result: Identification) -> None:
    angles = np.linspace(0, 2 * np.pi, 200)
    axes.plot(np.cos(angles), np.sin(angles), color=GREY, linewidth=0.8)
    axes.plot(result.poles.real, result.poles.imag, "x", color=BLUE)
    axes.set(xlabel="poles of A, real part", ylabel="imaginary part", aspect="equal")
