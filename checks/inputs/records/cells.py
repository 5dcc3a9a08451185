"""Numbers from the text of cells."""

import math
import re
from collections.abc import Callable, Sequence

import numpy as np

from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Vector
from .record import first_too_large

MISSING = frozenset({"nan", "-nan", "na", "n/a", "#n/a", "null", "none", "inf", "-inf", "?", "-"})
MISSING |= {"missing", "err", "error", "overflow", "--", "#div/0!", "#value!", "#num!"}

_GAPS = "'’ \u00a0\u202f"
_NUMBER = re.compile(
    rf"[+\-−]?(?:\d+(?:[.,{_GAPS}]\d{{3}})*(?:[.,]\d*)?|\.\d+)(?:[eEdD][+\-−]?\d+)?"
)
_MAYBE_THOUSANDS = re.compile(r"[+\-−]?[1-9]\d{0,2}(?:[.,]\d{3})+")
_SPELLINGS = str.maketrans({"−": "-", "d": "e", "D": "e", ",": "."})


def is_number(cell: str) -> bool:
    return len(cell) < 400 and not cell.endswith(",") and _NUMBER.fullmatch(cell) is not None


def decimal_mark(columns: Sequence[Sequence[str]], delimiter: str) -> str | None:
    """The mark of the first cell that can be read one way only; None if no cell has a mark."""
    doubtful, whole = "", False
    for column in columns:
        if not re.search("[.,]", "".join(column)):
            continue
        for cell in filter(is_number, map(str.strip, column)):
            marks = re.findall("[.,]", cell)
            if not marks:
                whole = True
            elif not _MAYBE_THOUSANDS.fullmatch(cell) or len(set(marks)) == 2:
                return str(marks[-1])
            elif "," not in doubtful:
                doubtful = cell
    if not doubtful:
        return None
    # Semicolons go with decimal commas, and with points between thousands.
    mark, continental = "," if "," in doubtful else ".", delimiter == ";"
    if (mark == "," and (whole or not continental)) or (mark == "." and whole and continental):
        raise InputError(
            f"{doubtful!r} may have a decimal mark or a thousands separator; say which mark is "
            "the decimal one, with --decimal , or --decimal ."
        )
    return mark


def to_numbers(cells: Sequence[str], mark: str, sure: bool, place: Callable[[int], str]) -> Vector:
    """One column, with NaN for what is missing.

    `sure` says that the user named the decimal mark, so the other one groups.
    """
    other, joined = "." if mark == "," else ",", "\0".join(cells)
    try:
        if other in joined or "_" in joined:
            raise ValueError
        values = np.array(joined.replace(",", ".").split("\0"), dtype=np.float64)
    except ValueError:
        values = np.empty(len(cells))
        for index, cell in enumerate(cells):
            try:
                values[index] = _to_number(cell.strip(), mark, other, sure)
            except InputError as error:
                raise InputError(f"{place(index)}: {error}") from None
    if bad := first_too_large(values):
        raise InputError(f"{place(bad[0][0])}: {bad[1]}")
    return values


def _to_number(cell: str, mark: str, other: str, sure: bool) -> float:
    if not cell or cell.lower() in MISSING:
        return math.nan
    if not is_number(cell):
        raise InputError(f"{cell[:40]!r} is not a number; correct it, or --skip a title")
    whole, marked, rest = cell.partition(mark)
    grouped = re.fullmatch(rf"[+\-−]?[1-9]\d{{0,2}}(?:[{other}{_GAPS}]\d{{3}})+", whole)
    if grouped and (marked or sure or other not in whole):
        whole = re.sub(f"[{other}{_GAPS}]", "", whole)
    if re.search(f"[.,{_GAPS}]", whole + rest):
        raise InputError(
            f"{cell!r} does not fit the decimal mark {mark!r}; use one mark throughout, or name "
            "it with --decimal"
        )
    return float((whole + marked + rest).translate(_SPELLINGS))
