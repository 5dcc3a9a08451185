"""Correct digits, confirmed by raising the precision; and decimal text."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any, TypeVar

import numpy as np

from ..errors import NoSolutionError, PrecisionError
from .arithmetic import Scalar
from .linalg import is_finite
from .multiprecision import Multiprecision, multiprecision

Result = TypeVar("Result")

_GUARD_DIGITS = (15, 35, 80, 180, 400, 1000)


def to_digits(compute: Callable[[Multiprecision], Result], digits: int) -> Result:
    """Run `compute` at rising precision until two runs agree to `digits` digits.

    `compute` must convert its exact inputs to the arithmetic that it is given. It may return
    scalars and arrays, nested in dataclasses, mappings, lists and tuples; each is compared
    norm-wise. The more precise of the two results is returned.

    Cancellation can give an exact 0 at two precisions alike. So a result with a part that is 0 is
    accepted only at the last precision, which has 1000 guard digits.
    """
    previous: list[Any] | None = None
    failures = 0
    for guard in _GUARD_DIGITS:
        numbers = multiprecision(digits + guard)
        try:
            result = compute(numbers)
        except NoSolutionError:
            # Rounding the input can put a pole on the unit circle, so look again before giving up.
            failures += 1
            if failures == 3:
                raise
            previous = None
            continue
        current = list(_leaves(result))
        tolerance = numbers.scalar(10) ** -(digits + 1)
        trusted = guard == _GUARD_DIGITS[-1] or not any(map(_is_zero, current))
        if trusted and previous is not None and _agree(previous, current, tolerance):
            return result
        previous = current
    raise PrecisionError(
        f"{digits} digits could not be confirmed with {_GUARD_DIGITS[-1]} guard digits; "
        "a result that is exactly zero, or not unique, has no leading digits"
    )


def _leaves(result: Any) -> Iterator[Any]:
    if is_dataclass(result):
        result = [getattr(result, field.name) for field in fields(result) if field.compare]
    if isinstance(result, Mapping):
        result = list(result.values())
    if isinstance(result, list | tuple):
        for item in result:
            yield from _leaves(item)
    else:
        yield result


def _is_zero(leaf: Any) -> bool:
    """Whether a rounded number, or a whole array of them, is 0."""
    entries = list(np.ravel(leaf)) if isinstance(leaf, np.ndarray) else [leaf]
    return bool(entries) and all(hasattr(x, "_mpf_") and x == 0 for x in entries)


def _agree(coarse: list[Any], fine: list[Any], tolerance: Scalar) -> bool:
    def close(a: Any, b: Any) -> bool:
        if not isinstance(b, np.ndarray) and not hasattr(b, "_mpf_"):
            return bool(a == b)
        if a is None or np.shape(a) != np.shape(b):
            return False
        if np.all(a == b):
            return True
        size = np.max(abs(b))
        return is_finite(size) and bool(np.max(abs(b - a)) <= tolerance * size)

    return len(coarse) == len(fine) and all(map(close, coarse, fine))


def decimal_string(value: Scalar, digits: int) -> str:
    """`value` to `digits` significant digits, or "inf"."""
    if not is_finite(value):
        return str(float(value))
    numbers = multiprecision(digits + 10)
    text: str = numbers.context.nstr(
        numbers.scalar(value), digits, min_fixed=-5, max_fixed=min(digits, 15) + 1
    )
    return text.replace(".0e", "e").removesuffix(".0")


def exact_string(value: Fraction) -> str:
    """The decimal that equals `value`, or "p/q" where there is none."""
    places = value.denominator.bit_length()
    scaled = value * 10**places
    if scaled.denominator != 1:
        return str(value)
    return decimal_string(value, max(15, len(str(abs(scaled.numerator)))))


def json_reals(value: Any, digits: int | None = 15) -> Any:
    """A real as a decimal string, or the same for each one in a mapping, list or array.

    None stays None. With `digits=None`, a float or a `Decimal` keeps just the digits that it has.
    """
    if isinstance(value, Mapping):
        return {name: json_reals(item, digits) for name, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [json_reals(item, digits) for item in value]
    if value is None:
        return None
    if digits is not None:
        return decimal_string(value, digits)
    own = value if isinstance(value, Decimal) else float(value)
    return str(own).lower().replace("infinity", "inf")


def short(value: Scalar | str | None, digits: int = 4) -> str:
    """A number or a decimal string for a sentence or a table, such as 3.4e85. None is blank."""
    if value is None:
        return ""
    number = Decimal(value if isinstance(value, Decimal | str) else decimal_string(value, digits))
    if number.is_infinite():
        return "∞" if number > 0 else "−∞"
    rounded = wide_context(digits).normalize(number or 0)
    return format(rounded, "f" if -4 < rounded.adjusted() < 5 else "e").replace("e+", "e")


def wide_context(digits: int) -> Context:
    """Decimal arithmetic that neither overflows nor raises."""
    return Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN, traps=[])
