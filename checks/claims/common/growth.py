"""Φ(A) for a statement: a certain bound, a close one, or a search's guess."""

from functools import lru_cache

import numpy as np

from lqgopt.reference.numbers.arithmetic import Matrix, Scalar
from lqgopt.reference.numbers.float64 import FLOAT64
from lqgopt.reference.solvers.growth import transient_growth
from lqgopt.reference.solvers.growth_bound import growth_ceiling

_ROUGH_POWERS = 200
_PHI_DIGITS = 30


def growth_of(A: Matrix, certain: bool) -> Scalar:
    """For an exact A an upper bound, and for one in floats a guess."""
    rows = tuple(map(tuple, A))
    return _exact_growth(rows, certain) if A.dtype == object else _rough_growth(rows)


@lru_cache(maxsize=64)
def _exact_growth(rows: tuple[tuple[Scalar, ...], ...], certain: bool) -> Scalar:
    A = np.array(rows, dtype=object)
    return growth_ceiling(A) if certain else transient_growth(A, _PHI_DIGITS).upper


@lru_cache(maxsize=64)
def _rough_growth(rows: tuple[tuple[float, ...], ...]) -> float:
    A = np.array(rows)
    rho = FLOAT64.spectral_radius(A)
    if not rho > 0:
        return float("inf")
    powers = np.stack([np.eye(len(A)), A / rho])
    while len(powers) < _ROUGH_POWERS:
        powers = np.concatenate([powers, powers[1:] @ powers[-1]])
    return float(np.linalg.norm(powers, 2, axis=(1, 2)).max())
