"""An input in the one form that candidates have to read."""

from dataclasses import is_dataclass
from decimal import Decimal, Inexact
from fractions import Fraction
from typing import Any

import numpy as np

from ....reference.control.system import MATRIX_NAMES, SCALE_NAMES, System
from ....reference.errors import InputError
from ....reference.numbers.digits import wide_context
from .decimals import decimal_text


def as_published(exact: Any, document: Any) -> Any:
    """The keys of `document` with their `exact` values, and every key of a system.

    A matrix is a list of rows, a count an integer, and a real a number with a point or an exponent.
    """
    if isinstance(exact, System):
        return {
            name: as_published(getattr(exact, name), None) for name in MATRIX_NAMES + SCALE_NAMES
        }
    if is_dataclass(exact) or isinstance(exact, dict):
        members = exact if isinstance(exact, dict) else vars(exact)
        return {key: as_published(members[key], value) for key, value in document.items()}
    if isinstance(exact, list):
        return list(map(as_published, exact, document))
    if isinstance(exact, np.ndarray):
        return np.vectorize(_decimal, otypes=[object])(exact).tolist()
    return _decimal(exact) if isinstance(exact, Fraction) else exact


def _decimal(exact: Fraction) -> Decimal:
    context = wide_context(exact.numerator.bit_length() + exact.denominator.bit_length() + 1)
    text = decimal_text(context.divide(exact.numerator, exact.denominator))
    if context.flags[Inexact]:
        raise InputError(f"a candidate is given decimals, and {str(exact)[:40]} has none; round it")
    return Decimal(text if "." in text or "e" in text else f"{text}.0")
