"""Algorithm 2 on the true Markov parameters: symbolic derivations, each with a wrong variant."""

from functools import partial
from typing import Any

import numpy as np

from lqgopt.checks.methods.blocks import any_model, blocks, matrices, same, with_kernels
from lqgopt.checks.methods.proof import Proof
from lqgopt.checks.methods.words import letter
from lqgopt.reference.control.minimality import controllability_matrix, observability_matrix
from lqgopt.reference.control.system import Model
from lqgopt.reference.identification.arx import markov_parameters
from lqgopt.reference.identification.sysid import sysid
from lqgopt.reference.numbers.arithmetic import SVD, Matrix
from lqgopt.reference.numbers.linalg import identity, inverse

_SIZES = ((1, 2, 1, 1), (2, 1, 1, 1), (2, 2, 1, 1), (1, 1, 2, 1), (1, 2, 1, 2))
"""d₁, d₂, m and p."""


def _recovers(d_1: int, d_2: int, m: int, p: int, predictor_gain_as_L: bool) -> bool:
    """With m blocks of outputs and p of inputs."""
    (A, T), root = matrices("A T"), letter("root", symmetric=True)
    B, L = (blocks([[letter(f"{name}_{j}") for j in range(k)]]) for name, k in [("B", p), ("L", m)])
    model = Model(A, B, blocks([[letter(f"C_{i}")] for i in range(m)]), L)
    O = observability_matrix(model.A_bar, model.C, d_1)
    reach = np.hstack([controllability_matrix(model.A_bar, X, d_2) for X in (model.F, model.B)])
    O_inverse = blocks([[letter(f"left_{i}") for i in range(m * d_1)]])
    reach_inverse = blocks([[letter(f"right_{j}")] for j in range((m + p) * d_2)])
    relations = O_inverse @ O - identity(1, T), reach @ reach_inverse - identity(1, T)
    similar = model.in_basis(T)

    def svd(X: Matrix, rank: int) -> SVD:
        """Only of O𝒞 are the factors known."""
        known = rank == 1 and same(X, O @ reach)
        U, V = O @ T / root, (inverse(T) @ reach).T / root
        return SVD(U if known else 0 * U, np.array([root**2]), V)

    def pseudo_inverse(X: Matrix) -> Any:
        for matrix, its_inverse in [
            (O @ T, inverse(T) @ O_inverse),
            (inverse(T) @ reach, reach_inverse @ T),
            (similar.A, inverse(T) @ blocks(inverse(model.A)) @ T),
        ]:
            if same(X, matrix, *relations):
                return its_inverse
        return blocks(np.full(X.shape[::-1], letter("unknown")))

    H = d_1 + d_2 + 1
    algorithm = with_kernels(sysid, svd=svd, pseudo_inverse=pseudo_inverse, sqrt=lambda _: root)
    found = algorithm(markov_parameters(model, H), H, 1, p, d_1)
    expected = (*similar.matrices[:3], similar.F if predictor_gain_as_L else similar.L)
    pairs = [(found.N, found.hankel_minus), *zip(found.model.matrices, expected, strict=True)]
    return all(same(left, right, *relations) for left, right in pairs)


def _any_split() -> dict[str, bool]:
    """Lines 12 and 14 with O and 𝒞 as single letters, which have any number of blocks."""
    model, (O, reach, O_inverse, reach_inverse, T) = any_model(), matrices("O G left right T")
    relations = O_inverse @ O - identity(1, T), reach @ reach_inverse - identity(1, T)
    left, similar = inverse(T) @ O_inverse, model.in_basis(T)
    return {
        "for any split, line 12 takes 𝓗⁺ = OĀ𝒞 to T⁻¹ĀT": same(
            left @ O @ model.A_bar @ reach @ reach_inverse @ T, similar.A_bar, *relations
        ),
        "and line 14 takes OF, the first block column of 𝓗⁻, to T⁻¹L": same(
            inverse(T) @ blocks(inverse(model.A)) @ T @ left @ O @ model.F, similar.L, *relations
        ),
    }


def _exact(predictor_gain_as_L: bool = False) -> dict[str, bool]:
    step = "Algorithm 2 returns (T⁻¹AT, T⁻¹B, CT, T⁻¹L) for d₁, d₂ ≤ 2, also where m ≠ p"
    recovered = all(_recovers(*sizes, predictor_gain_as_L) for sizes in _SIZES)
    return {step: recovered, **_any_split()}


EXACT_RECOVERY = Proof(
    "sysid-exact/symbolic",
    "for all n, m and p: on the reference's code with up to two block rows and columns, and for "
    "any number by the same algebra. Taken as known: the assumptions and d₁, d₂ ≥ n give O and 𝒞 "
    "rank n and make A invertible, and two rank-n factorisations differ by an invertible T",
    _exact,
    partial(_exact, predictor_gain_as_L=True),
)
