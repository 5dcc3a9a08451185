"""Variables from `save -ascii`, which writes one under another with no names and no sizes."""

import re
from itertools import groupby

import numpy as np

from ....reference.numbers.arithmetic import Matrix, Series

_NUMBER = re.compile(rb"[-+]?(?:\d\.\d{7,16}e[-+]\d{2,3}|NaN|Inf)")
_OTHER_BYTES = re.compile(rb"[^-+.\deNaInf\s]")
_HEAD = 4096
_STACKED_EVIDENCE = 40


def is_ascii_save(data: bytes) -> bool:
    words = data[:_HEAD].split()[:-1]
    return bool(words) and all(map(_NUMBER.fullmatch, words))


def ascii_variables(data: bytes) -> dict[str, Matrix] | None:
    """The blocks of equal width, as a, b and so on. None for one table with time down its rows."""
    if _OTHER_BYTES.search(data):
        return None
    lines = [line for line in data.splitlines() if line.strip()]
    runs = [
        (len(list(group)), width) for width, group in groupby(len(line.split()) for line in lines)
    ]
    lengths = [max(run) for run in runs]
    longest = [run for run in runs if max(run) == max(lengths)]
    if len(runs) > 26 or not all(map(_NUMBER.fullmatch, lines[-1].split())):
        return None
    # Beside one table only numbers such as Ts are let pass: a short row must stay an error.
    others = {run for run in runs if run not in longest}
    if len(longest) == 1 and longest[0][0] >= longest[0][1] and others != {(1, 1)}:
        return None
    if any(run not in longest for run in runs[1:-1]):
        return None
    starts = np.cumsum([0] + [rows for rows, _ in runs])
    try:
        return {
            chr(ord("a") + k): np.loadtxt(lines[starts[k] : starts[k + 1]], ndmin=2)
            for k in range(len(runs))
        }
    except ValueError:
        return None


def stacked_warnings(values: Series) -> list[str]:
    """Two variables of one width show as a change of character at just the middle row."""
    count = len(values)
    if count % 2 or count < 40:
        return []
    split = np.arange(10, count - 9)
    evidence = np.zeros(len(split))
    steps = np.diff(values, axis=0, prepend=values[:1])
    for signal in (values - values.mean(axis=0), steps):
        sums = np.cumsum(signal**2, axis=0) + 1e-300
        for size, total in [(split, sums[split - 1]), (count - split, sums[-1] - sums[split - 1])]:
            share = np.maximum(total / sums[-1], 1e-12) * (count / size)[:, np.newaxis]
            evidence -= size * np.log(share).sum(axis=1)
    if evidence.max() < _STACKED_EVIDENCE or abs(split[evidence.argmax()] - count / 2) > count / 50:
        return []
    return [
        f"The record changes in character at its middle, after row {count // 2}. If it is two "
        "variables that save -ascii wrote one under the other, the model is wrong: save [u y] as "
        "one matrix, or leave out -ascii."
    ]
