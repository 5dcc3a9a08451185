"""From rows of cells, of a text file or a sheet, to the chosen columns."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import TypeAlias

import numpy as np

from ....reference.errors import InputError
from .cells import MISSING, decimal_mark, is_number, to_numbers
from .columns import MAX_COLUMNS, Request, Table, choose
from .record import check_size
from .times import is_time, to_times

Row: TypeAlias = tuple[int, list[str]]
"""The number of a line or a sheet's row, from 1, and its cells."""

SAMPLE_ROWS = 300
COMMENTS = ("#", "%", "//")

_CHUNK_ROWS = 500
_SUMMARY = re.compile(r"(grand )?totals?|summe?|mean|average", re.IGNORECASE)


@dataclass(frozen=True)
class _Layout:
    """Samples begin at row `start` and fill cells `first` to `least` or as far as `most`."""

    start: int
    first: int
    least: int
    most: int
    headers: list[list[str]]


def filled(cells: Sequence[str]) -> int:
    """How many cells there are before the trailing empty ones."""
    count = len(cells)
    while count and not cells[count - 1].strip():
        count -= 1
    return count


def is_comment(cells: Sequence[str]) -> bool:
    """A spreadsheet's error, such as #N/A, is a bad sample and no comment."""
    start = cells[0].lstrip()
    return start.startswith(COMMENTS) and not re.match(r"#(N/A|[A-Z/0]+[!?]|#+$)", start)


def read_rows(
    rows: Iterable[Row],
    skipped: Sequence[list[str]],
    request: Request,
    unit: str,
    delimiter: str,
    progress: Callable[[str], None],
) -> Table:
    """`unit` is "line" or "row". `delimiter` is " " for aligned columns and "" for a sheet.

    The rows that were `skipped` give no samples, but one of them may still be the header.
    """
    empty: list[int] = []
    stream = _not_empty(rows, empty)
    sample = [(n, [cell.strip() for cell in cells]) for n, cells in islice(stream, SAMPLE_ROWS)]
    layout = _layout(sample, delimiter)
    headers = layout.headers + [
        _header([cell.strip() for cell in cells], layout.least, delimiter)[layout.first :]
        for cells in reversed(skipped)
        if filled(cells) and not any(is_number(cell.strip()) for cell in cells)
    ]
    top = [cells[layout.first :] for _, cells in sample[layout.start :]]
    choice = choose(request, layout.most - layout.first, headers, dated=_dated(top))
    wanted = choice.channels + ([] if choice.time is None else [choice.time])
    indices = [layout.first + index for index in wanted]
    body = _samples(chain(sample[layout.start :], stream), layout, unit, delimiter, empty)

    mark, count = request.decimal, 0
    line_parts, value_parts, time_parts = [], [], []
    while chunk := list(islice(body, _CHUNK_ROWS)):
        count += len(chunk)
        check_size(count, len(choice.channels))
        lines, last = [line for line, _ in chunk], chunk[-1]
        columns = [[cells[index] for _, cells in chunk] for index in indices]
        mark = mark or decimal_mark(columns, delimiter)
        numbers = [
            to_numbers(column, mark or ".", bool(request.decimal), _namer(unit, lines, label))
            for column, label in zip(
                columns, [choice.labels[i] for i in choice.channels], strict=False
            )
        ]
        line_parts.append(np.array(lines))
        value_parts.append(np.column_stack(numbers))
        if choice.time is not None:
            time_parts.append(to_times(columns[-1], mark or "."))
        progress(f"Reading: {count:,} samples")
    if _SUMMARY.fullmatch(last[1][layout.first].strip(" :")):
        raise InputError(f"{unit} {last[0]} is a summary and not a sample; delete it")

    at = np.concatenate(line_parts)
    return Table(
        choice,
        np.vstack(value_parts),
        np.concatenate(time_parts) if time_parts else None,
        place=lambda index: f"{unit} {at[index]}",
        warnings=_doubts_at_the_top(sample, layout, indices[: len(choice.channels)], unit),
        empty_rows=np.searchsorted(at, [line for line in empty if at[0] < line < at[-1]]).tolist(),
    )


def _dated(rows: Sequence[list[str]]) -> list[int]:
    """The columns of dates or clock times that change. Those that change most come first."""
    columns = [[row[i] for row in rows if i < len(row)] for i in range(max(map(len, rows)))]
    dated = [
        index
        for index, cells in enumerate(columns)
        if len(set(cells)) > 1 and 2 * sum(map(is_time, cells[:9])) > len(cells[:9])
    ]
    return sorted(dated, key=lambda index: -len(set(columns[index])))


def _doubts_at_the_top(
    sample: Sequence[Row], layout: _Layout, channels: Sequence[int], unit: str
) -> list[str]:
    """Where a header may have been taken for a sample, or a sample for a title."""
    first, top = sample[layout.start]
    top = top[layout.first : layout.least]
    if not layout.headers and top in [[str(k + k0) for k in range(len(top))] for k0 in (0, 1)]:
        return [f"{unit.title()} {first} was read as a sample; if it is a header, give --skip."]
    for line, cells in sample[: layout.start]:
        fits = layout.least <= filled(cells) <= layout.most and not is_comment(cells)
        if fits and cells[0] and all(i < len(cells) and is_number(cells[i]) for i in channels):
            return [
                f"The samples were read from {unit} {first} on. {unit.title()} {line} has numbers "
                "too, but was taken for part of the title."
            ]
    return []


