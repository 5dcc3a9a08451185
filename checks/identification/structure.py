"""Choosing H, λ and the order of the literal estimate. The paper takes them as given.

On measured data a good M̂ can give a poor model, since SysId truncates its noise along with it.
So each choice is judged by the model that SysId returns, on the samples that it was fitted to.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...reference.identification.sysid import sysid
from ...reference.numbers.arithmetic import Matrix, Series
from ...reference.numbers.linalg import spectral_radius
from .moments import EXACT_SHARE, Moments, log_volume
from .options import Options
from .prediction import predict
from .stretches import Stretches

MAX_SUGGESTED_ORDER = 12

_H_GRID = (5, 7, 11, 15, 21, 31, 41)
_LAMBDA_GRID = (1e-9, 1e-4, 1e-3, 1e-2, 1e-1)
_USUAL_REGRESSOR = 400
_ROWS_PER_UNKNOWN = 3
_SCORED_SAMPLES = 10_000
INSTABILITY_PRICE = math.log(2)


@dataclass(frozen=True)
class Structure:
    """`suggested_order` is the best at this H and λ, whether or not the user fixed another."""

    H: int
    lam: float
    suggested_order: int


def lag_choices(data: Stretches, least: int) -> list[int]:
    """The values of H from `least` that the samples can support, without losing half to gaps."""
    d, most = data.channels, len(data.settled(least))
    return [
        H
        for H in _H_GRID
        if least <= H <= _USUAL_REGRESSOR // d
        and len(data.settled(H)) >= max(_ROWS_PER_UNKNOWN * d * H, most / 2)
    ] or [least]


def choose_structure(
    data: Stretches, options: Options, progress: Callable[[str], None]
) -> Structure:
    """Whatever `options` leave open, by the least BIC of the model's one-step errors.

    λ is a share of the weakest channel's sum of squares, and each step up its grid counts as one
    more parameter. A model with an unstable A counts as if its error variances were doubled.
    """
    y, u = data.y, data.u
    lags = [options.H] if options.H else lag_choices(data, options.least_H)
    weakest = len(y) * min(float(v) for v in (*y.var(axis=0), *u.var(axis=0)) if v > 0)
    lambdas = [options.lam] if options.lam else [share * weakest for share in _LAMBDA_GRID]
    scored = data.settled(max(lags))[max(lags) - _SCORED_SAMPLES :]
    span = slice(scored[0] - max(lags), scored[-1] + 1)
    scorer = _Scorer(y[span], u[span], scored - span.start, y.var(axis=0))

    def candidates() -> Iterator[tuple[float, int, float]]:
        for H in lags:
            progress(f"Trying H = {H}")
            moments = Moments.of(data, H)
            for step, lam in enumerate(lambdas):
                M_hat, _ = moments.estimate(lam)
                for n in [options.order] if options.order else _orders(H):
                    yield scorer.bic(M_hat, H, n) + step * scorer.price, H, lam

    _, H, lam = min(candidates())
    M_hat, _ = Moments.of(data, H).estimate(lam)
    return Structure(H, lam, min(_orders(H), key=lambda n: scorer.bic(M_hat, H, n)))


def _orders(H: int) -> range:
    return range(1, min((H - 1) // 2, MAX_SUGGESTED_ORDER) + 1)


@dataclass(frozen=True, eq=False)
class _Scorer:
    """The BIC per sample. Only `rows` count; the others let the predictor settle."""

    y: Series
    u: Series
    rows: NDArray[np.intp]
    variances: Series

    @property
    def price(self) -> float:
        return math.log(len(self.rows)) / len(self.rows)

    def bic(self, M_hat: Matrix, H: int, n: int) -> float:
        m, p = self.y.shape[1], self.u.shape[1]
        model = sysid(M_hat, H, n, p).model
        y_hat = predict(model, self.y, self.u)
        if y_hat is None:
            return math.inf
        errors = (self.y - y_hat)[self.rows]
        volume = log_volume(errors.T @ errors / len(errors), EXACT_SHARE * self.variances)
        unstable = not spectral_radius(model.A) < 1
        return float(volume + n * (2 * m + p) * self.price + unstable * m * INSTABILITY_PRICE)
