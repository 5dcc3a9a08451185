"""The stationary law of the regressor, as a linear map from independent standard normals."""

import numpy as np

from ....reference.identification.arx import interleaving
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.linalg import arithmetic_of, rounding_level, sqrt
from ..loop import ClosedLoop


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


def window_factor(loop: ClosedLoop, H: int) -> tuple[Matrix, Matrix]:
    """G and X with φ_t = Gξ and x̂_{t−H|t−H−1} = Xξ, for one standard normal ξ.

    ξ drives the loop's state at t − H and its noise since then. So GGᵀ = E[φφᵀ] with nothing
    truncated, and G keeps every linear tie that the controller puts between u and y.
    """
    system, state = loop.system, root(loop.covariance)
    from_state, from_noise = loop.driven_by(root(loop.noise)).window(H)
    G = np.hstack([from_state @ state, from_noise])
    X = np.hstack([state[: system.n], system.numbers.zeros(system.n, from_noise.shape[1])])
    return G[np.argsort(interleaving(system.m, system.p, H))], X
