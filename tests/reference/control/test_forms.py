"""The three system forms and the Kalman filter."""

import numpy as np
from hypothesis import given

import lqgopt.reference as ref

from support.systems import QUICK, SEEDS, SYSTEMS, assert_digits, conditional_means, simulate


@QUICK
@given(SYSTEMS, SEEDS)
def test_the_filter_is_the_conditional_mean(system, seed):
    s = system.to(ref.FLOAT64)
    lqg = ref.solve_lqg(s)
    y, u = simulate(s, 6, seed)
    predicted, filtered = ref.kalman_filter(lqg.model, y, u)
    expected_predicted, expected_filtered = conditional_means(s, lqg.Sigma, y, u)
    assert_digits(predicted[:-1], expected_predicted, 11)
    assert_digits(filtered, expected_filtered, 11)


@QUICK
@given(SYSTEMS, SEEDS)
def test_innovations_and_predictor_forms_follow_the_filter(system, seed):
    s = system.to(ref.FLOAT64)
    lqg = ref.solve_lqg(s)
    y, u = simulate(s, 6, seed)
    x, _ = conditional_means(s, lqg.Sigma, y, u)
    e = y - x @ s.C.T
    for t in range(5):
        assert_digits(ref.innovations_step(lqg.model, x[t], u[t], e[t]), x[t + 1], 10)
        assert_digits(ref.predictor_step(lqg.model, x[t], u[t], y[t]), x[t + 1], 10)


def test_state_space_form():
    s = ref.make_system([[1, 2], [3, 4]], [[5], [6]], [[7, 8]])
    x = np.array([1, -2])
    assert ref.state_space_step(s, x, np.array([3]), np.array([10, 20])).tolist() == [22, 33]
    assert ref.output(s, x, np.array([4])).tolist() == [-5]
