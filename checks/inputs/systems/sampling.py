"""A continuous plant and its noise, sampled with a zero-order hold."""

from fractions import Fraction

import numpy as np

from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.balls import ball_precision
from ....reference.numbers.rational import RATIONAL
from ....reference.solvers.arb_matrices import to_arb
from .rounding import BITS, DIGITS, rounded

_MAX_HALVINGS = 50


def zero_order_hold(A: Matrix, B: Matrix, step: Fraction) -> tuple[Matrix, Matrix]:
    """e^{Ah} and ∫₀ʰ e^{At} dt B, which are the top blocks of exp([A B; 0 0] h)."""
    n, p = B.shape
    _halvings(A * step)
    with ball_precision(BITS) as balls:
        # The scale of B is taken out, so that it does not set the number of squarings.
        scale = abs(B).max() * step or 1
        generator = np.block([[A * step, B * step / scale], [RATIONAL.zeros(p, n + p)]])
        top = _exp(balls.array(generator))[:n]
        return rounded(top[:, :n]), rounded(top[:, n:] * balls.scalar(scale))


def sampled_covariance(A: Matrix, intensity: Matrix, step: Fraction) -> Matrix:
    """∫₀ʰ e^{At} W e^{Aᵀt} dt: what white noise of intensity W adds to the state in one step.

    Van Loan's block exponential holds e^{−Ah}, which is huge for a stiff plant. So it is taken
    over a short step, which is then doubled.
    """
    n, halvings, scale = len(A), _halvings(A * step), abs(intensity).max() or 1
    short = step / 2**halvings
    with ball_precision(BITS) as balls:
        generator = np.block([[-A * short, intensity / scale], [0 * A, A.T * short]])
        blocks = _exp(balls.array(generator))
        transition = blocks[n:, n:].T
        W = balls.product(transition, blocks[:n, n:]) * balls.scalar(scale * short)
        for _ in range(halvings):
            W = W + balls.product(balls.product(transition, W), transition.T)
            transition = balls.product(transition, transition)
        return rounded((W + W.T) / 2, 2 * DIGITS)


def _halvings(X: Matrix) -> int:
    """How often X must be halved for its norm to be below 1."""
    halvings = int(abs(X).sum(axis=1).max()).bit_length()
    if halvings > _MAX_HALVINGS:
        raise InputError("A times the sample time exceeds 1e15; check the units of both")
    return halvings


def _exp(X: Matrix) -> Matrix:
    return np.array(to_arb(X).exp().tolist(), dtype=object)