def _namer(unit: str, lines: Sequence[int], label: str) -> Callable[[int], str]:
    return lambda index: f"{unit} {lines[index]}, {label}"


def _not_empty(rows: Iterable[Row], empty: list[int]) -> Iterator[Row]:
    for line, cells in rows:
        if len(cells) > MAX_COLUMNS and filled(cells) > MAX_COLUMNS:
            raise InputError(
                f"has more than {MAX_COLUMNS} columns, which is the limit; time must run down the "
                "rows, with one column for each channel"
            )
        if "".join(cells).strip():
            yield line, cells
        else:
            empty.append(line)


def _samples(
    rows: Iterable[Row], layout: _Layout, unit: str, delimiter: str, empty: list[int]
) -> Iterator[Row]:
    for line, cells in rows:
        if not cells[0][:1].isdigit() and is_comment(cells):
            empty.append(line)
            continue
        if len(cells) != layout.most:
            if (delimiter and len(cells) < layout.least) or filled(cells) > layout.most:
                cause = (
                    "fill in a missing sample; delete a footer, or a last line that is cut short"
                    if len(cells) < layout.least
                    else "look for a stray separator or a decimal comma"
                )
                raise InputError(
                    f"{unit} {line} has {filled(cells)} of the {layout.least} fields that the "
                    f"others have: {cause}"
                )
            cells = (cells + [""] * layout.most)[: layout.most]
        yield line, cells


def _layout(sample: Sequence[Row], delimiter: str) -> _Layout:
    """The usual pattern of numbers marks the samples; titles and headers are what lies above."""
    patterns = [
        () if is_comment(cells) else tuple(i for i, c in enumerate(cells) if is_number(c))
        for _, cells in sample
    ]
    usual = Counter(p for p in reversed(patterns) if len(p) > 1).most_common(1)
    if not usual:
        raise InputError(
            f"has no two columns of numbers in its first {SAMPLE_ROWS} rows; a record needs a "
            "column for each input and output, and one row a step (with save -ascii, save [u y] "
            "as one matrix)"
        )
    numeric = usual[0][0]
    body = [cells for (_, cells), p in zip(sample, patterns, strict=True) if p == numeric]
    least = Counter(map(filled, body)).most_common(1)[0][0]

    def is_sample(cells: list[str]) -> bool:
        """Even with one bad value, or none but missing ones: a gap or an error, not a title."""
        if is_comment(cells) or (delimiter == " " and len(cells) > least):
            return False
        found = [cells[i] for i in numeric if i < len(cells)]
        numbers = sum(is_number(cell.strip("()").rstrip("-")) for cell in found)
        if not cells[0] and cells[1:] == [str(k) for k in range(len(cells) - 1)]:
            return False  # How pandas heads columns that have no names.
        words = sum(bool(c) and c.lower() not in MISSING for c in found) - numbers
        return words <= numbers and (numbers > 0 or any(c not in ("", "-") for c in found))

    start = patterns.index(numeric)
    while start and is_sample(sample[start - 1][1]):
        start -= 1
    above = [_header(cells, least, delimiter) for _, cells in sample[max(start - 3, 0) : start]]
    headers = [cells for cells in above if cells]
    widest = max([least, *map(filled, headers[-1:])])
    if delimiter == "," and start and not headers:
        _refuse_split_decimals(sample[start - 1][1], body)
    first = min(next(i for i, c in enumerate(cells) if c) for cells in body + headers[-1:])
    return _Layout(start, first, least, widest, [cells[first:] for cells in headers])


def _header(cells: list[str], width: int, delimiter: str) -> list[str]:
    """The names in a row above the samples, or nothing if there is not one for each column."""
    if is_comment(cells):
        cells = [cells[0].lstrip("#%/ ") or "#" * (delimiter != " "), *cells[1:]]
    if delimiter == " ":
        text = " ".join(cells)
        cells = re.findall(r"\S+(?: [(\[][^)\]]*[)\]])?", text) if filled(cells) > width else cells
        cells = [cell for cell in cells if cell]
        return cells if len(cells) == width else []
    return cells if len(cells) >= width and sum(map(bool, cells)) > 1 else []


def _refuse_split_decimals(above: list[str], body: Sequence[list[str]]) -> None:
    """Under a header of two names, 1,5,2,25 is more likely two numbers than four."""
    whole = all(re.fullmatch(r"[+-]?\d*", cell) for cells in body for cell in cells)
    if whole and filled(above) > 1:
        raise InputError(
            f"has {filled(above)} names above {filled(body[0])} fields, so its commas may be "
            "decimal marks too; save it with semicolons or decimal points, or give --skip"
        )
