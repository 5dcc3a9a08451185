"""The kinds of value in an op's input. Each reads JSON exactly and states its JSON Schema."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ....reference.control.system import MATRIX_NAMES, SCALE_NAMES, Model, System
from ....reference.errors import InputError, prefixed
from ....reference.numbers.rational import MAX_EXPONENT
from ....reference.numbers.reading import read_decimal, read_matrix
from ...inputs.spelling import suggestion
from ...inputs.systems.files import system_from_json
from .compact import DrawnSeries


class Field(ABC):
    @abstractmethod
    def read(self, value: Any, place: str) -> Any:
        """The exact value, or an `InputError` that names `place`."""

    @abstractmethod
    def schema(self) -> dict[str, Any]:
        """Its type alone: a vector that must be refused breaks a range or a shape."""


def object_schema(
    members: dict[str, Any], kind: Any = "object", optional: Container[str] = ()
) -> dict[str, Any]:
    """The JSON Schema of an object that has these keys and no others."""
    closed = {"required": [k for k in members if k not in optional], "additionalProperties": False}
    return {"type": kind, "properties": members, **closed}


@dataclass(frozen=True)
class Number(Field):
    wanted: str = ""
    holds: Callable[[Fraction], bool] = lambda _: True

    def read(self, value: Any, place: str) -> Fraction:
        number = read_decimal(place, value)
        if not self.holds(number):
            raise InputError(f"{place} must be {self.wanted}, not {str(value)[:40]}")
        return number

    def schema(self) -> dict[str, Any]:
        return {"type": "number"}


@dataclass(frozen=True)
class Whole(Field):
    least: int = 1
    most: int = 1000

    def read(self, value: Any, place: str) -> int:
        number = read_decimal(place, value)
        if number.denominator != 1 or not self.least <= number <= self.most:
            raise InputError(
                f"{place} must be a whole number from {self.least} to {self.most}, "
                f"not {str(value)[:40]}"
            )
        return int(number)

    def schema(self) -> dict[str, Any]:
        return {"type": "integer"}


@dataclass(frozen=True)
class OneOf(Field):
    options: tuple[str, ...]

    def read(self, value: Any, place: str) -> str:
        if not isinstance(value, str) or value not in self.options:
            raise InputError(f"{place} must be one of {', '.join(self.options)}")
        return value

    def schema(self) -> dict[str, Any]:
        return {"enum": list(self.options)}


@dataclass(frozen=True)
class Items(Field):
    item: Field

    def read(self, value: Any, place: str) -> Any:
        if not isinstance(value, list) or not value:
            raise InputError(f"{place} must be a list that is not empty")
        return [self.item.read(each, f"{place}[{i}]") for i, each in enumerate(value)]

    def schema(self) -> dict[str, Any]:
        return {"type": "array", "items": self.item.schema()}


class Numbers(Items):
    """A vector, for which a number will do if it has one entry."""

    def read(self, value: Any, place: str) -> Any:
        entries = value if isinstance(value, list) else [value]
        return np.array(super().read(entries, place), dtype=object)


@dataclass(frozen=True)
class Rows(Field):
    """A matrix, for which a number will do if it is 1 × 1; or a series, one row per step."""

    series: bool = False

    def read(self, value: Any, place: str) -> Any:
        if self.series and isinstance(value, list) and not any(isinstance(r, list) for r in value):
            value = [[entry] for entry in value]
        return read_matrix(place, value, _read_entry)

    def schema(self) -> dict[str, Any]:
        return {"$ref": "#/$defs/series" if self.series else "#/$defs/rows"}


def _read_entry(place: str, value: Any) -> Fraction:
    """`read_decimal`, without its way through text for the many plain numbers of a series."""
    if type(value) is Decimal and value.is_finite():
        _, digits, exponent = value.as_tuple()
        if len(digits) + abs(int(exponent)) < MAX_EXPONENT:
            return Fraction(*value.as_integer_ratio())
    return read_decimal(place, value)


def with_rows(document: Any, states: int = 1) -> Any:
    """An input in which each matrix that is a flat list has the one shape that fits its A."""
    if isinstance(document, list) and document and isinstance(document[0], dict):
        return list(map(with_rows, document))
    if not isinstance(document, dict):
        return document
    holder = document.get("system", document)
    if isinstance(holder, dict) and isinstance(holder.get("A"), list):
        states = len(holder["A"])

    def shaped(key: str, value: Any) -> Any:
        if not isinstance(value, list) or any(isinstance(x, list | dict) for x in value):
            return with_rows(value, states)
        if key not in {*"ABCLKMQR"}:
            return value
        column = key != "M" and (states > 1) == (key in "BL")
        return [[x] for x in value] if column else [value]

    return {key: shaped(key, value) for key, value in document.items()}


@dataclass(frozen=True)
class Object(Field):
    """An object with fixed keys. Those in `defaults` may be left out."""

    members: Mapping[str, Field]
    defaults: Mapping[str, Any] = field(default_factory=dict)
    build: Callable[..., Any] = dict

    def read(self, value: Any, place: str) -> Any:
        name, prefix = place or "the input", f"{place}." if place else ""
        if not isinstance(value, dict):
            raise InputError(f"{name} must be an object with the keys {', '.join(self.members)}")
        for key in value:
            if key not in self.members:
                raise InputError(
                    f"{name} has the unknown key {key!r}{suggestion(str(key), self.members)} "
                    f"Its keys are {', '.join(self.members)}."
                )
        if missing := [k for k in self.members if k not in value and k not in self.defaults]:
            raise InputError(f"{name} lacks {', '.join(missing)}")
        given = {key: self.members[key].read(each, prefix + key) for key, each in value.items()}
        with prefixed(f"{name}:"):
            return self.build(**{k: given.get(k, self.defaults.get(k)) for k in self.members})

    def schema(self) -> dict[str, Any]:
        members = {key: member.schema() for key, member in self.members.items()}
        return object_schema(members, optional=self.defaults)


class SystemField(Field):
    def read(self, value: Any, place: str) -> System:
        with prefixed(f"{place}:"):
            return system_from_json(value)

    def schema(self) -> dict[str, Any]:
        return {"$ref": "#/$defs/system"}


REAL = Number()
POSITIVE = Number("positive", lambda x: x > 0)
NOT_NEGATIVE = Number("at least 0", lambda x: x >= 0)
AT_LEAST_ONE = Number("at least 1", lambda x: x >= 1)
PROBABILITY = Number("between 0 and 1", lambda x: 0 < x < 1)
STEP = Whole(0, 10**9)
VECTOR, MATRIX, SERIES = Numbers(REAL), Rows(), Rows(series=True)
SYSTEM = SystemField()
MODEL = Object(dict.fromkeys("ABCL", MATRIX), build=Model)

SHARED_SCHEMAS = {
    "rows": Items(VECTOR).schema(),
    "series": {"anyOf": [{"$ref": "#/$defs/rows"}, DrawnSeries.model_json_schema()]},
    "system": Object(
        {**dict.fromkeys(MATRIX_NAMES, MATRIX), **dict.fromkeys(SCALE_NAMES, REAL)}
    ).schema(),
}


def mapped(tree: Any, change: Callable[[Any], Any]) -> Any:
    """The same input with `change` applied to each exact real and to each array."""
    if isinstance(tree, Fraction | np.ndarray):
        return change(tree)
    if isinstance(tree, dict):
        return {key: mapped(value, change) for key, value in tree.items()}
    if isinstance(tree, list):
        return [mapped(value, change) for value in tree]
    if is_dataclass(tree) and not isinstance(tree, type):
        names = [each.name for each in fields(tree) if each.init]
        return replace(tree, **{name: mapped(getattr(tree, name), change) for name in names})
    return tree
