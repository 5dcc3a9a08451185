"""Matrices of mpmath numbers whose `@` runs in Arb, so that a printed formula is quick as it is.

numpy multiplies such matrices one Python call at a time, which is 25 times slower at 50 states.
"""

import operator
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar, cast

import flint
import numpy as np

from ..control.system import MATRIX_NAMES, Model, System
from ..numbers import linalg
from ..numbers.arithmetic import Matrix, Scalar
from ..numbers.linalg import arithmetic_of
from ..numbers.multiprecision import Multiprecision, multiprecision
from .arb_matrices import multiply, to_arb
from .refinement import ArbMatrix
from .spectral_norm import spectral_norm

_LEAST_SIDE = 4
_GUARD_BITS = 64
_NORM_DIGITS = 24

Plant = TypeVar("Plant", System, Model)


class _ArbProducts(np.ndarray):
    """numpy passes the class on to transposes, sums and stacks."""

    __array_priority__ = 1.0
    converted: tuple[list[Any], ArbMatrix] | None = None

    @property
    def arb(self) -> ArbMatrix:
        """Converting costs more than multiplying, so it is done again only if an entry changed."""
        entries = self.ravel().tolist()
        if self.converted is None or not all(map(operator.is_, entries, self.converted[0])):
            self.converted = entries, to_arb(self)
        return self.converted[1]

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        if function is np.linalg.matrix_power and runs_in_arb(self) and args[1] > 0:
            return _in_arb(lambda X: _power(X, args[1]), self)
        return super().__array_function__(function, types, args, kwargs)

    def __matmul__(self, other: Any) -> Any:
        return _product(self, other)

    def __rmatmul__(self, other: Any) -> Any:
        return _product(other, self)

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else array.view(_ArbProducts)


def with_arb_products(plant: Plant) -> Plant:
    """The same numbers, which must be of mpmath."""
    names = MATRIX_NAMES if isinstance(plant, System) else "ABCL"
    return replace(plant, **{name: getattr(plant, name).view(_ArbProducts) for name in names})


def product(left: Matrix, right: Matrix) -> Matrix:
    """`linalg.product`, for any number type. A factor of this class is converted only once."""
    is_ours = isinstance(left, _ArbProducts) or isinstance(right, _ArbProducts)
    return left @ right if is_ours else linalg.product(left, right)


def norm(X: Matrix, digits: int = _NORM_DIGITS) -> Scalar:
    """`linalg.norm`, for any number type. For this class it stops at so many digits."""
    if not runs_in_arb(X):
        return linalg.norm(X)
    with flint.ctx.workprec(multiprecision(digits).bits + _GUARD_BITS):
        return arithmetic_of(X).scalar(spectral_norm((_arb_of(X) * 1).mid(), digits))


def runs_in_arb(X: Matrix) -> bool:
    return isinstance(X, _ArbProducts) and min(X.shape) >= _LEAST_SIDE


def gramian_in_arb(X: Matrix, W: Matrix, count: int) -> Matrix:
    """Σ_{k < count} X^k W (X^k)ᵀ by doubling, with no conversion on the way."""

    def summed(square: ArbMatrix, block: ArbMatrix) -> ArbMatrix:
        total = 0 * block
        for bit in reversed(f"{count:b}"):
            if bit == "1":
                total = block + multiply(square, total, square.transpose())
            block = block + multiply(square, block, square.transpose())
            square = multiply(square, square)
        return total.mid()

    return _in_arb(summed, X, W)


def _product(left: Matrix, right: Matrix) -> Any:
    if left.ndim != 2 or right.ndim != 2:
        return np.asarray(left) @ np.asarray(right)
    if left.shape[1] == 1 or max(*left.shape, right.shape[1]) < _LEAST_SIDE:
        return (np.asarray(left) @ np.asarray(right)).view(_ArbProducts)
    return _in_arb(multiply, left, right)


def _in_arb(operation: Callable[..., ArbMatrix], *operands: Matrix) -> Matrix:
    numbers = cast(Multiprecision, arithmetic_of(*operands))
    with flint.ctx.workprec(numbers.bits + _GUARD_BITS):
        found = operation(*map(_arb_of, operands))
    result = numbers.from_arb(found).view(_ArbProducts)
    result.converted = result.ravel().tolist(), found
    return result


def _arb_of(X: Matrix) -> ArbMatrix:
    return X.arb if isinstance(X, _ArbProducts) else to_arb(X)


def _power(X: ArbMatrix, exponent: int) -> ArbMatrix:
    result = X
    for bit in f"{exponent:b}"[1:]:
        result = multiply(result, result, *[X] * int(bit))
    return result
