"""Octave's own `save` formats, text and -binary, plain or with -zip.

scipy reads neither. Both are a list of named, typed variables, and differ in how a size or a
number is spelt. Variables come back as those of `read_mat` do.
"""

import io
import math
import re
import struct
import zlib
from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from ....reference.errors import InputError
from .arrays import GZIP_MAGIC, gunzip, reading
from .documents import decoded
from .variables import (
    COMPLEX,
    STRUCTS,
    TOO_LARGE,
    Allowance,
    Cell,
    Instance,
    Unreadable,
    columns_of,
)

_BINARY_MAGIC = {b"Octave-1-L": "<", b"Octave-1-B": ">"}
_HEAD = 4096
_TEXT_START = re.compile(r"\s*+(?:[#%].*+\s++)*?[#%] *name: \w+ *\n[#%] *type: ")
_ARRAY = re.compile(r"(?:(float|bool|u?int\d+) )?(complex )?(scalar|matrix|diagonal matrix)")
_HANDLE = Unreadable("is a function handle")


def is_octave(data: bytes) -> bool:
    """By the content alone, since `save` writes these formats under any name, .mat included."""
    head = data[:_HEAD]
    if head.startswith(GZIP_MAGIC):
        try:
            head = zlib.decompressobj(31).decompress(head, _HEAD)
        except zlib.error:
            return False
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")
    return head[:10] in _BINARY_MAGIC or bool(_TEXT_START.match(re.sub(r"\r\n?", "\n", text)))


def read_octave(data: bytes, limit: int) -> dict[str, Any]:
    """The variables in order: arrays of two or more axes, strings, dicts and `Unreadable`s.

    Of a name that `save -append` wrote twice the last value counts, as it does for `load`.
    """
    if data.startswith(GZIP_MAGIC):
        data = gunzip(data, limit)
    with reading("Octave"):
        reader = (_Binary if data[:10] in _BINARY_MAGIC else _Text)(data, Allowance(limit))
        variables = {}
        while not reader.at_end():
            name, value = reader.variable(depth=0)
            variables[name] = value
    return variables


