"""Theorem 3.2: symbolic derivations, each with a wrong variant."""

from functools import partial

import sympy

from lqgopt.checks.methods.blocks import blocks, matrices, same
from lqgopt.checks.methods.proof import Proof
from lqgopt.reference.identification.least_squares import design_matrix
from lqgopt.reference.numbers.linalg import inverse

from ...model.arx_model.proof import symbolic_estimate


def _error_split(without_shrinkage: bool = False) -> dict[str, bool]:
    lam, (Phi, M, E, N) = sympy.Symbol("lambda", positive=True), matrices("Phi M E N")
    V, error = design_matrix(Phi, lam), symbolic_estimate(Phi @ M.T + E + N, Phi, lam) - M
    V_inverse, gram = blocks(inverse(V)), Phi.T @ Phi
    parts = Phi.T @ E + Phi.T @ N - (0 if without_shrinkage else lam) * M.T
    squares = V_inverse @ (lam * gram @ gram + lam**2 * gram) @ V_inverse
    return {
        "(M̂ − M)ᵀ = V⁻¹Z with Z = ΦᵀE + ΦᵀN − λMᵀ": same(error.T, V_inverse @ parts),
        "the left side of eq. (31) is the norm √tr(ZᵀV⁻¹Z)": same(
            error @ V @ error.T, parts.T @ V_inverse @ parts
        ),
        "λ²V⁻¹ falls short of λI by a sum of squares, so λMᵀ has norm at most √λ‖M‖_F": same(
            lam * M @ M.T - lam**2 * M @ V_inverse @ M.T, M @ squares @ M.T
        ),
    }


ERROR_SPLIT_PROOF = Proof(
    "eq-31/symbolic",
    "for data of all sizes, taking the triangle inequality of a norm as known",
    _error_split,
    partial(_error_split, without_shrinkage=True),
)
