"""The routes that start in float64, and their fallbacks, on answers that were planted exactly."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb_mat

from lqgopt.reference import RATIONAL, NoSolutionError, multiprecision
from lqgopt.reference.numbers import linalg
from lqgopt.reference.numbers.balls import ball_precision
from lqgopt.reference.solvers import arb_matrices, refinement, riccati

from support.systems import assert_digits, random_matrix

N = 10
EVEN = [Fraction(N - k, 7) for k in range(N)]


def with_pair(gap):
    return [*EVEN[:3], EVEN[2] - Fraction(gap), *EVEN[4:]]


SEPARATED = {
    "even": EVEN,
    "graded": [Fraction(1, 15**k) for k in range(N)],
    "close": with_pair("1e-12"),
    "huge": [x * 10**400 for x in EVEN],
    "tiny": [x / 10**400 for x in EVEN],
}
SPECTRA = SEPARATED | {
    "clustered": with_pair("1e-17"),
    "repeated": with_pair(0),
    "barely split": with_pair("1e-45"),
    "spread": [Fraction(1, 200**k) for k in range(N)],
}
EVERY_SPECTRUM = pytest.mark.parametrize("name", SPECTRA)


def orthogonal(seed, n):
    """A product of three rational reflections."""
    Q = RATIONAL.identity(n)
    for v in random_matrix(np.random.default_rng(seed), 3, n):
        Q = Q - np.outer(Q @ v, 2 * v / (v @ v))
    return Q


def planted(name):
    U, V = orthogonal(0, N), orthogonal(1, N + 2)[:, :N]
    return U, np.array(SPECTRA[name]), V


def signs(found, exact):
    return np.sign(np.diag(found.astype(float).T @ exact.astype(float))).astype(int).tolist()


@EVERY_SPECTRUM
@pytest.mark.parametrize("digits", [15, 50, 300])
def test_svd(name, digits):
    U, values, V = planted(name)
    numbers = multiprecision(digits)
    X = multiprecision(digits + 40).array(U * values @ V.T)  # Rounding would move close vectors.
    parts = numbers.svd(X, N)
    assert_digits(parts.values, values, digits)
    assert_digits(numbers.singular_values(X.T), values, digits)
    assert_digits(parts.U.T @ parts.U, np.eye(N), digits - 1)
    if name in SEPARATED:
        assert_digits(parts.values / numbers.array(values), np.ones(N), digits)
        assert_digits(parts.U, U * signs(parts.U, U), digits)
        assert_digits(parts.V, V * signs(parts.U, U), digits)
        assert_digits(numbers.svd(X, 6).V, parts.V[:, :6], digits)


@EVERY_SPECTRUM
def test_enclosures(name):
    U, values, V = planted(name)
    shifted = values - values[4]
    with ball_precision(256) as balls:
        singular = linalg.singular_values(balls.array(U * values @ V.T))
        eigen = linalg.symmetric_eigenvalues(balls.array(U * shifted @ U.T))
    with ball_precision(4000) as balls:
        for ball, exact in zip([*singular, *eigen], balls.array([*values, *shifted]), strict=True):
            assert ball.contains(exact)
            assert ball.rad() < balls.scalar(values[0] / 2**248)


@pytest.mark.parametrize("name", [*SEPARATED, "repeated"])
def test_separated_or_equal_values_need_no_complex_solver(name, monkeypatch):
    monkeypatch.delattr(arb_matrices, "acb_mat")
    U, values, V = planted(name)
    numbers, given = multiprecision(50), multiprecision(200).array  # Rounding would split a tie.
    assert_digits(numbers.svd(given(U * values @ V.T), N).values, values, 50)
    assert_digits(numbers.symmetric_eigenvalues(given(U * values @ U.T)), values, 50)


@pytest.mark.parametrize("digits", [50, 300])
@pytest.mark.parametrize(
    "exponents", [range(0, 40, 4), [0, 1, 2, 20, 21, 22, 43, 44, 45, 46], [0, *range(30, 39)]]
)
def test_graded_values_and_their_vectors_keep_every_digit(exponents, digits, monkeypatch):
    monkeypatch.delattr(arb_matrices, "acb_mat")
    (U, _, V), values = planted("even"), np.array([Fraction(1, 10**k) for k in exponents])
    numbers, X = multiprecision(digits), multiprecision(digits + 80).array(U * values @ V.T)
    parts = numbers.svd(X, N)
    for found in (parts.values, numbers.singular_values(X)):
        assert_digits(found / numbers.array(values), np.ones(N), digits)
    assert_digits(parts.U, U * signs(parts.U, U), digits)
    assert_digits(parts.V, V * signs(parts.U, U), digits)


@pytest.mark.parametrize("last", [0, 1, 1 - Fraction(1, 10**8), 1 - Fraction(1, 10**20)])
def test_graded_values_that_end_in_a_zero_or_a_tie(last):
    (U, _, V), values = planted("even"), np.array([Fraction(1, 1000**k) for k in range(N)])
    values[-1] = last * values[-2]
    parts = multiprecision(50).svd(multiprecision(150).array(U * values @ V.T), N)
    assert_digits(parts.values, values, 50)
    assert_digits(parts.U.T @ parts.U, np.eye(N), 49)
    assert_digits(parts.U * parts.values @ parts.V.T, U * values @ V.T, 49)


@pytest.mark.parametrize(
    "start", [np.eye(2), np.ones((2, 2)), np.array([[0.53, 0.85], [-0.85, 0.53]])]
)
def test_a_poor_or_misordered_start_gives_no_answer(start):
    with ball_precision(200):
        assert refinement.refined(arb_mat([[4, 2], [2, 2]]), start) is None


def planted_riccati(scale=1):
    rng = np.random.default_rng(5)
    A, B, W = random_matrix(rng, 5, 5) / 6, random_matrix(rng, 5, 2), random_matrix(rng, 5, 5)
    X, R = W @ W.T + 9 * RATIONAL.identity(5), RATIONAL.array([[2, "1/3"], ["1/3", 1]])
    units = RATIONAL.array([1, 1, 1, 1, scale])
    A, B, X = (A * units) / units[:, None], B / units[:, None], X * np.outer(units, units)
    Q = X - A.T @ X @ A + A.T @ X @ B @ RATIONAL.solve(R + B.T @ X @ B, B.T @ X @ A)
    return (A, B, Q, R), X


@pytest.mark.parametrize("digits", [15, 50, 200])
def test_an_ordinary_riccati_equation_needs_only_corrections(digits, monkeypatch):
    monkeypatch.delattr(riccati, "_newton")
    matrices, X = planted_riccati()
    found = multiprecision(digits).riccati(*map(multiprecision(digits + 20).array, matrices))
    assert_digits(found, X, digits)


@pytest.mark.parametrize("scale", ["1e-3", "1e-20", "1e200"])
def test_a_state_in_other_units_keeps_its_digits(scale):
    matrices, X = planted_riccati(scale)
    found = linalg.solve_riccati(*map(multiprecision(50).array, matrices))
    assert_digits(found / multiprecision(70).array(X), np.ones((5, 5)), 46)


@pytest.mark.parametrize("pole", ["0.5", "0.9999", 1 - Fraction(1, 10**20), 1, "1.5"])
def test_an_uncontrolled_pole_beside_an_ordinary_plant(pole):
    numbers, a = multiprecision(50), RATIONAL.scalar(pole)
    (A, B, Q, R), X = planted_riccati()
    A, Q, X, B = *(np.pad(Y, (0, 1)) for Y in (A, Q, X)), np.pad(B, [(0, 1), (0, 0)])
    A[5, 5], Q[5, 5], X[5, 5] = a, 3 * (1 - a * a), 3
    matrices = [multiprecision(90).array(Y) for Y in (A, B, Q, R)]
    if a >= 1:
        with pytest.raises(NoSolutionError):
            numbers.riccati(*matrices)
    else:
        found = numbers.riccati(*matrices)
        assert_digits(found, X, 50)
        assert not found[5, :5].any()
