"""`read_record`: one entry for every kind of record file."""

from collections.abc import Callable
from dataclasses import replace
from os import PathLike
from pathlib import Path

from ....reference.errors import InputError, prefixed
from ..formats.arrays import NPY_MAGIC, ZIP_MAGIC, read_npy, read_npz, unzip
from ..formats.documents import read_bytes
from ..formats.matlab import MAT_MAGIC, read_mat
from ..formats.octave import is_octave
from .ascii import ascii_variables, is_ascii_save, stacked_warnings
from .columns import Columns, Request, Table
from .gaps import to_record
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
    """Read these columns of a text table, or of an .xlsx, .npy, .npz, .mat or Octave file.

    Columns are names, 1-based positions or ranges. The rest is detected, and needed only where a
    file is ambiguous: the `time` column (or "none"), the `sheet`, the `decimal` mark, the
    `encoding`, and how many lines to `skip` at the top. A missing sample breaks the record.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark must be '.' or ',', not {decimal!r}")
    if not 0 <= skip <= MAX_SAMPLES:
        raise InputError(f"the lines to skip must be from 0 to {MAX_SAMPLES:,}, not {skip}")
    request = Request(inputs, outputs, time, decimal)
    with prefixed(f"{path}:"):
        table = _read_table(Path(path), request, sheet, encoding, skip, progress)
        return to_record(table, str(path), time_demanded=time is not None)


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
    octave, plain = is_octave(data), is_ascii_save(data)
    for signature, reason in _REFUSED.items():
        if data.startswith(signature) and not octave:
            raise InputError(reason)
    if data.startswith(ZIP_MAGIC) or suffix in (".xlsx", ".npz"):
        members = unzip(data, MAX_RECORD_BYTES, ".npz" if suffix == ".npz" else ".xlsx")
        if "[Content_Types].xml" in members:
            return read_rows(*sheet_rows(members, sheet, skip), request, "row", "", progress)
        if not all(name.endswith(".npy") for name in members):
            raise InputError("is an archive but neither .xlsx nor .npz; unpack it, or save as CSV")
        variables = dict(read_npz(members))
    elif data.startswith(NPY_MAGIC) or suffix == ".npy":
        variables = {"": read_npy(data)}
    elif plain and not skip and (blocks := ascii_variables(data)):
        variables = dict(blocks)
    elif not plain and (
        octave or suffix == ".mat" or (data.startswith(MAT_MAGIC) and b"MAT-file" in data[:20])
    ):
        variables = read_mat(data, MAX_RECORD_BYTES)
    else:
        rows, skipped, delimiter = text_rows(data, encoding, skip)
        table = read_rows(rows, skipped, request, "line", delimiter, progress)
        stacked = stacked_warnings(table.values) if plain else []
        return replace(table, warnings=[*table.warnings, *stacked])
    if skip:
        raise InputError("holds arrays, which have no lines to skip; leave out --skip")
    return read_variables(variables, request)
