"""MATLAB .mat files of versions 4 to 7: real matrices, full or sparse, text, cells and structs.

scipy's compiled reader of versions 5 to 7 trusts a file's sizes and type codes, and a damaged
file can crash the interpreter. Checking them first means walking every
element, and then the numbers are already at hand. Version 4 goes to scipy.
"""

import io
import math
import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import Any, TypeAlias

import numpy as np

from ....reference.errors import InputError
from .arrays import MAX_MEMBERS, damaged, reading, too_large
from .octave import is_octave, read_octave
from .variables import COMPLEX, STRUCTS, Allowance, Cell, Instance, Unreadable, columns_of

__all__ = ["MAT_MAGIC", "Unreadable", "read_mat"]

MAT_MAGIC = b"MATLAB "

_HEADER = 128
_MATRIX, _COMPRESSED = 14, 15
_CELL, _STRUCT, _CHAR, _SPARSE, _OPAQUE = 1, 2, 4, 5, 17
_NUMERIC = range(6, 16)
_LOGICAL_FLAG, _COMPLEX_FLAG = 0x200, 0x800
_STORAGE = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8"}
_STORAGE |= {12: "i8", 13: "u8"}
_ENCODINGS = {4: "utf-16", 17: "utf-16", 18: "utf-32"}

_Elements: TypeAlias = Iterator[tuple[int, memoryview]]


def read_mat(data: bytes, limit: int) -> dict[str, Any]:
    """The variables in order: arrays, strings, dicts and `Unreadable`s."""
    if is_octave(data):  # Octave's plain `save plant.mat` writes its own format.
        return read_octave(data, limit)
    if data.startswith((b"MATLAB 7.3", b"\x89HDF")):
        raise InputError("is in HDF5 (-v7.3 or -hdf5); save it with the option -v7")
    try:
        return _variables(data, limit)
    except InputError as error:
        if b"Octave" not in data[:_HEADER] or not str(error).endswith("save it again"):
            raise
        raise InputError(f"{error}, without -v6 or -v7 if it holds an ss or a tf") from None


def _variables(data: bytes, limit: int) -> dict[str, Any]:
    with reading(".mat"):
        if 0 in data[:4]:
            return _version_4(data, Allowance(limit))
        reader = _Reader({b"IM": "<", b"MI": ">"}[data[_HEADER - 2 : _HEADER]], limit)
        variables = dict(reader.variables(memoryview(data)[_HEADER:]))
    variables.pop("", None)  # MATLAB keeps the insides of objects under an empty name.
    return variables


def _version_4(data: bytes, allowance: Allowance) -> dict[str, Any]:
    from scipy.io import loadmat

    variables: dict[str, Any] = loadmat(io.BytesIO(data))
    for name, value in variables.items():
        if not isinstance(value, np.ndarray):
            entries = value.tocoo()
            variables[name] = allowance.dense(value.shape, entries.row, entries.col, entries.data)
    return variables


class _Reader:
    def __init__(self, order: str, limit: int) -> None:
        self.order, self.limit = order, limit
        self.bytes_left, self.allowance = limit, Allowance(limit)

    def variables(self, data: memoryview) -> Iterator[tuple[str, Any]]:
        for kind, content in self.elements(data):
            if kind == _COMPRESSED:
                # Octave overstates the size of some variables; the stream's own end is sure.
                element = self.inflated(content)
                kind, size = struct.unpack_from(self.order + "II", element)
                content = element[8 : 8 + size]
            if kind != _MATRIX:
                raise damaged(".mat")
            yield self.matrix(content, depth=0)

    def inflated(self, content: memoryview) -> memoryview:
        stream = zlib.decompressobj()
        data = stream.decompress(content, self.bytes_left + 1)
        self.bytes_left -= len(data)
        if self.bytes_left < 0:
            raise too_large(self.limit)
        if not stream.eof:
            raise damaged(".mat")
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
        self.allowance.count_variable(depth)
        if not content:
            return "", np.empty((0, 0))
        parts = self.elements(content)
        flags = int(self.numbers(parts)[0])
        kind = flags & 0xFF
        shape = () if kind == _OPAQUE else tuple(map(int, self.numbers(parts)[:64]))
        name = str(next(parts)[1], "latin-1")
        if flags & _COMPLEX_FLAG:
            return name, COMPLEX
        if kind in _NUMERIC or kind == _SPARSE:
            # Octave marks a sparse logical matrix as a full one, so its three parts decide.
            stored = list(islice(parts, 3))
            if len(stored) == 3 or kind == _SPARSE:
                return name, self.sparse(iter(stored), shape, bool(flags & _LOGICAL_FLAG))
            return name, self.numbers(iter(stored)).reshape(shape, order="F")
        if kind == _CELL:
            items = tuple(self.matrix(item, depth + 1)[1] for _, item in parts)
            return name, Cell(shape=shape, items=items)
        if kind == _CHAR:
            storage, text = next(parts)
            wide = _ENCODINGS.get(storage)
            encoding = wide + {"<": "-le", ">": "-be"}[self.order] if wide else "utf-8"
            letters = str(text, encoding, "replace")
            rows = min(shape[0], len(letters), MAX_MEMBERS)
            return name, "\n".join(letters[row::rows] for row in range(rows))
        if kind == _STRUCT and math.prod(shape) == 1:
            return name, dict(self.fields(parts, depth + 1))
        return name, STRUCTS if kind == _STRUCT else Instance()

    def sparse(self, parts: _Elements, shape: tuple[int, ...], logical: bool) -> Any:
        rows, starts = self.numbers(parts), self.numbers(parts)
        columns = columns_of(starts, len(rows))
        count = len(columns)
        # MATLAB mislabels the storage of a logical matrix's entries, which are all 1.
        values = np.ones(count) if logical else self.numbers(parts)[:count]
        if len(values) != count or len(starts) != shape[1] + 1:
            raise damaged(".mat")
        return self.allowance.dense(shape, rows[:count], columns, values)

    def fields(self, parts: _Elements, depth: int) -> Iterator[tuple[str, Any]]:
        width, names = int(self.numbers(parts)[0]), next(parts)[1]
        for start in range(0, len(names), width):
            name = str(names[start : start + width], "latin-1").partition("\0")[0]
            yield name, self.matrix(next(parts)[1], depth)[1]
