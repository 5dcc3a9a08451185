"""σ_min(G^ol) and σ_min(G^cl) for a long H, in O(H) high-precision steps instead of O(H²).

The method is that of `reference.numbers.toeplitz`: find the first and last block columns of the
inverse Gram matrix in high precision, take its norm in float64, and shift to gain 12 digits a
round. Only the columns are found differently. The blocks come from a linear system, so the Gram
matrix is quasiseparable, and its block LDLᵀ factors follow from a Riccati recursion.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import flint
import numpy as np
from flint import arb, arb_mat

from ..reference.analysis.noise_evolution import G_1, G_2, G_3, readout
from ..reference.control.lqg import LqgSolution
from ..reference.control.system import System
from ..reference.numbers import arb_kernels as kernels
from ..reference.numbers.arb_kernels import ArbMatrix, multiply, to_arb
from ..reference.numbers.arithmetic import Matrix, Scalar
from ..reference.numbers.linalg import identity, solve_lyapunov, zeros
from ..reference.numbers.multiprecision import Multiprecision, multiprecision
from ..reference.numbers.toeplitz import _reciprocal_norm, _whitening

DIGITS_PER_ROUND = 12

_EXTRA_DIGITS = (30, 100, 200, 400, 800, 1600, 3200, 6400, 12800)
_ROUND_GUARD = 25


@dataclass(frozen=True, eq=False)
class Response:
    """The row of blocks D, ΓE, ΓFE, ΓF²E, …, with F stable."""

    D: Matrix
    Gamma: Matrix
    F: Matrix
    E: Matrix


def open_loop_response(system: System) -> Response:
    """The blocks of eq. (19)."""
    A, n, m, p = system.A, system.n, system.m, system.p
    return Response(
        D=np.hstack([zeros(m + p, n, A), identity(m + p, A)]),
        Gamma=np.vstack([system.C, zeros(p, n, A)]),
        F=A,
        E=np.hstack([identity(n, A), zeros(n, m, A), system.B]),
    )


def closed_loop_response(lqg: LqgSolution) -> Response:
    """The blocks below eq. (24)."""
    plant, controller = lqg.model, lqg.controller
    F = G_2(plant, controller, controller)
    return Response(
        G_1(plant, controller), readout(plant, controller), F, F @ G_3(plant, controller)
    )


def long_sigma_min(
    response: Callable[[Multiprecision], Response], H: int, digits: int, spare: int = 0
) -> Scalar:
    """σ_min of H shifted copies of the first H blocks, or 0 if no precision tried resolves it.

    Each round works with more digits than the last and must confirm its 12, so a precision
    that is too low is noticed. `spare` digits are added for those that `response` loses.
    """
    result = multiprecision(digits + 3)
    rounds = max(2, -(-digits // DIGITS_PER_ROUND))
    for extra in _EXTRA_DIGITS:
        shift, previous = arb(0), None
        for done in range(rounds):
            numbers = multiprecision(spare + extra + _ROUND_GUARD * done)
            with flint.ctx.workprec(numbers.bits):
                gap = _least_eigenvalue(response(numbers), H, shift)
                if gap is None or (previous is not None and not gap < 2 * previous):
                    break
                least = (shift + gap).mid()
                previous = (gap * arb(10) ** -DIGITS_PER_ROUND).mid()
                shift = (least - previous).mid()
                if done == rounds - 1:
                    return result.scalar(least.sqrt())
    return result.scalar(0)


def _least_eigenvalue(response: Response, H: int, shift: Any) -> Any | None:
    """λ_min(W) − shift to float64 accuracy, or None if that is not positive."""
    diagonal, a, p, q = _generators(response, H)
    d, size = diagonal.nrows(), a.nrows()
    I, a_T = kernels.identity(d), a.transpose()
    diagonal = (diagonal - I * shift).mid()
    ends = {0: _beside(I, 0 * I), H - 1: _beside(0 * I, I)}

    # Factor W = LSLᵀ, where L_ij = p_i a^{i−j−1} K_j, and solve LS z = [e_first, e_last].
    M, state = arb_mat(size, size), arb_mat(size, 2 * d)
    gains, z = [], []
    for i in range(H):
        Mp = multiply(M, p[i].transpose())
        white = _whitening((diagonal - p[i] * Mp).mid())
        if white is None:
            return None
        half = multiply(q[i] - a * Mp, white)
        K = multiply(half, white.transpose())
        M = kernels.symmetrised(multiply(a, M, a_T) + half * half.transpose())
        y = (ends.get(i, arb_mat(d, 2 * d)) - p[i] * state).mid()
        state = (a * state + K * y).mid()
        gains.append(K)
        z.append(multiply(white, white.transpose(), y))

    # Solve Lᵀx = z.
    state = arb_mat(size, 2 * d)
    rows: list[list[Any]] = []
    for i in reversed(range(H)):
        x = (z[i] - gains[i].transpose() * state).mid()
        state = (a_T * state + p[i].transpose() * x).mid()
        rows += reversed(x.tolist())
    first, last = [row[:d] for row in rows[::-1]], [row[d:] for row in rows[::-1]]

    white_first, white_last = _whitening(arb_mat(first[:d])), _whitening(arb_mat(last[-d:]))
    if white_first is None or white_last is None:
        return None
    delayed = arb_mat([[0] * d] * d + last[:-d])
    return _reciprocal_norm(multiply(arb_mat(first), white_first), multiply(delayed, white_last), d)


def _generators(r: Response, H: int) -> tuple[ArbMatrix, ArbMatrix, list[Any], list[Any]]:
    """W₀, a, p and q such that block (i, j) of the Gram matrix is p_i a^{i−j−1} q_j for i > j.

    With the Gramian Π = FΠFᵀ + EEᵀ, the product of the truncated row with its shift by k is
    W_k = ΓF^{k−1}(EDᵀ + FΠΓᵀ) − ΓF^{H−1}Π(ΓF^{H−1−k})ᵀ, and H − 1 − k = (H − 1 − i) + j.
    """
    n = len(r.F)
    a = to_arb(np.block([[r.F, zeros(n, n, r.F)], [zeros(n, n, r.F), identity(n, r.F)]]))
    D, Gamma, F, E, Pi = map(to_arb, (r.D, r.Gamma, r.F, r.E, solve_lyapunov(r.F, r.E @ r.E.T)))
    seen = [Gamma]
    for _ in range(H - 1):
        seen.append(multiply(seen[-1], F))
    tails = [-multiply(seen[-1], Pi)]
    for _ in range(H - 1):
        tails.append(multiply(tails[-1], F.transpose()))
    causal = multiply(D, E.transpose()) + multiply(Gamma, Pi, F.transpose())
    diagonal = D * D.transpose() + Gamma * Pi * Gamma.transpose() + tails[0] * seen[-1].transpose()
    p = [_beside(Gamma, tail) for tail in reversed(tails)]
    q = [_beside(causal.mid(), block).transpose() for block in seen]
    return kernels.symmetrised(diagonal), a, p, q


def _beside(left: ArbMatrix, right: ArbMatrix) -> ArbMatrix:
    return arb_mat([a + b for a, b in zip(left.tolist(), right.tolist(), strict=True)])
