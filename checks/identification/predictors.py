"""A predictor's one-step errors on a record, and their derivatives by its entries."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...reference.numbers.arithmetic import Matrix, Series, Vector
from ..simulation.engines.kernels import Recursion
from .moments import EXACT_SHARE, inverse_root, log_volume
from .stretches import Stretches


@dataclass(frozen=True, eq=False)
class Predictor:
    """x⁺ = Ā x + G (y, u) and ŷ = C x + E s. The static signals s are none, 1, or (1, u)."""

    A_bar: Matrix
    G: Matrix
    C: Matrix
    E: Matrix

    @property
    def F(self) -> Matrix:
        return self.G[:, : len(self.C)]

    @property
    def A(self) -> Matrix:
        A: Matrix = self.A_bar + self.F @ self.C
        return A

    @property
    def parameters(self) -> int:
        """Those that no change of basis removes."""
        return self.G.size + self.C.size + self.E.size

    def simulator(self) -> "Predictor":
        """The same plant as a predictor that does not look at y. Its constant is left out."""
        m = len(self.C)
        B = self.G[:, m:] + (self.F @ self.E[:, 1:] if self.E.shape[1] > 1 else 0)
        E = self.E * (np.arange(self.E.shape[1]) > 0)
        return Predictor(self.A, np.hstack([0 * self.F, B]), self.C, E)

    def moved(self, step: Vector) -> "Predictor":
        """(Ā + XC, G + Y, C + ZC, E + W) reaches every nearby predictor, up to its basis."""
        X, Y, Z, W = self._parts(step)
        return Predictor(self.A_bar + X @ self.C, self.G + Y, self.C + Z @ self.C, self.E + W)

    def simulator_steps(self, steps: Matrix) -> Matrix:
        """The steps that `simulator` then takes, to first order. Each row is one."""
        (X, Y, Z, W), m = self._parts(steps), len(self.C)
        dF, dB = Y[..., :m], Y[..., m:]
        if self.E.shape[1] > 1:
            dB = dB + dF @ self.E[:, 1:] + self.F @ W[..., 1:]
        XY = np.concatenate([X + dF + self.F @ Z, 0 * dF, dB], axis=-1)
        ZW = np.concatenate([Z, W * (np.arange(W.shape[-1]) > 0)], axis=-1)
        return np.hstack([XY.mT.reshape(len(steps), -1), ZW.reshape(len(steps), -1)])

    def _parts(self, step: Matrix) -> tuple[Matrix, Matrix, Matrix, Matrix]:
        (n, d), m, rows = self.G.shape, len(self.C), step.shape[:-1]
        XY = step[..., : n * (m + d)].reshape(*rows, m + d, n).mT
        ZW = step[..., n * (m + d) :].reshape(*rows, m, -1)
        return XY[..., :m], XY[..., m:], ZW[..., :m], ZW[..., m:]


@dataclass(frozen=True, eq=False)
class Trial:
    """A predictor's errors, with each stretch started from the state that suits it best.

    `loss` is the log determinant of their covariance, over the `rows` that those states leave.
    `start_price` is what the exact likelihood adds to it for fitting them.
    """

    predictor: Predictor
    errors: Series
    rows: float
    loss: float
    start_price: float = 0

    @property
    def covariance(self) -> Matrix:
        floor = EXACT_SHARE * np.eye(self.errors.shape[1])
        covariance: Matrix = self.errors.T @ self.errors / self.rows + floor
        return covariance

    @cached_property
    def whitener(self) -> Matrix:
        return inverse_root(self.covariance)


class Errors:
    """On channels of unit variance."""

    def __init__(self, data: Stretches) -> None:
        self.data, self._y, self._f = data, data.y, np.hstack([data.y, data.u])
        self._static = np.hstack([np.ones((len(data), 1)), data.u])
        starts = data.starts
        self._lengths = np.diff(starts, append=len(data))
        self._groups = [
            starts[self._lengths == length, np.newaxis] + np.arange(length)
            for length in np.unique(self._lengths)
        ]

    def rows(self, n: int) -> float:
        """The samples that are left once each stretch's first state is fitted."""
        return float(np.maximum(self._lengths - n / self._y.shape[1], 0).sum())

    def trial(self, predictor: Predictor, whitener: Matrix) -> Trial:
        A_bar, C, E = predictor.A_bar, predictor.C, predictor.E
        x = Recursion(A_bar).states(self._f @ predictor.G.T, np.zeros(len(A_bar)))[:-1]
        white = (self._y - x @ C.T - self._static[:, : E.shape[1]] @ E.T) @ whitener
        self._remove_transients(predictor, whitener, white[:, :, np.newaxis])
        errors, rows = white @ np.linalg.inv(whitener), self.rows(len(A_bar))
        loss = log_volume(errors.T @ errors / rows, np.full(len(C), EXACT_SHARE))
        return Trial(predictor, errors, rows, loss, self._start_volume(predictor, whitener) / rows)

    def _start_volume(self, predictor: Predictor, whitener: Matrix) -> float:
        """Σ log det OᵀO over the stretches, less that of O's first rows, for the free response O.

        Without it, a slow predictor seems to gain from each gap. For one stretch it is negligible.
        """
        if len(self._lengths) == 1:
            return 0
        (m, n), longest = predictor.C.shape, self._lengths.max()
        free = _free_response(predictor.A_bar, whitener.T @ predictor.C, longest)
        floor, head = np.full(n, EXACT_SHARE * (free**2).sum()), -(-n // m)

        def volume(steps: int) -> float:
            return log_volume(free[: steps * m].T @ free[: steps * m], floor)

        long = [group.shape for group in self._groups if group.shape[1] > head]
        return sum(count * (volume(steps) - volume(head)) for count, steps in long)

    def jacobian(self, trial: Trial, whitener: Matrix) -> Matrix:
        """Of the whitened predictions, by the entries of `moved`'s step."""
        predictor, (samples, m) = trial.predictor, self._y.shape
        static = self._static[:, : predictor.E.shape[1]]
        Cx = self._y - trial.errors - static @ predictor.E.T
        n, adjoint = len(predictor.A_bar), Recursion(predictor.A_bar.T)
        driving, direct = np.hstack([Cx, self._f]).T, np.hstack([Cx, static])
        J = np.empty((samples, m, n * len(driving) + m * direct.shape[1]))
        for k, row in enumerate(whitener.T @ predictor.C):
            # The effect of a signal through state i is state i of the transposed filter.
            for j, signal in enumerate(driving):
                states = adjoint.states(np.outer(signal, row), np.zeros(n))
                J[:, k, j * n : (j + 1) * n] = states[:-1]
            J[:, k, n * len(driving) :] = np.hstack([w * direct for w in whitener[:, k]])
        self._remove_transients(predictor, whitener, J)
        return J.reshape(samples * m, -1)

    def _remove_transients(
        self, predictor: Predictor, whitener: Matrix, signals: NDArray[np.float64]
    ) -> None:
        """Take from `signals` (sample, output, any) what a stretch's first state can explain."""
        free = _free_response(predictor.A_bar, whitener.T @ predictor.C, self._lengths.max())
        m, whole = len(predictor.C), np.linalg.qr(free)[0]
        for group in self._groups:
            rows = group[:, : len(free) // m]
            size = rows.shape[1] * m
            basis = np.linalg.qr(free[:size])[0] if size < len(free) else whole
            place = slice(rows[0, 0], rows[0, -1] + 1) if len(rows) == 1 else rows.ravel()
            parts = signals[place].reshape(len(rows), size, -1)
            signals[place] -= (basis @ (basis.T @ parts)).reshape(rows.size, m, -1)


def _free_response(A: Matrix, C: Matrix, longest: int) -> Matrix:
    """C, CA, CA², … stacked, until they are negligible."""
    stack, power = C, A
    while len(stack) < longest * len(C) and (len(stack) < len(A) or abs(power).max() > 1e-7):
        stack, power = np.vstack([stack, stack @ power]), power @ power
    return stack[: longest * len(C)]
