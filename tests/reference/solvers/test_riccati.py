"""The Riccati solver against DAREX, python-control and closed forms."""

from fractions import Fraction

import control
import mpmath
import numpy as np
import pytest
from hypothesis import given

from lqgopt.reference import (
    FLOAT64,
    RATIONAL,
    InputError,
    NoSolutionError,
    multiprecision,
    solve_riccati,
    to_digits,
)

from support.plants import RICCATI_BENCHMARKS
from support.systems import QUICK, SYSTEMS, assert_digits

TYPES = pytest.mark.parametrize(
    ("numbers", "digits"), [(FLOAT64, 12), (multiprecision(50), 47)], ids=["float64", "50-digit"]
)


def solved(numbers, *matrices):
    return solve_riccati(*(numbers.array(RATIONAL.array(X)) for X in matrices))


def scalar_solution(a, b, q, r):
    """The larger root of b²x² + (r − a²r − qb²)x − qr = 0, to 120 digits."""
    a, b, q, r = map(multiprecision(120).scalar, (a, b, q, r))
    middle = r - a * a * r - q * b * b
    return [[(-middle + (middle**2 + 4 * b * b * q * r) ** 0.5) / (2 * b * b)]]


def darex_matrices(case):
    return [case.get("exact_rational", {}).get(name, case[name]) for name in "ABQR"]


@pytest.mark.parametrize("case", RICCATI_BENCHMARKS)
def test_benchmarks(case):
    matrices = darex_matrices(case)
    X = solved(multiprecision(60), *matrices)
    assert_digits(solved(FLOAT64, *matrices), X, 9)
    if "X_exact" in case:
        assert_digits(X, case.get("X_exact_50_digits", case["X_exact"]), 45)
        return
    with mpmath.workdps(80):
        A, B, Q, R, X = (
            mpmath.matrix(multiprecision(80).array(Y).tolist()) for Y in (*matrices, X)
        )
        closed_loop = A - B * (R + B.T * X * B) ** -1 * B.T * X * A
        assert mpmath.mnorm(A.T * X * closed_loop + Q - X) <= 1e-50 * mpmath.mnorm(X)
    assert abs(np.linalg.eigvals(np.array(closed_loop.tolist(), dtype=float))).max() < 1


@QUICK
@given(SYSTEMS)
def test_python_control_agrees_on_unstable_plants(system):
    matrices = (2 * system.A, system.B, system.C.T @ system.Q @ system.C, system.R)
    expected, _, _ = control.dare(*map(FLOAT64.array, matrices))
    assert_digits(solved(multiprecision(30), *matrices), expected, 9)


@TYPES
@pytest.mark.parametrize(
    "scalars",
    [
        ("0", "1.3", "0.7", "2"),
        ("-7.5", "0.2", "0.7", "2"),
        ("3", "0.5", "0", "2"),
        ("1.7", "0.4", "0.9", "0"),
        ("0.5", "1.3", "-0.1", "2"),
        ("1", "1e-21", "0.7", "2"),
        ("-1", "0.3", "1e-44", "2"),
    ],
    ids=["zero", "unstable", "undetectable", "R=0", "Q<0", "pole near 1", "pole near -1"],
)
def test_scalar_closed_form(numbers, digits, scalars):
    X = solved(numbers, *([[x]] for x in scalars))
    assert_digits(X, scalar_solution(*scalars), digits)


def test_uncontrolled_pole_within_1e_20_of_the_circle():
    a, T = 1 - Fraction(1, 10**21), RATIONAL.array([[2, 1], [-3, 5]])
    precise, T_inverse = multiprecision(120), RATIONAL.solve(T, RATIONAL.identity(2))
    A, B = T_inverse @ RATIONAL.array([[a, 0], [0, "1.5"]]) @ T, T_inverse[:, 1:]
    Q = T.T @ RATIONAL.array([["0.3", 0], [0, 2]]) @ T
    diagonal = [Fraction(3, 10) / (1 - a * a), scalar_solution("1.5", 1, 2, 3)[0][0]]
    expected = precise.array(T.T) * precise.array(diagonal) @ precise.array(T)
    assert_digits(to_digits(lambda numbers: solved(numbers, A, B, Q, [[3]]), 40), expected, 40)


@TYPES
def test_nilpotent_plant(numbers, digits):
    """The input reaches only the last state of a chain, so K = 0 and X sums three terms."""
    A, Q = RATIONAL.array([[0, 2, 0], [0, 0, "-0.7"], [0, 0, 0]]), np.diag([3, 5, 7])
    X = solved(numbers, A, [[0], [0], [1]], Q, [["0.4"]])
    assert_digits(X, Q + A.T @ Q @ A + (A @ A).T @ Q @ A @ A, digits)


@TYPES
def test_singular_R(numbers, digits):
    """Two uncoupled loops, the second with a free input, seen through mixed inputs."""
    S = RATIONAL.array([[1, 2], [-3, "0.5"]])
    B, R = RATIONAL.array([["0.8", 0], [0, 3]]) @ S, S.T @ np.diag([2, 0]) @ S
    X = solved(numbers, [["1.2", 0], [0, "-0.6"]], B, np.diag([3, 5]), R)
    assert_digits(X, [[scalar_solution("1.2", "0.8", 3, 2)[0][0], 0], [0, 5]], digits)


@TYPES
def test_weight_that_rounding_made_indefinite(numbers, digits):
    c, A = RATIONAL.array([["1/3", "2/7"]]), RATIONAL.array([["0.6", 0], [0, "0.6"]])
    Q = numbers.array(c.T @ c) - 4 * numbers.epsilon * numbers.identity(2)
    X = solve_riccati(numbers.array(A), numbers.array([[3], [7]]), Q, numbers.array([[2]]))
    assert_digits(X, multiprecision(70).array(c.T @ c) * scalar_solution("0.6", 3, 1, 2), digits)


@TYPES
@pytest.mark.parametrize(
    "matrices",
    [
        ([["1.5", 0], [0, "0.5"]], [[0], [1]], [[2, 0], [0, 1]], [[3]]),
        ([[1]], [[0]], [[2]], [[3]]),
        ([[1]], [[2]], [[0]], [[3]]),
        ([[0, 1], [-1, 0]], [[1], [2]], [[0, 0], [0, 0]], [[3]]),
        ([["0.5"]], [[1]], [[-1]], [[1]]),
        ([["0.5"]], [[0]], [[2]], [[0]]),
    ],
    ids=["unstabilisable", "fixed pole", "unseen pole", "unseen pair", "complex roots", "no gain"],
)
def test_no_solution_raises(numbers, digits, matrices):
    with pytest.raises(NoSolutionError):
        solved(numbers, *matrices)


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_entries_must_be_finite(bad):
    with pytest.raises(InputError, match="not finite"):
        solve_riccati(np.array([[bad]]), np.eye(1), np.eye(1), np.eye(1))


def test_a_shape_error_names_the_matrix():
    with pytest.raises(InputError, match="R must be 1 × 1, but is 2 × 2"):
        solve_riccati(np.eye(2), np.ones((2, 1)), np.eye(2), np.eye(2))
