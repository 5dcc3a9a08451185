"""Which columns the user means."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Series
from ..spelling import suggestion
from .record import check_size

MAX_COLUMNS = 1000

Columns: TypeAlias = str | int | Sequence[str | int]
"""Names, 1-based positions or ranges such as 2-4, as a list or separated by commas."""

_TIME_NAME = re.compile(
    r"(t|tout|zeit|temps|(date ?|run ?|up)?time|(time ?)?stamp|elapsed( ?time)?|time elapsed)"
    r"( (s|sec|ms|min|h|utc))?|(milli)?seconds|secs?|ms|millis|minutes|hours"
)
_COUNT_NAME = re.compile(r"k|sample|index")


@dataclass(frozen=True)
class Request:
    """What the user asked for. `time` is a column, "none", or None to look for one."""

    inputs: Columns
    outputs: Columns
    time: str | int | None = None
    decimal: str | None = None

    @property
    def words(self) -> list[str]:
        return _words(self.inputs) + _words(self.outputs)

    @property
    def names(self) -> set[str]:
        return set(map(name_key, self.words))


@dataclass(frozen=True)
class ChosenColumns:
    """Column indices from 0. `time_is_sure` is false where `time` is only the first column."""

    inputs: list[int]
    outputs: list[int]
    time: int | None
    time_is_sure: bool
    labels: list[str]

    @property
    def channels(self) -> list[int]:
        return self.inputs + self.outputs


@dataclass(frozen=True, eq=False)
class Table:
    """The chosen channels, inputs first. `place` names the file's row of a sample.

    `times` has a column for each way to read them. `empty_rows` are the samples that follow one.
    """

    choice: ChosenColumns
    values: Series
    times: Series | None
    place: Callable[[int], str]
    warnings: Sequence[str] = ()
    empty_rows: Sequence[int] = ()


def choose(
    request: Request,
    width: int,
    headers: Sequence[Sequence[str]],
    groups: Mapping[str, Sequence[int]] | None = None,
    dated: Sequence[int] = (),
) -> ChosenColumns:
    """`headers` are the rows that may hold the names; `groups` are names of several columns.

    `dated` are the columns of dates or clock times, the finest first.
    """
    asked = request.names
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
        time = None if name_key(str(request.time)) == "none" else find("time", request.time)[0]
        return ChosenColumns(inputs, outputs, time, True, labels)
    by_time, by_count = (
        [index for index in range(width) if pattern.fullmatch(_bare(names[index]))]
        for pattern in (_TIME_NAME, _COUNT_NAME)
    )
    both = [index for index in dated if index in by_time]
    sure = [index for index in [*both, *dated, *by_time, *by_count] if index not in channels]
    time = sure[0] if sure else None if 0 in channels else 0
    return ChosenColumns(inputs, outputs, time, bool(sure), labels)


def _words(columns: Columns) -> list[str]:
    listed = columns.split(",") if isinstance(columns, str) else np.atleast_1d(np.array(columns))
    # Outside a UTF-8 locale, a command's arguments arrive as escaped bytes.
    words = (str(item).encode(errors="surrogateescape").decode(errors="replace") for item in listed)
    return [word.strip() for word in words if word.strip()]


def name_key(name: str) -> str:
    return " ".join(re.sub(r"[_\-]", " ", unicodedata.normalize("NFKC", name)).casefold().split())


def _bare(name: str) -> str:
    return _without_unit(name_key(name))


def _without_unit(name: str) -> str:
    return re.split(r" ?[(\[]", name, maxsplit=1)[0]


def _likeness(row: Sequence[str], asked: set[str]) -> tuple[int, int]:
    return len(asked & {*map(name_key, row), *map(_bare, row)}), sum(map(bool, row))


def _find(word: str, names: Sequence[str], groups: Mapping[str, Sequence[int]]) -> list[int]:
    if re.fullmatch(r"-?[0-9]{1,9}", word):
        if not 1 <= int(word) <= len(names):
            raise InputError(f"there is no column {word}; positions run from 1 to {len(names)}")
        return [int(word) - 1]
    spellings: list[Callable[[str], str]] = [str, _without_unit, name_key, _bare]
    for spelt in spellings:
        wanted = word if spelt in (str, _without_unit) else name_key(word)
        found = [[index] for index, name in enumerate(names) if spelt(name) == wanted]
        found += [list(group) for name, group in groups.items() if spelt(name) == wanted]
        if len(found) == 1:
            return found[0]
        if found:
            positions = " and ".join(str(group[0] + 1) for group in found)
            raise InputError(f"columns {positions} are each called {word!r}; give a position")
    if span := re.fullmatch(r"([0-9]{1,9}) ?(?:[-–:]|\.\.) ?([0-9]{1,9})", word):
        first, last = (_find(end, names, groups)[0] for end in span.groups())
        if first > last:
            raise InputError(f"the range {word} is empty; give its lower end first")
        return list(range(first, last + 1))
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
