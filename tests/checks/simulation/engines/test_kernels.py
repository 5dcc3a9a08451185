"""The blocked kernels at lengths on both sides of each block edge."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

from lqgopt.checks.simulation.engines.kernels import OutputRecursion, lagged_moments
from lqgopt.reference.identification.arx import regression_matrices


@pytest.mark.parametrize("steps", [2, 7, 8, 9, 72, 83, 1001])
@pytest.mark.parametrize("given", [1, 2])
def test_response_matches_python_control(steps, given):
    rng = np.random.default_rng(steps)
    A, C, x = rng.normal(size=(3, 3)), rng.normal(size=(3, 4)), rng.normal(size=3)
    A *= 0.98 / abs(np.linalg.eigvals(A)).max()
    B, D, v = ([rng.normal(size=(k, size)) for k in (2, 1)] for size in (3, 4, steps + 1))
    v[1] *= given - 1
    plant = control.ss(A, np.vstack(B).T, C.T, np.vstack(D).T, dt=1)
    expected = control.forced_response(plant, np.arange(steps + 1), np.vstack(v), x)
    f, left = OutputRecursion(A, B, C, D).outputs([part.T[:-1] for part in v[:given]], x)
    assert_allclose(f, expected.outputs.T[:-1], atol=1e-10)
    assert_allclose(left, expected.states[:, -1], atol=1e-10)


@pytest.mark.parametrize(("m", "p", "H"), [(1, 1, 1), (1, 1, 7), (2, 1, 4), (2, 2, 6), (5, 4, 3)])
@pytest.mark.parametrize("samples", [300, 301, 303, 16385, 16387])
def test_lagged_moments_match_the_products_of_phi(m, p, H, samples):
    y, u = np.hsplit(np.random.default_rng(H).integers(-9, 10, (samples, m + p)) / 4, [m])
    Y, Phi = regression_matrices(y, u, H)
    gram, cross = lagged_moments(y, u[:-1], H)
    assert np.array_equal(gram, Phi.T @ Phi)  # Sums of sixteenths are exact.
    assert np.array_equal(cross, Phi.T @ Y)
