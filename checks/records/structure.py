"""Choosing H and the order. The paper takes both as given, so these rules are ours."""

import math

import numpy as np

from ...reference.identification.sysid import sysid
from ...reference.numbers.arithmetic import Matrix, Series
from .moments import Moments, log_volume
from .prediction import predict

MAX_SUGGESTED_ORDER = 20

_USUAL_H = (11, 40)
_USUAL_REGRESSOR = 400
_ROWS_PER_UNKNOWN = 5
_ORDER_SAMPLES = 20_000
_EXACT_SHARE = 1e-10
_NEAR_BEST = 0.02


def choose_H(y: Series, u: Series, least: int) -> int:
    """The H from 11 to 40 with the least AIC; shorter if samples are few, but at least `least`."""
    m, d = y.shape[1], y.shape[1] + u.shape[1]
    longest = min(_USUAL_H[1], _USUAL_REGRESSOR // d, len(y) // (_ROWS_PER_UNKNOWN * d + 1))
    if longest <= least:
        return least
    moments, floor = Moments.of(y, u, longest), _EXACT_SHARE * y.var(axis=0)

    def aic(H: int) -> float:
        covariance = moments.residual(moments.outputs(0, 0), moments.past(H))
        return moments.rows * log_volume(covariance, floor) + 2 * m * d * H

    return min(range(max(least, min(_USUAL_H[0], longest)), longest + 1), key=aic)


def suggest_order(M_hat: Matrix, H: int, y: Series, u: Series) -> int:
    """How many Hankel singular values to keep, judged by the models that SysId makes of them.

    It is the least order whose one-step errors on these samples have a BIC near the least: within
    what 2% of each output's error variance is worth. A gap in the values would depend on units.
    """
    y, u = y[-_ORDER_SAMPLES:], u[-_ORDER_SAMPLES:]
    m, p, rows = y.shape[1], u.shape[1], len(y) - H
    scores = []
    for n in range(1, min((H - 1) // 2, MAX_SUGGESTED_ORDER) + 1):
        y_hat = predict(sysid(M_hat, H, n, p).model, y, u)
        if y_hat is None:
            scores.append(math.inf)
            continue
        errors = (y - y_hat)[H:]
        volume = log_volume(errors.T @ errors / rows, _EXACT_SHARE * y.var(axis=0))
        scores.append(volume + n * (2 * m + p) * math.log(rows) / rows)
    return 1 + int(np.argmax(np.array(scores) <= min(scores) + _NEAR_BEST * m))
