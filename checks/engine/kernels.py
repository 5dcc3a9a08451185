"""The two loops that dominate a simulation, as a few large matrix products."""

import numpy as np

from ...reference.identification.arx import interleaving
from ...reference.numbers.arithmetic import Matrix, Series, Vector

_BLOCK = 16


def propagate(A: Matrix, forcing: Series, x_0: Vector) -> Series:
    """x_0 to x_N of x_{t+1} = A x_t + f_t, for N rows of forcing.

    Sixteen steps are one product with a block Toeplitz matrix. The states at the block edges
    obey the same kind of recursion with A¹⁶, so the function calls itself for them.
    """
    steps, n = forcing.shape
    if steps <= _BLOCK:
        x = np.empty((steps + 1, n))
        x[0] = x_0
        for t in range(steps):
            x[t + 1] = A @ x[t] + forcing[t]
        return x
    powers = [np.eye(n)]
    for _ in range(_BLOCK):
        powers.append(powers[-1] @ A.T)
    row = np.hstack(powers)
    response = np.zeros((_BLOCK * n, _BLOCK * n))
    for k in range(_BLOCK):
        response[k * n : (k + 1) * n, k * n :] = row[:, : (_BLOCK - k) * n]
    padded = np.zeros((-(-steps // _BLOCK) * _BLOCK, n))
    padded[:steps] = forcing
    blocks = padded.reshape(-1, _BLOCK * n) @ response
    edges = propagate(powers[-1].T, blocks[:-1, -n:], x_0)
    blocks += edges @ row[:, n:]
    return np.vstack([x_0, blocks.reshape(-1, n)[:steps]])


def lagged_moments(y: Series, u: Series, H: int) -> tuple[Matrix, Matrix]:
    """Φ_tᵀΦ_t and Φ_tᵀY_t of eq. (10), without forming Φ_t. The last output is y_t.

    With f = (y, u), block (i, j) is Σ_s f_{s−i} f_{s−j}ᵀ. The first block row takes H + 1 long
    products; each later block is the one up and to the left, with one term gained and one lost.
    """
    t, m = len(y) - 1, y.shape[1]
    f = np.zeros((t + 1, m + u.shape[1]))
    f[:, :m], f[:t, m:] = y, u[:t]
    d = f.shape[1]
    moments = np.zeros(((H + 1) * d, (H + 1) * d))
    moments[:d] = np.hstack([f[H:].T @ f[H - j : t + 1 - j] for j in range(H + 1)])
    moments[:, :d] = moments[:d].T.copy()
    gained, lost = f[:H][::-1].ravel(), f[t + 1 - H :][::-1].ravel()
    change = np.outer(gained, gained) - np.outer(lost, lost)
    for row in range(0, H * d, d):
        moments[row + d : row + 2 * d, d:] = moments[row : row + d, :-d] + change[row : row + d]
    order = d + np.argsort(interleaving(m, d - m, H))
    return moments[np.ix_(order, order)], moments[order, :m]
