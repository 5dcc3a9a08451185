"""Columns from the arrays of a .npy, .npz, .mat or Octave file."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ....reference.errors import InputError
from ..formats.variables import Instance, Unreadable
from .columns import MAX_COLUMNS, Request, Table, choose, name_key
from .record import MAX_CHANNELS, check_size, first_too_large


def read_variables(variables: Mapping[str, Any], request: Request) -> Table:
    """Real arrays of one length, side by side in the file's order. Time is their longer axis.

    The length is that of the variables asked for by name, or else the longest.
    A matrix u has the columns u1, u2 and so on, and u names them all.
    """
    arrays, refused = {}, {}
    for name, value in _leaves(variables):
        if isinstance(value, Unreadable):
            refused[name] = value.reason
        elif isinstance(value, np.ndarray) and value.size > 1:
            array = np.squeeze(value)
            if array.dtype.kind not in "biuf" or array.ndim > 2:
                refused[name] = "is not a vector or a matrix of real numbers"
            else:
                array = array.reshape(len(array), -1)
                arrays[name] = array if len(array) >= array.shape[1] else array.T
    keys = {*map(name_key, arrays)}
    asked = {key if key in keys else re.sub(r"\d+$", "", key) for key in request.names}
    named = [name for name in arrays if name and name_key(name) in asked]
    exact = [name for name in named if name in request.words]
    leader = max(exact or named or arrays, key=lambda name: len(arrays[name]), default="")
    length = len(arrays.get(leader, ()))
    for name, array in list(arrays.items()):
        if len(array) != length:
            refused[name] = f"has {len(arrays.pop(name))} samples where {leader} has {length}"
        elif named and name not in named and array.shape[1] > MAX_CHANNELS:
            refused[name] = f"has {arrays.pop(name).shape[1]} columns"
    refused = dict(sorted(refused.items(), key=lambda item: name_key(item[0]) not in asked))
    left_out = "; ".join(f"{name or 'the array'} {why}" for name, why in list(refused.items())[:5])
    if not arrays:
        raise InputError(f"holds no samples{': ' * bool(left_out)}{left_out}")
    if sum(array.shape[1] for array in arrays.values()) > MAX_COLUMNS:
        raise InputError(f"has more than {MAX_COLUMNS} columns, which is the limit")

    names: list[str] = []
    groups = {}
    for name, array in arrays.items():
        width = array.shape[1]
        if width > 1:
            groups[name] = range(len(names), len(names) + width)
        names += [name and f"{name}{k + 1}" for k in range(width)] if width > 1 else [name]
    try:
        choice = choose(request, len(names), [names], groups)
    except InputError as error:
        raise InputError(f"{error}{f' (Left out: {left_out}.)' * bool(left_out)}") from None
    check_size(length, len(choice.channels))
    columns = [column for array in arrays.values() for column in array.T]
    with np.errstate(all="ignore"):
        values = np.column_stack([columns[index].astype(np.float64) for index in choice.channels])
        times = None if choice.time is None else columns[choice.time].astype(np.float64)[:, None]
    if bad := first_too_large(values):
        (row, column), cause = bad
        raise InputError(f"row {row + 1}, {choice.labels[choice.channels[column]]}: {cause}")
    return Table(choice, values, times, place=lambda index: f"row {index + 1}")


def _leaves(variables: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Fields are called struct.field, or just field if the file holds nothing but that struct."""
    for name, value in variables.items():
        if isinstance(value, np.ndarray) and value.dtype.names:
            value = {field: value[field] for field in value.dtype.names}
        if isinstance(value, Instance) and value.class_name == "iddata":
            runs = {key: list(getattr(value.fields.get(key), "items", ())) for key in "uy"}
            if all(len(items) == 1 for items in runs.values()):
                value = {key: items[0] for key, items in runs.items()}
        if isinstance(value, dict):
            alone = len(variables) == 1 and not prefix
            yield from _leaves(value, "" if alone else f"{prefix}{name}.")
        else:
            yield prefix + name, value
