"""Records of plants whose answer is known in closed form."""

import control
import numpy as np
import pytest
from scipy.signal import lfilter

from lqgopt.checks import identify, make_record
from lqgopt.checks.identification.identify import plant_of
from lqgopt.checks.identification.predictors import Errors, Predictor
from lqgopt.checks.identification.stretches import Stretches
from lqgopt.reference import FLOAT64, InputError

U, V, E, W = np.random.default_rng(3).normal(size=(4, 700))


def lag(pole, u=U, delay=0):
    return lfilter([0] * delay + [0, 1], [1, -pole], u)


def fitted(u, y, **options):
    return identify(make_record(u=u, y=y), **options)


def said(result):
    return " ".join(result.warnings)


def markov(model, steps):
    return np.array([model.C @ np.linalg.matrix_power(model.A, k) @ model.B for k in range(steps)])


def test_units_do_not_matter_and_come_back_in_the_model_and_the_system():
    y_units, u_units = np.array([1e-4, 1e5]), np.array([1e3, 1e-2])
    y = np.column_stack([lag(0.8) + 0.03 * E, lag(0.5, V) + 0.03 * W])
    result = fitted(np.column_stack([U, V]) * u_units, y * y_units + 7)
    assert (result.order, result.warnings) == (2, ())
    true = np.array([np.diag([0.8**k, 0.5**k]) for k in range(6)])
    for model in (result.model, result.to_system().to(FLOAT64)):
        assert markov(model, 6) / y_units[:, None] * u_units == pytest.approx(true, abs=0.01)


def test_dead_time_is_found_for_each_output():
    result = fitted(U, np.column_stack([lag(0.5, delay=4) + E / 20, lag(0.9, delay=25) + W / 20]))
    assert (result.delays, result.order) == (((4, 25),), 27)
    true = np.column_stack([lag(0.5, np.eye(41)[0], 4), lag(0.9, np.eye(41)[0], 25)])[1:]
    assert markov(result.model, 40)[:, :, 0] == pytest.approx(true, abs=0.01)


def test_a_model_with_no_room_for_the_dead_time_says_so():
    y = lag(0.9, delay=25) + E / 20
    for options in ({"order": 1}, {"method": "literal"}):
        warnings = said(fitted(U, y, **options))
        assert "ignores the input" in warnings
        assert "dead time (u by 25 samples)" in warnings
    assert fitted(U, y, order=1, delay=25).poles[0] == pytest.approx(0.9, abs=0.005)


def test_a_random_walk_is_no_better_than_its_last_value():
    assert "no better than repeating the last value" in said(fitted(U, E.cumsum(), order=1))


@pytest.mark.parametrize("lost", [0.02, 0.4])
def test_no_lag_reaches_across_a_gap(lost):
    y = np.where(np.random.default_rng(0).random(len(U)) < lost, np.nan, lag(0.7) + E / 20)
    result = fitted(U, y, H=3, order=1)
    assert markov(result.model, 2).ravel() == pytest.approx([1, 0.7], abs=0.02)
    assert min(result.fit.one_step + result.fit.simulation) > 93
    windows = np.array([[y[t], *y[t - 3 : t][::-1], *U[t - 3 : t][::-1]] for t in range(3, len(U))])
    windows = windows[: np.flatnonzero(np.isfinite(y))[result.training - 1] - 2]
    means = [*result.literal.output_means.repeat(4), *result.literal.input_means.repeat(3)]
    now, *past = (windows[np.isfinite(windows).all(axis=1)] - means).T
    ridge = np.linalg.solve(np.inner(past, past) + result.lam * np.eye(6), np.inner(past, now))
    assert result.M_hat[0] == pytest.approx(ridge)


def test_too_many_gaps_are_refused():
    with pytest.raises(InputError, match="too many gaps"):
        fitted(U, np.where(np.arange(len(U)) % 3, E, np.nan))


