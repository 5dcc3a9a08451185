"""MATLAB .mat files of versions 4 to 7: real matrices, text and plain structs.

scipy's compiled reader of versions 5 to 7 trusts a file's sizes and type codes, and a damaged
file can crash the interpreter. Checking them first means walking every
element, and then the numbers are already at hand. Version 4 goes to scipy.
"""

import io
import math
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ....reference.errors import InputError
from .arrays import MAX_MEMBERS, damaged, reading, too_large
from .toml_yaml import MAX_NESTING

MAT_MAGIC = b"MATLAB "

_HEADER = 128
_MATRIX, _COMPRESSED = 14, 15
_STRUCT, _CHAR, _OPAQUE = 2, 4, 17
_NUMERIC = range(6, 16)
_COMPLEX_FLAG = 0x800
_STORAGE = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8"}
_STORAGE |= {12: "i8", 13: "u8"}
_ENCODINGS = {4: "utf-16", 17: "utf-16", 18: "utf-32"}
_REASONS = {
    1: "is a cell array; save it as a matrix, with cell2mat",
    _STRUCT: "is an array of structs; save one of them",
    5: "is sparse; save it as a full matrix, with full",
}
_OBJECT = (
    "is a MATLAB object; save plain matrices, such as those of [A, B, C, D, Ts] = ssdata(sys), "
    "table2array(table), or an iddata's u and y"
)

_Elements: TypeAlias = Iterator[tuple[int, memoryview]]


@dataclass(frozen=True)
class Unreadable:
    """Stands for a variable of a kind that is not read. `reason` follows its name."""

    reason: str


def read_mat(data: bytes, limit: int) -> dict[str, Any]:
    """The variables in order: arrays, strings, dicts and `Unreadable`s."""
    if data.startswith((b"MATLAB 7.3", b"\x89HDF", b"# Created by Octave")):
        raise InputError("is in HDF5 (-v7.3) or Octave's text format; save it with the option -v7")
    with reading(".mat"):
        if 0 in data[:4]:
            return _version_4(data)
        reader = _Reader({b"IM": "<", b"MI": ">"}[data[_HEADER - 2 : _HEADER]], limit)
        variables = dict(reader.variables(memoryview(data)[_HEADER:]))
    variables.pop("", None)  # MATLAB keeps the insides of objects under an empty name.
    return variables


def _version_4(data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    return {
        name: value if isinstance(value, np.ndarray) else Unreadable(_REASONS[5])
        for name, value in loadmat(io.BytesIO(data)).items()
    }


class _Reader:
    def __init__(self, order: str, limit: int) -> None:
        self.order, self.limit = order, limit
        self.bytes_left, self.matrices_left = limit, MAX_MEMBERS

    def variables(self, data: memoryview) -> Iterator[tuple[str, Any]]:
        for kind, content in self.elements(data):
            if kind == _COMPRESSED:
                kind, content = next(self.elements(self.inflated(content)))
            if kind != _MATRIX:
                raise damaged(".mat")
            yield self.matrix(content, depth=0)

    def inflated(self, content: memoryview) -> memoryview:
        stream = zlib.decompressobj()
        data = stream.decompress(content, self.bytes_left + 1)
        self.bytes_left -= len(data)
        if self.bytes_left < 0:
            raise too_large(self.limit)
        return memoryview(data)

    def elements(self, data: memoryview) -> _Elements:
        """Each has a type and a size; those of up to four bytes share eight with their tag."""
        while data:
            kind, size = struct.unpack_from(self.order + "II", data)
            if kind >> 16:
                kind, size, start, end = kind & 0xFFFF, kind >> 16, 4, 8
            else:
                start, end = 8, 8 + size + (0 if kind == _COMPRESSED else -size % 8)
            if start + size > min(end, len(data)):
                raise damaged(".mat")
            yield kind, data[start : start + size]
            data = data[end:]

    def numbers(self, parts: _Elements) -> Any:
        kind, content = next(parts)
        return np.frombuffer(content, self.order + _STORAGE[kind])

    def matrix(self, content: memoryview, depth: int) -> tuple[str, Any]:
        self.matrices_left -= 1
        if self.matrices_left < 0 or depth > MAX_NESTING:
            raise InputError(f"has over {MAX_MEMBERS} variables, or is nested too deeply")
        if not content:
            return "", np.empty((0, 0))
        parts = self.elements(content)
        flags = int(self.numbers(parts)[0])
        kind = flags & 0xFF
        shape = () if kind == _OPAQUE else tuple(map(int, self.numbers(parts)[:64]))
        name = str(next(parts)[1], "latin-1")
        if kind in _NUMERIC:
            if flags & _COMPLEX_FLAG:
                return name, Unreadable("is complex; only real numbers are accepted")
            return name, self.numbers(parts).reshape(shape, order="F")
        if kind == _CHAR:
            storage, text = next(parts)
            wide = _ENCODINGS.get(storage)
            encoding = wide + {"<": "-le", ">": "-be"}[self.order] if wide else "utf-8"
            letters = str(text, encoding, "replace")
            rows = min(shape[0], len(letters), MAX_MEMBERS)
            return name, "\n".join(letters[row::rows] for row in range(rows))
        if kind == _STRUCT and math.prod(shape) == 1:
            return name, dict(self.fields(parts, depth + 1))
        return name, Unreadable(_REASONS.get(kind, _OBJECT))

    def fields(self, parts: _Elements, depth: int) -> Iterator[tuple[str, Any]]:
        width, names = int(self.numbers(parts)[0]), next(parts)[1]
        for start in range(0, len(names), width):
            name = str(names[start : start + width], "latin-1").partition("\0")[0]
            yield name, self.matrix(next(parts)[1], depth)[1]
