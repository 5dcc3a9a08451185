"""Dead time: for how many samples, beyond the first, an input has no effect."""

import math
from dataclasses import replace

import numpy as np

from .moments import EXACT_SHARE, Moments, log_volume
from .options import MAX_DELAY
from .stretches import Delays, Stretches

_OUTPUT_LAGS = 10
_MOST_UNKNOWNS = 600
_ROWS_PER_UNKNOWN = 4
_CLEAR = 25
_APART = 4
_MOST_OUTPUTS = 6


def find_delays(data: Stretches) -> list[Delays]:
    """Those that all outputs share; then, if it differs, a path for each output that lags far.

    The channels have unit variance. One sample is no dead time: ordinary states can hold it.
    """
    m = data.y.shape[1]
    shared = _first_effects(data)
    by_output = [
        _first_effects(replace(data, y=data.y[:, [k]])) for k in range(m * (1 < m <= _MOST_OUTPUTS))
    ]
    each = [[delay * (delay > 1)] for delay in shared]
    common = tuple(map(tuple, each))
    for index, found in enumerate(each):
        for delay in sorted(output[index] for output in by_output):
            found += [delay] * (delay >= found[-1] + _APART)
    return list(dict.fromkeys([common, tuple(map(tuple, each))]))


def _first_effects(data: Stretches) -> list[int]:
    """The delay of each input, or 0 if it has no effect.

    y_t is regressed on its last few values and on a window of past inputs. Each input's window
    is the one of least BIC, by its last lag and then its first.
    """
    m, p = data.y.shape[1], data.u.shape[1]
    longest = min(MAX_DELAY + 1, _MOST_UNKNOWNS // data.channels)
    most = len(data.settled(1))
    while longest > 1 and len(data.settled(longest)) < max(
        _ROWS_PER_UNKNOWN * (p * longest + m * min(_OUTPUT_LAGS, longest)), most / 2
    ):
        longest -= 1 + longest // 20
    if longest < 2:
        return [0] * p
    moments = Moments.of(data, longest)
    windows = [moments.inputs(1, longest)[index::p] for index in range(p)]
    delays = [0] * p
    for index in [*range(p)] * min(p, 2):
        others = [i for k, window in enumerate(windows) if k != index for i in window]
        lags = moments.inputs(1, longest)[index::p]
        first, last = _window(
            moments, moments.outputs(1, min(_OUTPUT_LAGS, longest)) + others, lags
        )
        windows[index], delays[index] = lags[first:last], first if first < last else 0
    return delays


def _window(moments: Moments, given: list[int], lags: list[int]) -> tuple[int, int]:
    """The slice of `lags` that is best beside `given`: its end first, then its start."""
    y, price = moments.outputs(0, 0), moments.m * math.log(moments.rows) / moments.rows
    left = moments.residual(lags + y, given)

    def count(order: list[int]) -> int:
        """How many regressors to take, in this order. One Cholesky factor serves them all."""
        chosen = order + list(range(len(lags), len(left)))
        values, vectors = np.linalg.eigh(left[np.ix_(chosen, chosen)])
        root = np.linalg.qr((vectors * np.sqrt(np.maximum(values, 0) + EXACT_SHARE)).T).R
        tail, floor = root[:, len(order) :], np.zeros(len(y))
        volumes = [log_volume(tail[k:].T @ tail[k:], floor) for k in range(len(order) + 1)]
        return int(np.argmin(volumes + price * np.arange(len(volumes))))

    everything = list(range(len(lags)))
    last = count(everything)
    if not last:  # A late effect may not pay for all the lags before it.
        spreads = np.sqrt(abs(left.diagonal()) + EXACT_SHARE)
        shares = ((left / spreads / spreads[:, None])[: len(lags), len(lags) :] ** 2).sum(axis=1)
        last = (int(shares.argmax()) + 1) * bool(shares.max() * moments.rows > _CLEAR)
    return last - count(everything[:last][::-1]), last
