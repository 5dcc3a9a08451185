"""The algebra of letters, held against rectangular matrices of fractions."""

import numpy as np
import pytest
import sympy

from lqgopt.checks.methods import words
from lqgopt.checks.methods.blocks import (
    any_controller,
    any_system,
    blocks,
    matrices,
    mean,
    outer,
    same,
    vectors,
    with_kernels,
)
from lqgopt.reference.analysis.noise_evolution import closed_loop_blocks
from lqgopt.reference.control.lqg import Controller, control_riccati_map, filter_riccati_map
from lqgopt.reference.control.minimality import observability_matrix
from lqgopt.reference.control.system import Model
from lqgopt.reference.identification.least_squares import least_squares
from lqgopt.reference.numbers.linalg import identity, inverse

from support.systems import WIDE, random_matrix

_RNG = np.random.default_rng(0)
_ROOT = random_matrix(_RNG, 3, 3)
VALUES = {
    **{name: getattr(WIDE, name) for name in "ABCQR"},
    **{"L": random_matrix(_RNG, 3, 2), "K": random_matrix(_RNG, 1, 3), "P": _ROOT @ _ROOT.T},
}
SCALES = {any_system().sigma_w: WIDE.sigma_w, any_system().sigma_z: WIDE.sigma_z}


def evaluated(polynomial, size=None):
    """With sympy's own matrices in place of the letters. `size` is that of a bare identity."""

    def value(x):
        if x.is_Pow:
            return evaluated(x.base) ** x.exp
        matrix = sympy.Matrix(VALUES[x.name[0]])
        return matrix.T if x.name.endswith("ᵀ") else matrix

    parts = [(c.subs(SCALES), word) for c, word in words.terms(polynomial)]
    products = [c * sympy.prod(map(value, word)) for c, word in parts if word]
    products += [c * sympy.eye(size or products[0].rows) for c, word in parts if not word]
    return sum(products[1:], products[0])


def test_both_riccati_maps_and_their_transposes_evaluate_to_the_exact_matrices():
    def maps(s, P):
        control = control_riccati_map(s.A, s.B, s.C, s.Q, s.R, P)
        return control @ s.A, s.C @ filter_riccati_map(s.A, s.C, s.sigma_w, s.sigma_z, P)

    for letters, exact in zip(
        maps(any_system(), any_controller().P), maps(WIDE, VALUES["P"]), strict=True
    ):
        assert evaluated(letters[0, 0]) == sympy.Matrix(exact)
        assert evaluated(letters.T[0, 0]) == sympy.Matrix(exact.T)


def test_stacked_blocks_evaluate_to_the_stacked_matrices():
    system = any_system()
    stacked = [evaluated(x) for x in observability_matrix(system.A, system.C, 3)[:, 0]]
    assert sympy.Matrix.vstack(*stacked) == sympy.Matrix(observability_matrix(WIDE.A, WIDE.C, 3))

    exact = Controller(Model(*(VALUES[k] for k in "ABCL")), VALUES["P"], VALUES["K"])
    letters = closed_loop_blocks(system, any_controller(), 3)[-1]
    rows = [sympy.Matrix.hstack(*map(evaluated, row)) for row in letters]
    assert sympy.Matrix.vstack(*rows) == sympy.Matrix(closed_loop_blocks(WIDE, exact, 3)[-1])


def test_expansion_is_that_of_sympy():
    a, b, k = words.letter("a"), words.letter("b"), sympy.Symbol("k")
    polynomial = (a + k * b) ** 3 * (1 - b * (a - k)) * (k + 2) + a
    assert words.expanded(polynomial) == sympy.expand(polynomial)


def test_what_holds_only_for_scalars_is_rejected():
    (A, B, C), (P,), (x, y) = matrices("A B C"), matrices("P", symmetric=True), vectors("x y")
    assert not same(A @ B, B @ A)
    assert not same(A, A.T)
    assert not same((A @ B).T, A.T @ B.T)
    assert not same((A @ B @ C).trace(), (B @ A @ C).trace())
    assert not same(x @ A @ y, y @ A @ x)
    assert not same(inverse(A + B) @ C @ (A + B), C)
    assert not same(x, outer(x, y))
    assert same((A @ B @ C).trace(), (A.T @ C.T @ B.T).trace())
    assert same(x @ P @ y, y @ P @ x)
    assert same((A * B).sum(), (B @ A.T).trace())


def test_inverses_and_relations_cancel_on_their_own_side_only():
    A, B, C = matrices("A B C")
    I = identity(1, A)
    assert same(C @ inverse(A + B @ C) @ (A + B @ C) @ B, C @ B)
    assert same(C @ A @ B @ C, C @ C, A @ B - I)
    assert not same(B @ A, blocks(I), A @ B - I)


def test_means_of_quadratics():
    (A, B), (U, V), (x,) = matrices("A B"), matrices("U V", symmetric=True), vectors("x")
    square = mean(lambda u, v: (x + A @ u + v) @ B @ (x + A @ u + v), [U, V])
    assert same(square, x @ B @ x + (A.T @ B @ A @ U + B @ V).trace())
    assert same(mean(lambda u, v: outer(A @ u + v, B @ u + x), [U, V]), A @ U @ B.T)


def test_what_the_algebra_cannot_express_is_refused():
    (A,), (U,) = matrices("A"), matrices("U", symmetric=True)
    with pytest.raises(ValueError, match="depends on its size"):
        (A + identity(1, A)).trace()
    with pytest.raises(ValueError, match="only be multiplied by a number"):
        mean(lambda u: (u @ u) ** 2, [U])
    with pytest.raises(ValueError, match="one outer product"):
        mean(lambda u: outer(u, u) @ outer(u, u), [U])
    with pytest.raises(ValueError, match="does not use svd"):
        with_kernels(least_squares, svd=inverse)
