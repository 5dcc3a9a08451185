"""The power of T at which regret grows, from several runs with heavy tails."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import bdtr

from ...reference.errors import InputError

LEVEL = 0.95

BANDS = {"√T": (5 / 12, 7 / 12), "T^{2/3}": (7 / 12, 5 / 6), "T": (5 / 6, 7 / 6)}
"""Neighbouring bands meet halfway between 1/2, 2/3 and 1, which leaves room for logarithms."""


@dataclass(frozen=True)
class RateFit:
    """The median of the runs' exponents, and an interval that holds the true median at 95%.

    The interval needs no assumption on their distribution, and is unbounded for under six runs.
    """

    exponent: float
    low: float
    high: float
    runs: int

    @property
    def rate(self) -> str | None:
        """The band that holds the whole interval, if one does."""
        return next((k for k, (a, b) in BANDS.items() if a < self.low and self.high < b), None)

    def describe(self) -> str:
        return f"{self.exponent:.2f} (95% interval {self.low:.2f} to {self.high:.2f})"


def fit_rate(horizons: Sequence[float], regrets: Sequence[Sequence[float]]) -> RateFit:
    """Each row of `regrets` is one run. Its exponent is its least-squares slope on log axes.

    A run with infinite regret has an infinite exponent; it is not left out.
    """
    if len(set(horizons)) < 2 or min(horizons) <= 0:
        raise InputError("a rate needs at least two different positive horizons")
    if not len(regrets) or any(len(row) != len(horizons) for row in regrets):
        raise InputError("a rate needs at least one run, with one regret for each horizon")
    rows, x = np.array(regrets, dtype=float), np.log(np.array(horizons, dtype=float))
    if not (rows > 0).all():
        raise InputError("a rate needs positive regrets; use expected regret, not realised")
    slopes = sorted(
        float(np.polyfit(x, np.log(row), 1)[0]) if np.isfinite(row).all() else math.inf
        for row in rows
    )
    runs = len(slopes)
    beyond = sum(2 * bdtr(k, runs, 0.5) <= 1 - LEVEL for k in range(runs))
    low, high = (slopes[beyond - 1], slopes[-beyond]) if beyond else (-math.inf, math.inf)
    return RateFit((slopes[(runs - 1) // 2] + slopes[runs // 2]) / 2, low, high, runs)
