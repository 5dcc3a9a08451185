"""What a model makes of a record, and how well that fits."""

import numpy as np

from ...reference.control.system import Model
from ...reference.numbers.arithmetic import Matrix, Series
from ...reference.numbers.linalg import spectral_radius
from ..simulation.engines.kernels import propagate

_CHUNK = 2**16


def predict(model: Model, y: Series, u: Series) -> Series | None:
    """C x̂_{t|t−1} by eq. (7), from x̂ = 0. None if the predictor is unstable."""
    return _response(model.A_bar, np.hstack([model.F, model.B]), model.C, np.hstack([y, u]))


def simulated_outputs(model: Model, u: Series) -> Series | None:
    """The response to u alone, from x = 0. None if A is unstable."""
    return _response(model.A, model.B, model.C, u)


def predict_arx(M: Matrix, H: int, y: Series, u: Series, start: int) -> Series:
    """M φ_t of eq. (8), for t from `start` ≥ H."""
    m, end = y.shape[1], len(y)
    F, G = np.hsplit(M[:, : m * H], H), np.hsplit(M[:, m * H :], H)
    total = np.zeros((end - start, m))
    for k in range(1, H + 1):
        total += y[start - k : end - k] @ F[k - 1].T + u[start - k : end - k] @ G[k - 1].T
    return total


def fit_percent(y: Series, y_hat: Series | None) -> tuple[float | None, ...]:
    """100 (1 − ‖y − ŷ‖/‖y − mean y‖) by output: 100 is exact, and 0 no better than the mean."""
    if y_hat is None:
        return (None,) * int(y.shape[1])
    errors, spreads = (np.linalg.norm(X, axis=0) for X in (y - y_hat, y - y.mean(axis=0)))
    return tuple(
        float(100 * (1 - error / spread)) if varies else None
        for error, spread, varies in zip(errors, spreads, np.ptp(y, axis=0), strict=True)
    )


def _response(A: Matrix, B: Matrix, C: Matrix, signal: Series) -> Series | None:
    if not spectral_radius(A) < 1:
        return None
    x, parts = np.zeros(len(A)), []
    for start in range(0, len(signal), _CHUNK):
        states = propagate(A, signal[start : start + _CHUNK] @ B.T, x)
        x = states[-1]
        parts.append(states[:-1] @ C.T)
    return np.vstack(parts)
