"""`read_record`: one entry for every kind of record file."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path

import numpy as np

from ....reference.errors import InputError, prefixed
from ..formats.arrays import NPY_MAGIC, ZIP_MAGIC, read_npy, read_npz, unzip
from ..formats.documents import read_bytes
from ..formats.matlab import MAT_MAGIC, read_mat
from .columns import Columns, Request, Table, check_steps
from .record import MAX_SAMPLES, Record
from .rows import read_rows
from .sheets import sheet_rows
from .text import text_rows
from .variables import read_variables

MAX_RECORD_BYTES = 512 * 2**20

_REFUSED = {
    b"\xd0\xcf\x11\xe0": "is an old or encrypted Excel file; save it as .xlsx or CSV",
    b"\x1f\x8b": "is compressed; unpack it first",
}


def read_record(
    path: str | PathLike[str],
    inputs: Columns,
    outputs: Columns,
    *,
    time: str | int | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    skip: int = 0,
    progress: Callable[[str], None] = lambda step: None,
) -> Record:
    """Read these columns of a text table, or of an .xlsx, .npy, .npz or .mat file.

    Columns are names or 1-based positions. The rest is detected, and needed only where a file is
    ambiguous: the `time` column (or "none"), the `sheet`, the `decimal` mark, the `encoding`, and
    how many lines to `skip` at the top. A missing sample is an error.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark must be '.' or ',', not {decimal!r}")
    if not 0 <= skip <= MAX_SAMPLES:
        raise InputError(f"the lines to skip must be from 0 to {MAX_SAMPLES:,}, not {skip}")
    request = Request(inputs, outputs, time, decimal)
    with prefixed(f"{path}:"):
        table = _read_table(Path(path), request, sheet, encoding, skip, progress)
        with np.errstate(all="ignore"):
            complete, warnings = check_steps(table, demanded=time is not None)
    if table.empty_rows and not complete:
        count = len(table.empty_rows)
        warnings.append(
            f"Skipped {count} empty or commented row{'s' * (count > 1)} between samples "
            f"({', '.join(table.empty_rows[:5])}{', ...' * (count > 5)}). If a sample is missing "
            "there, every lag across the gap is wrong: fill it in."
        )
    choice, p = table.choice, len(table.choice.inputs)
    names = tuple(choice.labels[index] for index in choice.channels)
    u, y = table.values[:, :p], table.values[:, p:]
    return Record(u, y, names[:p], names[p:], str(path), (*table.warnings, *warnings))


def _read_table(
    path: Path,
    request: Request,
    sheet: str | None,
    encoding: str | None,
    skip: int,
    progress: Callable[[str], None],
) -> Table:
    """The content decides the format; the suffix only where the content has no signature."""
    data, suffix = read_bytes(path, MAX_RECORD_BYTES), path.suffix.lower()
    for signature, reason in _REFUSED.items():
        if data.startswith(signature):
            raise InputError(reason)
    if data.startswith(ZIP_MAGIC) or suffix in (".xlsx", ".npz"):
        members = unzip(data, MAX_RECORD_BYTES, ".npz" if suffix == ".npz" else ".xlsx")
        if "[Content_Types].xml" in members:
            return read_rows(sheet_rows(members, sheet, skip), request, "row", "", progress)
        if not all(name.endswith(".npy") for name in members):
            raise InputError("is an archive but neither .xlsx nor .npz; unpack it, or save as CSV")
        variables = dict(read_npz(members))
    elif data.startswith(NPY_MAGIC) or suffix == ".npy":
        variables = {"": read_npy(data)}
    elif suffix == ".mat" or (data.startswith(MAT_MAGIC) and b"MAT-file" in data[:20]):
        variables = read_mat(data, MAX_RECORD_BYTES)
    else:
        rows, delimiter = text_rows(data, encoding, skip)
        return read_rows(rows, request, "line", delimiter, progress)
    if skip:
        raise InputError("holds arrays, which have no lines to skip; leave out --skip")
    return read_variables(variables, request)
