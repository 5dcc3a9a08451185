"""Φ(A) = sup_τ ‖A^τ‖/ρ(A)^τ of Assumption 2.1.

Write A/ρ = D + E, where D holds the modes of modulus ρ and E the rest. Φ is infinite exactly
when a mode of D is defective, which the minimal polynomial of A decides in exact arithmetic.
Otherwise the powers are scanned until those of E cannot matter, and compared with the
supremum that the powers of D approach.
"""

import math
from dataclasses import dataclass
from typing import Any

import flint
import numpy as np
from flint import acb, acb_mat, arb

from ..numbers.arithmetic import Matrix, Scalar
from ..numbers.multiprecision import multiprecision
from ..numbers.rational import RATIONAL, to_fmpq_mat
from . import arb_matrices as kernels
from .arb_matrices import multiply
from .refinement import ArbMatrix

MAX_POWERS = 6000
_MAX_PERIOD = 720


@dataclass(frozen=True)
class TransientGrowth:
    """lower ≤ Φ(A) ≤ upper. Both are infinite when Φ(A) is.

    `exact` says that they agree to the digits asked for. They may not when a second pole is
    within about 1% of the first in modulus, or several pairs rotate at that modulus. Bounds use
    `upper`, with which every inequality that holds for Φ(A) still holds.
    """

    lower: Scalar
    upper: Scalar
    exact: bool


def transient_growth(A: Matrix, digits: int = 15) -> TransientGrowth:
    """Φ(A), as mpmath numbers. A nilpotent A ≠ 0 gives infinity, and A = 0 gives 1."""
    numbers = multiprecision(digits + 5)
    exact_A = to_fmpq_mat(RATIONAL.array(A))
    minimal = exact_A.minpoly()
    if minimal.degree() == 1:
        return TransientGrowth(numbers.scalar(1), numbers.scalar(1), exact=True)
    height = max(abs(c.p).bit_length() + c.q.bit_length() for c in minimal.coeffs())
    bits = 2 * numbers.bits + 2 * min(height, 4000) + 64
    with flint.ctx.workprec(bits):
        roots = minimal.complex_roots()
        rho = max(abs(root).mid() for root, _ in roots)
        tie = arb(2) ** -(bits * 3 // 4)
        dominant = [(root, k) for root, k in roots if abs(root).mid() >= (rho * (1 - tie)).mid()]
        if any(multiplicity > 1 for _, multiplicity in dominant):
            infinite = numbers.scalar(math.inf)
            return TransientGrowth(infinite, infinite, exact=True)

        scaled = (flint.arb_mat(exact_A) / rho).mid()
        modes = [(root / rho, projector_of(exact_A, minimal, root).mid()) for root, _ in dominant]
        tolerance = arb(10) ** -(digits + 1)
        lower, upper = _scan(scaled, modes, tie, tolerance)
        exact = bool(upper - lower <= 2 * tolerance * lower)
        return TransientGrowth(numbers.scalar(lower), numbers.scalar(upper), exact)


def projector_of(A: Any, minimal: Any, root: Any) -> Any:
    """h(A)/h(λ) with h = minimal/(x − λ): the spectral projector of a semisimple eigenvalue."""
    n = A.nrows()
    A, I = acb_mat(A), acb_mat(kernels.identity(n))
    coefficient, at_root, at_A = acb(0), acb(0), acb_mat(n, n)
    for c in reversed(minimal.coeffs()[1:]):
        coefficient = coefficient * root + c
        at_root, at_A = at_root * root + coefficient, at_A * A + I * coefficient
    return at_A / at_root


def _scan(scaled: ArbMatrix, modes: list[Any], tie: Any, tolerance: Any) -> tuple[Any, Any]:
    n = scaled.nrows()
    dominant_part = sum((projector.real for _, projector in modes), flint.arb_mat(n, n))
    limit_lower, limit_upper = _limit(scaled, dominant_part, modes, tie)
    decaying = (kernels.identity(n) - dominant_part).mid()
    energy = _energy(multiply(scaled, decaying))

    best = max(arb(1), limit_lower)
    X, tail = kernels.identity(n), arb(math.inf)
    for _ in range(MAX_POWERS):
        X, decaying = multiply(X, scaled), multiply(decaying, scaled)
        rough = _rough_norm(X)
        if rough * (1 + 1e-12) > best:
            best = max(best, _norm(X))
        if rough < 1 + 1e-12 and _norm(X) <= 1 + tolerance:
            return best, best  # Later powers are products of earlier ones with this contraction.
        tail = abs(multiply(decaying.transpose(), energy, decaying).trace()).mid().sqrt().mid()
        if limit_upper + tail <= best * (1 + tolerance) or tail <= tolerance**2:
            break
    return best, max(best, (limit_upper + tail).mid())


def _limit(scaled: ArbMatrix, D: ArbMatrix, modes: list[Any], tie: Any) -> tuple[Any, Any]:
    """Bounds on the largest limit point of ‖(A/ρ)^τ‖."""
    for period in range(1, _MAX_PERIOD + 1):
        if all(abs(pole**period - 1).mid() < tie.sqrt() for pole, _ in modes):
            norms = []
            for _ in range(period):
                norms.append(_norm(D))
                D = multiply(D, scaled)
            return max(norms), max(norms)
    projector = modes[0][1]
    if len(modes) == 2 and abs(projector.trace() - 1) < 0.5:
        # One rotating pair, with projector v wᵀ. Its phases are dense, and the best of them
        # aligns the long axes of the ellipses traced by v and by w.
        squared = _frobenius_squared(projector)
        v_roundness = _frobenius_squared(projector.transpose() * projector).sqrt() / squared
        w_roundness = _frobenius_squared(projector * projector.transpose()).sqrt() / squared
        value = (squared * (1 + v_roundness.mid()) * (1 + w_roundness.mid())).sqrt().mid()
        return value, value
    return _norm(D), sum((_frobenius_squared(P).sqrt() for _, P in modes), arb(0)).mid()


def _energy(E: ArbMatrix) -> ArbMatrix:
    """W = Σ (Eᵏ)ᵀEᵏ, so that tr(XᵀWX) bounds every ‖EᵏX‖²."""
    bits = flint.ctx.prec
    return kernels.stable_lyapunov(E.transpose(), kernels.identity(E.nrows()), bits, bits)


def _frobenius_squared(X: Any) -> Any:
    return sum((abs(x).mid() ** 2 for x in X.mid().entries()), arb(0)).mid()


def _norm(X: ArbMatrix) -> Any:
    return kernels.symmetric_eigenvalues(multiply(X, X.transpose()))[0].sqrt().mid()


def _rough_norm(X: ArbMatrix) -> Any:
    scale = kernels.size(X)
    entries = np.array((X / scale).tolist(), dtype=float)
    return (scale * float(np.linalg.svd(entries, compute_uv=False)[0])).mid()
