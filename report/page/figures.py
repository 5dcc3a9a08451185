"""What every figure shares: colours that survive colour blindness, log axes, and SVG text."""

import io
import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

BLUE, VERMILION, GREEN, ORANGE, PURPLE, GREY = (
    *("#0072B2", "#D55E00", "#009E73"),
    *("#E69F00", "#CC79A7", "#6B6B6B"),
)

STYLE: dict[Any, Any] = {
    "font.size": 9,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans"],
    "svg.fonttype": "none",
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@contextmanager
def drawing() -> Iterator[None]:
    """The style to build a figure in. The browser draws the text, so no glyph can be missing."""
    with rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        yield


def log10(value: str | int | Decimal | None) -> float:
    """The coordinate on a log axis. Zero and below are at −∞. What is not finite is not drawn."""
    number = Decimal("nan" if value is None else value)
    return math.nan if number.is_nan() else float(max(number, Decimal(0)).log10())


def use_decades(axes: Axes) -> None:
    """Label both axes as powers of ten, widened so that each has at least two of them."""
    for name, axis in [("xlim", axes.xaxis), ("ylim", axes.yaxis)]:
        low, high = axis.get_view_interval()
        if math.floor(high) <= math.ceil(low):
            axes.update({name: (math.floor(low), math.ceil(high))})
        label_decades(axis)


def label_decades(axis: Axis) -> None:
    """Label an axis whose coordinates are log₁₀, which can then reach past 1e308."""
    axis.set_major_locator(MaxNLocator(6, integer=True))
    axis.set_major_formatter(FuncFormatter(lambda x, _: power_of_ten(x)))


def power_of_ten(exponent: float) -> str:
    return f"10{str(round(exponent)).translate(_SUPERSCRIPT)}"


def to_svg(figure: Figure, name: str) -> str:
    """An <svg> element to put in a page. `name` keeps its ids apart from other figures'."""
    buffer = io.StringIO()
    with rc_context({**STYLE, "svg.hashsalt": name}):
        metadata = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(buffer, format="svg", metadata=metadata)
    text = buffer.getvalue()
    text = re.sub(r'<g id="[^"]*"', "<g", text[text.index("<svg") :])
    return re.sub(r"\n\s*", " ", text)
