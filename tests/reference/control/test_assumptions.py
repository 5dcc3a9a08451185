"""Assumptions 2.1-2.3 and the set 𝒮."""

import numpy as np
import pytest

import lqgopt.reference as ref

from support.plants import PLANTS
from support.systems import EXAMPLES, TALL, assert_digits

DIAGONAL = [["0.5", 0], [0, "-0.3"]]


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_meet_them(name):
    assert ref.check_assumptions(EXAMPLES[name]).failures == {"2.1": [], "2.2": [], "2.3": []}


@pytest.mark.parametrize(
    ("A", "B", "C", "assumption", "reason"),
    [
        ("1.1", 2, 3, "2.1", "ρ(A) = 1.1 is not below 1"),
        ([["0.6", "0.8"], ["-0.8", "0.6"]], [[1], [2]], [[3, 1]], "2.1", "ρ(A) = 1 is not"),
        ([["0.5", "0.1"], [0, "0.5"]], [[1], [2]], [[3, 1]], "2.1", "Φ(A) is infinite"),
        (DIAGONAL, [[2], [0]], [[3, 1]], "2.2", "(A, B) is not controllable"),
        (DIAGONAL, [[2], [1]], [[0, 3]], "2.2", "(A, C) is not observable"),
        ([["0.5", 0], [0, 0]], [[2], [1]], [[1, 3]], "2.2", "(A, F) is not controllable"),
        ([["0.5", 9], [0, "0.2"]], [[0], [1]], [[1, 0]], "2.3", "‖A − BK‖"),
        ([["1.5", 0], [0, "0.2"]], [[0], [1]], [[1, 2]], "2.3", "no stabilising solution"),
    ],
)
def test_each_failure_is_named(A, B, C, assumption, reason):
    found = ref.check_assumptions(ref.make_system(A, B, C))
    assert not found.all_met
    assert any(reason in failure for failure in found.failures[assumption])


def test_weak_is_not_absent():
    found = ref.check_assumptions(ref.make_system(DIAGONAL, [[2], ["1e-60"]], [["1e-40", 3]]))
    assert found.controllable
    assert found.observable
    assert found.noise_controllable


@pytest.mark.parametrize("plant", PLANTS)
def test_plants(plant):
    found = ref.check_assumptions(ref.make_system(*(plant[name] for name in "ABC")), digits=6)
    assert found.observable == (plant["name"] != "ammonia_reactor")
    assert_digits(found.rho_A, abs(np.linalg.eigvals(np.array(plant["A"], float))).max(), 12)


def test_definition_2_1():
    A, B = np.array([[1, 2], [0, 3]]), np.array([[1], [-2]])
    assert ref.controllability_matrix(A, B, 3).tolist() == [[1, -3, -15], [-2, -6, -18]]
    assert ref.observability_matrix(A, B.T, 2).tolist() == [[1, -2], [1, -4]]


@pytest.mark.parametrize("contraction", ["norm", "radius"])
def test_the_enclosing_set(contraction):
    s = TALL.to(ref.FLOAT64)
    lqg = ref.solve_lqg(s)
    found = ref.enclosing_set([lqg.controller], "0.25", contraction)
    for rate, X in [(found.rho, s.A - s.B @ lqg.K), (found.upsilon, s.A - s.A @ lqg.L @ s.C)]:
        own = np.linalg.norm(X, 2) if contraction == "norm" else abs(np.linalg.eigvals(X)).max()
        assert_digits(rate, min(1.25 * own, 0.25 + 0.75 * own), 13)
    norms = [1.25 * np.linalg.norm(X, 2) for X in (lqg.P, lqg.K, lqg.L)]
    assert_digits([found.D, found.Gamma, found.zeta], norms, 13)


def test_a_basis_that_is_not_contractible_leaves_the_rates_alone():
    s = TALL.to(ref.FLOAT64)
    own = ref.solve_lqg(s).controller
    skewed = ref.design_controller(own.model.in_basis(np.diag([1.0, 200.0])), s.Q, s.R)
    alone, both = ref.enclosing_set([own]), ref.enclosing_set([own, skewed])
    assert (both.rho, both.upsilon) == (alone.rho, alone.upsilon)
    assert both.Gamma > 10 * alone.Gamma


def test_the_spectral_radius_has_all_the_digits_asked_for():
    found = ref.check_assumptions(ref.make_system("1/3", 1, 1), 200).rho_A
    assert_digits(found, "1/3", 200)
