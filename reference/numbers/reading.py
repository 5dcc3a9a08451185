"""Exact numbers and matrices from what a caller gives, with errors that name the entry."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from ..errors import InputError, prefixed
from .arithmetic import Matrix
from .rational import RATIONAL


def read_number(place: str, value: Any) -> Fraction:
    """A number, a decimal string or "p/q". A float is the short fraction that it stands for."""
    if isinstance(value, list | tuple | dict | np.ndarray):
        raise InputError(f"{place} is nested too deeply: one number belongs there")
    with prefixed(f"{place}:"):
        return RATIONAL.scalar(value)


def read_decimal(place: str, value: Any) -> Fraction:
    """The same, but a float is the decimal that it prints as, so 1e100 is 10¹⁰⁰."""
    return read_number(place, repr(float(value)) if isinstance(value, float) else value)


def read_matrix(
    name: str, value: Any, read_entry: Callable[[str, Any], Fraction] = read_number
) -> Matrix:
    """A matrix of fractions, from a list of rows, an array or (for 1 × 1) a number."""
    with prefixed(name):
        rows = matrix_rows(value)
    entries = [
        [read_entry(f"{name}, row {i}, column {j}", entry) for j, entry in enumerate(row, 1)]
        for i, row in enumerate(rows, 1)
    ]
    return np.array(entries, dtype=object)


def matrix_rows(value: Any) -> list[list[Any]]:
    """Rows of equal length, with their entries not yet read."""
    if not isinstance(items := _unpacked(value), list):
        return [[items]]
    rows = list(map(_unpacked, items))
    if not all(isinstance(row, list) for row in rows):
        raise InputError("must be a list of rows of equal length, such as [[1, 0], [0, 1]]")
    if not rows or not rows[0]:
        raise InputError("is empty; give a list of rows, such as [[1, 0], [0, 1]]")
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(
                f"must be a list of rows of equal length, but row 1 has {len(rows[0])} entries "
                f"and row {number} has {len(row)}"
            )
    return rows


def _unpacked(value: Any) -> Any:
    """Any kind of sequence or array as a list. A single value stays one."""
    is_list = isinstance(value, list | tuple)
    return list(value) if is_list else np.asarray(value, dtype=object).tolist()
