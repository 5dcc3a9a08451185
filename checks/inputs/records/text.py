"""Rows of cells from delimited or aligned text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from ....reference.errors import InputError
from ..formats.documents import encoding_of
from .cells import is_number
from .record import MAX_SAMPLES
from .rows import COMMENTS, SAMPLE_ROWS, Row, filled

MAX_LINE = 100_000

_DELIMITERS = ("\t", ";", "|", ",", " ")
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')
_QUOTED = re.compile(r'"([^"]*)"')
_DATE_AND_TIME = re.compile(r"(\d[-./]\d\d[-./]\d{2,4}) (\d\d?:\d\d)")
_PHRASE = re.compile(r"[ \t]{2,}|\t")


def text_rows(
    data: bytes, encoding: str | None, skip: int
) -> tuple[Iterator[Row], list[list[str]], str]:
    """The rows after the first `skip` lines, the cells of those, and the delimiter.

    That is " " for aligned columns.
    """
    lines = _lines(data, encoding)
    skipped = [line for number, line in enumerate(islice(lines, skip)) if number < SAMPLE_ROWS]
    sample = list(islice(lines, 2 * SAMPLE_ROWS))
    delimiter = _delimiter(sample)
    rest = chain(sample, lines)
    if delimiter == " ":
        width = _usual_width(sample, " ")[0]
        return _aligned(rest, skip, width), [row for _, row in _aligned(skipped, 0, width)], " "
    above = [next(csv.reader([line], delimiter=delimiter), []) for line in skipped]
    return _delimited(rest, skip, delimiter), above, delimiter


def _lines(data: bytes, encoding: str | None) -> Iterator[str]:
    try:
        file = io.TextIOWrapper(
            io.BytesIO(data), encoding or encoding_of(data), "strict" if encoding else "replace"
        )
        for number, line in enumerate(iter(lambda: file.readline(MAX_LINE + 1), ""), 1):
            if "\0" in line:
                raise InputError(f"is not text, or is damaged: line {number} holds a zero byte")
            if len(line) > MAX_LINE:
                raise InputError(
                    f"line {number} is longer than the limit of {MAX_LINE:,} characters; time "
                    "must run down the rows"
                )
            if number > 3 * MAX_SAMPLES:
                raise InputError(f"is past the limit of {MAX_SAMPLES:,} samples; use a part")
            yield line.strip("\ufeff\x1a\n")
    except LookupError:
        raise InputError(f"{encoding!r} is not an encoding; try one such as cp1251") from None
    except UnicodeError:
        raise InputError(f"is not {encoding} text; give another --encoding, or none") from None


def _delimiter(sample: Sequence[str]) -> str:
    """The one that gives most lines the same number of fields, two of them numbers."""
    agreeing = {delimiter: _usual_width(sample, delimiter)[1] for delimiter in _DELIMITERS}
    best = max(_DELIMITERS, key=agreeing.__getitem__)
    if best == "," and agreeing[" "] == agreeing[","]:
        last = next((line for line in reversed(sample) if is_number(line.strip()[-1:])), "")
        if all(map(is_number, last.split())):
            return " "  # Aligned columns with decimal commas.
    if best == "\t" and agreeing[" "] == agreeing["\t"]:
        width = _usual_width(sample, " ")[0]
        names = (line.split() for line in sample if not any(map(is_number, line.split())))
        if width < _usual_width(sample, "\t")[0] and width in map(len, names):
            return " "  # Runs of tabs align the columns, and the header names no empty one.
    return best


def _usual_width(sample: Sequence[str], delimiter: str) -> tuple[int, int]:
    """The commonest number of fields, and how many lines have it."""
    unquoted = (_QUOTED.sub(_without_delimiters, line) for line in sample)
    rows = (
        _joined_times(line).split()
        if delimiter == " "
        else [c.strip() for c in line.split(delimiter)]
        for line in unquoted
    )
    numeric = (cells for cells in rows if len(list(islice(filter(is_number, cells), 2))) == 2)
    return (Counter(map(filled, numeric)).most_common(1) or [(0, 0)])[0]


def _without_delimiters(quoted: re.Match[str]) -> str:
    return "0" if is_number(quoted[1].strip()) else "text" * bool(quoted[1])


def _joined_times(line: str) -> str:
    """A date and its time of day are one cell."""
    return _DATE_AND_TIME.sub(r"\1T\2", line) if ":" in line else line


def _aligned(lines: Iterable[str], skip: int, width: int) -> Iterator[Row]:
    for number, line in enumerate(map(_joined_times, lines), skip + 1):
        cells = [a or b for a, b in _WORD.findall(line)] if '"' in line else line.split()
        if len(cells) > width and not is_number(cells[-1]):
            # Names may hold single spaces where two or more set the columns apart.
            mark = next((mark for mark in COMMENTS if cells[0].startswith(mark)), "")
            phrases = _PHRASE.split(line.strip().removeprefix(mark).strip())
            cells = [mark + phrases[0], *phrases[1:]] if len(phrases) == width else cells
        yield number, cells


def _delimited(lines: Iterable[str], skip: int, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number, started = skip + 1, False
    try:
        for cells in reader:
            # A quoted name may span lines, but an open quote must not swallow samples.
            if skip + reader.line_num > number and (started or _holds_samples(cells, delimiter)):
                raise csv.Error
            started = started or sum(map(is_number, cells)) > 1
            yield number, cells
            number = skip + reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"line {number} has a quotation mark that is not closed on that line; remove it"
        ) from None


def _holds_samples(cells: Sequence[str], delimiter: str) -> bool:
    return any(re.search(rf"\d{re.escape(delimiter)}\s*[-\d]", cell) for cell in cells)
