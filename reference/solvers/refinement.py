"""Symmetric eigensystems that start in float64 and are refined by Arb matrix products.

Each function answers None where this does not pay or does not converge. Results carry no error
bounds, and are as accurate as Arb's precision allows.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, TypeAlias

import flint
import numpy as np
from flint import arb, arb_mat

from ..numbers.arithmetic import Matrix

ArbMatrix: TypeAlias = Any

Eigensystem: TypeAlias = tuple[list[Any], ArbMatrix]
"""Eigenvalues, largest first, and orthonormal eigenvectors as columns."""

LEAST_ROWS = {True: 6, False: 10}  # From which it pays, with and without vectors.
_LEAST_GAP = 2.0**-44
_FLOAT_BITS = 52


def to_float(X: ArbMatrix) -> Matrix:
    """The midpoints in float64, where they may overflow or underflow."""
    return np.array(list(map(float, X.entries()))).reshape(X.nrows(), X.ncols())


def size(X: ArbMatrix) -> Any:
    """The sum of the entries' magnitudes, a norm that is at least the spectral norm."""
    return sum(map(abs, X.mid().entries()), arb(0)).mid()


def eigensystem(X: ArbMatrix, vectors: bool) -> Eigensystem | None:
    """Of a symmetric X, if float64 tells apart the values that differ."""
    if (rough := _scaled(X, vectors)) is None:
        return None
    values, start = (part[..., ::-1] for part in np.linalg.eigh(rough))
    least = _LEAST_GAP * abs(values).max()
    if (abs(values) < least).sum() > 1:  # Seldom a true tie: the spectrum goes on below.
        return None
    groups = np.cumsum([True, *(-np.diff(values) >= least)]).tolist()
    return refined(X, start, vectors, groups)


def singular_start(wide: ArbMatrix, vectors: bool = True) -> tuple[Matrix, int] | None:
    """Left singular vectors in float64, if it tells the values from each other and from zero.

    With them comes a bound on the bits that a Gram matrix loses, in the values and both factors.
    """
    if (rough := _scaled(wide, vectors)) is None:
        return None
    U, values, _ = np.linalg.svd(rough, full_matrices=False)
    values = np.append(values / values[0], 0)
    if -np.diff(values).max() < _LEAST_GAP:
        return None
    return U, math.ceil(-math.log2(-np.diff(values**2).max() * values[-2]))


def refined(
    X: ArbMatrix, start: Matrix, vectors: bool = True, groups: Sequence[int] | None = None
) -> Eigensystem | None:
    """From float64 eigenvectors in order. Those with one label in `groups` must share a value.

    Each step of Ogita and Aishima's iteration doubles the correct bits, so only the last needs
    the full precision. A correction E leaves a residual, and an error in the values, of order
    ‖E‖²‖X‖, which must fall below the rounding level. Without `vectors` it is not applied then.
    """
    full, n = flint.ctx.prec, X.nrows()
    Q, correct, groups = arb_mat(start.tolist()), _FLOAT_BITS, groups or range(n)
    for _ in range(full.bit_length()):
        # Corrections are divided by gaps, which may be as small as float64's spacing squared.
        working = min(full, 2 * correct + 2 * _FLOAT_BITS)
        with flint.ctx.workprec(working):
            values, E, split = correction(X, Q, groups)
            error, scale = size(E), abs(values[0]) + abs(values[-1])
            ordered = all(
                a > b or g == h for (a, g), (b, h) in pairwise(zip(values, groups, strict=True))
            )
            tied = split <= scale * n * n * (error * error + arb(2) ** (4 - working))
            if not (error < 0.25 and ordered and tied):
                return None
            done = working == full and error * error < arb(2) ** -full
            if vectors or not done:
                Q = (Q + Q * E).mid()
        if done:
            return sorted(values, reverse=True), Q
        reached = full if error == 0 else 8 - 2 * int(float(error.log()) / math.log(2))
        correct = max(correct, reached)
    return None


def correction(
    X: ArbMatrix, Q: ArbMatrix, groups: Sequence[int]
) -> tuple[list[Any], ArbMatrix, Any]:
    """Rayleigh quotients; E, so that Q + QE is orthonormal and diagonalises X to first order;
    and how far X is from a multiple of I within the groups.

    E + Eᵀ = I − QᵀQ is imposed, so a small gap costs no orthogonality.
    """
    n, Qt, split = X.nrows(), Q.transpose(), arb(0)
    G, S = (Qt * Q).mid().tolist(), (Qt * (X.mid() * Q).mid()).mid().tolist()
    values = [(S[i][i] / G[i][i]).mid() for i in range(n)]
    E = [[(1 - G[i][i]) / 2] * n for i in range(n)]
    for i in range(n):
        for j in range(i):
            coupling, gap = S[i][j] - values[j] * G[i][j], values[j] - values[i]
            if groups[i] == groups[j]:
                E[i][j], split = -G[i][j] / 2, split + abs(coupling) + abs(gap)
            else:
                E[i][j] = coupling / gap
            E[j][i] = -E[i][j] - G[i][j]
    return values, arb_mat(E).mid(), split.mid()


def _scaled(X: ArbMatrix, vectors: bool) -> Matrix | None:
    """X brought into float64's range, unless it is small, zero or not finite."""
    if X.nrows() < LEAST_ROWS[vectors] or not ((scale := size(X)).is_finite() and scale > 0):
        return None
    return to_float(X / scale)
