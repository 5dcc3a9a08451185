"""System files, and the examples that ship as such files."""

import json
import logging
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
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
from .description import Description, describe_object
from .document import read_description
from .fields import SCHEMA, system_from_fields
from .interpret import Reading, interpret
from .keys import sorted_fields, strict_fields, unknown_key

# A keyword replaces whatever else in the source says the same thing.
_REPLACES = {
    "sigma_w": ("W", "G"),
    "W": ("sigma_w",),
    "sigma_z": ("V",),
    "V": ("sigma_z",),
    "continuous": ("discrete",),
    "discrete": ("continuous",),
}


@cache
def example_names() -> tuple[str, ...]:
    """The shipped systems, by the names that `load_system` and the commands accept."""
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


def read_system(source: Any, sample_time: Any = None) -> LoadedSystem:
    """An exact system, with notes, from a file or, if there is none, the example of that name.

    The file is JSON, TOML, YAML, numpy .npz, or saved by MATLAB or Octave. `source` may also be
    anything else that `as_system` takes. A `sample_time` says that the plant is in continuous
    time, and is to be sampled at that step with a zero-order hold.
    """
    reading = _read(source, sample_time, {})
    return LoadedSystem(reading.system, reading.remarks + reading.defaults)


def load_system(source: str | PathLike[str], sample_time: Any = None) -> System:
    """The system of `read_system`. What was converted, ignored or doubted is logged."""
    return logged_system(source, sample_time, {})


def logged_system(source: Any, sample_time: Any, keywords: Mapping[str, Any]) -> System:
    reading = _read(source, sample_time, keywords)
    for remark in reading.remarks:
        logging.getLogger("lqgopt").warning("%s", remark)
    return reading.system


def _read(source: Any, sample_time: Any, keywords: Mapping[str, Any]) -> Reading:
    """Keywords join before anything is converted, so they are in the user's own basis."""
    overrides, unknown = sorted_fields(keywords, is_workspace=False)
    if unknown:
        raise unknown_key(next(iter(unknown)))
    replaced = {old for key in overrides for old in _REPLACES.get(key, ())}

    def finish(description: Description, default_name: str = "") -> Reading:
        kept = {key: value for key, value in description.fields.items() if key not in replaced}
        return interpret(replace(description, fields=kept | overrides), sample_time, default_name)

    if not isinstance(source, str | PathLike):
        return finish(describe_object(source, sample_time is not None))
    path = Path(source)
    if not os.path.isfile(path) and str(source).lower() in example_names():
        return finish(describe_object(load_example(str(source).lower()), sample_time is not None))
    if not os.path.exists(path):
        raise InputError(
            f"{source} is neither a file nor an example{suggestion(str(source), example_names())}"
            f" The examples are {', '.join(example_names())}."
        )
    with prefixed(f"{source}:"):
        return finish(read_description(path, sample_time is not None), path.stem)


def system_from_json(document: Any, default_name: str = "") -> System:
    """A system as machines exchange it: nothing is converted, and an unknown key is an error.

    Q and R default to the identity, and each σ to 1.
    """
    if not isinstance(document, dict):
        raise InputError('must hold one object, such as {"A": [[0.5]], "B": [[1]], "C": [[1]]}')
    return system_from_fields(strict_fields(document), default_name)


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
