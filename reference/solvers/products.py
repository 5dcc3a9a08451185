"""Matrices of mpmath numbers whose `@` runs in Arb, so that a printed formula is quick as it is.

numpy multiplies such matrices one Python call at a time, which is 25 times slower at 50 states.
"""

import operator
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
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
    return isinstance(X, _ArbProducts) and X.dtype == object and min(X.shape) >= _LEAST_SIDE


def gramian_in_arb(X: Matrix, W: Matrix, count: int) -> Matrix:
    """Σ_{k < count} X^k W (X^k)ᵀ by doubling, with no conversion on the way."""

    def summed(square: ArbMatrix, block: ArbMatrix) -> ArbMatrix:
        squares, blocks = _remembered(square), _remembered(square, block)
        total = 0 * block
        for bit in range(count.bit_length()):
            if bit == len(squares):
                squares.append(multiply(squares[-1], squares[-1]))
            if bit == len(blocks):
                blocks.append(blocks[-1] + _moved(squares[bit - 1], blocks[-1]))
            if count >> bit & 1:
                total = blocks[bit] + _moved(squares[bit], total)
        return total.mid()

    return _in_arb(summed, X, W)


def response_energy(C: Matrix, A: Matrix, B: Matrix, count: int) -> Scalar:
    """‖[CB, CAB, …]‖_F² over so many blocks. A Gramian is a square, so it gets twice the digits."""
    numbers = cast(Multiprecision, arithmetic_of(C, A, B))
    C, A, B = (multiprecision(2 * numbers.digits).array(X).view(_ArbProducts) for X in (C, A, B))
    return abs(numbers.scalar(((C @ gramian_in_arb(A, B @ B.T, count)) * C).sum()))


def _moved(X: ArbMatrix, W: ArbMatrix) -> ArbMatrix:
    return multiply(X, W, X.transpose())


def _remembered(*matrices: ArbMatrix) -> list[ArbMatrix]:
    """The doublings so far that start from the last of these. A search over H reuses them."""
    values = tuple(x.man_exp() for X in matrices for x in X.entries())
    doublings = _store(flint.ctx.prec, matrices[0].nrows(), values)
    if not doublings:
        doublings.append(matrices[-1])
    return doublings


@lru_cache(maxsize=16)
def _store(*key: Any) -> list[ArbMatrix]:
    return []


def _product(left: Matrix, right: Matrix) -> Any:
    left, right = np.asanyarray(left), np.asanyarray(right)
    if not all(X.ndim == 2 and X.size and hasattr(X.flat[0], "_mpf_") for X in (left, right)):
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
    squares = _remembered(X)
    while len(squares) < exponent.bit_length():
        squares.append(multiply(squares[-1], squares[-1]))
    return multiply(*(square for bit, square in enumerate(squares) if exponent >> bit & 1))