def test_feedthrough_is_told_from_feedback_and_can_be_fitted():
    exact, noisy = lfilter([1e-3, -1e-3], [1, -0.0067], U), 0.7 * U + lag(0.8) + E / 10
    for y in (exact, noisy):
        warnings = said(fitted(U, y, order=1))
        assert "The plant has direct feedthrough" in warnings
        assert "feedback law" not in warnings
    y = lag(0.3, 0.3 * U + E)
    assert "Feedback from y_t would explain" in said(fitted(0.3 * U - 0.5 * y, y, order=1))
    result = fitted(U, noisy, order=1, feedthrough=True)
    found = result.D.item(), *markov(result.model, 2).ravel()
    assert found == pytest.approx((0.7, 1, 0.8), abs=0.02)


def test_a_tight_loop_is_not_called_feedthrough_even_if_a_D_is_fitted():
    y = lag(0.7, E + U / 100)  # y⁺ = 0.9 y + 0.2 u + e under u = −y + a little.
    for options in ({}, {"feedthrough": True}):
        warnings = said(fitted(U / 20 - y, y, order=1, **options))
        assert "cannot tell which" in warnings
        assert "The plant has direct" not in warnings


def test_a_faulty_reading_is_named():
    y = 100 + lag(0.8) + E / 10
    assert "worst being sample" not in said(fitted(U, y, order=1))
    y[333] = 0
    assert "worst being sample 334" in said(fitted(U, y, order=1))


def test_many_gaps_do_not_raise_the_order():
    assert fitted(U, np.where(V > 1.3, np.nan, lag(0.8) + E / 10)).order == 1


def test_a_plant_that_the_input_explains_is_kept_stable_and_that_is_said():
    result = fitted(U, lag(0.5) + 0.01 * np.exp(np.arange(len(U)) / 120) + E / 100, order=2)
    assert abs(result.poles[0]) < 1
    assert "A was kept stable" in said(result)


def test_a_step_test_is_measured_from_its_steady_state():
    u = 50.0 * (np.arange(len(U)) > 20)
    result = fitted(u, 20 + 0.004 * lag(0.992, u) + E / 20, order=1)
    gain = (result.model.C @ result.model.B).item() / (1 - result.model.A.item())
    assert gain == pytest.approx(0.5, rel=0.01)
    assert result.output_means - gain * result.input_means == pytest.approx(20, abs=0.1)


def test_the_saved_noise_gives_the_filter_and_the_error_that_are_reported():
    y = lag(0.8, U + 0.5 * W) + 0.3 * E
    result = fitted(U, y, order=1)
    plant = plant_of(result)
    s = plant.system.to(FLOAT64)
    assert (abs(s.C.item()) * s.sigma_w, s.sigma_z) == pytest.approx((0.5, 0.3), rel=0.3)
    F = control.dlqe(s.A, 1, s.C, s.sigma_w**2, s.sigma_z**2)[0].item()
    A, B, C, y = s.A.item(), s.B.item(), s.C.item(), y - result.output_means
    errors = y - C * lag(A - F * C, F * y + B * (U - result.input_means))
    ratio = errors.std() / (result.record.y - result.predicted).std()
    assert plant.error_ratios == pytest.approx(ratio, abs=0.02)


def test_the_derivatives_are_those_of_finite_differences():
    rng = np.random.default_rng(0)
    A_bar, G, C, static = (rng.normal(size=s) / 5 for s in [(3, 3), (3, 3), (2, 3), (2, 2)])
    errors = Errors(Stretches.of(np.column_stack([E, W]), U[:, None], [30, 60, 400]))
    start, whitener = Predictor(A_bar, G, C, static), np.array([[1, 0.5], [0, 2]])
    step = 1e-6 * rng.normal(size=start.parameters + 4)
    for view, move in [
        (lambda predictor: predictor, step),
        (Predictor.simulator, start.simulator_steps(step[None])[0]),
    ]:
        before, after = (errors.trial(view(each), whitener) for each in (start, start.moved(step)))
        residual = (before.errors @ whitener).ravel()
        slope = -2 * residual @ errors.jacobian(before, whitener) @ move
        change = ((after.errors @ whitener) ** 2).sum() - residual @ residual
        assert change == pytest.approx(slope, rel=1e-3)
