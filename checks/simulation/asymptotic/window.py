"""The stationary law of the regressor, as a linear map from independent standard normals."""

import numpy as np

from ....reference.identification.arx import interleaving
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.linalg import arithmetic_of, rounding_level, sqrt
from ..loop import Loop


def root(covariance: Matrix) -> Matrix:
    """X with XXᵀ = covariance, by Cholesky with pivoting. Null directions get no column."""
    rest, columns = covariance, [arithmetic_of(covariance).zeros(len(covariance), 0)]
    unused = list(range(len(covariance)))
    level = rounding_level(covariance)
    while unused := [i for i in unused if rest[i, i] > level * covariance[i, i]]:
        pivot = max(unused, key=lambda i: rest[i, i])
        columns.append(rest[:, [pivot]] / sqrt(rest[pivot, pivot]))
        rest = rest - columns[-1] @ columns[-1].T
        unused.remove(pivot)
    return np.hstack(columns)


def window_factor(loop: Loop, H: int) -> tuple[Matrix, Matrix]:
    """G and X with φ_t = Gξ and x̂_{t−H|t−H−1} = Xξ, for one standard normal ξ.

    ξ drives the loop's state at t − H and its noise since then. So GGᵀ = E[φφᵀ] with nothing
    truncated, and G keeps every linear tie that the controller puts between u and y.
    """
    system = loop.system
    d, zeros = system.m + system.p, system.numbers.zeros
    state, noise = root(loop.covariance), root(loop.noise)
    held, width = state.shape[1], noise.shape[1]
    seen = [loop.C]
    for _ in range(H - 1):
        seen.append(seen[-1] @ loop.A)
    entry = loop.B @ noise
    response = np.hstack([loop.D @ noise, *(reach @ entry for reach in seen[:-1])])

    G = zeros(d * H, held + width * H)
    G[:, :held] = np.vstack(seen[::-1]) @ state
    for lag in range(H):
        G[lag * d : (lag + 1) * d, held + lag * width :] = response[:, : (H - lag) * width]
    X = np.hstack([state[: system.n], zeros(system.n, width * H)])
    return G[np.argsort(interleaving(system.m, system.p, H))], X
