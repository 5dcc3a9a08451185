"""The conditions of 𝒞 ∩ 𝒮 with their derivatives: as slacks, and whole, as matrix inequalities.

A name that starts with d holds the derivatives of a matrix with respect to every coordinate,
stacked on the first axis.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import lapack

from ...numbers.arithmetic import Matrix, Vector

Stack = NDArray[np.floating[Any]]


class MatrixInequality(NamedTuple):
    """S ⪰ 0. If S is the part of a larger matrix on a subspace that moves, `basis` spans that."""

    S: Matrix
    dS: Stack
    basis: Matrix | None = None

    def turn_from(self, other: "MatrixInequality") -> Matrix:
        """The rotation that best takes the basis of the same condition nearby to this one."""
        if self.basis is None or other.basis is None or self.basis.shape != other.basis.shape:
            return np.eye(len(self.S))
        U, _, Vt = _svd(self.basis.T @ other.basis)
        return U @ Vt


@dataclass(frozen=True, eq=False)
class Slacks:
    """One condition, which holds where all `values` are ≥ 0. `slopes` has a row for each.

    Slacks that are eigenvalues have kinks where they meet, as they do at most minima. The matrix
    that `whole` gives has none.
    """

    values: Vector
    slopes: Matrix
    whole: Callable[[], MatrixInequality] | None = None

    def inequality(self) -> MatrixInequality:
        if self.whole:
            return self.whole()
        I = np.eye(len(self.values))
        return MatrixInequality(self.values * I, self.slopes.T[:, :, np.newaxis] * I)


def norm_slacks(X: Matrix, dX: Stack, limit: float) -> Slacks:
    """1 − (σ_i/limit)² for every singular value; whole, [I, X/limit; Xᵀ/limit, I] ⪰ 0."""
    if not 0 < limit < math.inf:
        return Slacks(np.empty(0), np.empty((0, len(dX))))

    def whole() -> MatrixInequality:
        rows, order = len(X), sum(X.shape)
        half = np.zeros((1 + len(dX), order, order))
        half[0, :rows, rows:], half[1:, :rows, rows:] = X, dX
        both = twice_symmetric(half / limit)
        return MatrixInequality(np.eye(order) + both[0], both[1:])

    U, values, Vt = _svd(X / limit)
    return Slacks(1 - values**2, _diagonals((U * (values * (-2 / limit))).T, dX, Vt), whole)


def pole_slacks(X: Matrix, dX: Stack, limit: float) -> Slacks:
    """1 − |λ_i/limit|² for every eigenvalue."""
    poles, right = np.linalg.eig(X / limit)
    order = np.argsort(-abs(poles))
    try:
        left = np.linalg.inv(right)
    except np.linalg.LinAlgError:
        left = np.linalg.pinv(right)
    slopes = -2 * (poles.conj()[:, np.newaxis] * _diagonals(left / limit, dX, right.T)).real
    return Slacks(1 - abs(poles[order]) ** 2, slopes[order])


def innovation_inequality(C: Matrix, L: Matrix, dCL: Stack) -> MatrixInequality:
    """Σ_e ⪰ σ_z²I in a form without poles: 2(X + Xᵀ) − 4XXᵀ ⪰ 0, for X = CL.

    It is taken on the range of C, outside which X is zero.
    """
    X, U = C @ L, _svd(C)[0] if len(C) > len(L) else np.eye(len(C))
    S = U.T @ (2 * (X + X.T) - 4 * X @ X.T) @ U
    dS = twice_symmetric(U.T @ dCL @ (2 * U - 4 * X.T @ U))
    return MatrixInequality(S, dS, U if len(C) > len(L) else None)


def eigenvalue_slacks(whole: MatrixInequality) -> Slacks:
    values, vectors = np.linalg.eigh(whole.S)
    return Slacks(values, _diagonals(vectors.T, whole.dS, vectors.T), lambda: whole)


def twice_symmetric(dX: Stack) -> Stack:
    return dX + dX.mT


def flat(dX: Stack) -> Matrix:
    """Each matrix as one row."""
    return dX.reshape(len(dX), dX.shape[1] * dX.shape[2])


def move(z: Vector, dX: Stack) -> Matrix:
    """Σ_k z_k dX_k."""
    return (z @ flat(dX)).reshape(dX.shape[1:])


def _diagonals(U: Matrix, dX: Stack, V: Matrix) -> Matrix:
    """(U dX_k Vᵀ)_ii, in row i and column k."""
    return flat(U[:, :, np.newaxis] * V[:, np.newaxis]) @ flat(dX).T


def _svd(X: Matrix) -> tuple[Matrix, Vector, Matrix]:
    """At these sizes, numpy's wrapper takes longer than LAPACK does."""
    if not math.isfinite(X.sum()):
        raise np.linalg.LinAlgError("the matrix is not finite")
    U, values, Vt, _ = lapack.dgesvd(X, full_matrices=False)
    return U, values, Vt
