"""The two loops that dominate a simulation, as a few large matrix products."""

from functools import cached_property

import numpy as np

from ...reference.identification.arx import interleaving
from ...reference.numbers.arithmetic import Matrix, Series, Vector

_BLOCK = 8


class Recursion:
    """x_{t+1} = A x_t + f_t.

    Eight steps are one product with a block Toeplitz matrix. The states at the block edges obey
    the same kind of recursion with A⁸.
    """

    def __init__(self, A: Matrix) -> None:
        self._A = A

    def states(self, forcing: Series, x_0: Vector) -> Series:
        """x_0 to x_N, for N rows of forcing."""
        steps, n = forcing.shape
        x = np.empty((steps + 1, n))
        x[0] = x_0
        blocked = steps - steps % _BLOCK if steps > _BLOCK else 0
        if blocked:
            response, free, coarse = self._blocks
            blocks = x[1 : blocked + 1].reshape(-1, _BLOCK * n)
            np.matmul(forcing[:blocked].reshape(blocks.shape), response, out=blocks)
            blocks += coarse.states(blocks[:-1, -n:], x_0) @ free
        for t in range(blocked, steps):
            x[t + 1] = self._A @ x[t] + forcing[t]
        return x

    @cached_property
    def _blocks(self) -> tuple[Matrix, Matrix, "Recursion"]:
        n = len(self._A)
        powers = [np.eye(n)]
        for _ in range(_BLOCK):
            powers.append(powers[-1] @ self._A.T)
        row = np.hstack(powers)
        row[abs(row) < 1e-150] = 0  # Products of these would be subnormal, which is slow.
        response = np.zeros((_BLOCK * n, _BLOCK * n))
        for k in range(_BLOCK):
            response[k * n : (k + 1) * n, k * n :] = row[:, : (_BLOCK - k) * n]
        return response, row[:, n:].copy(), Recursion(row[:, -n:].T)


def propagate(A: Matrix, forcing: Series, x_0: Vector) -> Series:
    """x_0 to x_N of x_{t+1} = A x_t + f_t, for N rows of forcing."""
    return Recursion(A).states(forcing, x_0)


class LaggedMoments:
    """Φ_tᵀΦ_t and Φ_tᵀY_t of eq. (10), from a stream of rows f_s = (y_s, u_s).

    Block (i, j) is Σ_s f_{s−i} f_{s−j}ᵀ. Only the first block row is summed; each later block is
    the one up and to the left, with one term gained and one lost.
    """

    def __init__(self, m: int, p: int, H: int) -> None:
        self._m, self._d, self._H = m, m + p, H
        self._row = np.zeros((m + p, (H + 1) * (m + p)))
        self._head = self._tail = np.zeros((0, m + p))

    def add(self, f: Series) -> None:
        H, joined = self._H, np.vstack([self._tail, f])
        if len(self._head) < H:
            self._head = joined[:H].copy()
        if len(joined) > H:
            now, end = joined[H:].T, len(joined)
            self._row += np.hstack([now @ joined[H - j : end - j] for j in range(H + 1)])
        self._tail = joined[-H:].copy()

    def ending_with(self, y: Vector) -> tuple[Matrix, Matrix]:
        """The two moments if y is the next output. At least H rows must have been added."""
        m, d, H = self._m, self._d, self._H
        gained, lost = self._head[::-1].ravel(), self._tail[::-1].ravel()
        last = np.concatenate([y, np.zeros(d - m), lost])
        moments = np.zeros(((H + 1) * d, (H + 1) * d))
        moments[:d] = self._row + np.outer(last[:d], last)
        moments[:, :d] = moments[:d].T.copy()
        change = np.outer(gained, gained) - np.outer(last[:-d], last[:-d])
        for row in range(0, H * d, d):
            moments[row + d : row + 2 * d, d:] = moments[row : row + d, :-d] + change[row : row + d]
        order = d + np.argsort(interleaving(m, d - m, H))
        return moments[np.ix_(order, order)], moments[order, :m]


def lagged_moments(y: Series, u: Series, H: int) -> tuple[Matrix, Matrix]:
    """Φ_tᵀΦ_t and Φ_tᵀY_t of eq. (10), without forming Φ_t. The last output is y_t."""
    moments = LaggedMoments(y.shape[1], u.shape[1], H)
    moments.add(np.hstack([y[:-1], u[: len(y) - 1]]))
    return moments.ending_with(y[-1])
