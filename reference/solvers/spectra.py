"""Enclosures of eigenvalues, singular values and singular vectors of ball matrices.

Each starts from a floating-point answer for the midpoint matrix and bounds its error in ball
arithmetic. A poor start widens the balls or raises `PrecisionError`; it cannot falsify them.
The results hold for every matrix in the ball.
"""

from typing import Any

import flint
from flint import acb_mat, arb, arb_mat, fmpq_mat

from ..errors import PrecisionError
from ..numbers.arithmetic import Matrix
from . import arb_matrices as kernels
from . import refinement
from .refinement import ArbMatrix

_GUARD_BITS = 64


def symmetric_eigenvalues(X: ArbMatrix) -> list[Any]:
    """The eigenvalues of a symmetric X, largest first. They may be repeated."""
    with flint.ctx.workprec(flint.ctx.prec + _GUARD_BITS):
        values, _ = _eigensystem(X.mid())
        return [value + _within(_radius(X)) for value in values]


def singular_values(X: ArbMatrix) -> list[Any]:
    """Largest first. They may be repeated, or zero."""
    with flint.ctx.workprec(2 * flint.ctx.prec + _GUARD_BITS):
        return _left_singular_system(X if X.nrows() <= X.ncols() else X.transpose())[0]


def singular_triples(X: ArbMatrix, rank: int) -> tuple[ArbMatrix, list[Any], ArbMatrix]:
    """U, the values and V of the `rank` leading triples, which must be simple and not zero.

    (u, v)/√2 is an eigenvector of J = [0, X; Xᵀ, 0], whose eigenvalues are ±σ_i and 0. If a unit
    z has residual r = ‖Jz − sz‖ and every other eigenvalue is at least `gap` from s, then z is
    at an angle of sine at most r/gap from it (Davis and Kahan), so within √2 r/gap of it.
    """
    if X.nrows() > X.ncols():
        V, values, U = singular_triples(X.transpose(), rank)
        return U, values, V
    with flint.ctx.workprec(2 * flint.ctx.prec + _GUARD_BITS):
        values, basis = _left_singular_system(X)
        lefts, rights = [], []
        for i, entries in enumerate(basis.transpose().tolist()[:rank]):
            below = values[i + 1] if i + 1 < len(values) else arb(0)
            if not values[i] > below:
                raise PrecisionError(
                    f"singular value {i + 1} cannot be shown to be simple and positive"
                )
            s = values[i].mid()
            gap = (s - below).min(values[i - 1] - s) if i else s - below
            u = arb_mat(len(entries), 1, entries)
            v = (X.mid().transpose() * u / s).mid()
            scale = (2 / (_squares(u) + _squares(v))).sqrt()
            u, v = u * scale, v * scale
            residual = (_squares(X * v - u * s) + _squares(X.transpose() * u - v * s)) / 2
            error = _within(2 * residual.upper().sqrt() / gap)
            lefts.append([x + error for x in u.entries()])
            rights.append([x + error for x in v.entries()])
        return arb_mat(lefts).transpose(), values[:rank], arb_mat(rights).transpose()


def spectral_radius(X: ArbMatrix) -> Any:
    """From Arb's enclosures of simple eigenvalues; otherwise from the midpoint's exact ones.

    In that case Elsner's theorem bounds the distance between the spectra of X and Y by
    (‖X‖ + ‖Y‖)^(1 − 1/n) ‖X − Y‖^(1/n), so only one bit in n survives.
    """
    n, radius = X.nrows(), _radius(X)
    if radius > 0:
        poles = acb_mat(X).eig(nonstop=True)
        if all(pole.is_finite() for pole in poles):
            return _largest_modulus(poles)
    midpoint = fmpq_mat(n, n, [x.mid().fmpq() for x in X.entries()])
    centre = _largest_modulus([root for root, _ in midpoint.charpoly().complex_roots()])
    if radius == 0:
        return centre
    reach = ((2 * _frobenius_bound(X)) ** (n - 1) * radius).root(n)
    return (centre + _within(reach)).nonnegative_part()


def _eigensystem(X: ArbMatrix, start: Matrix | None = None) -> tuple[list[Any], ArbMatrix]:
    """Enclosures of the eigenvalues of a symmetric X, and approximate eigenvectors Q."""
    n = X.nrows()
    tie = arb(2) ** (48 - flint.ctx.prec)
    refined = None if start is None else refinement.refined(X.mid(), start)
    estimates, Q = refined or kernels.leading_eigenvectors(X.mid(), n, tie)
    return enclosed_eigenvalues(X, [arb(0)] * n if kernels.size(X) == 0 else estimates, Q), Q


def enclosed_eigenvalues(X: ArbMatrix, estimates: list[Any], Q: ArbMatrix) -> list[Any]:
    """Of every symmetric matrix in X, from sorted estimates and their approximate vectors Q.

    The i-th eigenvalue of QᵀXQ is within ‖QᵀXQ − D‖ of that of a diagonal D (Weyl), and is that
    of X times a factor within ‖QᵀQ − I‖ of 1 (Ostrowski).
    """
    n = X.nrows()
    D = arb_mat([[estimates[i] if i == j else 0 for j in range(n)] for i in range(n)])
    shift = _within(_frobenius_bound(Q.transpose() * X * Q - D))
    stretch = _frobenius_bound(Q.transpose() * Q - kernels.identity(n))
    if not stretch < 1:
        raise PrecisionError("the eigenvalues cannot be enclosed at this precision")
    return [(value + shift) / (1 + _within(stretch)) for value in estimates]


def _left_singular_system(wide: ArbMatrix) -> tuple[list[Any], ArbMatrix]:
    """The midpoint's values come from its Gram matrix, and move by at most the ball's radius."""
    centre, shift = wide.mid(), _within(_radius(wide))
    separated = refinement.singular_start(centre)
    squares, U = _eigensystem(centre * centre.transpose(), separated[0] if separated else None)
    return [(x.nonnegative_part().sqrt() + shift).nonnegative_part() for x in squares], U


def _radius(X: ArbMatrix) -> Any:
    """A bound on the distance, in spectral norm, from the midpoint to any matrix in X."""
    if not all(x.is_finite() for x in X.entries()):
        raise PrecisionError("the matrix has an entry that is not finite")
    return _frobenius_bound(arb_mat([[x.rad() for x in X.entries()]]))


def _largest_modulus(poles: list[Any]) -> Any:
    largest = arb(0)
    for pole in poles:
        largest = largest.max(abs(pole))
    return largest.nonnegative_part()


def _frobenius_bound(X: ArbMatrix) -> Any:
    return _squares(X).upper().sqrt().upper()


def _squares(X: ArbMatrix) -> Any:
    return sum((x * x for x in X.entries()), arb(0))


def _within(bound: Any) -> Any:
    """The ball [−bound, bound]."""
    if not bound.is_finite():
        raise PrecisionError("the error cannot be bounded at this precision")
    return arb(0, bound.abs_upper())
