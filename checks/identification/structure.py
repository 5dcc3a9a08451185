"""Choosing H, λ and the order. The paper takes them as given, so this rule is ours.

On measured data a good M̂ can give a poor model, since SysId truncates its noise along with it.
So each choice is judged by the model that SysId returns, on the samples that it was fitted to.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ...reference.identification.sysid import sysid
from ...reference.numbers.arithmetic import Matrix, Series
from ...reference.numbers.linalg import spectral_radius
from .moments import Moments, log_volume
from .options import Options
from .prediction import predict

MAX_SUGGESTED_ORDER = 12

_H_GRID = (5, 7, 11, 15, 21, 31, 41)
_LAMBDA_GRID = (1e-9, 1e-4, 1e-3, 1e-2, 1e-1)
_USUAL_REGRESSOR = 400
_ROWS_PER_UNKNOWN = 3
_SCORED_SAMPLES = 10_000
_EXACT_SHARE = 1e-10
_INSTABILITY_PRICE = math.log(2)


@dataclass(frozen=True)
class Structure:
    """`suggested_order` is the best at this H and λ, whether or not the user fixed another."""

    H: int
    lam: float
    suggested_order: int


def lag_choices(samples: int, channels: int, least: int) -> list[int]:
    """The values of H from `least` that this many samples can support."""
    longest = min(_USUAL_REGRESSOR // channels, samples // (_ROWS_PER_UNKNOWN * channels + 1))
    return [H for H in _H_GRID if least <= H <= longest] or [least]


def choose_structure(
    y: Series, u: Series, options: Options, progress: Callable[[str], None]
) -> Structure:
    """Whatever `options` leave open, by the least BIC of the model's one-step errors.

    λ is a share of the weakest channel's sum of squares, and each step up its grid counts as one
    more parameter. A model with an unstable A counts as if its error variances were doubled.
    """
    m, p = y.shape[1], u.shape[1]
    lags = [options.H] if options.H else lag_choices(len(y), m + p, options.least_H)
    weakest = len(y) * min(float(v) for v in (*y.var(axis=0), *u.var(axis=0)) if v > 0)
    lambdas = [options.lam] if options.lam else [share * weakest for share in _LAMBDA_GRID]
    scorer = _Scorer(y[-_SCORED_SAMPLES:], u[-_SCORED_SAMPLES:], max(lags), y.var(axis=0))

    def candidates() -> Iterator[tuple[float, int, float]]:
        for H in lags:
            progress(f"Trying H = {H}")
            moments = Moments.of(y, u, H)
            for step, lam in enumerate(lambdas):
                M_hat, _ = moments.estimate(lam)
                for n in [options.order] if options.order else _orders(H):
                    yield scorer.bic(M_hat, H, n) + step * scorer.price, H, lam

    _, H, lam = min(candidates())
    M_hat, _ = Moments.of(y, u, H).estimate(lam)
    return Structure(H, lam, min(_orders(H), key=lambda n: scorer.bic(M_hat, H, n)))


def _orders(H: int) -> range:
    return range(1, min((H - 1) // 2, MAX_SUGGESTED_ORDER) + 1)


@dataclass(frozen=True, eq=False)
class _Scorer:
    """The BIC per sample. The first `start` samples let the predictor settle."""

    y: Series
    u: Series
    start: int
    variances: Series

    @property
    def price(self) -> float:
        rows = len(self.y) - self.start
        return math.log(rows) / rows

    def bic(self, M_hat: Matrix, H: int, n: int) -> float:
        m, p = self.y.shape[1], self.u.shape[1]
        model = sysid(M_hat, H, n, p).model
        y_hat = predict(model, self.y, self.u)
        if y_hat is None:
            return math.inf
        errors = (self.y - y_hat)[self.start :]
        volume = log_volume(errors.T @ errors / len(errors), _EXACT_SHARE * self.variances)
        unstable = not spectral_radius(model.A) < 1
        return float(volume + n * (2 * m + p) * self.price + unstable * m * _INSTABILITY_PRICE)
