"""The short way to a well-conditioned Riccati equation: float64, corrected from Arb's residuals."""

import math

import flint
from flint import arb

from ..errors import NoSolutionError
from ..numbers.arithmetic import Matrix
from .arb_matrices import multiply, symmetrised, to_arb
from .float_riccati import float_doubling
from .refinement import ArbMatrix, size, to_float
from .riccati import RiccatiEquation

_GUARD_BITS = 64
_MARGIN_BITS = 24
_MOST_SQUARINGS = 26
_BRISK_BITS = 24
_SCALE_BITS = 40
_NEWTON_STEPS = 3


def corrected(equation: RiccatiEquation, bits: int) -> ArbMatrix:
    """Newton's method with its Lyapunov equation in float64, and frozen after the first steps.

    Each later correction must be far smaller than the last, so that it measures the error. It ends
    when that is negligible beside the least diagonal entry, whatever the scales of the states.
    """
    A, B, Q = equation.A, equation.B, equation.Q
    rough = float_doubling(*map(to_float, (A, B, Q, equation.R)))
    X, At, full = to_arb(rough), A.transpose(), flint.ctx.prec
    least, previous = abs(rough.diagonal()).min(), arb(abs(rough).sum())
    if not least > previous * 2.0**-_SCALE_BITS:
        raise NoSolutionError("the solution is badly scaled")
    negligible = least * arb(2) ** -(bits + _MARGIN_BITS)
    unit = arb(2) ** math.frexp(least)[1]
    for done in range(bits // _BRISK_BITS + _NEWTON_STEPS + 2):
        # Each correction gains at most float64's bits, so the early ones need few.
        with flint.ctx.workprec(working := min(full, _GUARD_BITS * (done + 3))):
            closed_loop = A - multiply(B, equation.gain(X))
            step = to_float((multiply(At, X, closed_loop) + Q - X) / unit)
        if done < _NEWTON_STEPS:
            powers = _float_powers(to_float(closed_loop))
        residual = abs(step).sum() * unit
        for power in powers:
            step += power.T @ step @ power
        X = symmetrised(X + to_arb(step) * unit)
        change = abs(step).sum() * unit
        if change <= negligible and residual <= negligible:
            if working < full:
                continue
            with flint.ctx.workprec(3 * _GUARD_BITS):
                _check_stable(closed_loop)
            return X
        if done >= _NEWTON_STEPS and not change < previous * 2.0**-_BRISK_BITS:
            break
        previous = change
    raise NoSolutionError("the corrections do not converge briskly")


def _float_powers(closed_loop: Matrix) -> list[Matrix]:
    """The powers 1, 2, 4, … until they are negligible."""
    powers = [closed_loop]
    for _ in range(_MOST_SQUARINGS):
        if abs(powers[-1]).max() < 1e-10:
            return powers
        powers.append(powers[-1] @ powers[-1])
    raise NoSolutionError("float64 finds no stabilising solution")


def _check_stable(closed_loop: ArbMatrix) -> None:
    for _ in range(_MOST_SQUARINGS // 2 + 1):
        closed_loop = multiply(closed_loop, closed_loop)
        closed_loop = multiply(closed_loop, closed_loop)
        if size(closed_loop) < 0.5:
            return
    raise NoSolutionError("the closed loop is not clearly stable")
