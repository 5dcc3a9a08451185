"""Floating-point matrix kernels on Arb midpoints. They carry no error bounds.

Callers set Arb's precision with `flint.ctx.workprec`, which restores it on exit.
"""

from typing import Any

import flint
import numpy as np
from flint import acb_mat, arb, arb_mat

from ..errors import NoSolutionError
from ..numbers.arithmetic import Matrix
from . import refinement
from .refinement import ArbMatrix as ArbMatrix
from .refinement import size as size
from .refinement import to_float as to_float

_DOMINANCE = 1e-4
_FEW_ENTRIES = 150


def to_arb(X: Matrix) -> ArbMatrix:
    """The same matrix, bit for bit. A large one is often Hankel or Toeplitz, so entries recur."""
    entries = X.ravel().tolist()
    if len(entries) > _FEW_ENTRIES and hasattr(entries[0], "_mpf_"):
        read = {key: arb(x) for key, x in dict(zip(map(id, entries), entries, strict=True)).items()}
        entries = list(map(read.get, map(id, entries)))
    return arb_mat(*X.shape, entries)


def identity(size: int) -> ArbMatrix:
    return arb_mat(size, size, 1)


def multiply(first: ArbMatrix, *others: ArbMatrix) -> ArbMatrix:
    first = first.mid() if others else first
    for factor in others:
        first = (first * factor.mid()).mid()
    return first


def solve(A: ArbMatrix, B: ArbMatrix) -> ArbMatrix:
    try:
        return A.mid().solve(B.mid(), algorithm="approx").mid()
    except ZeroDivisionError:
        raise NoSolutionError("the matrix is singular") from None


def symmetrised(X: ArbMatrix) -> ArbMatrix:
    return ((X + X.transpose()) / 2).mid()


def symmetric_eigenvalues(X: ArbMatrix) -> list[Any]:
    """Largest first."""
    if X.nrows() == 1:
        return [X[0, 0].mid()]
    scale = size(X)
    if scale == 0:
        return [arb(0)] * X.nrows()
    if refined := refinement.eigensystem(X, vectors=False):
        return refined[0]
    values = acb_mat((X / scale).mid()).eig(algorithm="approx")
    return sorted(((value.real * scale).mid() for value in values), reverse=True)


def leading_eigenvectors(X: ArbMatrix, count: int, tie: Any) -> tuple[list[Any], ArbMatrix]:
    """The `count` largest eigenvalues of a symmetric X, and orthonormal eigenvectors as columns."""
    if X.nrows() == 1:
        return [X[0, 0].mid()], identity(1)
    if refined := refinement.eigensystem(X, vectors=True):
        return refined[0][:count], arb_mat([row[:count] for row in refined[1].tolist()])
    return _complex_solver(X, count, tie)


def _complex_solver(X: ArbMatrix, count: int, tie: Any) -> tuple[list[Any], ArbMatrix]:
    """`leading_eigenvectors` of any spectrum.

    Arb's solver is complex and does not know of symmetry. Its vectors have arbitrary phases
    and, where eigenvalues agree to the relative level `tie`, are not orthogonal. So each real
    vector is the real or imaginary part, within its tie, that adds most to those already chosen.
    """
    n = X.nrows()
    scale = size(X)
    values, vectors = acb_mat((X / scale).mid() if scale > 0 else identity(n)).eig(
        right=True, algorithm="approx"
    )
    values = [value.real.mid() for value in values]
    parts = [part.mid().transpose().tolist() for part in (vectors.real, vectors.imag)]
    leading = sorted(values, reverse=True)[:count]
    chosen: list[list[Any]] = []
    for value in leading:
        tied = [j for j in range(n) if abs(values[j] - value).mid() <= tie]
        candidates = arb_mat([part[j] for j in tied for part in parts])
        if chosen:
            basis = arb_mat(chosen)
            for _ in range(2):
                candidates = candidates - multiply(candidates, basis.transpose(), basis)
        best = max(candidates.mid().tolist(), key=_length)
        length = _length(best)
        chosen.append([(x / length).mid() for x in best])
    return [(value * scale).mid() for value in leading], arb_mat(chosen).transpose()


def dominant_eigenvectors(X: ArbMatrix, count: int, tie: Any) -> tuple[list[Any], ArbMatrix]:
    """`leading_eigenvectors` of a positive semidefinite X, sooner if the other values are tiny.

    Subspace iteration gains the ratio of eigenvalues count + 1 and count in each step. The trace
    that the subspace leaves out, over its least Ritz value, is at least that ratio.
    """
    n, total = X.nrows(), X.trace().mid()
    if 2 * count < n and total > 0:
        rough = np.linalg.eigh(to_float(X / total))[1]
        basis = to_arb(rough[:, : -count - 1 : -1])
        for step in range(1, flint.ctx.prec):
            basis = _orthonormal(multiply(X, basis))
            small = symmetrised(multiply(basis.transpose(), X, basis))
            if not all(x.is_finite() for x in basis.entries()):
                break
            if step == 1:
                left_out = abs(total - small.trace()) + total * arb(2) ** (16 - flint.ctx.prec)
                ratio = (left_out / symmetric_eigenvalues(small)[-1]).mid()
                if not 0 < ratio < _DOMINANCE:
                    break
            elif ratio ** (step - 1) < arb(2) ** -flint.ctx.prec:
                values, turn = leading_eigenvectors(small, count, tie)
                return values, multiply(basis, turn)
    return leading_eigenvectors(X, count, tie)


def _orthonormal(X: ArbMatrix) -> ArbMatrix:
    """Gram-Schmidt on the columns, twice over."""
    chosen: list[list[Any]] = []
    for column in X.transpose().tolist():
        row = arb_mat([column])
        for _ in range(2 if chosen else 0):
            row = (row - multiply(row, arb_mat(chosen).transpose(), arb_mat(chosen))).mid()
        chosen.append((row / _length(row.entries())).entries())
    return arb_mat(chosen).transpose()


def _length(entries: list[Any]) -> Any:
    return sum((x * x for x in entries), arb(0)).mid().sqrt().mid()


def stable_lyapunov(A: ArbMatrix, Q: ArbMatrix, squarings: int, bits: int) -> ArbMatrix:
    """Σ Aᵏ Q (Aᵏ)ᵀ by repeated squaring.

    The sum ends only when a power of A is negligible, which shows that A is stable. Poles
    closer than about 2^-squarings to the unit circle count as on it.
    """
    X, negligible = Q, arb(2) ** -(bits // 2)
    for _ in range(squarings + bits.bit_length() + 2):
        magnitude = size(A)
        if magnitude < negligible:
            return X
        if not magnitude < arb(2) ** (64 * bits):
            break
        X = (X + multiply(A, X, A.transpose())).mid()
        A = multiply(A, A)
    raise NoSolutionError("a pole is on or outside the unit circle")
