"""What a model makes of a record, and how well that fits."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import scipy.linalg

from ...reference.control.system import Model
from ...reference.numbers.arithmetic import Matrix, Series, Vector
from ...reference.numbers.linalg import spectral_radius
from ..simulation.engines.kernels import Recursion
from .moments import inverse_root
from .stretches import Delays, Stretches, delay_states, longest_delay, paths

_CHUNK = 2**16
_STATE_VARIANCE = 2


@dataclass(frozen=True, eq=False)
class Estimate:
    """y − `y_offset` is the output of `core` plus D v, for v = u − `u_offset`.

    The core has an input for each path of `delays`. `Sigma_e` is given only if its states are of
    about unit size.
    """

    core: Model
    delays: Delays
    y_offset: Vector
    u_offset: Vector
    D: Matrix | None = None
    Sigma_e: Matrix | None = None

    @classmethod
    def of(cls, model: Model) -> "Estimate":
        m, p = len(model.C), model.B.shape[1]
        return cls(model, ((0,),) * p, np.zeros(m), np.zeros(p))

    @property
    def model(self) -> Model:
        """The core's states; then, for each input that is delayed, u_{t−1}, u_{t−2} and so on."""
        core, added, n = self.core, delay_states(self.delays), len(self.core.A)
        lengths = np.array([max(each) for each in self.delays])
        starts = n + np.cumsum(lengths) - lengths
        A = scipy.linalg.block_diag(core.A, *(np.eye(k, k=-1) for k in lengths if k))
        B = np.zeros((n + added, len(lengths)))
        B[starts[lengths > 0], lengths > 0] = 1
        for column, (index, delay) in zip(core.B.T, paths(self.delays), strict=True):
            (A[:n, starts[index] + delay - 1] if delay else B[:n, index])[:] = column
        C, L = np.pad(core.C, ((0, 0), (0, added))), np.pad(core.L, ((0, added), (0, 0)))
        return Model(A, B, C, L)

    def responses(self, data: Stretches, settling: int) -> tuple[Series | None, Series | None]:
        """The one-step predictions, and the response to u alone. None where one is unstable.

        Both start from x = 0. The first `settling` samples after a break serve to find the state.
        """
        data = replace(data, u=data.u - self.u_offset)
        core, u = self.core, data.delayed(self.delays).u
        static = self.y_offset + (0 if self.D is None else data.u @ self.D.T)
        y, lags = data.y - static, settling - longest_delay(self.delays)
        restarts = [
            int(start) + settling
            for start, end in pairwise([*data.starts[1:], len(data)])
            if start + settling < end
        ]
        states: dict[int, Vector] = {}
        usable = restarts and spectral_radius(core.A_bar) < 1
        gain = self._restart_gain(lags) if usable else np.zeros(0)

        def corrected(row: int, x: Vector, y_hat: Series) -> Vector:
            states[row] = x + gain @ (y[row - lags : row] - y_hat[row - lags : row]).ravel()
            return states[row]

        both, G = np.hstack([y, u]), np.hstack([core.F, core.B])
        predicted = _response(core.A_bar, G, core.C, both, restarts, corrected)
        simulated = _response(core.A, core.B, core.C, u, states, lambda row, *_: states[row])
        return (
            None if predicted is None else predicted + static,
            None if simulated is None else simulated + static,
        )

    def _restart_gain(self, lags: int) -> Matrix:
        """From the errors of the first `lags` predictions to the error of the state after them."""
        A_bar, C = self.core.A_bar, self.core.C
        if self.Sigma_e is None:
            return np.zeros((len(A_bar), lags * len(C)))
        whitener = inverse_root(self.Sigma_e).T
        free = np.vstack([whitener @ C @ np.linalg.matrix_power(A_bar, k) for k in range(lags)])
        U, values, Vt = np.linalg.svd(free, full_matrices=False)
        first = (Vt.T * values / (values**2 + 1 / _STATE_VARIANCE)) @ U.T
        gain: Matrix = np.linalg.matrix_power(A_bar, lags) @ first @ np.kron(np.eye(lags), whitener)
        return gain


def predict(model: Model, y: Series, u: Series) -> Series | None:
    """C x̂_{t|t−1} by eq. (7), from x̂ = 0. None if the predictor is unstable."""
    return _response(model.A_bar, np.hstack([model.F, model.B]), model.C, np.hstack([y, u]))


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
    if y_hat is None or not len(y):
        return (None,) * int(y.shape[1])
    errors, spreads = (np.linalg.norm(X, axis=0) for X in (y - y_hat, y - y.mean(axis=0)))
    return tuple(
        float(100 * (1 - error / spread)) if varies else None
        for error, spread, varies in zip(errors, spreads, np.ptp(y, axis=0), strict=True)
    )


def _response(
    A: Matrix,
    B: Matrix,
    C: Matrix,
    signal: Series,
    restarts: Collection[int] = (),
    restart: Callable[[int, Vector, Series], Vector] = lambda row, x, outputs: x,
) -> Series | None:
    """At each row of `restarts`, the state is replaced by `restart` of the outputs so far."""
    if not spectral_radius(A) < 1:
        return None
    recursion, x, outputs = Recursion(A), np.zeros(len(A)), np.empty((len(signal), len(C)))
    marks = set(restarts)
    for start, end in pairwise(sorted({*range(0, len(signal), _CHUNK), *marks, len(signal)})):
        x = restart(start, x, outputs) if start in marks else x
        states = recursion.states(signal[start:end] @ B.T, x)
        x, outputs[start:end] = states[-1], states[:-1] @ C.T
    return outputs
