"""Which columns the user means, and whether the time column shows a missing sample."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Series, Vector
from ..spelling import suggestion
from .record import check_size, missing_sample

MAX_COLUMNS = 1000

Columns: TypeAlias = str | int | Sequence[str | int]
"""Names or 1-based positions, as a list or separated by commas."""

_TIME_NAMES = {
    "t",
    "k",
    "time",
    "timestamp",
    "datetime",
    "sample",
    "index",
    "zeit",
    "temps",
    "tout",
}
_STEP_TOLERANCE = 0.4
_EVEN_SHARE = {True: 0.6, False: 0.9}


@dataclass(frozen=True)
class Request:
    """What the user asked for. `time` is a column, "none", or None to look for one."""

    inputs: Columns
    outputs: Columns
    time: str | int | None = None
    decimal: str | None = None


@dataclass(frozen=True)
class ChosenColumns:
    """Column indices from 0. `time_is_named` is false where `time` is only the first column."""

    inputs: list[int]
    outputs: list[int]
    time: int | None
    time_is_named: bool
    labels: list[str]

    @property
    def channels(self) -> list[int]:
        return self.inputs + self.outputs


@dataclass(frozen=True, eq=False)
class Table:
    """The chosen channels, inputs first. `place` names the file's row of a sample."""

    choice: ChosenColumns
    values: Series
    times: Vector | None
    place: Callable[[int], str]
    warnings: Sequence[str] = ()
    empty_rows: Sequence[str] = ()


def choose(
    request: Request,
    width: int,
    headers: Sequence[Sequence[str]],
    groups: Mapping[str, Sequence[int]] | None = None,
) -> ChosenColumns:
    """`headers` are the rows that may hold the names; `groups` are names of several columns."""
    asked = {_key(word) for word in _words(request.inputs) + _words(request.outputs)}
    header = max(headers, default=[], key=lambda row: _likeness(row, asked))
    names = [" ".join(name.split()) for name in header[:width]] + [""] * (width - len(header))

    def find(what: str, columns: Columns) -> list[int]:
        if not (words := _words(columns)):
            raise InputError(f"no {what} column was named")
        return [index for word in words for index in _find(word, names, groups or {})]

    inputs, outputs = find("input", request.inputs), find("output", request.outputs)
    labels = [name[:60] or f"column {index + 1}" for index, name in enumerate(names)]
    channels = inputs + outputs
    check_size(0, len(channels))
    for index in channels:
        if channels.count(index) > 1:
            raise InputError(f"{labels[index]} is chosen twice; each column is one channel")
    if request.time is not None:
        time = None if _key(str(request.time)) == "none" else find("time", request.time)[0]
        return ChosenColumns(inputs, outputs, time, True, labels)
    named = [i for i in range(width) if _bare(names[i]) in _TIME_NAMES and i not in channels]
    time = named[0] if named else None if 0 in channels else 0
    return ChosenColumns(inputs, outputs, time, bool(named), labels)


def check_steps(table: Table, demanded: bool) -> tuple[bool, list[str]]:
    """Whether a time column shows that no sample is missing, and any warnings.

    A column counts as time if the user `demanded` it, or if most of its steps are equal:
    six in ten if it is named like time, and nine in ten if it is merely the first.
    """
    times, choice = table.times, table.choice
    if times is None or choice.time is None or len(times) < 3:
        return False, []
    label, steps = choice.labels[choice.time], np.diff(times)
    known = steps[np.isfinite(steps)]
    usual = float(np.median(known)) if len(known) else 0.0
    even = np.abs(steps - usual) < _STEP_TOLERANCE * abs(usual)
    way_out = f"If {label} is not time, give --time none"
    if usual < 0 and even.all() and choice.time_is_named:
        raise InputError(f"{label} runs backwards; sort the rows, oldest first. {way_out}")
    if usual > 0 and even.all():
        return True, []
    if usual > 0 and (demanded or even.mean() >= _EVEN_SHARE[choice.time_is_named]):
        row = int(even.argmin()) + 1
        if not np.isfinite(steps[row - 1]):
            row -= not np.isfinite(times[row - 1])
            raise InputError(f"{table.place(row)}: {label} holds no time; correct it. {way_out}")
        step = f"{label} steps by {steps[row - 1]:.6g} and not by {usual:.6g}"
        cause = (
            missing_sample(f"before this one seems to be missing, as {step}")
            if steps[row - 1] > usual
            else f"{step}; remove a repeated row, or resample at equal steps"
        )
        raise InputError(f"{table.place(row)}: {cause}. {way_out}")
    doubt = f"{label} does not rise in equal steps that can be read (numbers, ISO dates, h:mm:ss)"
    if demanded:
        raise InputError(f"{doubt}. {way_out}")
    warning = f"The column {doubt}. The rows were taken as equally spaced, with none missing."
    return False, [warning] * choice.time_is_named


def _words(columns: Columns) -> list[str]:
    listed = columns.split(",") if isinstance(columns, str) else np.atleast_1d(np.array(columns))
    # Outside a UTF-8 locale, a command's arguments arrive as escaped bytes.
    words = (str(item).encode(errors="surrogateescape").decode(errors="replace") for item in listed)
    return [word.strip() for word in words if word.strip()]


def _key(name: str) -> str:
    return " ".join(re.sub(r"[_\-]", " ", unicodedata.normalize("NFKC", name)).casefold().split())


def _bare(name: str) -> str:
    """Without a unit in brackets."""
    return re.split(r" ?[(\[]", _key(name), maxsplit=1)[0]


def _likeness(row: Sequence[str], asked: set[str]) -> tuple[int, int]:
    return len(asked & {*map(_key, row), *map(_bare, row)}), sum(map(bool, row))


def _find(word: str, names: Sequence[str], groups: Mapping[str, Sequence[int]]) -> list[int]:
    if re.fullmatch(r"-?[0-9]{1,9}", word):
        if not 1 <= int(word) <= len(names):
            raise InputError(f"there is no column {word}; positions run from 1 to {len(names)}")
        return [int(word) - 1]
    spellings: list[Callable[[str], str]] = [str, _key, _bare]
    for spelt in spellings:
        wanted = word if spelt is str else _key(word)
        found = [[index] for index, name in enumerate(names) if spelt(name) == wanted]
        found += [list(group) for name, group in groups.items() if spelt(name) == wanted]
        if len(found) == 1:
            return found[0]
        if found:
            positions = " and ".join(str(group[0] + 1) for group in found)
            raise InputError(f"columns {positions} are each called {word!r}; give a position")
    if not any(names):
        raise InputError(
            f"there is no column {word!r}, since no header with one name for each of the "
            f"{len(names)} columns was found; give positions, such as --inputs 1 --outputs 2"
        )
    known = [name[:60] for name in names if name]
    raise InputError(
        f"there is no column {word!r}{suggestion(word, [*known, *groups])} The columns are "
        f"{', '.join(known[:30])}{', ...' * (len(known) > 30)}; a position from 1 works too."
        + (" If a name is garbled, give --encoding." * (not "".join(known).isascii()))
    )
