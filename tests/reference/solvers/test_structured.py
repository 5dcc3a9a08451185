"""The solvers that use a matrix's structure, against dense ones."""

import flint
import mpmath
import numpy as np
import pytest
import scipy.linalg
from flint import arb

from lqgopt.reference import FLOAT64, RATIONAL, ball_precision
from lqgopt.reference.solvers.arb_matrices import to_arb
from lqgopt.reference.solvers.least_value import least_singular_value
from lqgopt.reference.solvers.levinson import solve_toeplitz


@pytest.mark.parametrize(("d", "H"), [(1, 1), (1, 6), (2, 5), (3, 4)])
def test_levinson_solves_what_exact_elimination_does(d, H):
    rng = np.random.default_rng(d + H)
    taps, right = rng.integers(-9, 10, (d, 3 * H)), rng.integers(-9, 10, (d * H, 2))
    G = np.vstack([np.pad(taps, [(0, 0), (3 * k, 3 * (H - k))]) for k in range(H)])
    V, I = G @ G.T, np.eye(d * H, dtype=int)
    with flint.ctx.workprec(200):
        found = solve_toeplitz(to_arb(V[:d].astype(float)), to_arb(right.astype(float)))
        for X, B in zip(found, (right, I[:, :d], I[:, -d:]), strict=True):
            exact = RATIONAL.solve(RATIONAL.array(V), RATIONAL.array(B))
            errors = (x - arb(str(y)) for x, y in zip(X.entries(), exact.flat, strict=True))
            assert all(abs(error) < 1e-50 for error in errors)


@pytest.mark.parametrize("tiny", ["1", "1e-16", "1e-60"])
def test_the_least_singular_value_is_enclosed_among_equally_tiny_ones(tiny):
    rng = np.random.default_rng(5)
    mix, rows = (RATIONAL.array(rng.integers(-9, 10, shape)) for shape in [(6, 6), (6, 9)])
    X = mix * np.array([1, 1, 1, *[RATIONAL.scalar(tiny)] * 3]) @ rows
    with mpmath.workdps(200), ball_precision(1024) as balls:
        exact = mpmath.matrix([[mpmath.mpf(x.numerator) / x.denominator for x in r] for r in X])
        expected = arb(mpmath.svd_r(exact, compute_uv=False)[5])
        found = least_singular_value(balls.array(X))
        assert (found + arb(0, expected * 1e-100)).contains(expected)
        assert found.rel_accuracy_bits() > 33


def test_a_matrix_that_may_be_singular_has_no_positive_floor():
    with ball_precision(256) as balls:
        X = balls.array([[1, 2, 3], [2, 4, 6]]) + np.array([[0, 0, 0], [0, 0, arb(1e-9, 2e-9)]])
        assert least_singular_value(X).contains(0)


def test_a_riccati_solution_that_is_kept_cannot_be_spoilt_by_its_caller():
    equation = np.array([[0.9, 1], [0, 0.5]]), np.array([[0.0], [1]]), np.eye(2), np.eye(1)
    FLOAT64.riccati(*equation)[:] = 0
    expected = scipy.linalg.solve_discrete_are(*equation)
    np.testing.assert_allclose(FLOAT64.riccati(*equation), expected, rtol=1e-12)
