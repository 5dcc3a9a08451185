"""A recorded experiment: inputs and outputs at equal steps of time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Series

MAX_SAMPLES = 5_000_000
MAX_CHANNELS = 100
MAX_VALUES = 30_000_000
MAX_MAGNITUDE = 1e50


@dataclass(frozen=True, eq=False)
class Record:
    """u and y in float64, one row a step. `warnings` tell what reading had to assume.

    `breaks` are the rows that do not follow on from the one before, since samples are missing.
    """

    u: Series
    y: Series
    input_names: tuple[str, ...]
    output_names: tuple[str, ...]
    name: str = ""
    warnings: tuple[str, ...] = ()
    breaks: tuple[int, ...] = ()


def make_record(
    *,
    u: Any,
    y: Any,
    input_names: Sequence[str] | None = None,
    output_names: Sequence[str] | None = None,
    name: str = "",
) -> Record:
    """A checked record from arrays or lists, with time as the first axis. Flat is one channel.

    A row with NaN, None or a masked value is left out, and breaks the record there.
    """
    u, y = _series("u", u), _series("y", y)
    if len(u) != len(y):
        raise InputError(f"u has {len(u)} samples and y has {len(y)}; they need one row a step")
    u_names, y_names = _names("u", u, input_names), _names("y", y, output_names)
    values, breaks, warnings = unbroken(
        np.hstack([u, y]), np.zeros(len(u), np.intp), u_names + y_names, lambda k: f"row {k + 1}"
    )
    u, y = np.hsplit(values, [len(u_names)])
    return Record(u, y, u_names, y_names, name, warnings, breaks)


def unbroken(
    values: Series, stretch: NDArray[np.intp], names: Sequence[str], place: Callable[[int], str]
) -> tuple[Series, tuple[int, ...], tuple[str, ...]]:
    """The rows that are whole, their breaks, and what to say. `stretch` changes at known gaps."""
    whole = np.isfinite(values).all(axis=1)
    rows, said = np.flatnonzero(whole), []
    if not len(rows):
        worst = names[int(np.isfinite(values).sum(axis=0).argmin())]
        raise InputError(f"every row has a missing value, most often in {worst}")
    if not whole.all():
        said.append(
            f"Left out rows with a missing value ({listed(np.flatnonzero(~whole), place)})."
        )
    breaks = np.flatnonzero((np.diff(rows) > 1) | (np.diff(stretch[rows]) != 0)) + 1
    if len(breaks):
        longest = np.diff(breaks, prepend=0, append=len(rows)).max()
        said.append(
            f"The record is used as {len(breaks) + 1:,} unbroken stretches, the longest of "
            f"{longest:,} samples. No lag reaches across a gap."
        )
    return values[rows], tuple(breaks.tolist()), tuple(said)


def listed(rows: NDArray[np.intp], place: Callable[[int], str]) -> str:
    more = f" and {len(rows) - 3:,} more" * (len(rows) > 3)
    return ", ".join(map(place, rows[:3].tolist())) + more


def check_size(samples: int, channels: int) -> None:
    if channels > MAX_CHANNELS:
        raise InputError(
            f"has {channels} channels, and the limit is {MAX_CHANNELS}; time must run down the rows"
        )
    if samples > MAX_SAMPLES or samples * channels > MAX_VALUES:
        raise InputError(
            f"is past the limit of {MAX_SAMPLES:,} samples or {MAX_VALUES:,} values; use a part"
        )


def first_too_large(values: Series) -> tuple[tuple[int, ...], str] | None:
    """The index of the first finite value beyond the limit, and what to say of it."""
    bad = np.isfinite(values) & (np.abs(values) > MAX_MAGNITUDE)
    if not bad.any():
        return None
    index = tuple(map(int, np.unravel_index(bad.argmax(), bad.shape)))
    return index, f"{values[index]:.3g} is beyond the limit of 1e50; change the units"


def _series(symbol: str, values: Any) -> Series:
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "biufO" or array.ndim not in (1, 2) or not array.size:
            raise ValueError
        check_size(len(array), array.size // len(array))
        array = array.astype(np.float64).reshape(len(array), -1)
    except InputError as error:
        raise InputError(f"{symbol} {error}") from None
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{symbol} must be real numbers in rows of equal length") from None
    if np.ma.is_masked(values):
        array[np.ma.getmaskarray(values).reshape(array.shape)] = np.nan
    if bad := first_too_large(array):
        (row, column), cause = bad
        raise InputError(f"{symbol}, row {row + 1}, column {column + 1}: {cause}")
    return array


def _names(symbol: str, series: Series, given: Sequence[str] | None) -> tuple[str, ...]:
    count = series.shape[1]
    if given is None:
        return (symbol,) if count == 1 else tuple(f"{symbol}{i + 1}" for i in range(count))
    if len(given) != count:
        raise InputError(f"{symbol} has {count} channels but {len(given)} names")
    return tuple(given)
