from dataclasses import replace

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

from lqgopt.checks.simulation.engines.fast import FAST
from lqgopt.checks.simulation.engines.kernels import propagate
from lqgopt.checks.simulation.engines.literal import LITERAL
from lqgopt.checks.simulation.seeds import stream
from lqgopt.reference import FLOAT64, InputError, LqgOptSettings, Model, draw_noise, solve_lqg
from lqgopt.reference.control.lqg import design_controller

from support.systems import EXAMPLES, SCALAR, WIDE

SYSTEMS = pytest.mark.parametrize("name", EXAMPLES)


def assert_same_path(fast, literal, tolerance=1e-11):
    for signal in ("x", "y", "u", "x_hat"):
        assert_allclose(getattr(fast, signal), getattr(literal, signal), rtol=0, atol=tolerance)


@pytest.mark.parametrize("steps", [1, 15, 16, 17, 256, 257, 4100])
def test_propagation_matches_python_control_across_block_edges(steps):
    rng, A = np.random.default_rng(steps), WIDE.to(FLOAT64).A
    forcing, x_0 = rng.standard_normal((steps + 1, 3)), rng.standard_normal(3)
    judge = control.forced_response(control.ss(A, np.eye(3), np.eye(3), 0, 1), None, forcing.T, x_0)
    assert_allclose(propagate(A, forcing[:-1], x_0), judge.states.T, rtol=0, atol=1e-12)


@SYSTEMS
def test_warm_up_matches_step_for_step(name):
    system = EXAMPLES[name].to(FLOAT64)
    noise = draw_noise(system, 300, np.random.default_rng(1))
    assert_same_path(FAST.warm_up(system, noise), LITERAL.warm_up(system, noise))


@SYSTEMS
@pytest.mark.parametrize("T_w", [0, 37, 301])
def test_hand_over_to_a_wrong_model_matches_step_for_step(name, T_w):
    system, rng = EXAMPLES[name].to(FLOAT64), np.random.default_rng(2)
    true = solve_lqg(system).model
    wrong = Model(*(X + 0.03 * rng.standard_normal(X.shape) for X in true.matrices))
    controller = design_controller(wrong, system.Q, system.R)
    noise = draw_noise(system, 300, rng)
    arguments = system, controller, T_w, noise, 0.2 * rng.standard_normal(noise.u.shape)
    assert_same_path(FAST.hand_over(*arguments), LITERAL.hand_over(*arguments))


@SYSTEMS
def test_the_filter_and_the_cost_match_on_any_record(name):
    system, rng = EXAMPLES[name].to(FLOAT64), np.random.default_rng(4)
    model, y, u = solve_lqg(system).model, *(rng.normal(size=(75, d)) for d in (system.m, system.p))
    for pair in zip(*(e.kalman_filter(model, y, u) for e in (FAST, LITERAL)), strict=True):
        assert_allclose(*pair, rtol=0, atol=1e-11)
    assert FAST.cost(system, y, u) == pytest.approx(LITERAL.cost(system, y, u), rel=1e-13)


@pytest.mark.parametrize(("m", "p", "H", "samples"), [(1, 1, 1, 2), (2, 3, 4, 6), (3, 1, 7, 90)])
def test_estimate_matches_the_one_that_forms_phi(m, p, H, samples):
    rng = np.random.default_rng(3)
    y, u = rng.standard_normal((samples, m)), rng.standard_normal((samples - 1, p))
    fast, literal = FAST.estimate(y, u, H, 0.3), LITERAL.estimate(y, u, H, 0.3)
    assert_allclose(fast.V, literal.V, rtol=0, atol=1e-12)
    assert_allclose(fast.M_hat, literal.M_hat, rtol=0, atol=1e-12)
    assert (fast.t, fast.H, fast.lam) == (literal.t, H, 0.3)


def test_too_few_samples_are_refused():
    with pytest.raises(InputError, match="at least 6 samples"):
        FAST.estimate(np.ones((5, 1)), np.ones((5, 1)), 5, 1)


@pytest.mark.parametrize(
    ("system", "changes", "tolerance"),
    [
        (WIDE, {"radius_scale": 0}, 1e-8),
        (WIDE, {"radius_scale": 0, "filter_switch": "carry"}, 1e-8),
        # The optimiser stops at a tolerance, so rounding moves its answer further.
        (SCALAR, {"radius_rule": "oracle", "radius_scale": "0.001", "starts": 1}, 1e-4),
    ],
)
def test_lqgopt_matches_step_for_step(system, changes, tolerance):
    system = system.to(FLOAT64)
    settings = replace(LqgOptSettings(T_w=300, H=7), **changes)
    noise = draw_noise(system, 1200, np.random.default_rng(4))
    fast, literal = FAST.lqgopt(system, settings, noise), LITERAL.lqgopt(system, settings, noise)
    assert [epoch.start for epoch in fast.epochs] == [300, 600, 1200]
    assert_same_path(fast.trajectory, literal.trajectory, tolerance)
    assert fast.regret == pytest.approx(literal.regret, abs=1000 * tolerance)


def test_a_stream_depends_on_every_label_and_on_nothing_else():
    labels = [(0, "a", 1), (1, "a", 1), (0, "b", 1), (0, "a", 2), (0, "a1"), (0, "a", 1)]
    draws = [stream(*label).random() for label in labels]
    assert draws[0] == draws[-1]
    assert len(set(draws)) == 5
