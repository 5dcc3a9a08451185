"""Definition 2.1: controllability and observability."""

import numpy as np

from ..numbers.arithmetic import Matrix
from ..numbers.rational import RATIONAL
from .system import Model, System


def controllability_matrix(A: Matrix, B: Matrix, H: int) -> Matrix:
    """C(A, B, H) = [B, AB, …, A^{H−1}B], Definition 2.1."""
    blocks = [B]
    for _ in range(H - 1):
        blocks.append(A @ blocks[-1])
    return np.hstack(blocks)


def observability_matrix(A: Matrix, C: Matrix, H: int) -> Matrix:
    """O(A, C, H) = [Cᵀ, (CA)ᵀ, …, (CA^{H−1})ᵀ]ᵀ, Definition 2.1."""
    return controllability_matrix(A.T, C.T, H).T


def is_controllable(A: Matrix, B: Matrix) -> bool:
    """Whether C(A, B, n) has full row rank, in exact arithmetic."""
    return _rank(A, B) == len(A)


def is_observable(A: Matrix, C: Matrix) -> bool:
    """Whether O(A, C, n) has full column rank, in exact arithmetic."""
    return is_controllable(A.T, C.T)


def why_not_minimal(plant: System | Model) -> str:
    """Which of observability and controllability fails, with the exact rank; empty if neither."""
    A, B, C = plant.A, plant.B, plant.C
    ranks = {
        "(A, C) is not observable": _rank(A.T, C.T),
        "(A, B) is not controllable": _rank(A, B),
    }
    return " and ".join(
        f"{words}, with rank {rank} for n = {len(A)}"
        for words, rank in ranks.items()
        if rank < len(A)
    )


def _rank(A: Matrix, B: Matrix) -> int:
    from ..solvers.krylov import krylov_rank  # Few certificates need it.

    return krylov_rank(RATIONAL.array(A), RATIONAL.array(B))
