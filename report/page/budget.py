"""The warm-up budget: the eleven terms, and T_w against T."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from matplotlib.figure import Figure

from ...reference.numbers.digits import short
from ..text import plain
from .figures import BLUE, GREY, VERMILION, drawing, label_decades, log10, to_svg
from .mathematics import scripted_labels

BudgetEntry = Mapping[str, Any]

_LOOKS = [(VERMILION, "o"), (BLUE, "s")]
_GREEK = {"T_alpha": "T_α", "T_beta": "T_β", "T_gamma": "T_γ"}


def terms_figure(budgets: Sequence[BudgetEntry]) -> str | None:
    """Each system's terms at its first horizon."""
    solved = [budget for budget in budgets if budget["horizons"][0]["components"]]
    if not solved:
        return None
    first = solved[0]["horizons"][0]
    names = sorted(first["components"], key=lambda name: Decimal(first["components"][name]))
    with drawing():
        figure = Figure(figsize=(5.4, 4), layout="constrained")
        axes = figure.subplots()
        for budget, (colour, marker) in zip(solved, _LOOKS, strict=False):
            terms = [budget["horizons"][0]["components"].get(name, "0") for name in names]
            axes.plot(
                list(map(log10, terms)),
                range(len(names)),
                marker,
                color=colour,
                label=_name(budget),
                fillstyle="none",
            )
            for row in (row for row, term in enumerate(terms) if term == "inf"):
                where = axes.get_yaxis_transform()
                axes.text(
                    0.99, row, "infinite →", ha="right", va="center", transform=where, color=colour
                )
        axes.axvline(
            log10(first["T"]),
            color="black",
            linestyle="--",
            linewidth=0.8,
            label=f"the horizon, {short(first['T'])}",
        )
        axes.set_yticks(range(len(names)), [_GREEK.get(name, name) for name in names])
        axes.grid(axis="y", color="#e4e4e4")
        axes.set_xlabel("warm-up steps that the term asks for")
        label_decades(axes.xaxis)
        figure.legend(loc="outside upper center", ncols=3)
        return scripted_labels(to_svg(figure, "terms"))


def horizon_figure(budgets: Sequence[BudgetEntry]) -> str | None:
    """T_w(T) beside the line T_w = T, below which the guarantee says something."""
    curves = [
        sorted(
            (log10(h["T"]), log10(h["T_w"])) for h in b["horizons"] if h["T_w"] not in (None, "inf")
        )
        for b in budgets
    ]
    if not any(curves):
        return None
    with drawing():
        figure = Figure(figsize=(5.4, 4), layout="constrained")
        axes = figure.subplots()
        end = max(T for curve in curves for T, _ in curve)
        axes.fill_between(
            [0, end], [0, end], color=GREY, alpha=0.2, linewidth=0, label="the warm-up fits"
        )
        for budget, curve, (colour, marker) in zip(budgets, curves, _LOOKS, strict=False):
            if curve:
                axes.plot(
                    *zip(*curve, strict=True), marker=marker, color=colour, label=_name(budget)
                )
        axes.set(xlabel="horizon T", ylabel="warm-up T_w", xlim=(0, None), ylim=(0, None))
        label_decades(axes.xaxis)
        label_decades(axes.yaxis)
        figure.legend(loc="outside upper center", ncols=3)
        return scripted_labels(to_svg(figure, "horizons"))


def _name(budget: BudgetEntry) -> str:
    """The space marks it as a name, and keeps matplotlib from hiding one that starts with _."""
    return " " + (plain(budget["system"])[:24] or "the system")
