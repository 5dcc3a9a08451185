"""Regressions on the past of a record, all from one pass over it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ...reference.numbers.arithmetic import Matrix, Vector
from ..simulation.engines.kernels import lagged_moments
from .stretches import Stretches

EXACT_SHARE = 1e-10
"""A fit that leaves less than this share of a channel's variance counts as exact."""

_ROUNDING = 1e-14
_CHUNK = 4096


@dataclass(frozen=True, eq=False)
class Moments:
    """Σ_t g_t g_tᵀ within stretches, for g_t = (f_t, f_{t−1}, …, f_{t−H}) and f = (y, u)."""

    sums: Matrix
    rows: int
    m: int
    p: int
    H: int

    @classmethod
    def of(cls, data: Stretches, H: int) -> Self:
        f, rows = np.hstack([data.y, data.u]), data.settled(H)
        if len(rows) == len(f) - H:
            past, cross = lagged_moments(f, f[:, :0], H)
            sums = np.block([[f[H:].T @ f[H:], cross.T], [cross, past]])
        else:
            sums = np.zeros((data.channels * (H + 1),) * 2)
            for start in range(0, len(rows), _CHUNK):
                g = f[rows[start : start + _CHUNK, np.newaxis] - np.arange(H + 1)]
                g = g.reshape(len(g), -1)
                sums += g.T @ g
        return cls(sums, len(rows), data.y.shape[1], data.u.shape[1], H)

    def outputs(self, first: int, last: int) -> list[int]:
        """Where y_{t−first} to y_{t−last} lie in g_t."""
        return [k * (self.m + self.p) + i for k in range(first, last + 1) for i in range(self.m)]

    def inputs(self, first: int, last: int) -> list[int]:
        d = self.m + self.p
        return [k * d + i for k in range(first, last + 1) for i in range(self.m, d)]

    def past(self, H: int) -> list[int]:
        """Where φ_t of eq. (8) lies in g_t."""
        return self.outputs(1, H) + self.inputs(1, H)

    def block(self, rows: list[int], columns: list[int]) -> Matrix:
        return self.sums[np.ix_(rows, columns)]

    def estimate(self, lam: float) -> tuple[Matrix, Matrix]:
        """M̂ of eq. (11), and V_t = λI + Σ φφᵀ."""
        past = self.past(self.H)
        V = lam * np.eye(len(past)) + self.block(past, past)
        root = inverse_root(V)
        return self.block(self.outputs(0, 0), past) @ root @ root.T, V

    def residual(self, target: list[int], given: list[int]) -> Matrix:
        """The covariance of what least squares on `given` leaves of `target`."""
        explained = inverse_root(self.block(given, given)).T @ self.block(given, target)
        left: Matrix = self.block(target, target) - explained.T @ explained
        return left / (self.rows - len(given))


def scaled_spectrum(V: Matrix) -> tuple[Vector, Vector, Matrix]:
    """s, w and U with V = diag(s) U diag(w) Uᵀ diag(s), where no w is below the rounding level.

    Scaling to a unit diagonal first keeps channels in very different units accurate.
    """
    scale = np.sqrt(np.where(V.diagonal() > 0, V.diagonal(), 1))
    values, vectors = np.linalg.eigh(V / scale / scale[:, np.newaxis])
    return scale, np.maximum(values, _ROUNDING * max(values[-1], 1)), vectors


def inverse_root(V: Matrix) -> Matrix:
    """X with X Xᵀ = V⁻¹."""
    scale, values, vectors = scaled_spectrum(V)
    root: Matrix = vectors / np.sqrt(values) / scale[:, np.newaxis]
    return root


def log_volume(covariance: Matrix, floor: Vector) -> float:
    """log det(covariance + diag(floor)). The floor keeps rounding from ranking exact fits."""
    scale, values, _ = scaled_spectrum(covariance + np.diag(floor))
    return float(np.log(values).sum() + 2 * np.log(scale).sum())
