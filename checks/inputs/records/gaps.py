"""From a table to a record: oldest row first, in unbroken stretches, and all that said."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ....reference.errors import InputError
from .columns import Table
from .record import Record, listed, unbroken
from .times import Steps

_RARE = 0.1


@dataclass(eq=False)
class _Rows:
    """`follows[k]` says that row k + 1 is the next sample after row k, or the one before it."""

    table: Table
    kept: NDArray[np.bool_]
    follows: NDArray[np.bool_]
    newest_first: bool = False
    warnings: list[str] = field(default_factory=list)

    def places(self, rows: NDArray[np.bool_]) -> str:
        return listed(np.flatnonzero(rows), self.table.place)


def to_record(table: Table, name: str, time_demanded: bool) -> Record:
    count, choice = len(table.values), table.choice
    rows = _Rows(table, np.ones(count, bool), np.ones(count - 1, bool))
    with np.errstate(all="ignore"):
        timed = table.times is not None and count > 2 and _follow_time(rows, time_demanded)
    if table.empty_rows and not timed:
        _follow_empty_rows(rows)

    order = np.flatnonzero(rows.kept)[:: -1 if rows.newest_first else 1]
    stretch = np.concatenate([[0], np.cumsum(~rows.follows)])
    names, p = tuple(choice.labels[index] for index in choice.channels), len(choice.inputs)
    values, breaks, said = unbroken(
        table.values[order], stretch[order], names, lambda index: table.place(order[index])
    )
    warnings = (*table.warnings, *rows.warnings, *said)
    return Record(values[:, :p], values[:, p:], names[:p], names[p:], name, warnings, breaks)


def _follow_time(rows: _Rows, demanded: bool) -> bool:
    """Whether the column is time at equal steps, so that it shows every gap."""
    choice = rows.table.choice
    assert rows.table.times is not None
    assert choice.time is not None
    label, steps, sure = choice.labels[choice.time], Steps.of(rows.table.times), choice.time_is_sure
    way_out = f"If {label} is not time, give --time none"
    # Under a header, an unknown name may well be a signal that falls.
    may_reverse = sure or label == f"column {choice.time + 1}"
    if not steps.on_a_grid(sure) or (steps.usual < 0 and not may_reverse):
        if sure or steps.one_way:
            doubt = f"{label} {_unevenness(steps)}"
            if demanded:
                raise InputError(f"{doubt}; sort the rows and resample them. {way_out}")
            rows.warnings.append(
                f"The rows were taken as oldest first and equally spaced, but {doubt}. If they "
                f"are not so, the model is wrong: sort and resample them. {way_out}."
            )
        return False

    rows.newest_first, rows.follows = steps.usual < 0, steps.even
    if rows.newest_first:
        rows.warnings.append(
            f"The newest row is first, as {label} falls, so the rows were reversed. {way_out}."
        )
    # A logger writes its start twice. Elsewhere, only a row that repeats in full is surely extra.
    values = rows.table.values
    extra = (values[1:] == values[:-1]).all(axis=1)
    extra[-1 if rows.newest_first else 0] = True
    extra &= steps.sizes == 0
    if extra.any():
        rows.follows |= extra
        rows.kept = ~(np.append(False, extra) if rows.newest_first else np.append(extra, False))
        rows.warnings.append(
            f"A time stamp is repeated ({rows.places(~rows.kept)}); only its later row was used."
        )
    gaps = ~rows.follows & (steps.sizes > 1)
    for broken, what in [
        (gaps, f"Samples are missing: {label} has gaps in its steps of {abs(steps.usual):.6g}"),
        (~rows.follows & ~gaps, f"A stamp in {label} repeats, steps back or short, or is no time"),
    ]:
        if broken.any():
            rows.warnings.append(f"{what} ({rows.places(np.append(False, broken))}). {way_out}.")
    return True


def _unevenness(steps: Steps) -> str:
    if not steps.one_way:
        return "does not rise at each row, as numbers, dates or h:mm:ss"
    if steps.usual < 0:
        return "falls, so the newest row may be first"
    low, high = np.quantile(steps.usual * steps.sizes[steps.sizes > 0], [0, 1])
    return f"rises in irregular steps, from {low:.3g} to {high:.3g}"


def _follow_empty_rows(rows: _Rows) -> None:
    """A few may stand for missing samples, or part two runs. Many are the file's layout."""
    after = np.zeros(len(rows.kept), bool)
    after[list(rows.table.empty_rows)] = True
    said = f"Empty or commented rows lie between samples (before {rows.places(after)})"
    if after.sum() <= max(1, _RARE * len(after)):
        rows.follows &= ~after[1:]
        rows.warnings.append(f"{said}, and a sample may be missing there.")
    else:
        rows.warnings.append(f"{said}. They are so many that no sample was taken to be missing.")
