"""The plot of observed against allowed, laid out for the template in parts.html.

A report has over a hundred of these. As matplotlib writes them, they would be most of its size.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from matplotlib.ticker import MaxNLocator

from .figures import log10, power_of_ten

_SIDE = 200


@dataclass(frozen=True)
class ComparisonPlot:
    """A square of 200 units, with y downwards. `marks` has an SVG path for each kind of point."""

    observed: str
    allowed: str
    each_point: str
    ticks: dict[int, str]
    marks: dict[str, str]


def comparison_plots(judged: Mapping[str, Any]) -> list[ComparisonPlot]:
    """One plot for each pair of quantities that the evidence compares.

    A proved claim has none: its numbers only cross-check the proof.
    """
    if judged["verdict"] == "proved":
        return []
    groups: dict[tuple[str, str], list[Mapping[str, Any]]] = {}
    for evidence in judged["evidence"]:
        if (found := evidence["comparison"]) and found["points"]:
            groups.setdefault((found["observed"], found["allowed"]), []).append(evidence)
    return [
        _plot(sides, members)
        for sides, members in groups.items()
        if len(groups) == 1 or sum(len(e["comparison"]["points"]) for e in members) > 1
    ]


def _plot(sides: tuple[str, str], members: Sequence[Mapping[str, Any]]) -> ComparisonPlot:
    series: dict[str, list[tuple[float, float]]] = {"screened": [], "within": [], "beyond": []}
    for evidence in members:
        for observed, allowed in evidence["comparison"]["points"]:
            within = "screened" if evidence["outcome"] == "screening" else "within"
            kind = "beyond" if Decimal(observed) > Decimal(allowed) else within
            series[kind].append((log10(allowed), log10(observed)))
    values = [x for points in series.values() for point in points for x in point]
    finite = [x for x in values if math.isfinite(x)] or [0.0]
    low, high = math.floor(min(finite) - 0.01), math.ceil(max(finite) + 0.01)

    def placed(x: float) -> int:
        """Zero and infinity have no place on a log axis, so each goes just beyond its end."""
        share = min(max((x - low) / (high - low), -0.15), 1.15)
        return round(_SIDE * (share + 0.2) / 1.4)

    def path(points: list[tuple[float, float]], shape: str) -> str:
        spots = dict.fromkeys((placed(x), _SIDE - placed(y)) for x, y in points)
        return "".join(f"M{x} {y}{shape}" for x, y in spots)

    decades = MaxNLocator(3, integer=True).tick_values(low, high)
    ticks = {placed(x): power_of_ten(x) for x in decades if low <= x <= high}
    ticks |= {placed(x): name for x, name in [(-math.inf, "≤ 0"), (math.inf, "∞")] if x in values}
    shapes = {"screened": "h0", "within": "h0", "beyond": "m-2-2 4 4m0-4-4 4"}
    sampled = any(e["method"] == "sampling" for e in members)
    return ComparisonPlot(
        *sides,
        "the worst run on one instance" if sampled else "one instance",
        ticks,
        {kind: path(points, shapes[kind]) for kind, points in series.items() if points},
    )
