"""From the values that people write for A, B, C and the rest to a checked, exact system."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from ....reference.control.system import SCALE_NAMES, System, make_system
from ....reference.errors import InputError, prefixed
from ....reference.limits import MAX_DIMENSION
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.rational import MAX_EXPONENT
from ....reference.numbers.reading import read_matrix, read_number

SCHEMA = "lqgopt.system/1"

_LARGEST = 10 ** (MAX_EXPONENT + 1)


def system_from_fields(fields: Mapping[str, Any], default_name: str) -> System:
    """`fields` has the proper keys. A flat vector takes the one shape that fits A."""
    schema, name = fields.get("schema", SCHEMA), fields.get("name")
    name = default_name if name is None else name
    if not isinstance(schema, str) or not isinstance(name, str):
        raise InputError(f"{'name' if isinstance(schema, str) else 'schema'} must be text")
    if schema.strip().lower() != SCHEMA:
        raise InputError(f"has schema {schema[:40]!r}, but this version reads {SCHEMA!r}")
    for key in "ABC":
        if key not in fields:
            raise InputError(f"{key} is missing; a system needs A, B and C")
    if period_of(fields.get("dt")) == 0:
        raise InputError("dt is 0: the system is in continuous time; sample it first, as c2d does")
    A = as_matrix("A", fields["A"])
    n = len(A)
    B = as_matrix("B", fields["B"], flat_is_column=n > 1)
    C = as_matrix("C", fields["C"], flat_is_column=n == 1)
    if "D" in fields and as_matrix("D", fields["D"]).any():
        raise InputError(
            "D is not zero, and the paper's system has no direct feedthrough; leave D out to study "
            "the output y − Du, or delay the input by one step, as extra states"
        )
    weights = {key: as_matrix(key, fields[key]) for key in "QR" if key in fields}
    m = len(C)
    if n != m and len(weights.get("Q", ())) == n == len(C[0]):
        raise InputError(
            f"Q must be {m} × {m}, but has {n} rows: it weights the outputs y, not the states, and "
            "is no covariance"
        )
    scales = {key: as_scalar(key, fields[key]) for key in SCALE_NAMES if key in fields}
    return make_system(A, B, C, **weights, **scales, name=name)


def matlab_rows(text: str) -> list[Any]:
    """The entries of text such as "[0.5 0.1; 0 0.3]", as text. A single row comes back flat."""
    body = re.sub(r"\.\.\..*\n?", " ", re.sub(r"%.*", "", text)).strip().rstrip("; ")
    transposed = body.endswith(("]'", "].'"))
    body = body.rstrip(".'") if transposed else body
    if body.startswith("[") != body.endswith("]"):
        raise InputError("has a bracket that is not closed")
    body = re.sub(r"\]\s*,?\s*\[", ";", body) if re.match(r"\[\s*\[[^\]]*\]\s*,", body) else body
    if re.search(r"\]\s*,?\s*\[", body):
        raise InputError("joins blocks side by side; write out its rows, such as [1 0; 0 1]")
    lines = [line.strip("[], \t\r") for line in re.split(r"[;\n]", body)]
    rows = []
    for line in filter(None, lines):
        if re.search(r"\d,\d", line) and re.search(r"[^,\s]\s+[^,\s]", line):
            raise InputError(f"may have decimal commas in {line[:40]!r}; write decimal points")
        rows.append(re.split(r"\s*,\s*|\s+", line, maxsplit=MAX_DIMENSION))
    if transposed and len(set(map(len, rows))) == 1:
        return [list(column) for column in zip(*rows, strict=True)]
    return rows[0] if len(rows) == 1 else rows


def is_empty(value: Any) -> bool:
    """MATLAB's [], however the file spells it."""
    if isinstance(value, str):
        return not value.strip("[] ")
    if isinstance(value, list | tuple):
        return all(isinstance(row, list | tuple) and not row for row in value)
    return value is None or 0 in getattr(value, "shape", ())


def as_matrix(name: str, value: Any, flat_is_column: bool = False) -> Matrix:
    with prefixed(name):
        rows = _rows(value, flat_is_column)
    return read_matrix(name, rows, _number)


def _rows(value: Any, flat_is_column: bool) -> list[list[Any]]:
    if value is None:
        raise InputError("is missing: it has a key but no value")
    items = matlab_rows(value) if isinstance(value, str) else _listed(value)
    if items is None:
        return [[value]]
    if items and all(isinstance(item, str) for item in items) and not isinstance(value, str):
        # YAML cuts an unquoted [1, 2; 3, 4] at its commas, and gives [1 2] as one item.
        if len(items) == 1 or any(";" in item for item in items):
            items = matlab_rows(", ".join(items))
        elif any(len(item.split()) > 1 for item in items):
            items = [matlab_rows(item) for item in items]
    listed = [_listed(item) for item in _within_limit(items)]
    if all(row is None for row in listed):
        return [[item] for item in items] if flat_is_column else [items]
    return [[item] if row is None else row for item, row in zip(items, listed, strict=True)]


def _listed(value: Any) -> list[Any] | None:
    """The items of a list, tuple or array; None for a single value."""
    if hasattr(value, "shape") and not isinstance(value, np.generic):
        if max(value.shape, default=0) > MAX_DIMENSION:
            _within_limit(range(max(value.shape)))
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
        return list(np.atleast_1d(array))
    return list(_within_limit(value)) if isinstance(value, list | tuple) else None


def _within_limit(items: Any) -> Any:
    if len(items) > MAX_DIMENSION:
        raise InputError(f"has more than {MAX_DIMENSION} rows or columns, which is the limit")
    return items


def as_scalar(name: str, value: Any) -> Fraction:
    if isinstance(value, str) or not (isinstance(value, list | tuple) or hasattr(value, "shape")):
        return _number(name, value)
    entries = as_matrix(name, value)
    if entries.size != 1:
        raise InputError(f"{name} must be one number, the same for every channel")
    return Fraction(entries.item())


def _number(place: str, value: Any) -> Fraction:
    if isinstance(value, np.float32 | np.float16):
        value = str(value)  # The short decimal that it stands for at its own precision.
    elif isinstance(value, np.generic):
        value = value.item()
    number = read_number(place, value.replace("−", "-") if isinstance(value, str) else value)
    if number and not 1 <= abs(number) * _LARGEST <= _LARGEST**2:
        raise InputError(f"{place} has an exponent beyond ±{MAX_EXPONENT}; change its units")
    return number


def period_of(dt: Any) -> Fraction:
    """0 is continuous time. True and None leave the period open, and give MATLAB's −1."""
    if dt is None or dt is True or (isinstance(dt, str) and dt.lower() == "true"):
        return Fraction(-1)
    period = Fraction(0) if dt is False else as_scalar("dt", dt)
    if period < 0 and period != -1:
        raise InputError("dt is the sampling period and must be positive")
    return period
