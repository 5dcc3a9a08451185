"""The stabilising solution of X = AᵀXA − AᵀXB (R + BᵀXB)⁻¹ BᵀXA + Q, to any precision.

Structure-preserving doubling finds a stabilising gain, and Newton's method (Hewer's iteration)
takes it to the solution. Newton needs neither A nor R to be invertible, nor Q to be definite,
and each of its steps shows that the closed loop is stable. Every loop has a fixed length.

A well-conditioned equation takes a shorter way: float64 solves it, and then corrects its own
answer from residuals that Arb computes. Whatever does not converge briskly takes the long one.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import flint
import numpy as np
from flint import arb

from ..errors import NoSolutionError
from .arb_matrices import identity, multiply, solve, stable_lyapunov, symmetrised
from .refinement import ArbMatrix, size

_GUARD_BITS = 64
_ORDINARY_MARGIN_BITS = 24
_LEAST_MARGIN_BITS = 128
_LEAST_CORRECTED_ORDER = 4
_MOST_CORRECTED_BITS = 800


@dataclass(frozen=True)
class RiccatiEquation:
    A: ArbMatrix
    B: ArbMatrix
    Q: ArbMatrix
    R: ArbMatrix

    def gain(self, X: ArbMatrix) -> ArbMatrix:
        BtX = multiply(self.B.transpose(), X)
        try:
            return solve(self.R + multiply(BtX, self.B), multiply(BtX, self.A))
        except NoSolutionError:
            raise NoSolutionError("R + BᵀXB is singular") from None


def stabilising_solution(
    A: ArbMatrix, B: ArbMatrix, Q: ArbMatrix, R: ArbMatrix, bits: int
) -> ArbMatrix:
    """X to `bits` bits, norm-wise, or `NoSolutionError`.

    A closed-loop pole within 2^-max(bits, 128) of the unit circle counts as on it.
    """
    if A.nrows() >= _LEAST_CORRECTED_ORDER and bits <= _MOST_CORRECTED_BITS:
        from .riccati_correction import corrected

        with (
            suppress(NoSolutionError, np.linalg.LinAlgError, FloatingPointError),
            np.errstate(all="raise", under="ignore"),
            flint.ctx.workprec(bits + 2 * _ORDINARY_MARGIN_BITS + _GUARD_BITS),
        ):
            return corrected(RiccatiEquation(A, B, symmetrised(Q), symmetrised(R)), bits)
    reason = ""
    for margin in (_ORDINARY_MARGIN_BITS, max(bits, _LEAST_MARGIN_BITS)):
        working = bits + 2 * margin + _GUARD_BITS
        with flint.ctx.workprec(working):
            equation = RiccatiEquation(A, B, symmetrised(Q), symmetrised(R))
            reason = "(A, B) is not stabilisable"
            for K in _starting_gains(equation, margin, working):
                try:
                    X = _newton(equation, K, margin, bits, working)
                    _check_residual(equation, X, bits)
                except NoSolutionError as error:
                    reason = str(error)
                else:
                    return X
    raise NoSolutionError(f"the Riccati equation has no stabilising solution: {reason}")


def _starting_gains(equation: RiccatiEquation, margin: int, working: int) -> Iterator[ArbMatrix]:
    """The gain of the equation itself, then that of Q = R = I, which exists if any does."""
    A, B = equation.A, equation.B
    for trial in (equation, RiccatiEquation(A, B, identity(A.nrows()), identity(B.ncols()))):
        try:
            yield trial.gain(_doubling(trial, margin, working))
        except NoSolutionError:
            continue


def _doubling(equation: RiccatiEquation, margin: int, working: int) -> ArbMatrix:
    """The finite-horizon cost matrix, with the horizon doubled until it settles."""
    A, X = equation.A, equation.Q
    G = multiply(equation.B, solve(equation.R, equation.B.transpose()))
    I = identity(A.nrows())
    for _ in range(margin + working.bit_length() + 8):
        if size(A) < arb(2) ** -(working // 2):
            return X
        if not size(A) < arb(2) ** (64 * working):
            break
        W = solve(I + multiply(G, X), I)
        WA = multiply(W, A)
        X = symmetrised(X + multiply(A.transpose(), X, WA))
        G = symmetrised(G + multiply(A, W, G, A.transpose()))
        A = multiply(A, WA)
    raise NoSolutionError("doubling did not settle")


def _newton(
    equation: RiccatiEquation, K: ArbMatrix, margin: int, bits: int, working: int
) -> ArbMatrix:
    """Alternate between the cost of a gain and the best gain for that cost."""
    previous = None
    for _ in range(margin + 100):
        closed_loop = (equation.A - multiply(equation.B, K)).mid()
        stage_cost = (equation.Q + multiply(K.transpose(), equation.R, K)).mid()
        X = symmetrised(stable_lyapunov(closed_loop.transpose(), stage_cost, margin, working))
        if previous is not None and size(X - previous) <= size(X) * arb(2) ** -(bits + margin + 8):
            return X
        previous, K = X, equation.gain(X)
    raise NoSolutionError("Newton's method does not converge")


def _check_residual(equation: RiccatiEquation, X: ArbMatrix, bits: int) -> None:
    AtX = multiply(equation.A.transpose(), X)
    kept = multiply(AtX, equation.A)
    saved = multiply(AtX, equation.B, equation.gain(X))
    scale = size(X) + size(kept) + size(saved) + size(equation.Q)
    if not size(kept - saved + equation.Q - X) <= (scale * arb(2) ** -bits).mid():
        raise NoSolutionError("the best candidate leaves a residual")
