"""Exponentials and square roots are enclosed in balls, and rounded back to fractions."""

from fractions import Fraction
from typing import Any

import numpy as np

from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.digits import decimal_string
from ....reference.numbers.multiprecision import with_bits
from ....reference.numbers.rational import MAX_EXPONENT, exact_value

BITS = 640
DIGITS = 17


def rounded(X: Matrix, digits: int = DIGITS) -> Matrix:
    """Each ball as the short fraction that it holds, such as 0 or 1/3, or else to `digits`."""
    return np.array([[rounded_number(ball, digits) for ball in row] for row in X], dtype=object)


def rounded_number(ball: Any, digits: int = DIGITS) -> Fraction:
    if abs(ball) < 10.0**-MAX_EXPONENT or (ball.contains(0) and ball.rad() < 1e-60):
        return Fraction(0)
    if not abs(ball) < 10.0**MAX_EXPONENT or ball.rel_accuracy_bits() < 4 * digits:
        raise InputError("an entry of the converted plant is out of range; change its units")
    middle = with_bits(BITS).scalar(ball)
    short = exact_value(middle).limit_denominator(1000)
    if (ball * short.denominator).contains(short.numerator) and abs(short) < 10**digits:
        return short
    return Fraction(decimal_string(middle, digits))
