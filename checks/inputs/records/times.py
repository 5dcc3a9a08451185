"""What a time column shows: the order of the rows, and where a sample is missing or repeated."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np
from numpy.typing import NDArray

from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Series, Vector
from .cells import is_number, to_numbers

_CLOCK = re.compile(r"(\d+):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([AP]M)?", re.IGNORECASE)
_DATE = re.compile(r"(\d{1,4})[-./](\d\d?)[-./](\d{2,4})(?:[ T,]+(.+))?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAMED_MONTH = re.compile(
    rf"(?:(\d\d?)\.?[- ])?({'|'.join(_MONTHS)})[a-z]*\.?[- ]"
    r"(?:(\d\d?),? )?(\d{4}|\d\d)(?:[ T,]+(.+))?",
    re.IGNORECASE,
)
_STEP_TOLERANCE, _GRID_TOLERANCE = 0.4, 0.2
_MOSTLY = 0.9
_EVEN_SHARE = {True: 0.6, False: 0.9}


@dataclass(frozen=True, eq=False)
class Steps:
    """From each row to the next, in units of the `usual` step. That is negative if time falls."""

    sizes: Vector
    usual: float

    @classmethod
    def of(cls, readings: Series) -> "Steps":
        """By the reading of the column, day first or month first, that is more even."""
        return max(map(cls._of, readings.T), key=lambda steps: steps.even.sum())

    @classmethod
    def _of(cls, times: Vector) -> "Steps":
        steps = np.diff(times)
        sign = -1 if (steps < 0).sum() > (steps > 0).sum() else 1
        forward = sign * steps[sign * steps > 0]
        if not len(forward):
            return cls(np.full(len(steps), np.nan), math.nan)
        # Gaps may be the majority, so the usual step is the commonest of the short ones.
        short = np.quantile(forward, 0.25, method="lower")
        usual = sign * float(np.median(forward[forward <= 1.5 * short]))
        return cls(steps / usual, usual)

    @property
    def even(self) -> NDArray[np.bool_]:
        even: NDArray[np.bool_] = np.abs(self.sizes - 1) < _STEP_TOLERANCE
        return even

    @property
    def one_way(self) -> bool:
        return bool((self.sizes > 0).mean() >= _MOSTLY)

    def on_a_grid(self, surely_time: bool) -> bool:
        """Whether most steps are equal, or nearly all are whole multiples of the usual one."""
        whole = np.abs(self.sizes - self.sizes.round()) < _GRID_TOLERANCE
        multiples = self.even | (whole & (self.sizes > 1))
        repeats = (self.sizes == 0).sum()
        return repeats <= 1 + (1 - _MOSTLY) * len(self.sizes) and bool(
            self.even.mean() >= _EVEN_SHARE[surely_time] or multiples.mean() >= _MOSTLY
        )


def is_time(cell: str) -> bool:
    """Whether it is a date or a time of day, which a plain number is not."""
    return not is_number(cell) and not np.isnan(_to_time(cell, ".")).all()


def to_times(cells: Sequence[str], mark: str) -> Series:
    """Numbers, or dates and clock times in seconds; else NaN. Read day first, and month first."""
    try:
        return np.column_stack([to_numbers(cells, mark, sure=False, place=str)] * 2)
    except InputError:
        return np.array([_to_time(cell.strip(), mark) for cell in cells])


def _to_time(cell: str, mark: str) -> tuple[float, float]:
    try:
        if is_number(cell):
            seconds = float(to_numbers([cell], mark, sure=True, place=str)[0])
        elif _CLOCK.fullmatch(cell):
            seconds = _clock(cell)
        elif date := _NAMED_MONTH.fullmatch(cell):
            day, month = int(date[1] or date[3] or 1), _MONTHS.index(date[2].lower()) + 1
            seconds = _midnight(int(date[4]), month, day) + _clock(date[5] or "0:00")
        elif (date := _DATE.fullmatch(cell)) and not re.match(r"\d{4}-\d\d-\d\d", cell):
            a, b, c = map(int, date.groups()[:3])
            clock = _clock(date[4] or "0:00")
            days = [(a, b, c)] * 2 if a > 31 else [(c, b, a), (c, a, b)]
            return _midnight(*days[0]) + clock, _midnight(*days[1]) + clock
        else:
            moment = datetime.fromisoformat(cell.removesuffix(" UTC"))
            seconds = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    except (ValueError, OverflowError, InputError):
        seconds = math.nan
    return seconds, seconds


def _clock(text: str) -> float:
    if not (clock := _CLOCK.fullmatch(text)):
        return math.nan
    hours = int(clock[1]) % 12 + 12 * (clock[4].upper() == "PM") if clock[4] else int(clock[1])
    return 3600.0 * hours + 60 * int(clock[2]) + float((clock[3] or "0").replace(",", "."))


def _midnight(year: int, month: int, day: int) -> float:
    try:
        return datetime(year + 2000 * (year < 100), month, day, tzinfo=UTC).timestamp()
    except ValueError:
        return math.nan
