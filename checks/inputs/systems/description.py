"""Finding the plant in a file's variables, or in a Python object."""

import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ....reference.control.system import MATRIX_NAMES, SCALE_NAMES, System
from ....reference.errors import InputError
from ....reference.numbers.rational import RATIONAL
from ..formats.variables import Cell, Instance, Unreadable
from .fields import as_matrix, is_empty
from .keys import proper_key, sorted_fields

_ONE_INPUT = (
    "a transfer function with several inputs or denominators has no one state-space form; give "
    "that of ssdata(sys) in MATLAB, or control.ss(sys)"
)
# Names of terms that the paper's model lacks. In a workspace most of them mean other things.
_CROSS_TERM = "a cross term, in the cost or between the noises, and the paper has neither"
_FOREIGN = {
    "N": _CROSS_TERM,
    "S": _CROSS_TERM,
    "H": "a path from w to y, and the paper's measurement noise is independent of w",
    "E": "the left side of E x⁺ = Ax + Bu; give E⁻¹A and E⁻¹B",
} | dict.fromkeys(("Nn", "NN"), "a correlation of w and z, and the paper's are independent")
_DELAY = re.compile(r"(input|output|io|time)?_?delay|dead_?time", re.IGNORECASE)


@dataclass
class Description:
    """A plant under the proper keys, with what was ignored and notes on what was chosen."""

    fields: dict[str, Any]
    others: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def describe(document: Any, is_workspace: bool, to_sample: bool) -> Description:
    """`to_sample` says that the caller gave a sample time, and so wants the continuous plant."""
    if not isinstance(document, Mapping):
        raise InputError('must hold one object, such as {"A": [[0.5]], "B": [[1]], "C": [[1]]}')
    notes: list[str] = []
    variables = _with_inner_plant(dict(document), to_sample, notes)
    fields, others = sorted_fields(variables, is_workspace)
    spare = {"G"} if isinstance(fields.get("G"), Instance) else set()
    if fields.keys() >= set("ABC"):
        spare |= {"num", "den"}
    elif is_workspace and fields.keys() >= {"num", "den"}:
        spare |= set("ABCD")  # An area or a capacitance, say.
    for key, value in list(fields.items()):
        if key in spare:
            others[key] = fields.pop(key)
        elif key not in ("description", "citation", "note"):
            fields[key] = _plain(key, value, is_workspace)
    description = Description(fields, others, notes)
    if {"Ad", "Bd"} <= others.keys() and not (to_sample and "A" in fields):
        _take_sampled(description, is_workspace)
    if "A" in fields or "den" in fields:
        _check_foreign(description, is_workspace)
    return description


def describe_object(source: Any, to_sample: bool) -> Description:
    if source is None or isinstance(source, Mapping):
        return describe(source or {}, False, to_sample)
    if isinstance(source, System):
        fields = {key: getattr(source, key) for key in (*MATRIX_NAMES, *SCALE_NAMES, "name")}
        return Description(fields | {"discrete": True})
    if isinstance(source, list | tuple) and 3 <= len(source) <= 5:
        return Description(dict(zip(("A", "B", "C", "D", "dt"), source, strict=False)))
    # For scipy dt = None is continuous time; for python-control it is left open, and 0 is.
    signal = sys.modules.get("scipy.signal")
    if signal and isinstance(source, signal.ZerosPolesGain):
        source = source.to_tf()
    if hasattr(source, "dt") and all(hasattr(source, key) for key in "ABCD"):
        fields = {key: getattr(source, key) for key in "ABCD"}
    elif signal and isinstance(source, signal.TransferFunction):
        fields = {"num": source.num, "den": source.den}
    elif all(hasattr(source, key) for key in ("dt", "num", "den")):
        if any(len(row) > 1 or not np.array_equal(row[0], source.den[0][0]) for row in source.den):
            raise InputError(_ONE_INPUT)
        length = max(len(row[0]) for row in source.num)
        num = [np.pad(row[0], (length - len(row[0]), 0)) for row in source.num]
        fields = {"num": num, "den": source.den[0][0]}
    else:
        raise InputError(
            f"this {type(source).__name__} does not describe a system; give (A, B, C), a mapping, "
            "a path, or a state-space or transfer-function object"
        )
    if source.dt == 0 or (signal and isinstance(source, signal.lti)):
        return Description(fields | {"continuous": True})
    return Description(fields if source.dt is None else fields | {"discrete": True})


