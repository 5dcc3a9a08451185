"""The kernels of each number type against mpmath's own routines and exact algebra."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given

from lqgopt.reference import (
    FLOAT64,
    RATIONAL,
    SYMBOLIC,
    InputError,
    NoSolutionError,
    multiprecision,
)
from lqgopt.reference.numbers import linalg

from support.systems import QUICK, SEEDS, SIZES, assert_digits, random_matrix

MP = multiprecision(40)
ROUNDED = pytest.mark.parametrize(
    ("numbers", "digits"), [(FLOAT64, 11), (MP, 35)], ids=["float64", "40-digit"]
)


@ROUNDED
@QUICK
@given(SEEDS, SIZES, SIZES)
def test_svd(numbers, digits, seed, rows, columns):
    X = random_matrix(np.random.default_rng(seed), rows + 1, columns + 1)
    with mpmath.workdps(60):
        expected = list(mpmath.svd_r(mpmath.matrix(X.tolist()), compute_uv=False))
    parts = linalg.svd(numbers.array(X))
    assert_digits(parts.values, expected, digits)
    assert_digits(linalg.singular_values(numbers.array(X)), expected, digits)
    assert_digits(parts.U * parts.values @ parts.V.T, X, digits)
    for factor in (parts.U, parts.V):
        assert_digits(factor.T @ factor, np.eye(len(expected)), digits)


@ROUNDED
def test_svd_signs_follow_the_first_large_entry(numbers, digits):
    u, v = RATIONAL.array([["2/11"], ["-6/11"], ["9/11"]]), RATIONAL.array([["3/5"], ["-4/5"]])
    parts = linalg.svd(numbers.array(7 * u @ v.T), 1)
    assert_digits(parts.U, -u, digits)
    assert_digits(parts.V, -v, digits)


@ROUNDED
def test_repeated_singular_values_get_orthonormal_vectors(numbers, digits):
    X = RATIONAL.array([[1, 2, 2], [2, 1, -2], [-2, 2, -1]])  # Three times an orthogonal matrix.
    parts = linalg.svd(numbers.array(X))
    assert_digits(parts.U.T @ parts.U, np.eye(3), digits)
    assert_digits(3 * parts.U @ parts.V.T, X, digits)


@ROUNDED
@pytest.mark.parametrize("rank", [1, 2, 3])
def test_pseudo_inverse_and_rank(numbers, digits, rank):
    rng = np.random.default_rng(rank)
    X = random_matrix(rng, 4, rank) @ random_matrix(rng, rank, 3)
    assert linalg.numerical_rank(numbers.array(X)) == rank
    assert_digits(linalg.pseudo_inverse(numbers.array(X)), np.array(sympy.Matrix(X).pinv()), digits)


@ROUNDED
def test_eigenvalues_and_log_determinant(numbers, digits):
    X = numbers.array([[7, 3], [1, 4]])  # Its symmetric part has eigenvalues 8 and 3.
    assert_digits(linalg.symmetric_eigenvalues(X), [8, 3], digits)
    assert_digits(linalg.log_det(X), 2 * multiprecision(60).log(5), digits)
    assert_digits(linalg.spectral_radius(numbers.array([[3, 8], [-2, 3]])), 5, digits)


def test_a_defective_pole_costs_no_digits():
    assert_digits(linalg.spectral_radius(MP.array([["1.5", -1], [1, "-0.5"]])), "0.5", 39)


@pytest.mark.parametrize(("numbers", "digits"), [(FLOAT64, 13), (MP, 38), (RATIONAL, 90)])
def test_lyapunov_recovers_a_planted_solution(numbers, digits):
    rng = np.random.default_rng(7)
    A, W = random_matrix(rng, 3, 3) / 3, random_matrix(rng, 3, 3)
    X = W @ W.T
    assert_digits(linalg.solve_lyapunov(*map(numbers.array, (A, X - A @ X @ A.T))), X, digits)


@pytest.mark.parametrize("numbers", [FLOAT64, MP])
@pytest.mark.parametrize("pole", [-1, "1.25"])
def test_lyapunov_refuses_an_unstable_matrix(numbers, pole):
    with pytest.raises(NoSolutionError):
        linalg.solve_lyapunov(numbers.array([["0.5", 2], [0, pole]]), numbers.identity(2))


@pytest.mark.parametrize("numbers", [FLOAT64, MP, RATIONAL, SYMBOLIC])
def test_inverse(numbers):
    assert_digits(
        linalg.inverse(numbers.array([[0, 2], [4, 3]])), [["-3/8", "1/4"], ["1/2", 0]], 15
    )
    with pytest.raises(NoSolutionError):
        linalg.inverse(numbers.array([[1, 2], [2, 4]]))


def test_extremes_in_every_type():
    x = sympy.Symbol("x", positive=True)
    assert linalg.maximum(x, 2 * x, 0) == 2 * x
    assert linalg.minimum(Fraction(1, 3), 1, Fraction(2, 7)) == Fraction(2, 7)
    assert linalg.maximum(MP.scalar("0.1"), 0.05) == MP.scalar("0.1")


def test_an_exact_type_refuses_what_it_cannot_do():
    with pytest.raises(InputError, match="convert first"):
        linalg.norm(RATIONAL.array([[1, 2]]))


@pytest.mark.parametrize("rank", [0, 3])
def test_svd_refuses_an_impossible_rank(rank):
    with pytest.raises(InputError, match="rank"):
        linalg.svd(np.ones((2, 4)), rank)


@pytest.mark.parametrize("tail", ["0", "1e-40", "1e-4", "0.3"])
def test_leading_triples_of_a_matrix_near_a_low_rank(tail):
    numbers, rng = multiprecision(60), np.random.default_rng(0)
    left, right, rest = (numbers.array(rng.normal(size=s)) for s in [(7, 2), (2, 9), (7, 9)])
    X = left @ right + rest * numbers.scalar(tail)
    with mpmath.workdps(80):
        U, values, _ = mpmath.svd_r(mpmath.matrix(X.tolist()))
        sizes = abs(np.array(U.tolist())[:, :2])
    found = linalg.svd(X, 2)
    assert_digits(found.values, list(values)[:2], 57)
    assert_digits(abs(found.U), sizes, 57)


def test_a_symbol_that_does_not_commute_is_inverted_on_the_left():
    a, b, c = sympy.symbols("a b c", commutative=False)
    assert linalg.solve(np.array([[a]]), np.array([[b, a * c]])).tolist() == [[a**-1 * b, c]]
    with pytest.raises(InputError, match="do not commute"):
        linalg.inverse(np.array([[a, b], [0, c]]))
    with pytest.raises(NoSolutionError):
        linalg.inverse(np.array([[a * (b + c) - a * b - a * c]]))
    assert linalg.solve(np.array([[0, 1], [1, 0]]), np.array([[a], [b]])).tolist() == [[b], [a]]
