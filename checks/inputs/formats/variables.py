"""What the readers of MATLAB's and Octave's files share: odd variables, and a limit on memory."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ....reference.errors import InputError
from .arrays import MAX_MEMBERS
from .toml_yaml import MAX_NESTING


@dataclass(frozen=True)
class Unreadable:
    """Stands for a variable that is no array, text or struct. `reason` follows its name."""

    reason: str


@dataclass(frozen=True, kw_only=True)
class Cell(Unreadable):
    """A cell array. Its items are in column order."""

    reason: str = "is a cell array; save it as a matrix, with cell2mat"
    shape: tuple[int, ...]
    items: tuple[Any, ...]


@dataclass(frozen=True, kw_only=True)
class Instance(Unreadable):
    """An object. Octave saves the fields of its ss and tf; MATLAB's are opaque."""

    reason: str = (
        "is an object; save plain matrices, such as those of [A, B, C, D, Ts] = ssdata(sys), "
        "table2array(table), or an iddata's u and y"
    )
    class_name: str = ""
    fields: dict[str, Any] = field(default_factory=dict)


COMPLEX = Unreadable("is complex; only real numbers are accepted")
STRUCTS = Unreadable("is an array of structs; save one of them")
TOO_LARGE = Unreadable("is too large to be written out in full")


class Allowance:
    """What a file may still expand to. A few bytes can declare a huge sparse matrix or range."""

    def __init__(self, limit: int) -> None:
        self.bytes_left, self.variables_left = limit, 10 * MAX_MEMBERS

    def count_variable(self, depth: int) -> None:
        self.variables_left -= 1
        if self.variables_left < 0 or depth > MAX_NESTING:
            raise InputError(f"has over {10 * MAX_MEMBERS} variables, or is nested too deeply")

    def grants(self, count: int) -> bool:
        """Whether `count` more floats fit. If they do, they are taken."""
        if not 0 <= 8 * count <= self.bytes_left:
            return False
        self.bytes_left -= 8 * count
        return True

    def dense(self, shape: tuple[int, ...], rows: Any, columns: Any, values: Any) -> Any:
        """The matrix that has `values` at these places, counted from 0."""
        if not self.grants(math.prod(shape)):
            return TOO_LARGE
        matrix = np.zeros(shape, values.dtype)
        matrix.flat[np.ravel_multi_index((rows, columns), shape)] = values
        return matrix


def columns_of(starts: Any, most: int) -> Any:
    """The column of each entry of a sparse matrix, from where each column starts."""
    if starts[0] != 0 or not 0 <= starts[-1] <= most or (starts[1:] < starts[:-1]).any():
        raise ValueError("the columns do not match the entries")
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))
