"""How a vector file keeps long series short: inputs as recipes, and results as checksums."""

from typing import Any

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from .draw import seeded

BLOCK = 100
"""Rows to a checksum. A result of at most two blocks is stored whole."""

_WEIGHTS = np.array([50 + j * j % 101 for j in range(BLOCK)], dtype=object)


class DrawnSeries(BaseModel):
    """Integers from −limit to limit, drawn row by row under the label `drawn`, over 10^places.

    With a `window`, each row is the sum of so many successive rows of draws.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    drawn: str
    rows: int = Field(ge=1, le=100_000)
    columns: int = Field(ge=1, le=100)
    limit: int = Field(ge=0, le=10**9)
    places: int = Field(ge=0, le=100)
    window: int = Field(ge=1, le=1000)

    def series(self) -> list[list[float]]:
        integer, count = seeded(self.drawn).integer, (self.rows + self.window - 1) * self.columns
        draws = np.reshape(
            [integer(-self.limit, self.limit) for _ in range(count)], (-1, self.columns)
        )
        sums = np.lib.stride_tricks.sliding_window_view(draws, self.window, axis=0).sum(axis=2)
        return [[whole / 10**self.places for whole in row] for row in sums.tolist()]


def spelt_out(document: Any) -> Any:
    """An input with each recipe replaced by its series."""
    if not isinstance(document, dict):
        return document
    if "drawn" in document:
        return DrawnSeries.model_validate(document).series()
    return {key: spelt_out(value) for key, value in document.items()}


def checksums(series: Any) -> Any:
    """For each block of rows, Σ_j (50 + j² mod 101) · row_j / 1000.

    Unequal weights notice rows that are swapped or shifted. They keep the size of white noise,
    and so of rounding errors.
    """
    blocks = (series[start : start + BLOCK] for start in range(0, len(series), BLOCK))
    return np.array([_WEIGHTS[: len(block)] @ block / 1000 for block in blocks])
