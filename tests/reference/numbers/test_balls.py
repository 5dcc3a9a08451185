"""Balls must hold values that are known exactly, and be narrow enough to mean something."""

import itertools
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import arb, arb_mat
from hypothesis import given
from hypothesis import strategies as st

from lqgopt.reference.errors import PrecisionError
from lqgopt.reference.numbers import linalg
from lqgopt.reference.numbers.balls import BALLS, ball_precision, certainly_positive_definite
from lqgopt.reference.numbers.rational import RATIONAL
from lqgopt.reference.solvers import arb_matrices

from support.systems import QUICK, SEEDS, random_matrix

BITS = st.integers(40, 300)


@pytest.fixture(autouse=True)
def _precision():
    with ball_precision(200):
        yield


def rotation(rng, n):
    """An exactly orthogonal rational matrix, by the Cayley transform."""
    X, I = random_matrix(rng, n, n), RATIONAL.identity(n)
    return RATIONAL.solve(I + X - X.T, I - X + X.T)


def with_singular_values(seed, rows, columns, values):
    rng = np.random.default_rng(seed)
    U, V = rotation(rng, rows)[:, : len(values)], rotation(rng, columns)[:, : len(values)]
    return U, U * RATIONAL.array(values) @ V.T, V


def holds(balls, exact):
    with ball_precision(2000):
        pairs = zip(np.ravel(balls), BALLS.array(exact).flat, strict=True)
        return all(ball.contains(value) for ball, value in pairs)


def assert_encloses(balls, exact, width):
    assert holds(balls, exact)
    assert all(ball.rad() < width for ball in np.ravel(balls))


def widened(X, radius):
    return BALLS.array(X) + np.full(X.shape, arb(0, radius))


@pytest.mark.parametrize(
    "values", [["7/3", "1/5", "-2", "-9/2"], [3, 3, 3, -1], [2, "1e-30", 0, 0], [0, 0, 0], ["1/3"]]
)
@QUICK
@given(SEEDS, BITS)
def test_eigenvalues(values, seed, bits):
    Q = rotation(np.random.default_rng(seed), len(values))
    with ball_precision(bits):
        found = linalg.symmetric_eigenvalues(BALLS.array(Q * RATIONAL.array(values) @ Q.T))
    assert_encloses(found, values, 2.0 ** (10 - bits))


@pytest.mark.parametrize("shape", [(4, 6), (5, 4), (4, 4)])
@pytest.mark.parametrize("rest", [[0, 0], ["1/9", "1/9"], ["1e-9", 0]])
@QUICK
@given(SEEDS, BITS)
def test_leading_triples_whatever_the_rest(shape, rest, seed, bits):
    values = ["7/3", "2/5", *rest]
    U, X, V = with_singular_values(seed, *shape, values)
    with ball_precision(bits):
        parts, every = linalg.svd(BALLS.array(X), 2), linalg.singular_values(BALLS.array(X))
    signs = np.sign(np.diag(parts.U.astype(float).T @ U.astype(float))).astype(int).tolist()
    width = 2.0 ** (12 - bits)
    assert_encloses(every, values, width)
    assert_encloses(parts.values, values[:2], width)
    assert_encloses(parts.U, U[:, :2] * signs, width)
    assert_encloses(parts.V, V[:, :2] * signs, width)


@pytest.mark.parametrize("poor", [False, True])
def test_an_exact_matrix_with_irrational_eigenvalues(poor, monkeypatch):
    """All of the width comes from the starting point, which a poor one must only widen."""
    if poor:
        start = [arb(5.25), arb(0.75)], arb_mat([[0.85, -0.53], [0.52, 0.86]])
        monkeypatch.setattr(arb_matrices, "leading_eigenvectors", lambda *_: start)
    with ball_precision(1000):
        expected = [3 + arb(5).sqrt(), 3 - arb(5).sqrt()]
    found = linalg.symmetric_eigenvalues(BALLS.array([[4, 2], [2, 2]]))
    assert_encloses(found, expected, 0.2 if poor else 1e-60)


def test_wide_balls_hold_the_spectra_of_their_corners():
    X, radius = np.array([[1.25, -0.5, 0.25], [0.375, 0.75, -0.125]]), 2.0**-7
    parts, rho = linalg.svd(widened(X, radius)), linalg.spectral_radius(widened(X[:, :2], radius))
    levels = linalg.symmetric_eigenvalues(widened(X[:, :2], radius))
    for corner in itertools.product([-radius, radius], repeat=6):
        Y = X + np.reshape(corner, (2, 3))
        U, values, Vt = np.linalg.svd(Y, full_matrices=False)
        signs = np.sign(np.diag(U.T @ parts.U.astype(float)))
        assert_encloses(parts.values, values, 0.03)
        assert_encloses(parts.U, U * signs, 0.2)
        assert_encloses(parts.V, Vt.T * signs, 0.2)
        assert_encloses(rho, abs(np.linalg.eigvals(Y[:, :2])).max(), 0.23)  # Elsner: √(3.2 · 2⁻⁶)
        assert_encloses(levels, np.linalg.eigvalsh(Y[:, :2] + Y[:, :2].T)[::-1] / 2, 0.03)


