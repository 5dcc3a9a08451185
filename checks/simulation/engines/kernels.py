"""The two loops that dominate a simulation, as a few large matrix products."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ....reference.identification.arx import interleaving
from ....reference.numbers.arithmetic import Matrix, Series, Vector
from ....reference.numbers.linalg import product

_BLOCK = 8
_WIDTHS, _LONG = (8, 24), 8000
_ROWS_IN_CACHE = 16384


class Recursion:
    """x_{t+1} = A x_t + f_t.

    Eight steps are one product with a block Toeplitz matrix. The states at the block edges obey
    the same kind of recursion with A⁸.
    """

    def __init__(self, A: Matrix) -> None:
        self._A = A

    def states(self, forcing: Series, x_0: Vector) -> Series:
        """x_0 to x_N, for N rows of forcing."""
        if forcing.dtype == object:
            return _by_pairs(self._A, forcing, x_0)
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
        powers = _powers(self._A)
        return _staircase(np.hstack(powers[:-1])), np.hstack(powers[1:]), Recursion(powers[-1].T)


def _by_pairs(A: Matrix, forcing: Series, x_0: Vector) -> Series:
    """`Recursion` for balls. Every second state obeys a recursion with A².

    Each state is then only log₂ N products from the data. Stepping would widen the balls N times,
    each by the absolute values of A.
    """
    x = np.empty((len(forcing) + 1, len(A)), dtype=object)
    x[0], first, second = x_0, forcing[0::2], forcing[1::2]
    if len(second):
        x[0::2] = _by_pairs(A @ A, product(first[: len(second)], A.T) + second, x_0)
    if len(first):
        x[1::2] = product(x[:-1:2], A.T) + first
    return x


class OutputRecursion:
    """The rows f_t = x_t C + Σ_k v_t^k D_k of x_{t+1} = x_t Aᵀ + Σ_k v_t^k B_k.

    Eight steps of f are one product for each input, so only every eighth state is formed.
    """

    def __init__(self, A: Matrix, B: Sequence[Matrix], C: Matrix, D: Sequence[Matrix]) -> None:
        self._A, self._B, self._C, self._D = A, B, C, D

    def outputs(self, inputs: Sequence[Series], x: Vector) -> tuple[Series, Vector]:
        """f from the state x, and the state that is left. Inputs left off the end are zero."""
        steps, d = len(inputs[0]), self._C.shape[1]
        f, blocked = np.empty((steps, d)), steps - steps % _BLOCK
        if blocked:
            to_outputs, to_edge, coarse = self._blocks
            rows = [v[:blocked].reshape(blocked // _BLOCK, -1) for v in inputs]
            edges = coarse.states(
                sum(map(np.matmul, rows[1:], to_edge[1:]), rows[0] @ to_edge[0]), x
            )
            blocks = np.matmul(edges[:-1], to_outputs[0], out=f[:blocked].reshape(-1, _BLOCK * d))
            for v, weights in zip(rows, to_outputs[1:], strict=False):
                blocks += v @ weights
            x = edges[-1].copy()
        for t in range(blocked, steps):
            now = [v[t] for v in inputs]
            f[t] = sum(map(np.matmul, now, self._D), x @ self._C)
            x = sum(map(np.matmul, now, self._B), self._A @ x)
        return f, x

    @cached_property
    def _blocks(self) -> tuple[list[Matrix], list[Matrix], Recursion]:
        """A block's outputs from its first state and from each input; its last state from each."""
        powers, d = _powers(self._A), self._C.shape[1]
        free = np.hstack([power @ self._C for power in powers[:-1]])
        to_outputs, to_edge = [free], []
        for B, D in zip(self._B, self._D, strict=True):
            to_outputs.append(_staircase(np.hstack([D, B @ free[:, :-d]])))
            to_edge.append(np.vstack([B @ power for power in powers[-2::-1]]))
        return to_outputs, to_edge, Recursion(powers[-1].T)


