"""Samples in unbroken stretches. No lag may reach across a break."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...reference.numbers.arithmetic import Series, Vector

Delays: TypeAlias = tuple[tuple[int, ...], ...]
"""For each input, the dead times in samples with which it acts. Outputs may differ in them."""


def longest_delay(delays: Delays) -> int:
    return max(map(max, delays), default=0)


def delay_states(delays: Delays) -> int:
    return sum(map(max, delays))


def paths(delays: Delays) -> list[tuple[int, int]]:
    """Each input's index with each of its delays."""
    return [(index, delay) for index, each in enumerate(delays) for delay in each]


@dataclass(frozen=True, eq=False)
class Stretches:
    """y and u, one row a sample. `ages` counts the earlier samples of each one's stretch."""

    y: Series
    u: Series
    ages: NDArray[np.intp]

    @classmethod
    def of(cls, y: Series, u: Series, breaks: Sequence[int] = ()) -> Self:
        """`breaks` are the rows, after the first, that begin a stretch."""
        starts = np.zeros(len(y), dtype=np.intp)
        starts[list(breaks)] = breaks
        return cls(y, u, np.arange(len(y)) - np.maximum.accumulate(starts))

    def __len__(self) -> int:
        return len(self.y)

    @property
    def channels(self) -> int:
        return int(self.y.shape[1] + self.u.shape[1])

    @property
    def starts(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.ages == 0)

    def settled(self, H: int) -> NDArray[np.intp]:
        """The rows whose last H samples are all there."""
        return np.flatnonzero(self.ages >= H)

    def take(self, rows: NDArray[np.intp]) -> Self:
        """These rows, in rising order. Leaving one out makes a break."""
        breaks = np.flatnonzero((np.diff(rows) > 1) | (self.ages[rows[1:]] == 0)) + 1
        return self.of(self.y[rows], self.u[rows], breaks.tolist())

    def standardised(self) -> tuple[Self, Vector, Vector]:
        """In units of each channel's standard deviation; and those of y and of u."""
        y_scale, u_scale = (np.where(np.ptp(X, axis=0), X.std(axis=0), 1) for X in (self.y, self.u))
        return replace(self, y=self.y / y_scale, u=self.u / u_scale), y_scale, u_scale

    def delayed(self, delays: Delays) -> Self:
        """An input for each path, so many rows late. It is wrong that far into a stretch."""
        u = np.zeros((len(self), len(paths(delays))))
        for column, (index, delay) in enumerate(paths(delays)):
            u[delay:, column] = self.u[: max(len(u) - delay, 0), index]
        return replace(self, u=u)

    def liveliest(self, samples: int) -> Self:
        """At most this many samples, in the four blocks where the input varies most."""
        if len(self) <= samples:
            return self
        length = samples // 4
        blocks = np.arange(len(self) - len(self) % length).reshape(-1, length)
        chosen = np.sort(np.argsort(self.u[blocks].var(axis=1).sum(axis=1), kind="stable")[-4:])
        return self.take(blocks[chosen].ravel())
