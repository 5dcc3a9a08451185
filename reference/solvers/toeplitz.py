"""σ_min of a matrix whose block rows are shifted copies of one row, as G^ol and G^cl are.

The Gram matrix W of such a matrix is block Toeplitz. Its least eigenvalue may be 1e-100 of its
largest and sit in a tight cluster, but λ_min(W) = μ + 1/‖(W − μI)⁻¹‖ for any μ below it, and a
*largest* eigenvalue is well conditioned. So the inverse is found in high precision and its norm in
float64, which gives 12 digits; moving μ up to the estimate gives 12 more each round.

The inverse follows from its first and last block columns. The blocks come from a linear system,
so W is quasiseparable and a Riccati recursion finds those columns in O(H) steps. For a large stable
system Levinson's recursion, carried on its states, does so with no product of square matrices.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import flint
import numpy as np
from flint import arb, arb_mat

from ..errors import NoSolutionError
from ..numbers.arithmetic import Matrix, Scalar
from ..numbers.linalg import identity, zeros
from ..numbers.multiprecision import Multiprecision, multiprecision
from . import arb_matrices as kernels
from .arb_matrices import multiply, to_arb
from .refinement import ArbMatrix
from .toeplitz_float import inverse_norm

DIGITS_PER_ROUND = 12
SPARE_DIGITS = 20

_EXTRA_DIGITS = (30, 100, 200, 400, 800, 1600, 3200, 6400, 12800)
_ROUND_GUARD = 25
_LEAST_LATTICE_ORDER = 5
_MOST_SQUARINGS = 24
_MOST_DENSE_ROWS = 900


@dataclass(frozen=True, eq=False)
class ImpulseResponse:
    """The row of blocks D, ΓE, ΓFE, ΓF²E, …."""

    D: Matrix
    Gamma: Matrix
    F: Matrix
    E: Matrix


def long_sigma_min(
    response: Callable[[Multiprecision], ImpulseResponse | None],
    H: int,
    digits: int,
    spare: int = 0,
) -> Scalar:
    """σ_min of H shifted copies of the first H blocks, or 0 if no precision tried resolves it.

    Each round works with more digits than the last and must confirm its 12, so a precision
    that is too low is noticed. `spare` digits are added for those that `response` loses; it
    returns None to say that σ_min is exactly 0.
    """
    result = multiprecision(digits + 3)
    rounds = max(2, -(-digits // DIGITS_PER_ROUND))
    for extra in _EXTRA_DIGITS:
        shift, previous = arb(0), None
        for done in range(rounds):
            numbers = multiprecision(spare + extra + _ROUND_GUARD * done)
            if (row := response(numbers)) is None:
                return result.scalar(0)
            with flint.ctx.workprec(numbers.bits):
                gap = _least(row, H, shift)
                if gap is None or (previous is not None and not gap < 2 * previous):
                    break
                least = (shift + gap).mid()
                previous = (gap * arb(10) ** -DIGITS_PER_ROUND).mid()
                shift = (least - previous).mid()
                if done == rounds - 1:
                    return result.scalar(least.sqrt())
    return result.scalar(0)


def _least(response: ImpulseResponse, H: int, shift: Any, tries: int = 3) -> Any | None:
    """λ_min(W) − shift to float64 accuracy, or None if that is not positive.

    Lanczos's method stalls in a cluster. A shift just below its estimate spreads the cluster out.
    """
    gramian = None
    if len(response.F) >= _LEAST_LATTICE_ORDER:
        F, E = to_arb(response.F), to_arb(response.E)
        with suppress(NoSolutionError):
            noise = multiply(E, E.transpose())
            gramian = kernels.stable_lyapunov(F, noise, _MOST_SQUARINGS, flint.ctx.prec)
    if gramian is None:
        rows = _ends_by_riccati(response, H, shift)
    else:
        rows = _ends_by_lattice(response, gramian, H, shift)
    if rows is None:
        return None
    d = len(response.D)
    first, last = [row[:d] for row in rows[::-1]], [row[d:] for row in rows[::-1]]
    if (factors := inverse_factors(first, last)) is None:
        return None
    a, b = factors
    if tries and len(rows) * (3 if shift > 0 else 1) > _MOST_DENSE_ROWS:
        scale = kernels.size(a)
        largest, error = inverse_norm(kernels.to_float(a / scale), kernels.to_float(b / scale), d)
        step = ((1 - arb(error)) / (largest * scale**2)).mid()
        if error == 0:
            return step
        rest = _least(response, H, (shift + step).mid(), tries - 1)
        if rest is not None:
            return (step + rest).mid()
    return reciprocal_norm(a, b)


def inverse_factors(first: list[Any], last: list[Any]) -> tuple[ArbMatrix, ArbMatrix] | None:
    """a and b of `reciprocal_norm`, from the rows of the first and last block columns of W⁻¹.

    It is None if they show that W is not positive definite.
    """
    d = len(first[0])
    white_first, white_last = _whitening(arb_mat(first[:d])), _whitening(arb_mat(last[-d:]))
    if white_first is None or white_last is None:
        return None
    delayed = arb_mat([[0] * d] * d + last[:-d])
    return multiply(arb_mat(first), white_first), multiply(delayed, white_last)


def _ends_by_lattice(r: ImpulseResponse, Pi: ArbMatrix, H: int, shift: Any) -> list[Any] | None:
    """`_ends_by_riccati`, given Π = FΠFᵀ + EEᵀ.

    Block t > 0 below the diagonal is ΓFᵗ⁻¹N + z_t Γᵀ, with N = EDᵀ + FΠΓᵀ and
    z_t = −ΓFᴴ⁻¹Π(Fᵀ)ᴴ⁻¹⁻ᵗ. So W times a predictor of order k has the blocks ΓFᵗ⁻ᵏ⁻¹x + z_t y for
    t > k, and the recursion needs only x and y of the forward and of the backward predictor.
    """
    D, Gamma, F, E = map(to_arb, (r.D, r.Gamma, r.F, r.E))
    F_T, Gamma_T, d = F.transpose(), Gamma.transpose(), len(r.D)
    I, seen, square = kernels.identity(d), Gamma, F
    for bit in reversed(f"{H - 1:b}"):
        seen, square = multiply(seen, square) if bit == "1" else seen, multiply(square, square)
    z = [-multiply(seen, Pi)]
    for _ in range(H - 1):
        z.append((z[-1] * F_T).mid())
    z.reverse()
    diagonal = D * D.transpose() + (Gamma * Pi + z[0]) * Gamma_T - I * shift

    # The backward predictors are the columns of L⁻ᵀ in W = LSLᵀ, and their errors are S.
    error = back_error = kernels.symmetrised(diagonal)
    x = back_x = (E * D.transpose() + F * (Pi * Gamma_T)).mid()
    y = back_y = Gamma_T
    columns, leading = [], I
    for k in range(H):
        if (white := _whitening(back_error)) is None:
            return None
        inverse = multiply(white, white.transpose())
        columns.append((inverse, leading, back_x, back_y))
        if k == H - 1:
            break
        mismatch = (Gamma * x + z[k + 1] * y).mid()
        try:
            gain, leading = multiply(inverse, mismatch), -kernels.solve(error, mismatch.transpose())
        except NoSolutionError:
            return None
        x, back_y = F * x, F_T * back_y
        x, back_x = (x - back_x * gain).mid(), (back_x + x * leading).mid()
        y, back_y = (y - back_y * gain).mid(), (back_y + y * leading).mid()
        error = kernels.symmetrised(error - mismatch.transpose() * gain)
        back_error = kernels.symmetrised(back_error + mismatch * leading)

    # Solve SLᵀx = L⁻¹[e_first, e_last].
    decaying = summed = arb_mat(len(r.F), 2 * d)
    rows: list[Any] = []
    for k, (inverse, leading, back_x, back_y) in reversed(list(enumerate(columns))):
        right = _beside(leading.transpose(), I * int(k == H - 1))
        block = multiply(
            inverse, right - back_x.transpose() * decaying - back_y.transpose() * summed
        )
        decaying = (F_T * decaying + Gamma_T * block).mid()
        summed = (summed + z[k].transpose() * block).mid()
        rows += reversed(block.tolist())
    return rows


def _ends_by_riccati(response: ImpulseResponse, H: int, shift: Any) -> list[Any] | None:
    """The first and last block columns of (W − shift)⁻¹ side by side, from the bottom row up.

    It is None unless W − shift is positive definite.
    """
    diagonal, a, p, q = _generators(response, H)
    d, size = diagonal.nrows(), a.nrows()
    I, a_T = kernels.identity(d), a.transpose()
    diagonal = (diagonal - I * shift).mid()
    ends = {i: _beside(I * int(i == 0), I * int(i == H - 1)) for i in (0, H - 1)}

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
    return rows


def _generators(r: ImpulseResponse, H: int) -> tuple[ArbMatrix, ArbMatrix, list[Any], list[Any]]:
    """W₀, a, p and q such that block (i, j) of the Gram matrix is p_i a^{i−j−1} q_j for i > j.

    With the Gramians Π_{N+1} = FΠ_N Fᵀ + EEᵀ, that block is ΓF^{i−j−1}(EDᵀ + FΠ_N Γᵀ) for
    N = j + (H − 1 − i), and Π_N = Π_j + Fʲ Π_{H−1−i} Fʲᵀ. F need not be stable.
    """
    n = len(r.F)
    a = to_arb(np.block([[r.F, zeros(n, n, r.F)], [zeros(n, n, r.F), identity(n, r.F)]]))
    D, Gamma, F, E = map(to_arb, (r.D, r.Gamma, r.F, r.E))
    F_T, noise, direct = F.transpose(), multiply(E, E.transpose()), multiply(D, E.transpose())
    seen, Pi = [Gamma], [arb_mat(n, n)]
    for _ in range(H - 1):
        seen.append(multiply(seen[-1], F))
        Pi.append((F * Pi[-1] * F_T + noise).mid())
    diagonal = D * D.transpose() + Gamma * Pi[-1] * Gamma.transpose()
    p = [_beside(Gamma, multiply(seen[i], Pi[H - 1 - i])) for i in range(H)]
    q = [_beside((direct + Gamma * Pi[j] * F_T).mid(), seen[j]).transpose() for j in range(H)]
    return kernels.symmetrised(diagonal), a, p, q


def _beside(left: ArbMatrix, right: ArbMatrix) -> ArbMatrix:
    return arb_mat([a + b for a, b in zip(left.tolist(), right.tolist(), strict=True)])


def reciprocal_norm(a: ArbMatrix, b: ArbMatrix) -> Any:
    """1/‖W⁻¹‖, where block (i, j) of W⁻¹ is block (i−1, j−1) plus a_i a_jᵀ − b_i b_jᵀ.

    That is the Gohberg-Heinig formula. No term exceeds ‖W⁻¹‖, so float64 is enough.
    """
    scale, d = kernels.size(a), a.ncols()
    plus, minus = (np.array((x / scale).tolist(), dtype=float) for x in (a, b))
    inverse = plus @ plus.T - minus @ minus.T
    for row in range(d, len(inverse), d):
        inverse[row : row + d, d:] += inverse[row - d : row, :-d]
    largest = np.linalg.eigvalsh(inverse)[-1]
    return (1 / (arb(float(largest)) * scale**2)).mid()


def _whitening(E: ArbMatrix) -> ArbMatrix | None:
    """Z with Z Zᵀ = E⁻¹, from a Cholesky factor; None unless E is positive definite."""
    d = E.nrows()
    factor = arb_mat(d, d)
    for i in range(d):
        for j in range(i + 1):
            rest = (E[i, j] - sum(factor[i, k] * factor[j, k] for k in range(j))).mid()
            if i == j and not rest > 0:
                return None
            factor[i, j] = (rest.sqrt() if i == j else rest / factor[j, j]).mid()
    return kernels.solve(factor.transpose(), kernels.identity(d))
