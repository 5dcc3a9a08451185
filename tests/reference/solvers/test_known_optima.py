"""The optimistic step, and its convex subproblem, where the optimum has a closed form."""

import numpy as np
import pytest

import lqgopt.reference as ref
from lqgopt.reference import FLOAT64, AdmissibleSet, Radii, SearchRegion
from lqgopt.reference.solvers.optimism.semidefinite import semidefinite_step

from support.systems import random_system


def scalar_cost(s, a, b, c, l):
    q, r = s.Q.item(), s.R.item()
    middle = r - a * a * r - q * c * c * b * b
    P = (-middle + np.sqrt(middle**2 + 4 * b * b * q * c * c * r)) / (2 * b * b)
    return ((P - q * c * c) * l * l + q) * s.sigma_z**2 / (1 - c * l)


@pytest.mark.parametrize(
    ("sigma_z", "size"),
    [
        ("1e-2", 1e-4),
        ("1e-2", 2e-5),
        ("3e-3", 5e-6),
        ("3e-4", 1e-3),
        ("3e-4", 5e-8),
        ("1e-4", 1e-8),
    ],
)
def test_a_sharp_sensor_whose_gain_is_stopped_by_upsilon(sigma_z, size):
    """J has a pole at CL = 1, so it changes by a tenth across balls that look tiny.

    It is least at the least |A| and the greatest |BC|, with the least CL that υ allows.
    """
    s = ref.make_system("0.95", 1, 1, R=100, sigma_z=sigma_z).to(FLOAT64)
    truth, radii = ref.solve_lqg(s).model, Radii(size, size / 12, size / 12, 5 * size)
    upsilon = 1.1 * truth.A_bar.item()
    region = SearchRegion(s, truth, radii, AdmissibleSet(0.99, upsilon, 1e3, 1e3, 10), 4)
    a, b, c = 0.95 - radii.beta_A, 1 + radii.beta_B, 1 + radii.beta_C
    l = (1 - upsilon / a) / c
    assert abs(l - truth.L.item()) < radii.beta_L
    found = ref.optimistic_model(region, np.random.default_rng(0))
    assert not region.failures(found.controller)
    assert found.J == pytest.approx(scalar_cost(s, a, b, c, l), rel=2e-7)


@pytest.mark.parametrize("shape", [(2, 1, 1), (2, 2, 2), (3, 2, 1), (2, 3, 1)])
def test_wide_balls_without_a_floor_on_excitation_reach_the_sensor_noise(shape):
    """J ≥ σ_z² tr Q on 𝒮, and J tends to that as L does to 0."""
    s = random_system(7, *shape).to(FLOAT64)
    admissible = AdmissibleSet(0.9, 0.9, 100, 100, 100)
    region = SearchRegion(s, ref.solve_lqg(s).model, Radii(*[1e3] * 4), admissible, 7)
    found = ref.optimistic_model(region, np.random.default_rng(0))
    assert not region.failures(found.controller)
    assert found.J == pytest.approx(s.sigma_z**2 * s.Q.trace(), rel=2e-8)


@pytest.mark.parametrize("seed", range(3))
def test_a_semidefinite_step_projects_onto_a_spectral_ball(seed):
    """The nearest matrix of norm 1 has the singular values cut at 1, where several then meet."""
    target = 2 * np.random.default_rng(seed).standard_normal((3, 3))
    dS = np.zeros((9, 6, 6))
    dS[:, :3, 3:] = np.eye(9).reshape(9, 3, 3)
    U, values, Vt = np.linalg.svd(target)
    nearest = (U * np.minimum(values, 1) @ Vt).ravel()
    program = np.eye(6)[np.newaxis], (dS + dS.mT)[np.newaxis]
    d = np.zeros(9)
    for _ in range(12):  # Each call closes the gap to a share of its own step's worth.
        here = program[0] + np.tensordot(d, program[1], (0, 1))
        step, Z = semidefinite_step(
            d - target.ravel(), np.eye(9), here, program[1], np.zeros(1), 0.1, 1e-12
        )
        d = d + step
    assert np.allclose(d, nearest, atol=1e-5)
    assert np.trace(Z[0]) == pytest.approx(np.maximum(values - 1, 0).sum(), rel=1e-4)
