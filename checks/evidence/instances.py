"""Instances: the named numbers and matrices that a statement is evaluated on."""

import hashlib
import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ...reference.control.system import MATRIX_NAMES, SCALE_NAMES, System
from ...reference.errors import InputError
from ...reference.limits import MAX_DIMENSION, MAX_ENCLOSED_ORDER, MAX_SIDE
from ...reference.numbers.digits import exact_string
from ...reference.numbers.rational import RATIONAL
from ...reference.numbers.reading import matrix_rows

Instance: TypeAlias = Mapping[str, Any]
"""Counts are ints. The rest are Fractions and arrays of them, or floats during a search."""


@dataclass(frozen=True)
class Count:
    """An integer from `low` to `high`. A search moves it unless it fixes a matrix's shape.

    Two more limits may be put on a system's H: `sysid` asks for H ≥ 2n + 1, and `regressor` is the
    largest (m + p)H. A statement in closed form needs neither.
    """

    low: int
    high: int
    shapes: bool = False
    sysid: bool = False
    regressor: int | None = None


@dataclass(frozen=True)
class Real:
    """A number strictly between `low` and `high`."""

    low: float = 0
    high: float = math.inf


@dataclass(frozen=True)
class Array:
    """A matrix. A search keeps a `weight` symmetric and positive semidefinite.

    `side` is the longest side at which balls decide the statement.
    """

    weight: bool = False
    side: int = MAX_SIDE


Fields: TypeAlias = Mapping[str, Count | Real | Array]

SYSTEM_FIELDS: Fields = {
    **{name: Array(weight=name in "QR") for name in MATRIX_NAMES},
    "A": Array(side=MAX_ENCLOSED_ORDER),
    **{name: Real() for name in SCALE_NAMES},
}


def with_loop(fields: Fields, copies: int = 2) -> Fields:
    """For a statement that solves a Lyapunov equation in this many copies of the state."""
    return {**fields, "A": Array(side=MAX_ENCLOSED_ORDER // copies)}


def system_fields(system: System) -> dict[str, Any]:
    return {name: getattr(system, name) for name in SYSTEM_FIELDS}


def scalar_system(A: Any, B: Any, C: Any, **others: Any) -> dict[str, Any]:
    """The fields of a system with n = m = p = 1. Weights and noise scales default to 1."""
    return {**dict.fromkeys(SYSTEM_FIELDS, 1), "A": A, "B": B, "C": C, **others}


def read_instance(fields: Fields, raw: Mapping[str, Any]) -> dict[str, Any]:
    """An exact instance, from numbers, decimal strings and lists of rows."""
    for name in raw:
        if name not in fields:
            raise InputError(f"the instance has {name!r}, which is not among {', '.join(fields)}")
    instance = {}
    for name, field in fields.items():
        if name not in raw:
            raise InputError(f"the instance lacks {name}")
        of_system = name in MATRIX_NAMES and SYSTEM_FIELDS.keys() <= fields.keys()
        try:
            instance[name] = _read(field, raw[name], MAX_DIMENSION if of_system else MAX_SIDE)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    return instance


def _read(field: Count | Real | Array, value: Any, longest: int) -> Any:
    if isinstance(field, Array):
        entries = matrix_rows(value)
        rows, columns = len(entries), len(entries[0])
        if min(rows, columns) > MAX_DIMENSION or max(rows, columns) > longest:
            raise InputError(f"is {rows} × {columns}, and the limit is {MAX_DIMENSION} × {longest}")
        return np.array([list(map(RATIONAL.scalar, row)) for row in entries], dtype=object)
    number = RATIONAL.scalar(value)
    if isinstance(field, Real):
        if not field.low < number < field.high:
            raise InputError(f"must lie strictly between {field.low:g} and {field.high:g}")
        return number
    if number.denominator != 1 or not field.low <= number <= field.high:
        raise InputError(f"must be a whole number from {field.low} to {field.high}")
    return int(number)


def write_instance(instance: Instance) -> dict[str, Any]:
    """An exact instance as JSON: counts as integers, the rest as decimal strings or "p/q"."""

    def write(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            return [write(row) for row in value]
        return value if isinstance(value, int) else exact_string(value)

    return {name: write(value) for name, value in instance.items()}


def digest(instance: Instance) -> str:
    """A short name that depends on the values of an exact instance alone."""
    text = json.dumps(write_instance(instance), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:12]