@pytest.mark.parametrize("values", [[2, 2, 1], [3, 1, 1], [3, 0, 0]])
def test_vectors_that_are_not_unique_are_refused(values):
    _, X, _ = with_singular_values(1, 3, 4, values)
    with pytest.raises(PrecisionError, match="simple and positive"):
        linalg.svd(BALLS.array(X), 2)


@pytest.mark.parametrize(
    ("form", "rho", "width"),
    [
        ([["3/10", "2/5", 1], ["-2/5", "3/10", 2], [0, 0, "1/7"]], "1/2", 1e-50),
        ([["-2/3", 1, 0], [0, "-2/3", 1], [0, 0, "-2/3"]], "2/3", 1e-18),
        ([[0, 1, 0], [0, 0, 1], [0, 0, 0]], 0, 1e-18),
        ([["1/3", 0, 0], [0, "1/3", 0], [0, 0, "-1/5"]], "1/3", 1e-18),
    ],
)
def test_spectral_radius(form, rho, width):
    T = random_matrix(np.random.default_rng(2), 3, 3)
    X = RATIONAL.solve(T, RATIONAL.array(form) @ T)
    assert_encloses(linalg.spectral_radius(BALLS.array(X)), rho, width)


def test_spectral_radius_of_a_jordan_block_moves_by_a_square_root():
    rho = linalg.spectral_radius(widened(np.array([[0.5, 1], [0, 0.5]]), 2.0**-40))
    assert_encloses([rho, rho], [0.5, 0.5 + 2.0**-20], 1e-5)


@pytest.mark.parametrize("shape", [(2, 4), (5, 3), (3, 3)])
def test_pseudo_inverse(shape):
    X = random_matrix(np.random.default_rng(3), *shape)
    expected = np.array(sympy.Matrix(X).pinv())
    assert_encloses(linalg.pseudo_inverse(BALLS.array(X)), expected, 1e-50)


@pytest.mark.parametrize("operation", [linalg.pseudo_inverse, linalg.numerical_rank])
def test_deficient_rank_is_refused(operation):
    _, X, _ = with_singular_values(4, 3, 4, [3, 1, 0])
    with pytest.raises(PrecisionError):
        operation(BALLS.array(X))


def test_extremes_of_overlapping_balls():
    narrow, wide = arb(1, 0.125), arb(1, 0.5)
    assert holds([linalg.maximum(narrow, wide)] * 2, [0.875, 1.5])
    assert holds([linalg.minimum(narrow, wide)] * 2, [0.5, 1.125])
    assert linalg.maximum(arb(0, 1), 0) >= 0


def test_branches_are_certain_or_refused():
    assert linalg.less(arb(1, 0.25), 2)
    assert not linalg.less(arb(3, 0.25), 2)
    assert linalg.over(arb(1), arb(-1, 0.5)) == arb.pos_inf()
    assert not linalg.is_finite(linalg.infinity(arb(1)))
    for undecided in [
        lambda: linalg.less(arb(2, 0.25), 2),
        lambda: linalg.over(arb(1), arb(0.25, 0.5)),
        lambda: linalg.is_finite(arb(-1).sqrt()),
    ]:
        with pytest.raises(PrecisionError):
            undecided()


def test_norms_of_a_ball_around_zero():
    X = widened(np.zeros((2, 3)), 2.0**-100)
    assert_encloses([linalg.norm(X), linalg.frobenius_norm(X)], [0, 0], 1e-28)


def test_riccati_holds_a_solution_that_was_planted():
    rng = np.random.default_rng(5)
    A, B, W = random_matrix(rng, 3, 3) / 3, random_matrix(rng, 3, 2), random_matrix(rng, 3, 3)
    X, R = W @ W.T + RATIONAL.identity(3), RATIONAL.array([[2, "1/3"], ["1/3", 1]])
    Q = X - A.T @ X @ A + A.T @ X @ B @ RATIONAL.solve(R + B.T @ X @ B, B.T @ X @ A)
    skew = W - W.T
    assert_encloses(linalg.solve_riccati(*map(BALLS.array, (A, B, Q + skew, R))), X, 1e-50)


def test_instability_is_never_certified():
    A, one = BALLS.array([["3/2"]]), BALLS.identity(1)
    with pytest.raises(PrecisionError):
        linalg.solve_lyapunov(A, one)
    with pytest.raises(PrecisionError):
        linalg.solve_riccati(A, 0 * one, one, one)


def test_definiteness_is_claimed_only_when_certain():
    def matrix(corner):
        return BALLS.array([["1/3", "2/3"], ["2/3", Fraction(4, 3) + corner]])

    assert certainly_positive_definite(matrix(Fraction(1, 10**40)))
    assert not certainly_positive_definite(matrix(0))
    assert not certainly_positive_definite(matrix(Fraction(-1, 10**40)))


def test_infinity_converts_from_any_type():
    assert BALLS.scalar(mpmath.inf) == BALLS.scalar(float("inf")) == arb.pos_inf()
