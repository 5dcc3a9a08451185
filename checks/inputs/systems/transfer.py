"""A state-space form of a transfer function, in exact fractions."""

from fractions import Fraction
from functools import reduce
from typing import Any

import flint

from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.rational import RATIONAL


def realise(num: Matrix, den: Matrix) -> tuple[dict[str, Matrix], int]:
    """A, B and C in controller form, and the degree of the common factor that was cancelled.

    Coefficients are in descending powers. `num` has a row for each output, and `den` is one row.
    """
    if len(den) != 1:
        raise InputError("den must be one row of coefficients, shared by all the outputs")
    numerators, denominator = list(map(_polynomial, num)), _polynomial(den[0])
    if denominator.is_zero() or all(numerator.is_zero() for numerator in numerators):
        raise InputError(f"{'den' if denominator.is_zero() else 'num'} is zero")
    if (degree := max(numerator.degree() for numerator in numerators)) >= denominator.degree():
        raise InputError(
            f"num has degree {degree} and den {denominator.degree()}, in descending powers, so y "
            "depends on u at once, and the paper's system has no direct feedthrough. If they are "
            "in powers of z⁻¹, as for filter, end the shorter with zeros until both are as long; "
            "num must then begin with 0"
        )
    common = reduce(flint.fmpq_poly.gcd, numerators, denominator)
    divisor = common * denominator.leading_coefficient()
    n = denominator.degree() - common.degree()
    A, B = RATIONAL.zeros(n, n), RATIONAL.identity(n)[:, :1]
    A[0] = _coefficients(-denominator // divisor, n)
    A[1:, :-1] = RATIONAL.identity(n - 1)
    C = RATIONAL.array([_coefficients(numerator // divisor, n) for numerator in numerators])
    return {"A": A, "B": B, "C": C}, common.degree()


def _polynomial(row: Matrix) -> Any:
    return flint.fmpq_poly([flint.fmpq(x.numerator, x.denominator) for x in row[::-1]])


def _coefficients(polynomial: Any, count: int) -> list[Fraction]:
    """Of the `count` lowest powers, descending."""
    return [Fraction(int(polynomial[k].p), int(polynomial[k].q)) for k in reversed(range(count))]
