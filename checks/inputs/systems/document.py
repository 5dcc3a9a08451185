"""The keys and values of a system file, in whichever format it has."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ....reference.errors import InputError
from ..formats.arrays import GZIP_MAGIC, NPY_MAGIC, ZIP_MAGIC, gunzip, read_npz, unzip
from ..formats.documents import MAX_BYTES, decoded, encoding_of, parse_typed_json, read_bytes
from ..formats.matlab import MAT_MAGIC, read_mat
from ..formats.octave import is_octave
from ..formats.toml_yaml import parse_toml, parse_yaml
from .description import Description, describe

_PARSERS: dict[str, Callable[[str], Any]] = {
    ".toml": parse_toml,
    ".yaml": parse_yaml,
    ".yml": parse_yaml,
}
_OTHER_SUFFIXES = (".m", ".py", ".csv", ".xlsx", ".npy", ".pkl", ".pickle")
_ONLY_NUMBERS = re.compile(rb"\s*+[-+]?\d[-+.\deE\s]*+")


def read_description(path: Path, to_sample: bool) -> Description:
    """The content decides the format where it can, then the suffix. Other text is JSON."""
    data, suffix = read_bytes(path), path.suffix.lower()
    if data.startswith(GZIP_MAGIC):
        data, suffix = gunzip(data, MAX_BYTES), Path(path.name.removesuffix(".gz")).suffix.lower()
    if is_octave(data) or data.startswith((MAT_MAGIC, b"\x89HDF")):
        return describe(read_mat(data, MAX_BYTES), True, to_sample)
    if suffix in _OTHER_SUFFIXES or data.startswith(NPY_MAGIC):
        raise InputError(
            "is not a system file; save A, B and C as .json, .toml, .yaml, .mat or .npz"
        )
    if _ONLY_NUMBERS.fullmatch(data):
        return _stacked([line.split() for line in data.decode().splitlines() if line.strip()])
    if suffix == ".mat":
        return describe(read_mat(data, MAX_BYTES), True, to_sample)
    if suffix == ".npz" or data.startswith(ZIP_MAGIC):
        arrays = read_npz(unzip(data, MAX_BYTES))
        if "arr_0" in arrays:
            raise InputError("has arrays without names; use numpy.savez(file, A=A, B=B, C=C)")
        return describe(arrays, True, to_sample)
    try:
        document = _PARSERS.get(suffix, parse_typed_json)(decoded(data).replace("\u00a0", " "))
    except InputError as error:
        hint = ". The file is not in Unicode; save it as UTF-8" * (encoding_of(data) == "cp1252")
        raise InputError(f"{error}{hint}") from None
    return describe(document, False, to_sample)


def _stacked(rows: list[list[str]]) -> Description:
    """`save -ascii FILE A B C`, with or without a zero D, writes the rows and no names."""
    n = len(rows[0])
    A, B, rest = rows[:n], rows[n : 2 * n], rows[2 * n :]
    p, half = len(B[0]) if B else 0, len(rest) // 2
    has_D = len(rest) == 2 * half and all(
        len(row) == p and all(re.fullmatch(r"[-+]?[0.]+([eE][-+]?\d+)?", x) for x in row)
        for row in rest[half:]
    )
    C = rest[:half] if has_D else rest
    if not 1 <= len(C) <= n or {*map(len, A + C)} != {n} or {*map(len, B)} != {p}:
        raise InputError(
            "has numbers without names, as save -ascii writes them, and its rows are not just "
            "those of A, B, C and a zero D, with no more outputs than states; save it without "
            "-ascii, which keeps the names and every digit"
        )
    note = (
        f"The file has no names, so its rows are read as A ({n} × {n}), then B ({n} × {p}), then "
        f"C ({len(C)} × {n}){', then D = 0' * has_D}. Saving without -ascii keeps the names."
    )
    return Description({"A": A, "B": B, "C": C}, notes=[note])
