"""The Riccati equation X = AᵀXA − AᵀXB (R + BᵀXB)⁻¹ BᵀXA + Q in float64."""

import warnings
from contextlib import suppress
from functools import lru_cache

import numpy as np
import scipy.linalg

from ..numbers.arithmetic import Matrix
from ..numbers.float64 import FLOAT64

_SQUARINGS = 18
_TRUSTED_MARGIN = 1e-3


def float_solution(A: Matrix, B: Matrix, Q: Matrix, R: Matrix) -> Matrix:
    """Doubling's or scipy's answer if it checks out; else the high-precision one, rounded.

    The last few are kept, since a step of a search leaves one or both equations as they were.
    """
    return _solution(*((X.shape, X.astype(float).tobytes()) for X in (A, B, Q, R))).copy()


@lru_cache(maxsize=64)
def _solution(*matrices: tuple[tuple[int, ...], bytes]) -> Matrix:
    A, B, Q, R = (np.frombuffer(entries).reshape(shape) for shape, entries in matrices)
    Q, R = (Q + Q.T) / 2, (R + R.T) / 2
    # Quickest first, each with the relative residual up to which its answer is trusted.
    for solver, trusted in ((float_doubling, 1e-14), (scipy.linalg.solve_discrete_are, 1e-13)):
        with (
            warnings.catch_warnings(action="ignore"),
            np.errstate(all="ignore"),
            suppress(np.linalg.LinAlgError, ValueError),
        ):
            X: Matrix = solver(A, B, Q, R)
            BtX = B.T @ X
            closed_loop = A - B @ _solve(R + BtX @ B, BtX @ A)
            residual = np.abs(A.T @ X @ closed_loop + Q - X).max()
            if (
                residual <= trusted * np.abs(X).max()
                and FLOAT64.spectral_radius(closed_loop) <= 1 - _TRUSTED_MARGIN
            ):
                return X
    from ..numbers.multiprecision import with_bits

    return FLOAT64.array(with_bits(53).riccati(A, B, Q, R))


def float_doubling(A: Matrix, B: Matrix, Q: Matrix, R: Matrix) -> Matrix:
    """A candidate for X, which the caller must check. R must be invertible.

    Unlike a Schur method, doubling keeps the exact zeros of a decoupled system. On matrices this
    small, `dot` takes half the time of `@`.
    """
    X, G, I = Q, B.dot(_solve(R, B.T)), np.eye(len(A))
    for _ in range(_SQUARINGS):
        W = _solve(I + G.dot(X), I)
        WA = W.dot(A)
        previous, X = X, X + A.T.dot(X).dot(WA)
        if X.tobytes() == previous.tobytes():
            break
        G, A = G + A.dot(W).dot(G).dot(A.T), A.dot(WA)
    return np.asarray((X + X.T) / 2)


def _solve(A: Matrix, B: Matrix) -> Matrix:
    """`np.linalg.solve`, whose checks cost four times the arithmetic here."""
    *_, X, failed = scipy.linalg.lapack.dgesv(A, B)
    if failed:
        raise np.linalg.LinAlgError("Singular matrix")
    return np.asarray(X)
