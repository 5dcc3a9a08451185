"""System files, and the examples that ship as such files."""

import difflib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import Any

from ...reference.control.system import MATRIX_NAMES, SCALE_NAMES, System, make_system
from ...reference.errors import InputError
from ...reference.numbers.digits import exact_string
from ...reference.numbers.rational import RATIONAL
from .documents import parse_json, read_json

SCHEMA = "lqgopt.system/1"
MAX_DIMENSION = 100

_KEYS = ("schema", "name", "description", *MATRIX_NAMES, *SCALE_NAMES)


@cache
def example_names() -> tuple[str, ...]:
    entries = (files(__package__) / "examples").iterdir()
    return tuple(sorted(e.name.removesuffix(".json") for e in entries if e.name.endswith(".json")))


def example_text(name: str) -> str:
    if name not in example_names():
        raise InputError(f"there is no example {name!r}; choose from {', '.join(example_names())}")
    return (files(__package__) / "examples" / f"{name}.json").read_text(encoding="utf-8")


def load_example(name: str) -> System:
    return system_from_json(parse_json(example_text(name)))


def load_system(source: str | PathLike[str]) -> System:
    """An exact system from a JSON file or, if there is no such file, the example of that name."""
    path = Path(source)
    if not path.is_file() and str(source).lower() in example_names():
        return load_example(str(source).lower())
    if not path.exists():
        raise InputError(
            f"{source} is neither a file nor an example{suggestion(str(source), example_names())}"
            f" The examples are {', '.join(example_names())}."
        )
    try:
        return system_from_json(read_json(path), default_name=path.stem)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def system_from_json(document: Any, default_name: str = "") -> System:
    """Q and R default to the identity, and each σ to 1. An unknown key is an error."""
    if not isinstance(document, dict):
        raise InputError('must hold one object, such as {"A": [[0.5]], "B": [[1]], "C": [[1]]}')
    for key in document:
        if key not in _KEYS:
            raise InputError(f"unknown key {key!r}{suggestion(key, _KEYS)}")
    if document.get("schema", SCHEMA) != SCHEMA:
        raise InputError(f"has schema {document['schema']!r}, but this version reads {SCHEMA!r}")
    name = document.get("name", default_name)
    if not isinstance(name, str):
        raise InputError("name must be text")
    values = {key: document[key] for key in MATRIX_NAMES + SCALE_NAMES if key in document}
    for key in MATRIX_NAMES:
        rows = values.get(key)
        if rows is None and (key in "ABC" or key in values):
            raise InputError(f"{key} is missing")
        if isinstance(rows, list) and any(
            isinstance(side, list) and len(side) > MAX_DIMENSION for side in [rows, *rows]
        ):
            raise InputError(f"{key} has more than {MAX_DIMENSION} rows or columns")
    return make_system(**values, name=name)


def system_to_json(system: System) -> dict[str, Any]:
    """The system in the file format, with every number exact."""
    exact = system.to(RATIONAL)
    matrices = {
        k: [list(map(exact_string, row)) for row in getattr(exact, k)] for k in MATRIX_NAMES
    }
    scales = {k: exact_string(getattr(exact, k)) for k in SCALE_NAMES}
    return {"schema": SCHEMA, "name": system.name, **matrices, **scales}


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The end of a sentence about an unknown word: the nearest choice, or a full stop."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(word.lower().strip(), by_lower_case, n=1)
    return f"; did you mean {by_lower_case[nearest[0]]!r}?" if nearest else "."
