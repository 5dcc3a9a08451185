"""Branches and shapes that the usual examples do not reach, against values worked out directly."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

import lqgopt.reference as ref
from lqgopt.reference.analysis.noise_evolution import noise_variances
from lqgopt.reference.control.lqg import idle_controller, implied_innovation_covariance
from lqgopt.reference.identification import nonsteady

from support.systems import WIDE


@pytest.mark.parametrize(("upsilon", "c_H", "H"), [(0.5, 1.0, 7), (0.5, 0.0, 0), (0.0, 3.0, 0)])
def test_the_rule_for_H_at_its_edges(upsilon, c_H, H):
    """T² √m/√λ = 2⁷ here. With υ = 0 or c_H = 0 there is no bias to wait out."""
    c = SimpleNamespace(upsilon=upsilon, m=2, lam=0.5)
    assert ref.required_H(c, 8.0, c_H) == pytest.approx(H)


def test_the_radii_at_an_error_of_one_and_of_zero():
    h = ref.HankelConstants(2, 10, 9.0, 4.0, 0.25, 0.5, 1.0, 2.0)
    assert ref.confidence_radii(h, 1.0).beta_B == pytest.approx(math.sqrt(20 * 2 * 10 / 4))
    singular = ref.HankelConstants(2, 10, 9.0, 0.0, 0.0, 0.0, 1.0, 2.0)
    assert ref.confidence_radii(singular, 0.0).values == (0, 0, 0, 0)


def test_three_states_two_outputs_and_one_input():
    s = WIDE.to(ref.FLOAT64)
    assert noise_variances(s, 1, False) == pytest.approx([0.64, 0.64, 0.64, 0.09, 0.09, 1.96] * 2)
    idle = idle_controller(s)
    shapes = [X.shape for X in (*idle.model.matrices, idle.K)]
    assert shapes == [(3, 3), (3, 1), (2, 3), (3, 2), (1, 3)]


def test_a_gain_that_is_no_kalman_gain_still_implies_a_symmetric_covariance():
    """(I − CL)⁻¹ = [1, 1; 0, 1]."""
    I, L = np.eye(2), np.array([[0.0, 1.0], [0.0, 0.0]])
    found = implied_innovation_covariance(ref.Model(I, I, I, L), 2.0)
    assert found == pytest.approx(np.array([[4, 2], [2, 4]]))


@pytest.mark.parametrize("trace", ["1/3", "3/7", "10/13", "-16/17"])
def test_poles_on_the_unit_circle_are_not_stable(trace):
    """The roots of z² − trace · z + 1 are conjugate, and their product is 1."""
    system = ref.make_system([[trace, -1], [1, 0]], [[1], [2]], [[3, 1]])
    assert ref.check_assumptions(system).rho_A == 1


def test_a_singular_A_keeps_the_noise_in_its_range_in_any_basis():
    """F = AL, so every column of C(A, F, n) lies in the range of A, which has rank 1."""
    system = ref.make_system([["0.3", "1/7"], ["0.7", "1/3"]], [[1], [2]], [[3, 1]])
    assert not ref.check_assumptions(system).noise_controllable


@pytest.mark.parametrize(("K", "L"), [(-1.0, 0.0), (0.0, -2.0)], ids=["rho", "upsilon"])
def test_one_rate_of_1_5_is_enough_to_leave_a_model_out(K, L):
    def controller(K, L):
        A, B, C, L, P, K = (np.array([[x]]) for x in (0.5, 1.0, 1.0, L, 1.0, K))
        return ref.Controller(ref.Model(A, B, C, L), P, K)

    found = ref.enclosing_set([controller(0.25, 0.5), controller(K, L)], margin=0)
    assert (found.rho, found.upsilon) == (0.25, 0.25)


def test_appendix_G_after_a_single_step():
    """F = AL = 0.1 and Ā = A − FC = 0.2."""
    models, one = [ref.Model(*(np.array([[x]]) for x in (0.5, 2.0, 3.0, 0.2)))], np.ones((1, 1))
    assert nonsteady.time_varying_markov_parameters(models, 1, 1)[0] == pytest.approx([0.3, 6])
    assert nonsteady.time_varying_bias(models, 1, 1, one[0]) == pytest.approx([0.6])
    assert nonsteady.time_varying_predictor(models, one, one)[:, 0] == pytest.approx([0, 2.1])
