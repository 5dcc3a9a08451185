"""Balls that carry their derivatives, for bounds by the mean value theorem."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import arb, arb_mat

from ....numbers.arithmetic import Matrix, Vector


class Dual:
    """Enclosures of a function and of its partial derivatives, over one box of arguments.

    Where the function may be undefined in the box, they are not finite.
    """

    __slots__ = ("slopes", "value")

    def __init__(self, value: Any, slopes: Any) -> None:
        self.value, self.slopes = value, slopes

    def __add__(self, other: Any) -> "Dual":
        if isinstance(other, Dual):
            return Dual(self.value + other.value, self.slopes + other.slopes)
        return Dual(self.value + other, self.slopes)

    def __sub__(self, other: Any) -> "Dual":
        if isinstance(other, Dual):
            return Dual(self.value - other.value, self.slopes - other.slopes)
        return Dual(self.value - other, self.slopes)

    def __rsub__(self, other: Any) -> "Dual":
        return Dual(other - self.value, -self.slopes)

    def __mul__(self, other: Any) -> "Dual":
        if other is self:
            return Dual(self.value * self.value, self.slopes * (2 * self.value))
        if isinstance(other, Dual):
            slopes = self.slopes * other.value + other.slopes * self.value
            return Dual(self.value * other.value, slopes)
        return Dual(self.value * other, self.slopes * arb(other))

    def __truediv__(self, other: Any) -> "Dual":
        return self * (other**-1 if isinstance(other, Dual) else 1 / arb(other))

    def __pow__(self, power: int) -> "Dual":
        return Dual(self.value**power, self.slopes * (power * self.value ** (power - 1)))

    __radd__, __rmul__ = __add__, __mul__

    def sqrt(self) -> "Dual":
        root = self.value.sqrt()
        return Dual(root, self.slopes * (1 / (2 * root)))

    def log(self) -> "Dual":
        return Dual(self.value.log(), self.slopes * (1 / self.value))


def variables(box: Sequence[Any]) -> list[Dual]:
    """The coordinates themselves, on a box of balls."""
    size = len(box)
    return [Dual(x, arb_mat([[int(i == j) for j in range(size)]])) for i, x in enumerate(box)]


def apply(matrix: Matrix, vector: Vector) -> Vector:
    """A float matrix times a vector of balls or of duals."""
    left = arb_mat(matrix.tolist())
    if not isinstance(vector[0], Dual):
        return np.array((left * arb_mat(len(vector), 1, list(vector))).entries())
    rows = (left * arb_mat([[x.value, *x.slopes.entries()] for x in vector])).tolist()
    return np.array([Dual(value, arb_mat([slopes])) for value, *slopes in rows])
