"""Splitting many systems among a few tasks, and keeping what the tasks return small.

Both have a ceiling, so the memory of an audit does not grow with its number of systems.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import TypeAlias

from ..evidence.record import ratio

Sides: TypeAlias = tuple[Decimal, Decimal]

POINTS_PER_BATCH = 24
_MOST_BATCHES = 32


def batches(count: int, of: int, least: int = 1) -> list[range]:
    """The first `count` systems `of` so many, at least `least` at a time.

    The size does not depend on `count`, so checks that take different shares have tasks in common.
    """
    size = max(least, math.ceil(of / _MOST_BATCHES))
    return [range(first, min(first + size, count)) for first in range(0, count, size)]


def thinned(points: Sequence[Sides], most: int) -> tuple[Sides, ...]:
    """The worst points and an even sample of the rest."""
    if len(points) <= most:
        return tuple(points)
    ranked, half = sorted(points, key=lambda point: ratio(*point), reverse=True), most // 2
    return (*ranked[:half], *ranked[half :: math.ceil((len(ranked) - half) / half)])
