"""Moving whole records from one number type to another."""

from dataclasses import is_dataclass, replace
from typing import Any, TypeVar

import numpy as np
from flint import arb

from ..errors import PrecisionError
from .arithmetic import Arithmetic, Matrix

Value = TypeVar("Value")

_TRUSTED_BITS = 50


def in_numbers(value: Value, numbers: Arithmetic) -> Value:
    """A scalar, an array, or a dataclass or dict of them. Integers and text stay as they are."""
    converted: Any
    if isinstance(value, int | str):
        return value
    if isinstance(value, np.ndarray):
        converted = numbers.array(value)
    elif isinstance(value, dict):
        converted = {key: in_numbers(entry, numbers) for key, entry in value.items()}
    elif is_dataclass(value) and not isinstance(value, type):
        converted = replace(value, **in_numbers(vars(value), numbers))
    else:
        converted = numbers.scalar(value)
    result: Value = converted
    return result


def midpoints(X: Matrix, numbers: Arithmetic) -> Matrix:
    """X in rounded numbers. If it holds balls, they must be narrow."""
    if any(isinstance(x, arb) and x.rel_accuracy_bits() < _TRUSTED_BITS for x in X.flat):
        raise PrecisionError("the balls are too wide to stand for their midpoints")
    return numbers.array(X)
