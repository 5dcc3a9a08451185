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
    is_vague = ball.rel_accuracy_bits() < 4 * digits
    # A vague ball this small is zero, or a hundred digits below the matrix's other entries.
    if abs(ball) < (1e-60 if is_vague else 10.0**-MAX_EXPONENT):
        return Fraction(0)
    if is_vague or not abs(ball) < 10.0**MAX_EXPONENT:
        raise InputError("an entry of the converted plant is out of range; change its units")
    middle = with_bits(BITS).scalar(ball)
    short = exact_value(middle).limit_denominator(1000)
    if (ball * short.denominator).contains(short.numerator) and abs(short) < 10**digits:
        return short
    return Fraction(decimal_string(middle, digits))