class _Format(ABC):
    def __init__(self, data: bytes, allowance: Allowance) -> None:
        self.data, self.allowance, self.position = data, allowance, 0

    @abstractmethod
    def at_end(self) -> bool: ...

    @abstractmethod
    def word(self, key: str) -> str: ...

    @abstractmethod
    def count(self, key: str) -> int: ...

    @abstractmethod
    def heading(self) -> tuple[str, str]:
        """A variable's name and type."""

    @abstractmethod
    def shape(self) -> tuple[int, ...]: ...

    @abstractmethod
    def numbers(self, element: str, shape: tuple[int, ...], is_complex: bool = False) -> Any: ...

    @abstractmethod
    def special(self, name: str, kind: str, depth: int) -> Any:
        """A value of a type whose layout the two formats do not share."""

    def variable(self, depth: int) -> tuple[str, Any]:
        self.allowance.count_variable(depth)
        name, kind = self.heading()
        kind = {"bool": "bool scalar", "null_matrix": "matrix"}.get(kind, kind)
        if array := _ARRAY.fullmatch(kind):
            return name, self.array(array[1] or "double", bool(array[2]), array[3])
        if kind in ("range", "double_range"):
            return name, self.range(*self.numbers("double", (3,)))
        if kind == "cell":
            shape = self.shape()
            items = tuple(self.variable(depth + 1)[1] for _ in range(math.prod(shape)))
            return name, Cell(shape=shape, items=items)
        if kind == "scalar struct":
            return name, self.fields(depth)
        if kind == "struct":
            shape, cells = self.shape(), self.fields(depth)
            return name, _first_items(cells) if math.prod(shape) == 1 else STRUCTS
        if kind == "class":
            class_name, cells = self.word("classname"), self.fields(depth)
            return name, Instance(class_name=class_name, fields=_first_items(cells))
        return name, self.special(name, kind, depth)

    def fields(self, depth: int) -> dict[str, Any]:
        return dict(self.variable(depth + 1) for _ in range(self.count("length")))

    def array(self, element: str, is_complex: bool, form: str) -> Any:
        if form != "diagonal matrix":
            return self.numbers(element, self.shape() if form == "matrix" else (1, 1), is_complex)
        shape = self.count("rows"), self.count("columns")
        diagonal = self.numbers(element, (min(shape),), is_complex)
        if is_complex:
            return COMPLEX
        places = np.arange(len(diagonal))
        return self.allowance.dense(shape, places, places, diagonal)

    def range(self, base: float, limit: float, step: float) -> Any:
        """base:step:limit. As in Octave, a last value just past the limit counts as the limit."""
        if not step:
            count = int(limit)
        elif not math.isfinite(steps := (limit - base) / step):
            return TOO_LARGE
        else:
            nearest = round(steps)
            slack = 3 * np.finfo(float).eps * max(abs(base), abs(limit))
            count = 1 + (
                nearest if abs(base + nearest * step - limit) <= slack else int(steps // 1)
            )
        if not self.allowance.grants(max(count, 0)):
            return TOO_LARGE
        values = base + step * np.arange(count)
        return (values.clip(min(base, limit), max(base, limit)) if step else values)[None]

    def permutation(self, places: Any, by_columns: bool) -> Any:
        n = len(places)
        rows, columns = (places, np.arange(n)) if by_columns else (np.arange(n), places)
        return self.allowance.dense((n, n), rows, columns, np.ones(n))


def _first_items(cells: dict[str, Any]) -> dict[str, Any]:
    return {name: cell.items[0] for name, cell in cells.items() if cell.items}


def _text(letters: bytes, shape: tuple[int, ...]) -> str:
    """The rows of a character array, which is stored by columns."""
    rows = min(shape[0], len(letters))
    return "\n".join(letters[row::rows].decode(errors="replace") for row in range(rows))


class _Text(_Format):
    _KEYWORD = re.compile(rb"\s*+[#%] *(\w+): *(.*)\n?")
    _COMMENTS = re.compile(rb"(?:\s++|[#%](?! *name: ).*+)*+")
    _MARK = re.compile(rb"\n[#%]")

    def __init__(self, data: bytes, allowance: Allowance) -> None:
        if data.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")) or 0 in data[:2]:
            data = decoded(data).encode()
        if line_end := re.match(rb"[^\r\n]*+(\r\n?)", data):
            data = data.replace(line_end[1], b"\n")
        super().__init__(data, allowance)

    def at_end(self) -> bool:
        self.skip_comments()
        return self.position >= len(self.data)

    def skip_comments(self) -> None:
        if comments := self._COMMENTS.match(self.data, self.position):
            self.position = comments.end()

    def has(self, key: str) -> bool:
        found = self._KEYWORD.match(self.data, self.position)
        return found is not None and found[1] == key.encode()

    def word(self, key: str) -> str:
        found = self._KEYWORD.match(self.data, self.position)
        if found is None or found[1] != key.encode():
            raise self.fault(f"'# {key}:'")
        self.position = found.end()
        return found[2].decode(errors="replace").strip()

    def fault(self, expected: str) -> InputError:
        line = self.data.count(b"\n", 0, self.position) + 1
        return InputError(
            f"is in Octave's text format, but lacks {expected} at line {line}: it is cut short or "
            "was edited; save it again"
        )

    def count(self, key: str) -> int:
        return int(self.word(key))

    def heading(self) -> tuple[str, str]:
        self.skip_comments()
        return self.word("name"), self.word("type").removeprefix("global ")

    def shape(self) -> tuple[int, ...]:
        if self.has("rows"):
            return self.count("rows"), self.count("columns")
        self.word("ndims")
        return tuple(map(int, self.line().split()[:64]))

    def fields(self, depth: int) -> dict[str, Any]:
        if self.has("ndims"):
            self.shape()
        return super().fields(depth)

    def line(self) -> bytes:
        start, self.position = self.position, self.data.index(b"\n", self.position) + 1
        return self.data[start : self.position]

    def take(self, size: int) -> bytes:
        if not 0 <= size <= len(self.data) - self.position:
            raise self.fault(f"{size} characters")
        self.position += size
        return self.data[self.position - size : self.position]

    def end_of_body(self) -> int:
        mark = self._MARK.search(self.data, self.position - 1)
        return mark.start() + 1 if mark else len(self.data)

    def numbers(self, element: str, shape: tuple[int, ...], is_complex: bool = False) -> Any:
        """A matrix has a row on each line, or else one entry on each, in column order."""
        if self.data.startswith(b"# base", self.position):
            self.line()
        end, size = self.end_of_body(), math.prod(shape)
        if is_complex:
            self.position = end
            return COMPLEX
        body = io.BytesIO(re.sub(rb"NA\b", b"NaN", self.data[self.position : end]))
        try:
            table = np.loadtxt(body, ndmin=2, comments=None)
            if table.size != size or (size and 1 not in table.shape and table.shape != shape):
                raise ValueError
        except ValueError:
            raise self.fault(f"{' × '.join(map(str, shape))} numbers") from None
        self.position = end
        return table.reshape(shape, order="F").astype("f4" if element == "float" else "f8")

    def special(self, name: str, kind: str, depth: int) -> Any:
        if kind.endswith("string"):
            if self.has("ndims"):
                shape = self.shape()
                return _text(self.take(math.prod(shape)), shape)
            rows = [self.take(self.count("length")) for _ in range(self.count("elements"))]
            return b"\n".join(rows).decode(errors="replace")
        if kind.startswith("sparse"):
            count, shape = self.count("nnz"), self.shape()
            entries = self.numbers("double", (count, 3), "complex" in kind)
            if entries is COMPLEX:
                return COMPLEX
            i, j = entries[:, :2].astype(int).T - 1
            return self.allowance.dense(shape, i, j, entries[:, 2])
        if kind == "permutation matrix":
            size, by_columns = self.count("size"), self.word("orient") == "c"
            return self.permutation(self.numbers("double", (size,)).astype(int) - 1, by_columns)
        # An anonymous function is followed by the variables that it captured.
        while self.position < len(self.data) and not self.has("name"):
            if self.has("length"):
                self.fields(depth)
                break
            self.position = self.data.find(b"\n", self.position) + 1 or len(self.data)
        return _HANDLE if kind == "function handle" else Unreadable(f"is of type {kind[:40]!r}")


class _Binary(_Format):
    # Doubles are stored in the smallest type that holds them, which a byte names.
    _STORAGE = ("u1", "u2", "u4", "i1", "i2", "i4", "f4", "f8", "u8", "i8")

    def __init__(self, data: bytes, allowance: Allowance) -> None:
        super().__init__(data, allowance)
        self.order = _BINARY_MAGIC[self.take(11)[:10]]

    def at_end(self) -> bool:
        return self.position == len(self.data)

    def take(self, size: int) -> bytes:
        if not 0 <= size <= len(self.data) - self.position:
            raise EOFError
        self.position += size
        return self.data[self.position - size : self.position]

    def stored(self, storage: str, count: int) -> Any:
        dtype = np.dtype(storage).newbyteorder("<" if self.order == "<" else ">")
        return np.frombuffer(self.take(count * dtype.itemsize), dtype)

    def count(self, key: str = "") -> int:
        return int(struct.unpack(self.order + "i", self.take(4))[0])

    def word(self, key: str = "") -> str:
        return self.take(self.count()).decode(errors="replace")

    def heading(self) -> tuple[str, str]:
        name, _documentation, (_is_global, marker) = self.word(), self.word(), self.take(2)
        if marker != 255:
            raise ValueError("a type is given by name")
        return name, self.word()

    def shape(self) -> tuple[int, ...]:
        axes = -self.count()
        if not 2 <= axes <= 64:
            raise ValueError("the number of axes is stored negated")
        return tuple(map(int, self.stored("u4", axes)))

    def numbers(self, element: str, shape: tuple[int, ...], is_complex: bool = False) -> Any:
        storage = {"bool": "u1"}.get(element, element)
        if element in ("double", "float"):
            storage = self._STORAGE[self.take(1)[0]]
        values = self.stored(storage, math.prod(shape) * (1 + is_complex))
        return COMPLEX if is_complex else values.reshape(shape, order="F")

    def special(self, name: str, kind: str, depth: int) -> Any:
        if kind.endswith("string"):
            shape = self.shape()
            return _text(self.take(math.prod(shape)), shape)
        if kind.startswith("sparse"):
            shape, count = self.shape(), self.count()
            starts, rows = self.stored("i4", shape[1] + 1), self.stored("i4", count)
            element = "bool" if "bool" in kind else "double"
            values = self.numbers(element, (count,), "complex" in kind)
            if values is COMPLEX:
                return COMPLEX
            return self.allowance.dense(shape, rows, columns_of(starts, count), values)
        if kind == "permutation matrix":
            size, by_columns = self.count(), self.take(1) != b"\0"
            return self.permutation(self.stored("i8", size), by_columns)
        if kind == "function handle":
            function = self.word()
            if function.startswith("@<anonymous>"):
                self.word()
                for _ in range(int(function.removeprefix("@<anonymous>") or 0)):
                    self.variable(depth + 1)
            if function.startswith("@<anonymous>") or "@<simple>" in function:
                return _HANDLE
        raise InputError(
            f"holds {name[:40]!r}, of Octave's type {kind[:40]!r}, which hides what follows it; "
            "save only the matrices"
        )
