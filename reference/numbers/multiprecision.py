"""mpmath scalars with Arb matrix kernels.

Each precision has an mpmath context of its own, and a number remembers its context. So
precision travels with the data, and `mpmath.mp` is neither read nor changed.
"""

import copyreg
from functools import cache, lru_cache
from typing import Any

import flint
import mpmath
import numpy as np
from flint import arb
from mpmath.libmp import MPZ, dps_to_prec, from_rational, normalize, prec_to_dps

from ..errors import InputError, NoSolutionError, PrecisionError
from ..limits import MAX_WORKING_DIGITS
from ..solvers import arb_matrices as kernels
from ..solvers import refinement
from ..solvers.arb_matrices import to_arb
from ..solvers.refinement import ArbMatrix
from ..solvers.riccati import stabilising_solution
from .arithmetic import SVD, Arithmetic, Matrix, Scalar, Vector
from .rational import exact_value, to_fmpq_mat

_GUARD_BITS = 64


class _Context(mpmath.MPContext):  # type: ignore[misc]
    def npconvert(self, x: Any) -> Any:
        # mpmath prints the whole array into this error, on every `scalar * matrix`.
        if isinstance(x, np.ndarray):
            raise TypeError("an array is not a scalar")
        return super().npconvert(x)


class Multiprecision(Arithmetic):
    """Binary floating point with `bits` of mantissa and no limit on the exponent."""

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.digits: int = prec_to_dps(bits)
        self.name = f"{self.digits}-digit"
        self.context = _Context()
        self.context.prec = bits
        copyreg.pickle(self.context.mpf, lambda x: (_restore, (bits, x._mpf_)))

    def __reduce__(self) -> tuple[Any, ...]:
        return with_bits, (self.bits,)

    def scalar(self, value: Any) -> Scalar:
        if isinstance(value, arb):
            return self._rounded(value.mid()) if value.is_finite() else self._infinite(value)
        if type(value) is self.context.mpf and value._mpf_[3] <= self.bits:
            return value
        if isinstance(value, int | float) or hasattr(value, "_mpf_"):
            return self.context.mpf(value)
        exact = exact_value(value)
        return self.context.make_mpf(
            from_rational(exact.numerator, exact.denominator, self.bits, "n")
        )

    def from_arb(self, X: ArbMatrix) -> Matrix:
        entries = np.fromiter(map(self._rounded, X.mid().entries()), dtype=object)
        return entries.reshape(X.nrows(), X.ncols())

    @property
    def epsilon(self) -> Scalar:
        return self.context.ldexp(1, 1 - self.bits)

    def sqrt(self, x: Scalar) -> Scalar:
        return _evaluated(self, "sqrt", x)

    def log(self, x: Scalar) -> Scalar:
        return _evaluated(self, "log", x)

    def product(self, A: Matrix, B: Matrix) -> Matrix:
        with flint.ctx.workprec(self.bits + _GUARD_BITS):
            return self.from_arb(to_arb(A) * to_arb(B))

    def solve(self, A: Matrix, B: Matrix) -> Matrix:
        with flint.ctx.workprec(self.bits + _GUARD_BITS):
            return self.from_arb(kernels.solve(to_arb(A), to_arb(B)))

    def lyapunov(self, A: Matrix, Q: Matrix) -> Matrix:
        working = 2 * self.bits + _GUARD_BITS
        with flint.ctx.workprec(working):
            return self.from_arb(kernels.stable_lyapunov(to_arb(A), to_arb(Q), self.bits, working))

    def riccati(self, A: Matrix, B: Matrix, Q: Matrix, R: Matrix) -> Matrix:
        if not all(self.context.isfinite(x) for X in (A, B, Q, R) for x in X.flat):
            raise InputError("the Riccati equation has an entry that is not finite")
        X = stabilising_solution(to_arb(A), to_arb(B), to_arb(Q), to_arb(R), self.bits)
        return self.from_arb(X)

    def log_det(self, X: Matrix) -> Scalar:
        with flint.ctx.workprec(2 * self.bits + _GUARD_BITS):
            determinant = to_arb(X).det()
            if not determinant > 0:
                raise NoSolutionError("the determinant is not positive")
            return self.scalar(determinant.log())

    def svd(self, X: Matrix, rank: int) -> SVD:
        """From the eigenvectors of the smaller Gram matrix, at up to twice the precision."""
        if X.shape[0] > X.shape[1]:
            transposed = self.svd(X.T, rank)
            return SVD(transposed.V, transposed.values, transposed.U)
        with flint.ctx.workprec(2 * self.bits + _GUARD_BITS):
            wide = to_arb(X)
            found = self._refined(wide, vectors=True) if 2 * rank >= len(X) else None
            if found is None:
                gram = kernels.multiply(wide, wide.transpose())
                tie = arb(2) ** -(2 * self.bits + 16)
                found = kernels.dominant_eigenvectors(gram, rank, tie)
            squares, U = found
            values = self._roots(squares[:rank])
            scaling = flint.arb_mat(len(squares), rank)
            for i, s in enumerate(values):
                scaling[i, i] = squares[i].rsqrt() if s > self.epsilon * values[0] else 0
            V = kernels.multiply(wide.transpose(), kernels.multiply(U, scaling))
        return SVD(self.from_arb(U)[:, :rank], values, self.from_arb(V))

    def singular_values(self, X: Matrix) -> Vector:
        with flint.ctx.workprec(2 * self.bits + _GUARD_BITS):
            wide = to_arb(X if X.shape[0] <= X.shape[1] else X.T)
            if found := self._refined(wide, vectors=False):
                return self._roots(found[0])
            squares = kernels.symmetric_eigenvalues(kernels.multiply(wide, wide.transpose()))
        return self._roots(squares)

    def symmetric_eigenvalues(self, X: Matrix) -> Vector:
        with flint.ctx.workprec(self.bits + _GUARD_BITS):
            return self.array(kernels.symmetric_eigenvalues(to_arb(X)))

    def spectral_radius(self, X: Matrix) -> Scalar:
        """From the exact characteristic polynomial, so repeated poles cost no accuracy."""
        with flint.ctx.workprec(self.bits + _GUARD_BITS):
            roots = to_fmpq_mat(X).charpoly().complex_roots()
            return max(self.scalar(abs(root)) for root, _ in roots)

    def _refined(self, wide: ArbMatrix, vectors: bool) -> tuple[list[Any], ArbMatrix] | None:
        """The Gram matrix's eigensystem from a float64 SVD, with only the extra bits it needs."""
        separated = refinement.singular_start(wide, vectors)
        if separated is None:
            from ..solvers.graded import graded_eigensystem

            return graded_eigensystem(wide, self.bits, vectors)
        start, lost = separated
        with flint.ctx.workprec(self.bits + lost + _GUARD_BITS):
            gram = kernels.multiply(wide, wide.transpose())
            return refinement.refined(gram, start, vectors)

    def _rounded(self, midpoint: Any) -> Scalar:
        mantissa, exponent = map(int, midpoint.man_exp())
        parts = int(mantissa < 0), MPZ(abs(mantissa)), exponent, mantissa.bit_length()
        return self.context.make_mpf(normalize(*parts, self.bits, "n"))

    def _infinite(self, ball: Any) -> Scalar:
        if not (ball > 0 or ball < 0):
            raise PrecisionError("a ball has lost all accuracy")
        return self.context.inf if ball > 0 else -self.context.inf

    def _roots(self, squares: list[Any]) -> Vector:
        return self.array([self.sqrt(max(self.scalar(square), 0)) for square in squares])


@lru_cache(maxsize=1024, typed=True)
def _evaluated(numbers: Multiprecision, function: str, x: Scalar) -> Scalar:
    """A search meets the same roots and logarithms at every step."""
    return getattr(numbers.context, function)(x)


@cache
def with_bits(bits: int) -> Multiprecision:
    return Multiprecision(bits)


def multiprecision(digits: int) -> Multiprecision:
    """Arithmetic that rounds to `digits` decimal digits. `to_digits` gives correct digits."""
    if not 1 <= digits <= MAX_WORKING_DIGITS:
        raise InputError(f"digits must be from 1 to {MAX_WORKING_DIGITS}, not {digits}")
    return with_bits(dps_to_prec(digits))


def _restore(bits: int, raw: tuple[int, int, int, int]) -> Scalar:
    return with_bits(bits).context.make_mpf(raw)
