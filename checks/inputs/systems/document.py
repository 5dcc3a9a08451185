"""The keys and values of a system file, in whichever format it has."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ....reference.errors import InputError
from ..formats.arrays import NPY_MAGIC, ZIP_MAGIC, read_npz, unzip
from ..formats.documents import MAX_BYTES, decoded, encoding_of, parse_json, read_bytes
from ..formats.matlab import MAT_MAGIC, Unreadable, read_mat
from ..formats.octave import is_octave
from ..formats.toml_yaml import parse_toml, parse_yaml

_PARSERS: dict[str, Callable[[str], Any]] = {
    ".json": partial(parse_json, constants_as_text=True),
    ".toml": parse_toml,
    ".yaml": parse_yaml,
    ".yml": parse_yaml,
}
_OTHER_SUFFIXES = (".m", ".py", ".csv", ".xlsx", ".npy", ".pkl", ".pickle")


def read_document(path: Path) -> Any:
    """The keys and values of a system file. Text of any other suffix is read as JSON."""
    data, suffix = read_bytes(path), path.suffix.lower()
    if suffix in _OTHER_SUFFIXES or data.startswith(NPY_MAGIC):
        raise InputError(
            "is not a system file; save A, B and C as .json, .toml, .yaml, .mat or .npz"
        )
    if suffix == ".mat" or is_octave(data) or data.startswith(MAT_MAGIC):
        variables = _unwrapped(read_mat(data, MAX_BYTES))
        return {key: _plain(key, value, flatten=True) for key, value in variables.items()}
    if suffix == ".npz" or data.startswith(ZIP_MAGIC):
        arrays = read_npz(unzip(data, MAX_BYTES))
        if "arr_0" in arrays:
            raise InputError("has arrays without names; use numpy.savez(file, A=A, B=B, C=C)")
        return {key: _plain(key, value, flatten=False) for key, value in arrays.items()}
    text = decoded(data).replace("\u00a0", " ")
    try:
        return _unwrapped(_PARSERS[suffix if suffix in _PARSERS else ".json"](text))
    except InputError as error:
        hint = ". The file is not in Unicode; save it as UTF-8" * (encoding_of(data) == "cp1252")
        raise InputError(f"{error}{hint}") from None


def _unwrapped(document: Any) -> Any:
    """What is inside a file's only table or struct, such as [system]."""
    inside = list(document.values()) if isinstance(document, dict) else []
    return inside[0] if len(inside) == 1 and isinstance(inside[0], dict) else document


def _plain(key: str, value: Any, flatten: bool) -> Any:
    """MATLAB has no flat vectors, and scipy saves them as rows; `flatten` undoes that."""
    if isinstance(value, Unreadable):
        raise InputError(f"{key} {value.reason}")
    if not isinstance(value, np.ndarray):
        return value
    if value.size == 1 and value.dtype.kind in "Ub":
        return value.item()
    return value[0] if flatten and value.ndim == 2 and len(value) == 1 else value
