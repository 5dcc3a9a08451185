"""System files, and the examples that ship as such files."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import Any

from ....reference.control.system import MATRIX_NAMES, SCALE_NAMES, System
from ....reference.errors import InputError, prefixed
from ....reference.numbers.digits import exact_string
from ....reference.numbers.rational import RATIONAL
from ..formats.documents import parse_json
from ..spelling import suggestion
from .document import read_document
from .fields import system_from_fields

SCHEMA = "lqgopt.system/1"

_MAIN_KEYS = (*MATRIX_NAMES, *SCALE_NAMES, "D", "dt", "name", "description")
_KEYS = {key.lower(): key for key in (*_MAIN_KEYS, "schema", "citation", "note")} | {"ts": "dt"}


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


@dataclass(frozen=True)
class LoadedSystem:
    """A system, and sentences for its user on what was assumed, converted or ignored."""

    system: System
    notes: tuple[str, ...] = ()


def load_system(source: str | PathLike[str], sample_time: Any = None) -> System:
    """The system of `read_system`, without the notes."""
    return read_system(source, sample_time).system


def read_system(source: str | PathLike[str], sample_time: Any = None) -> LoadedSystem:
    """An exact system from a file or, if there is no such file, the example of that name.

    The file is JSON, TOML, YAML, MATLAB .mat or numpy .npz.
    """
    if sample_time is not None:
        raise InputError("a sample time is not accepted yet; sample the plant with c2d")
    path = Path(source)
    if not os.path.isfile(path) and str(source).lower() in example_names():
        return LoadedSystem(load_example(str(source).lower()))
    if not os.path.exists(path):
        raise InputError(
            f"{source} is neither a file nor an example{suggestion(str(source), example_names())}"
            f" The examples are {', '.join(example_names())}."
        )
    with prefixed(f"{source}:"):
        return LoadedSystem(system_from_json(read_document(path), default_name=path.stem))


def system_from_json(document: Any, default_name: str = "") -> System:
    """Q and R default to the identity, and each σ to 1. An unknown key is an error."""
    if not isinstance(document, dict):
        raise InputError('must hold one object, such as {"A": [[0.5]], "B": [[1]], "C": [[1]]}')
    fields = named_fields(document)
    schema, name = fields.get("schema", SCHEMA), fields.get("name", default_name)
    name = default_name if name is None else name
    if not isinstance(schema, str) or not isinstance(name, str):
        raise InputError(f"{'name' if isinstance(schema, str) else 'schema'} must be text")
    if schema.strip().lower() != SCHEMA:
        raise InputError(f"has schema {schema[:40]!r}, but this version reads {SCHEMA!r}")
    return system_from_fields(fields, name)


def named_fields(document: Mapping[Any, Any]) -> dict[str, Any]:
    """The values under their proper keys, whatever letter case they were given in."""
    fields: dict[str, Any] = {}
    for given, value in document.items():
        word = str(given).strip()[:40]
        key = _KEYS.get(word.lower())
        if word.startswith("Sigma_") and key:
            raise InputError(
                f"{word!r} may be a covariance; did you mean {key!r}, a standard deviation?"
            )
        if key is None:
            hint = suggestion(word, _KEYS.values())
            raise InputError(f"unknown key {word!r}{hint} The keys are {', '.join(_MAIN_KEYS)}.")
        if key in fields:
            raise InputError(f"gives {key!r} twice")
        fields[key] = value
    return fields


def save_system(system: System, path: str | PathLike[str], description: str = "") -> None:
    """Write a new JSON system file, one matrix row a line. An existing file is never replaced."""
    if Path(path).suffix.lower() != ".json":
        raise InputError(f"{path}: a system is saved as JSON, so end the name with .json")
    document = system_to_json(system) | ({"description": description} if description else {})
    entries = {
        key: "[\n    " + ",\n    ".join(map(json.dumps, value)) + "\n  ]"
        if key in MATRIX_NAMES
        else json.dumps(value)
        for key, value in document.items()
    }
    text = ",\n".join(f'  "{key}": {value}' for key, value in entries.items())
    try:
        with open(path, "x", encoding="utf-8", newline="\n") as file:
            file.write("{\n" + text + "\n}\n")
    except FileExistsError:
        raise InputError(f"{path} exists already; remove it or choose another name") from None
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def system_to_json(system: System) -> dict[str, Any]:
    """The system in the file format, with every number exact."""
    exact = system.to(RATIONAL)
    matrices = {
        k: [list(map(exact_string, row)) for row in getattr(exact, k)] for k in MATRIX_NAMES
    }
    scales = {k: exact_string(getattr(exact, k)) for k in SCALE_NAMES}
    return {"schema": SCHEMA, "name": system.name, **matrices, **scales}