def _powers(A: Matrix) -> list[Matrix]:
    """Aᵀ to the powers 0 to 8."""
    powers = np.empty((_BLOCK + 1, *A.shape))
    powers[0] = np.eye(len(A))
    for k in range(_BLOCK):
        powers[k + 1] = powers[k] @ A.T
    powers[abs(powers) < 1e-150] = 0  # Products of these would be subnormal, which is slow.
    return list(powers)


def _staircase(row: Matrix) -> Matrix:
    """The upper triangular block Toeplitz matrix with this first row of eight blocks."""
    height, width = len(row), row.shape[1] // _BLOCK
    stairs = np.zeros((_BLOCK * height, _BLOCK * width))
    for k in range(_BLOCK):
        stairs[k * height : (k + 1) * height, k * width :] = row[:, : (_BLOCK - k) * width]
    return stairs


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
        for start in range(0, len(f), _ROWS_IN_CACHE):
            H, joined = self._H, np.vstack([self._tail, f[start : start + _ROWS_IN_CACHE]])
            if len(self._head) < H:
                self._head = joined[:H].copy()
            if len(joined) > H:
                self._row = self._row + _lagged_products(joined, H)
            self._tail = joined[-H:].copy()

    @property
    def energy(self) -> Vector:
        """Σ_s f_s² for each channel, which bounds that channel's diagonal entries of Φ_tᵀΦ_t."""
        return np.asarray(self._row.diagonal() + (self._head**2).sum(axis=0))

    def ending_with(self, y: Vector) -> tuple[Matrix, Matrix]:
        """The two moments if y is the next output. At least H rows must have been added."""
        m, d, H = self._m, self._d, self._H
        gained, lost = self._head[::-1].ravel(), self._tail[::-1].ravel()
        last = np.concatenate([y, np.zeros(d - m), lost])
        moments = np.zeros(((H + 1) * d, (H + 1) * d), dtype=last.dtype)
        moments[:d] = self._row + np.outer(last[:d], last)
        moments[:, :d] = moments[:d].T.copy()
        change = np.outer(gained, gained) - np.outer(last[:-d], last[:-d])
        for row in range(0, H * d, d):
            moments[row + d : row + 2 * d, d:] = moments[row : row + d, :-d] + change[row : row + d]
        order = d + np.argsort(interleaving(m, d - m, H))
        return moments[np.ix_(order, order)], moments[order, :m]


def _lagged_products(f: Series, H: int) -> Matrix:
    """Σ_s f_s f_{s−j}ᵀ over s ≥ H, side by side for j = 0 to H.

    Thin products are slow. So k steps are laid in one row, and one product of such rows holds
    2k − 1 lags along its block diagonals.
    """
    d, width = f.shape[1], _WIDTHS[len(f) >= _LONG]
    k = min(H, -(-width // d))
    back = -(-H // k)
    start, count = back * k, len(f) // k - back
    if count < 64 or f.dtype == object:
        return np.hstack([f[H:].T @ f[H - j : len(f) - j] for j in range(H + 1)])
    rows, end = f[: start + count * k].reshape(-1, k * d), start + count * k
    products = np.hstack([rows[back:].T @ rows[q : q + count] for q in range(back + 1)])
    blocks, places = products.reshape(k, d, -1, d), np.arange(k)[:, np.newaxis]
    lags = np.arange(H + 1)
    total = blocks[places, :, start + places - lags].sum(axis=0).swapaxes(0, 1).reshape(d, -1)
    left_out = np.array([*range(H, start), *range(end, len(f))], dtype=int)
    earlier = f[left_out[:, np.newaxis] - lags].reshape(len(left_out), (H + 1) * d)
    return np.asarray(total + f[left_out].T @ earlier)


def lagged_moments(y: Series, u: Series, H: int) -> tuple[Matrix, Matrix]:
    """Φ_tᵀΦ_t and Φ_tᵀY_t of eq. (10), without forming Φ_t. The last output is y_t."""
    moments = LaggedMoments(y.shape[1], u.shape[1], H)
    moments.add(np.hstack([y[:-1], u[: len(y) - 1]]))
    return moments.ending_with(y[-1])
