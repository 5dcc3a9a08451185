"""The routes for a long H, against decompositions of the whole matrices."""

import numpy as np
import pytest

from lqgopt.checks.inputs.systems.generator import EDGES, random_system
from lqgopt.reference.analysis.noise_evolution import G_ol
from lqgopt.reference.numbers.float64 import FLOAT64
from lqgopt.reference.solvers import toeplitz
from lqgopt.reference.solvers.excitation import open_loop_response, sigma_min_open_loop
from lqgopt.reference.solvers.toeplitz_float import triangular_sigma_min


@pytest.fixture(autouse=True)
def lanczos_from_the_start(monkeypatch):
    monkeypatch.setattr(toeplitz, "_MOST_DENSE_ROWS", 0)


def long_case(edge):
    system = random_system(np.random.default_rng(3), edge)
    H = 450 // (system.m + system.p)
    return system, H, G_ol(system.to(FLOAT64), H)


@pytest.mark.parametrize("edge", EDGES)
def test_lanczos_agrees_with_the_dense_routes(edge, monkeypatch):
    system, H, G = long_case(edge)
    found = sigma_min_open_loop(system, H, 24)
    assert float(found) == pytest.approx(np.linalg.norm(G, -2), rel=1e-11)
    monkeypatch.setattr(toeplitz, "_MOST_DENSE_ROWS", np.inf)
    assert abs(found / sigma_min_open_loop(system, H, 24) - 1) < 1e-24


def test_an_estimate_that_overshoots_is_not_used(monkeypatch):
    system, H, G = long_case("ordinary")
    monkeypatch.setattr(toeplitz, "inverse_norm", lambda *_: (1e-9, 0.1))
    assert float(sigma_min_open_loop(system, H)) == pytest.approx(np.linalg.norm(G, -2), rel=1e-11)


@pytest.mark.parametrize("edge", EDGES)
def test_the_triangular_half(edge):
    system, H, G = long_case(edge)
    r = open_loop_response(system.to(FLOAT64))
    expected = np.linalg.norm(G[:, : G.shape[1] // 2], -2)
    assert triangular_sigma_min(r.D, r.Gamma, r.F, r.E, H) == pytest.approx(expected, rel=1e-9)


def test_a_value_that_squaring_would_lose_is_declined():
    D, one = np.array([[1, 1], [1, 1 + 1e-5]]), np.ones((1, 1))
    assert triangular_sigma_min(D, np.zeros((2, 1)), one / 2, np.ones((1, 2)), 5) is None
