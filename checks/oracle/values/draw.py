"""Short decimals from a source of integers, so that inputs are the same on every machine."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import Any

import numpy as np

from ....reference.numbers.arithmetic import Matrix


@dataclass(frozen=True)
class InputDraw:
    """`integer(low, high)` gives an integer in that closed range: by a hash, or by Hypothesis."""

    integer: Callable[[int, int], int]

    def real(self, low: float, high: float, places: int = 2) -> Fraction:
        scale = 10**places
        return Fraction(self.integer(round(low * scale), round(high * scale)), scale)

    def matrix(self, rows: int, columns: int, limit: float = 1, places: int = 2) -> Matrix:
        entries = [self.real(-limit, limit, places) for _ in range(rows * columns)]
        return np.array(entries, dtype=object).reshape(rows, columns)

    def near(self, X: Matrix, distance: float, places: int = 2) -> Matrix:
        moved: Matrix = X + self.matrix(len(X), X.shape[1], distance, places)
        return moved


def seeded(label: str) -> InputDraw:
    """The k-th integer comes from the SHA-256 hash of the label and k."""
    counter = count()

    def integer(low: int, high: int) -> int:
        digest = hashlib.sha256(f"{label} {next(counter)}".encode()).digest()
        return low + int.from_bytes(digest, "big") % (high - low + 1)

    return InputDraw(integer)


def as_json(value: Any) -> Any:
    """Counts stay integers. A real becomes the float that prints as exactly that decimal."""
    if isinstance(value, dict):
        return {key: as_json(each) for key, each in value.items()}
    if isinstance(value, list | np.ndarray):
        return [as_json(each) for each in value]
    if isinstance(value, Fraction):
        if Fraction(repr(float(value))) != value:
            raise ValueError(f"{value} is not a short decimal")
        return float(value)
    return value