def _with_inner_plant(
    variables: dict[Any, Any], to_sample: bool, notes: list[str]
) -> dict[Any, Any]:
    """A table, struct or Octave object that holds the plant is merged with what is beside it."""
    inner = {name: _inside(value) for name, value in variables.items()}
    plants = {name: plant for name, plant in inner.items() if plant and _holds_plant(plant)}
    if _holds_plant(variables) and not (plants and "a" in variables and "A" not in variables):
        return variables
    if len(plants) > 1:
        names = ", ".join(map(str, list(plants)[:10]))
        plants = {k: v for k, v in plants.items() if v.get("continuous") is to_sample}
        if len(plants) != 1:
            raise InputError(f"holds several plants ({names}); save one of them")
    if not plants:
        only = next(iter(inner.values())) if len(inner) == 1 else None
        return variables if only is None else only
    [(name, plant)] = plants.items()
    if len(variables) > 1:
        notes.append(f"The plant is {str(name)[:40]!r}.")
    # Such names beside a whole plant are a script's own constants.
    beside = {
        f"{key} (outside {name})" if str(key).lower() in (*"abcde", "num", "den") else key: value
        for key, value in variables.items()
        if key != name
    }
    if twice := sorted(map(str, beside.keys() & plant.keys())):
        raise InputError(f"gives {twice[0]!r} twice, inside {name!r} and beside it")
    return beside | plant


def _holds_plant(variables: Mapping[Any, Any]) -> bool:
    words = {str(name).strip() for name in variables}
    keys = set(map(proper_key, words))
    return {"A", "B", "C"} <= keys or {"num", "den"} <= keys or {"Ad", "Bd"} <= words


def _inside(value: Any) -> dict[Any, Any] | None:
    if isinstance(value, Mapping):
        return dict(value)
    if not (isinstance(value, Instance) and value.class_name in ("ss", "tf")):
        return None
    try:
        inside = value.fields
        time = {"continuous": bool(inside["lti"].fields["tsam"].item() == 0)}
        if value.class_name == "ss":
            return time | {key: inside[key.lower()] for key in "ABCDE"}
        if len(inside["den"].items) > 1:
            return time | dict.fromkeys(("num", "den"), Unreadable(f"is not read: {_ONE_INPUT}"))
        return time | {key: inside[key].items[0].fields["poly"] for key in ("num", "den")}
    except (LookupError, AttributeError, ValueError):
        return None  # Another version of Octave's control package may have other fields.


def _plain(key: str, value: Any, is_workspace: bool) -> Any:
    """MATLAB has no flat vectors, and scipy saves them as rows; here a row is flat again."""
    if isinstance(value, Cell) and key in ("num", "den"):
        if len(value.items) != 1:
            raise InputError(_ONE_INPUT)
        value = value.items[0]
    if isinstance(value, Unreadable):
        raise InputError(f"{key} {value.reason}")
    if not (is_workspace and isinstance(value, np.ndarray)):
        return value
    if value.size == 1 and value.dtype.kind in "Ub":
        return value.item()
    return value[0] if value.ndim == 2 and len(value) == 1 else value


def _take_sampled(description: Description, is_workspace: bool) -> None:
    """Ad and Bd are the usual names of what c2d returns. Ad commutes with the A it came from."""
    fields, others = description.fields, description.others
    names = {key: key + "d" * (key + "d" in others) for key in "ABCD"}
    sampled = {k: _plain(v, others.pop(v), is_workspace) for k, v in names.items() if v != k}
    if "A" in fields:
        A, Ad = as_matrix("A", fields["A"]), as_matrix("Ad", sampled["A"])
        square = A.shape == Ad.shape == A.T.shape
        continuous = square and (np.trace(A) <= 0 or np.trace(Ad) > len(A))
        slack = abs(A).max() * abs(Ad).max() * len(A) / 1000
        if not square or abs(A @ Ad - Ad @ A).max() > slack or not continuous:
            raise InputError("has both A and Ad, and Ad does not seem to be A sampled; keep one")
        if "G" in fields or "W" in fields or "V" in fields:
            raise InputError(
                "has both A and Ad, so its covariances could be those of either; keep one plant, "
                "or give a sample time to use A"
            )
    others |= {key: fields[key] for key in sampled if key in fields}
    fields.pop("continuous", None)
    fields |= sampled | {"discrete": True}
    used = [name for key, name in names.items() if key in fields]
    description.notes.append(f"The plant is {', '.join(used)}, in discrete time.")


def _check_foreign(description: Description, is_workspace: bool) -> None:
    """Refuse a term that changes the plant, where ignoring it would give a wrong one."""
    others = description.others
    n = len(as_matrix("A", description.fields.get("A", 0)))
    for name in [name for name in others if name in _FOREIGN or _DELAY.fullmatch(name)]:
        reason = _FOREIGN.get(name, "a delay; add it to a discrete-time plant as extra states")
        if is_empty(others[name]):
            del others[name]
            continue
        try:
            X = as_matrix(name, others[name])
        except InputError:
            continue
        is_descriptor = name == "E" and X.shape == (n, n)
        if not (X - RATIONAL.identity(n) if is_descriptor else X).any():
            del others[name]
        elif is_descriptor or not (is_workspace and len(name) == 1):
            raise InputError(f"{name} may be {reason}. If it is something else, rename it")
        elif name == "N" and (X.size > 1 or abs(X.item()) < 1):
            description.notes.append(f"N is ignored. It may be {reason}.")
