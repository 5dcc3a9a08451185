"""Test systems with no symmetry to hide an index error, and a norm-wise comparison."""

from fractions import Fraction
from typing import Any

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st

from lqgopt.reference.control.system import System, make_system
from lqgopt.reference.numbers.multiprecision import multiprecision

QUICK = settings(max_examples=12, derandomize=True, deadline=None, database=None)
"""Hypothesis settings: the same few examples on every run."""

SCALAR = make_system("0.8", "1.3", "0.7", "1.5", "0.6", "0.9", "0.4", "1.2")

SISO = make_system(
    A=[["0.6", "0.3"], ["-0.2", "0.4"]],
    B=[["1"], ["-0.7"]],
    C=[["0.8", "0.5"]],
    Q="1.5",
    R="0.7",
    sigma_w="0.6",
    sigma_z="0.4",
    sigma_u="1.3",
)

TALL = make_system(  # n = 2, m = 3, p = 2
    A=[["0.6", "0.25"], ["-0.3", "0.45"]],
    B=[["1", "0.3"], ["-0.4", "0.8"]],
    C=[["0.9", "0.2"], ["-0.3", "1.1"], ["0.5", "-0.6"]],
    Q=[["1.2", "0.1", "0"], ["0.1", "0.8", "-0.2"], ["0", "-0.2", "0.5"]],
    R=[["0.9", "0.2"], ["0.2", "1.4"]],
    sigma_w="0.7",
    sigma_z="0.5",
    sigma_u="1.1",
)

WIDE = make_system(  # n = 3, m = 2, p = 1
    A=[["0.5", "0.2", "-0.1"], ["-0.3", "0.4", "0.25"], ["0.1", "0.15", "-0.45"]],
    B=[["1"], ["-0.6"], ["0.8"]],
    C=[["0.9", "0.3", "-0.5"], ["0.2", "-1.1", "0.4"]],
    Q=[["1.3", "0.4"], ["0.4", "0.6"]],
    R="0.8",
    sigma_w="0.8",
    sigma_z="0.3",
    sigma_u="1.4",
)

EXAMPLES = {"scalar": SCALAR, "siso": SISO, "tall": TALL, "wide": WIDE}


def random_matrix(rng: np.random.Generator, rows: int, columns: int) -> Any:
    """Fractions between −1 and 1, none of them zero."""
    numerators = rng.integers(1, 998, (rows, columns)) * rng.choice([-1, 1], (rows, columns))
    return numerators.astype(object) * Fraction(1, 997)


def random_system(seed: int, n: int, m: int, p: int) -> System:
    """An exact system with ‖A‖ near 0.8, full weights and unequal noise scales."""
    rng = np.random.default_rng(seed)
    A, B, C, Q, R = (random_matrix(rng, *s) for s in [(n, n), (n, p), (m, n), (m, m), (p, p)])
    A = A * Fraction(round(800 / np.linalg.norm(A.astype(float), 2)), 1000)
    sigmas = [Fraction(int(k), 10) for k in rng.choice(np.arange(3, 16), 3, replace=False)]
    return make_system(A, B, C, Q @ Q.T, R @ R.T + np.eye(p, dtype=object), *sigmas)


SEEDS = st.integers(0, 2**32 - 1)
SIZES = st.integers(1, 3)
SYSTEMS = st.builds(random_system, SEEDS, SIZES, SIZES, SIZES)


def assert_digits(actual: Any, expected: Any, digits: int) -> None:
    """Equal shapes, and entries that agree to `digits` digits of the largest expected one."""
    numbers = multiprecision(digits + 20)
    actual, expected = numbers.array(actual), numbers.array(expected)
    assert actual.shape == expected.shape
    scale = max(abs(x) for x in expected.flat)
    assert all(numbers.context.isfinite(x) for x in (*actual.flat, *expected.flat))
    error = max(abs(a - b) for a, b in zip(actual.flat, expected.flat, strict=True))
    assert error * 10**digits <= scale, f"error {float(error):.3g} on a scale of {float(scale):.3g}"


def simulate(system: System, steps: int, seed: int) -> tuple[Any, Any]:
    """y and u of eq. (1) under white inputs, in float64, without the code under test."""
    rng = np.random.default_rng(seed)
    A, B, C = (X.astype(float) for X in (system.A, system.B, system.C))
    u = float(system.sigma_u) * rng.standard_normal((steps, system.p))
    x, y = rng.standard_normal(system.n), []
    for u_t in u:
        y.append(C @ x + float(system.sigma_z) * rng.standard_normal(system.m))
        x = A @ x + B @ u_t + float(system.sigma_w) * rng.standard_normal(system.n)
    return np.array(y), u


def conditional_means(system: System, Sigma_0: Any, y: Any, u: Any) -> tuple[Any, Any]:
    """E[x_t | y before t] and E[x_t | y up to t], by conditioning one joint Gaussian."""
    A, B, C, n, m, steps = system.A, system.B, system.C, system.n, system.m, len(y)
    sources = system.sigma_w**2 * np.eye(n * steps)  # Of x_0, w_0, w_1, …
    sources[:n, :n] = Sigma_0
    means, maps = [np.zeros(n)], [np.eye(n, n * steps)]
    for t in range(1, steps):
        means.append(A @ means[-1] + B @ u[t - 1])
        maps.append(A @ maps[-1] + np.eye(n, n * steps, n * t))
    seen, surprise = np.vstack([C @ X for X in maps]), (y - np.array(means) @ C.T).ravel()
    covariance = seen @ sources @ seen.T + system.sigma_z**2 * np.eye(m * steps)

    def mean(t: int, known: int) -> Any:
        weights = np.linalg.solve(covariance[:known, :known], surprise[:known])
        return means[t] + maps[t] @ sources @ seen[:known].T @ weights

    predicted, filtered = ([mean(t, m * (t + k)) for t in range(steps)] for k in (0, 1))
    return np.array(predicted), np.array(filtered)
