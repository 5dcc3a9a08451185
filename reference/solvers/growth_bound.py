"""A certain upper bound on Φ(A), for certificates. Every bound of the paper grows with Φ(A).

Write (A/ρ)^τ = Σ μ_iᵗ P_i + R_τ, where the P_i project on the slow modes. The first k powers are
enclosed one by one. For the rest, R_τ is a product of earlier ones, and the slow part is bounded
whatever its phases.
"""

import math
from functools import reduce
from typing import Any

import flint
import numpy as np
from flint import acb, acb_mat, arb

from ..errors import PrecisionError
from ..numbers.arithmetic import Matrix
from ..numbers.linalg import norm
from ..numbers.rational import RATIONAL, to_fmpq_mat
from .arb_matrices import identity

_SLOW = 0.8
_POWERS = (16, 32, 64, 128, 256, 512)
_NORM_BITS = 128
_CLOSE = 1e-12


def growth_ceiling(A: Matrix) -> arb:
    """An exact number that is at least Φ(A), and close to it unless poles nearly tie."""
    exact = to_fmpq_mat(RATIONAL.array(A))
    minimal = exact.minpoly()
    with flint.ctx.workprec(_NORM_BITS):
        rho = reduce(arb.max, (abs(root) for root, _ in minimal.complex_roots()))
        if not rho > 0:
            raise PrecisionError("Φ(A) is infinite, or A is 0")
        widening = float((_frobenius(flint.arb_mat(exact)) / rho).log())  # Of a ball, per power.
    with flint.ctx.workprec(4 * _NORM_BITS + math.ceil(1.5 * _POWERS[-1] * widening)):
        roots = minimal.complex_roots()
        rho = reduce(arb.max, (abs(root) for root, _ in roots))
        upper = [z for z, k in roots if k == 1 and abs(z) > _SLOW * rho and not z.imag < 0]
        slow = [*upper, *(z.conjugate() for z in upper if z.imag > 0)]
        modes = [(abs(z) / rho, _projector(exact, minimal, z)) for z in slow]
        return _scan(flint.arb_mat(exact) / rho, modes)


def _projector(A: Any, minimal: Any, root: Any) -> Any:
    """h(A)/h(λ) with h = minimal/(x − λ): the spectral projector of a semisimple eigenvalue."""
    n = A.nrows()
    A, I = acb_mat(A), acb_mat(identity(n))
    coefficient, at_root, at_A = acb(0), acb(0), acb_mat(n, n)
    for c in reversed(minimal.coeffs()[1:]):
        coefficient = coefficient * root + c
        at_root, at_A = at_root * root + coefficient, at_A * A + I * coefficient
    return at_A / at_root


def _scan(scaled: Any, modes: list[tuple[arb, Any]]) -> arb:
    X = identity(scaled.nrows())
    fast = X - sum((P.real for _, P in modes), 0 * X)
    best, largest_rest, ceiling = arb(1), arb(1), arb(math.inf)
    for k in range(1, _POWERS[-1] + 1):
        X = X * scaled
        rest = _frobenius(X * fast)
        largest_rest = largest_rest.max(rest)
        if not _frobenius(X) < best:
            best = best.max(_norm(X))
        if k in _POWERS and rest < 1:
            earlier, ceiling = ceiling, best.max(_slow_part(modes, k) + rest * largest_rest).upper()
            if ceiling < best * (1 + _CLOSE) or ceiling * (1 + _CLOSE) > earlier:
                break
    if not ceiling.is_finite():
        raise PrecisionError("Φ(A) could not be enclosed: a repeated pole is among the slowest")
    return ceiling


def _slow_part(modes: list[tuple[arb, Any]], k: int) -> arb:
    """A bound on ‖Σ μ_i P_i‖ for |μ_i| ≤ ratio_iᵏ.

    With P_i = v_i w_iᴴ and ‖v_i‖ = ‖w_i‖, Cauchy-Schwarz gives ‖Σ |μ| v vᴴ‖^½ ‖Σ |μ| w wᴴ‖^½. A
    projector of a higher rank adds its own norm.
    """
    n = modes[0][1].nrows()
    left, right, others = acb_mat(n, n), acb_mat(n, n), arb(0)
    for ratio, P in modes:
        adjoint = P.conjugate().transpose()
        size = (P * adjoint).trace().real.sqrt()
        if P.trace().real < 1.5:
            left, right = (
                left + P * adjoint * ratio**k / size,
                right + adjoint * P * ratio**k / size,
            )
        else:
            others += ratio**k * size
    return (_norm(left.real) * _norm(right.real)).upper().sqrt() + others


def _frobenius(X: Any) -> Any:
    return sum((x * x for x in X.entries()), arb(0)).upper().sqrt()


def _norm(X: Any) -> Any:
    with flint.ctx.workprec(_NORM_BITS):
        return norm(np.array([[+x for x in row] for row in X.tolist()], dtype=object)).upper()
