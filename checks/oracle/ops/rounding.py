"""How much the usual methods amplify rounding, beyond the problem's own response to its input."""

from typing import Any

import numpy as np

from ....reference.control.lqg import solve_lqg
from ....reference.control.system import System
from ....reference.numbers.arithmetic import Matrix, Scalar
from ....reference.numbers.linalg import identity, inverse
from ..values.decimals import max_abs
from ..values.draw import InputDraw
from .op import Values

_PERIOD = 1009
"""In a longer array the nudges repeat. It is a prime, so that no column repeats early."""


def condition_number(X: Matrix) -> Scalar:
    """In the 1-norm."""
    return abs(X).sum(axis=0).max() * abs(inverse(X)).sum(axis=0).max()


def riccati_growth(B: Matrix, Q: Matrix, R: Matrix, X: Matrix) -> Scalar:
    """The relative error of a Riccati solution and its gain, in units of the rounding error.

    Schur methods get X as U₂U₁⁻¹, and U₁ is nearly singular when X is far larger than Q and R.
    The gain then needs the inverse of R + BᵀXB.
    """
    return max_abs(X) / (max(max_abs(Q), max_abs(R)) or 1) + condition_number(R + B.T @ X @ B)


def lqg_growth(s: System) -> Scalar:
    """The same for both Riccati equations of a system."""
    lqg, W, V = solve_lqg(s), s.sigma_w**2 * identity(s.n, s.A), s.sigma_z**2 * identity(s.m, s.A)
    control = riccati_growth(s.B, s.C.T @ s.Q @ s.C, s.R, lqg.P)
    return max(control, riccati_growth(s.C.T, W, V, lqg.Sigma))


def grown(values: Values, factor: Scalar, *weights: Matrix) -> Values:
    """A Schur method gets a result that is exactly 0 only to the rounding error of the weights."""
    floor = max(map(max_abs, weights), default=0)
    return {name: factor * (max_abs(value) or floor) for name, value in values.items()}


def nudged(X: Any, h: Scalar, draw: InputDraw) -> Any:
    """X with each entry moved, either way, by between h/2 and h times the largest entry."""
    count, unit = min(np.size(X), _PERIOD), h * max_abs(X) / 1000
    steps = [(2 * draw.integer(0, 1) - 1) * draw.integer(500, 1000) * unit for _ in range(count)]
    return X + np.resize(np.array(steps, dtype=object), np.shape(X))[()]
