"""Exact fractions: how systems are stored, and how ranks are decided."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any

import flint
import numpy as np

from ..errors import InputError, NoSolutionError
from .arithmetic import Arithmetic, Matrix

MAX_EXPONENT = 300
MAX_CHARACTERS = 2000

_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")
_QUOTIENT = re.compile(r"[+-]?[0-9]+/0*[1-9][0-9]*")


def parse_number(text: str) -> Fraction:
    """The exact value of a decimal such as "1e-3", or of "p/q"."""
    text = text.strip()
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"a number is longer than {MAX_CHARACTERS} characters")
    decimal = _DECIMAL.fullmatch(text)
    if not decimal and not _QUOTIENT.fullmatch(text):
        raise InputError(f"{text[:40]!r} is not a number; write a decimal like 0.25, or 1/4")
    if decimal and abs(int(decimal[1] or 0)) > MAX_EXPONENT:
        raise InputError(f"{text[:40]!r} has an exponent beyond ±{MAX_EXPONENT}")
    return Fraction(text)


def exact_value(value: Any) -> Fraction:
    """The fraction that `value` equals. A binary float is taken bit for bit."""
    if type(value) is Fraction:
        return value
    if isinstance(value, str | Decimal):
        return parse_number(str(value))
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, float | np.floating) and math.isfinite(value):
        return Fraction(float(value))
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, _ = value._mpf_
        if mantissa or not exponent:
            exact: Fraction = (
                Fraction(-int(mantissa) if sign else int(mantissa)) * Fraction(2) ** exponent
            )
            return exact
    raise InputError(f"{value!r} is not a finite real number")


def intended_value(value: Any) -> Fraction:
    """The short fraction that a rounded number stands for: 0.1 is 1/10, not its binary image.

    Rank and Jordan structure change under rounding, so they are decided on this value.
    """
    exact = exact_value(value)
    if isinstance(value, float | np.floating):
        short = exact.limit_denominator(10**6)
        return short if float(short) == value else Fraction(repr(float(value)))
    if hasattr(value, "context"):
        bits = value.context.prec
        short = exact.limit_denominator(1 << (bits // 2 - 4))
        if abs(short - exact) * (1 << (bits - 1)) <= abs(exact):
            return short
    return exact


def to_fmpq_mat(X: Matrix) -> Any:
    entries = [exact_value(x) for x in X.flat]
    return flint.fmpq_mat(*X.shape, [flint.fmpq(x.numerator, x.denominator) for x in entries])


def from_fmpq_mat(X: Any) -> Matrix:
    entries = [Fraction(int(x.p), int(x.q)) for x in X.entries()]
    return np.array(entries, dtype=object).reshape(X.nrows(), X.ncols())


class Rationals(Arithmetic):
    """`fractions.Fraction`. Floats are read as the short numbers that they stand for."""

    name = "exact rational"

    def scalar(self, value: Any) -> Fraction:
        return intended_value(value)

    def solve(self, A: Matrix, B: Matrix) -> Matrix:
        try:
            X = to_fmpq_mat(A).solve(to_fmpq_mat(B))
        except ZeroDivisionError:
            raise NoSolutionError("the matrix is singular") from None
        return from_fmpq_mat(X)


RATIONAL = Rationals()


def exact_rank(X: Matrix) -> int:
    return int(to_fmpq_mat(RATIONAL.array(X)).rank())
