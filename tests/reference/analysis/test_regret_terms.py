"""Appendix E."""

from dataclasses import asdict, replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given

import lqgopt.reference as ref
from lqgopt.reference import FLOAT64
from lqgopt.reference.analysis.regret_terms import believed_next_step, true_next_step

from judges import transcription
from support.systems import QUICK, SEEDS, SYSTEMS, WIDE, assert_digits, conditional_means, simulate


def nearby(s, rng):
    """The LQG solution of a system near s."""
    moved = {k: getattr(s, k) * rng.uniform(0.8, 1.2, getattr(s, k).shape) for k in "ABC"}
    return ref.solve_lqg(replace(s, **moved))


def transcribed(s, true, now, following, x_model, x_true, y):
    solutions = (true, now, following)
    models = [SimpleNamespace(**vars(x.model), P=x.P, K=x.K) for x in solutions]
    covariances = [x.Sigma - x.L @ x.Sigma_e @ x.L.T for x in (true, now)]
    return transcription.regret_terms(
        *models, s.Q, s.R, s.sigma_w, s.sigma_z, x_model, x_true, y, *covariances
    )


def terms_of(s, true, now, following, x_model, x_true, y):
    belief = ref.believed_covariance(s, now.controller)
    return ref.step_regret_terms(
        s, true, now.controller, following.controller, x_model, x_true, y, belief
    )


@QUICK
@given(SYSTEMS, SEEDS)
def test_against_the_transcription(system, seed):
    s, rng = system.to(FLOAT64), np.random.default_rng(seed)
    vectors = [rng.standard_normal(size) for size in (s.n, s.n, s.m)]
    arguments = (s, ref.solve_lqg(s), nearby(s, rng), nearby(s, rng), *vectors)
    assert asdict(terms_of(*arguments)) == pytest.approx(transcribed(*arguments), 1e-9, 1e-12)


def test_the_worked_step():
    s, believed = (ref.make_system(*x).to(FLOAT64) for x in [(0.8, 1, 1), (0.7, 1.1, 0.9)])
    true, model, y = ref.solve_lqg(s), ref.solve_lqg(believed), np.array([2.0])
    x_true, x_model = 1 + true.L[0] * (2 - 1), 1 + model.L[0] * (2 - 0.9)
    cost = ref.stage_cost(s.Q, s.R, y, -model.K @ x_model)
    right_side = model.J + terms_of(s, true, model, model, x_model, x_true, y).right_side
    assert (round(cost, 6), round(right_side - cost, 6)) == (4.332524, 0.067590)


@QUICK
@given(SYSTEMS, SEEDS)
def test_bellman_equation_on_the_true_model(system, seed):
    numbers, rng = ref.multiprecision(40), np.random.default_rng(seed)
    s = system.to(numbers)
    true, x, y = ref.solve_lqg(s), *(numbers.array(rng.standard_normal(k)) for k in (s.n, s.m))
    right_side = true.J + terms_of(s, true, true, true, x, x, y).right_side
    assert_digits(right_side, ref.stage_cost(s.Q, s.R, y, -true.K @ x), 35)


def test_next_steps_are_a_plant_followed_by_its_filter():
    s, rng = WIDE.to(FLOAT64), np.random.default_rng(1)
    true, believed = ref.solve_lqg(s), nearby(s, rng)
    x, x_model, x_true, w = rng.standard_normal((4, 3))
    z, u = rng.standard_normal(2), -believed.K @ x_model
    for found, model, x_hat in [
        (believed_next_step(believed.controller, x, x_model, w, z), believed.model, x_model),
        (true_next_step(true.controller, believed.K, x, x_model, x_true, w, z), true.model, x_true),
    ]:
        A, B, C, L = model.matrices
        y, predicted = C @ (A @ x + B @ u + w) + z, A @ x_hat + B @ u
        assert_digits(np.hstack(found), np.r_[y, predicted + L @ (y - C @ predicted)], 13)


def test_sums_skip_the_warm_up_and_see_the_switch():
    s, rng = WIDE.to(FLOAT64), np.random.default_rng(2)
    true, a, b = ref.solve_lqg(s), nearby(s, rng), nearby(s, rng)
    (y, u), x_model = simulate(s, 5, 3), rng.standard_normal((5, 3))
    _, x_true = conditional_means(s, true.Sigma, y, u)
    steps = [
        transcribed(s, true, *pair, x_model[t], x_true[t], y[t])
        for t, pair in [(2, (a, a)), (3, (a, b)), (4, (b, b))]
    ]
    schedule = [None, None, a.controller, a.controller, b.controller]
    found = ref.summed_regret_terms(s, true, schedule, x_model, y, u)
    assert asdict(found) == pytest.approx({k: sum(x[k] for x in steps) for k in steps[0]}, 1e-9)
