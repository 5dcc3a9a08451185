"""Decimal text that holds only correct digits."""

from contextlib import suppress
from decimal import Context, Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

import numpy as np

from ....reference.numbers.arithmetic import Scalar
from ....reference.numbers.digits import exact_string, wide_context
from ....reference.numbers.linalg import is_finite

_MANY = 1000
_SETTLING_DIGITS = 8
_QUOTIENT_DIGITS = 5000
_MAX_EXPONENT = 100_000
_STRICT = Context(traps=[InvalidOperation])


def max_abs(X: Any) -> Scalar:
    """The largest magnitude among the entries."""
    entries = np.ravel(X)
    if len(entries) > _MANY and all(type(x) is Fraction for x in entries):
        with suppress(OverflowError):  # Floats pick out the few that are worth comparing exactly.
            sizes = np.abs([x.numerator / x.denominator for x in entries])
            entries = entries[sizes == sizes.max()]
    return max(map(abs, entries))


def rounded_decimal(x: Scalar, digits: int) -> Decimal:
    """`x` to `digits` digits, by way of a few more.

    A value such as 0.125 is computed with an error of either sign. Rounding twice removes the
    error first, so that it cannot decide the last digit.
    """
    if not hasattr(x, "_mpf_") or not is_finite(x):
        return wide_context(digits).create_decimal(float(x))
    sign, mantissa, exponent, _ = x._mpf_
    context = wide_context(digits + 3 * _SETTLING_DIGITS)
    value = context.multiply(int(-mantissa if sign else mantissa), context.power(2, int(exponent)))
    return wide_context(digits).plus(wide_context(digits + _SETTLING_DIGITS).plus(value))


def decimal_text(value: Decimal) -> str:
    """Without trailing zeros, and with an exponent only for the very large and the very small."""
    if not value.is_finite():
        return str(float(value))
    if not value:
        return "0"
    digits = len(value.as_tuple().digits)
    value = wide_context(digits).normalize(value)
    positional = -6 < value.adjusted() < min(digits, 16)
    return format(value, "f" if positional else "e").replace("e+", "e")


def decimal_array(value: Any) -> Any:
    """Nested lists of JSON numbers or strings as an array of `Decimal`s, or one such number.

    NaN and infinities are kept. Anything else that is not a number raises `ValueError`.
    """
    entries = np.array(value, dtype=object)
    return np.array(list(map(_decimal, entries.ravel())), dtype=object).reshape(entries.shape)[()]


def _decimal(entry: Any) -> Decimal:
    if isinstance(entry, list):
        raise ValueError("its rows differ in length")
    try:
        if isinstance(entry, str) and "/" in entry:
            return wide_context(_QUOTIENT_DIGITS).divide(*map(int, entry.split("/", 1)))
        number = Decimal(str(entry), _STRICT)
        if not number.is_snan() and abs(number.adjusted()) <= _MAX_EXPONENT:
            return number
    except (ArithmeticError, ValueError):
        pass
    if entry is None:
        raise ValueError('null is not a number; write an infinity as "inf"')
    raise ValueError(f"{repr(entry)[:40]} is not a number")


def confirmed_text(coarse: Any, fine: Any, digits: int) -> Any:
    """Two runs of one result that agree norm-wise, as decimal strings in nested lists.

    An entry on which they agree has `digits` digits of its own. Any other is lost in the
    rounding of the largest entry, and stops at the same decimal place as that one.
    """
    if isinstance(fine, bool):
        return fine
    place = rounded_decimal(max_abs(fine), digits).adjusted() + 1 - digits

    def text(a: Scalar, b: Scalar) -> str:
        if isinstance(b, Fraction):
            return exact_string(b)
        if a == b or abs(a - b) * 10 ** (digits + 2) <= abs(b):
            return decimal_text(rounded_decimal(b, digits))
        context = wide_context(digits + 1)
        return decimal_text(context.quantize(rounded_decimal(b, digits), context.scaleb(1, place)))

    entries = [text(a, b) for a, b in zip(np.ravel(coarse), np.ravel(fine), strict=True)]
    return np.array(entries, dtype=object).reshape(np.shape(fine)).tolist()
