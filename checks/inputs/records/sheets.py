"""Rows of cells from an Excel workbook."""

import io
import zipfile
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from ....reference.errors import InputError
from ..formats.arrays import reading
from .cells import is_number
from .record import MAX_VALUES
from .rows import SAMPLE_ROWS, Row

MAX_SHEET_ROWS = 2**20


def sheet_rows(
    members: Mapping[str, bytes], sheet: str | None, skip: int
) -> tuple[Iterator[Row], list[list[str]]]:
    """The rows after the first `skip`, and the cells of those. Formulas give saved values.

    The sheet is the named one, or the only one with columns of numbers.
    """
    import openpyxl

    if any(b"<!DOCTYPE" in content.replace(b"\0", b"") for content in members.values()):
        raise InputError("declares XML entities, which no spreadsheet does; save it again")
    # openpyxl gets the members as they were measured, not the archive that described them.
    measured = io.BytesIO()
    with reading(".xlsx"):
        with zipfile.ZipFile(measured, "w") as archive:
            for name, content in members.items():
                archive.writestr(name, content)
        book = openpyxl.load_workbook(measured, read_only=True, data_only=True, keep_links=False)
        sheets = {each.title: each for each in book.worksheets}
    if sheet is None:
        found = [title for title, each in sheets.items() if _has_samples(each)]
        if len(found) > 1:
            raise InputError(f"has numbers in sheets {', '.join(found)}; choose one with --sheet")
    else:
        found = [title for title in sheets if title.casefold().strip() == sheet.casefold().strip()]
    if not found:
        what = "with two columns of numbers" if sheet is None else repr(sheet)
        raise InputError(f"has no sheet {what}; its sheets are {', '.join(sheets)}")
    rows = _rows(sheets[found[0]])
    return rows, [cells for number, cells in islice(rows, skip) if number <= SAMPLE_ROWS]


def _has_samples(sheet: Any) -> bool:
    return sum(sum(map(is_number, cells)) > 1 for _, cells in islice(_rows(sheet), SAMPLE_ROWS)) > 2


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # The declared ones may be wrong, and would cut or pad the rows.
    rows, number, cells = sheet.iter_rows(values_only=True), 0, 0
    while True:
        with reading(".xlsx"):
            batch = list(islice(rows, SAMPLE_ROWS))
        if not batch:
            return
        for row in batch:
            number, cells = number + 1, cells + len(row)
            if number > MAX_SHEET_ROWS or cells > MAX_VALUES:
                raise InputError(
                    f"is past the limit of {MAX_SHEET_ROWS:,} rows or {MAX_VALUES:,} cells"
                )
            yield number, ["" if value is None else str(value) for value in row]
