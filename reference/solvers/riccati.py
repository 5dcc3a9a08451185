"""The stabilising solution of X = AᵀXA − AᵀXB (R + BᵀXB)⁻¹ BᵀXA + Q, to any precision.

Structure-preserving doubling finds a stabilising gain, and Newton's method (Hewer's iteration)
takes it to the solution. Newton needs neither A nor R to be invertible, nor Q to be definite,
and each of its steps shows that the closed loop is stable. Every loop has a fixed length.

A well-conditioned equation takes a shorter way: float64 solves it, and then corrects its own
answer from residuals that Arb computes. Whatever does not converge briskly takes the long one.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import flint
import numpy as np
from flint import arb

from ..errors import NoSolutionError
from ..numbers.arithmetic import Matrix
from .arb_matrices import identity, multiply, solve, stable_lyapunov, symmetrised, to_arb
from .refinement import ArbMatrix, size, to_float

_GUARD_BITS = 64
_ORDINARY_MARGIN_BITS = 24
_LEAST_MARGIN_BITS = 128
_LEAST_CORRECTED_ORDER = 4
_MOST_CORRECTED_BITS = 800
_FLOAT_SQUARINGS = 18
_BRISK_BITS = 24


@dataclass(frozen=True)
class _Equation:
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
        with (
            suppress(NoSolutionError, np.linalg.LinAlgError, FloatingPointError),
            np.errstate(all="raise", under="ignore"),
            flint.ctx.workprec(bits + 2 * _ORDINARY_MARGIN_BITS + _GUARD_BITS),
        ):
            return _corrected(_Equation(A, B, symmetrised(Q), symmetrised(R)), bits)
    reason = ""
    for margin in (_ORDINARY_MARGIN_BITS, max(bits, _LEAST_MARGIN_BITS)):
        working = bits + 2 * margin + _GUARD_BITS
        with flint.ctx.workprec(working):
            equation = _Equation(A, B, symmetrised(Q), symmetrised(R))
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


def _corrected(equation: _Equation, bits: int) -> ArbMatrix:
    """Newton's method with its Lyapunov equation frozen at the float64 solution, and in float64.

    Each correction must be far smaller than the last, so that it measures the error. It ends
    when that is negligible beside the least diagonal entry, whatever the scales of the states.
    """
    A, B, Q = equation.A, equation.B, equation.Q
    rough, powers = _float_solution(*map(to_float, (A, B, Q, equation.R)))
    X, At = to_arb(rough), A.transpose()
    least, previous = abs(rough.diagonal()).min(), arb(abs(rough).sum())
    if not least > previous * 2.0**-_ORDINARY_MARGIN_BITS:
        raise NoSolutionError("the solution is badly scaled")
    negligible = least * arb(2) ** -(bits + _ORDINARY_MARGIN_BITS)
    unit = arb(2) ** math.frexp(least)[1]
    for _ in range(bits // _BRISK_BITS + 4):
        closed_loop = A - multiply(B, equation.gain(X))
        step = to_float((multiply(At, X, closed_loop) + Q - X) / unit)
        residual = abs(step).sum() * unit
        for power in powers:
            step += power.T @ step @ power
        X = symmetrised(X + to_arb(step) * unit)
        change = abs(step).sum() * unit
        if change <= negligible and residual <= negligible:
            _check_stable(closed_loop)
            return X
        if not change < previous * 2.0**-_BRISK_BITS:
            break
        previous = change
    raise NoSolutionError("the corrections do not converge briskly")


def float_doubling(A: Matrix, B: Matrix, Q: Matrix, R: Matrix) -> Matrix:
    """A candidate for X in float64, which the caller must check. R must be invertible.

    Unlike a Schur method, doubling keeps the exact zeros of a decoupled system.
    """
    X, G, I = Q, B @ np.linalg.solve(R, B.T), np.eye(len(A))
    for _ in range(_FLOAT_SQUARINGS):
        W = np.linalg.inv(I + G @ X)
        WA = W @ A
        previous, X, G, A = X, X + A.T @ X @ WA, G + A @ W @ G @ A.T, A @ WA
        if not (X != previous).any():
            break
    return np.asarray((X + X.T) / 2)


def _float_solution(A: Matrix, B: Matrix, Q: Matrix, R: Matrix) -> tuple[Matrix, list[Matrix]]:
    """X, and its closed loop to the powers 1, 2, 4, … until they are negligible."""
    X = float_doubling(A, B, Q, R)
    powers = [A - B @ np.linalg.solve(R + B.T @ X @ B, B.T @ X @ A)]
    for _ in range(_FLOAT_SQUARINGS):
        if abs(powers[-1]).max() < 1e-10:
            return X, powers
        powers.append(powers[-1] @ powers[-1])
    raise NoSolutionError("float64 finds no stabilising solution")


def _check_stable(closed_loop: ArbMatrix) -> None:
    for _ in range(_FLOAT_SQUARINGS // 2 + 1):
        closed_loop = multiply(closed_loop, closed_loop)
        closed_loop = multiply(closed_loop, closed_loop)
        if size(closed_loop) < 0.5:
            return
    raise NoSolutionError("the closed loop is not clearly stable")


def _starting_gains(equation: _Equation, margin: int, working: int) -> Iterator[ArbMatrix]:
    """The gain of the equation itself, then that of Q = R = I, which exists if any does."""
    A, B = equation.A, equation.B
    for trial in (equation, _Equation(A, B, identity(A.nrows()), identity(B.ncols()))):
        try:
            yield trial.gain(_doubling(trial, margin, working))
        except NoSolutionError:
            continue


def _doubling(equation: _Equation, margin: int, working: int) -> ArbMatrix:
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


def _newton(equation: _Equation, K: ArbMatrix, margin: int, bits: int, working: int) -> ArbMatrix:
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


def _check_residual(equation: _Equation, X: ArbMatrix, bits: int) -> None:
    AtX = multiply(equation.A.transpose(), X)
    kept = multiply(AtX, equation.A)
    saved = multiply(AtX, equation.B, equation.gain(X))
    scale = size(X) + size(kept) + size(saved) + size(equation.Q)
    if not size(kept - saved + equation.Q - X) <= (scale * arb(2) ** -bits).mid():
        raise NoSolutionError("the best candidate leaves a residual")
