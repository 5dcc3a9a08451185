import control
import numpy as np
import pytest
import scipy.signal

from lqgopt.checks import identify, load_system, make_record, read_record
from lqgopt.checks.identification import prediction
from lqgopt.reference import FLOAT64, InputError
from lqgopt.reference.control.forms import kalman_filter
from lqgopt.reference.identification.least_squares import beta_t, estimate_arx
from lqgopt.reference.identification.sysid import sysid

from support.data import data_path

STEPS = np.arange(3000)


def experiment(name="oscillator", steps=3000, law=None, noise=1.0):
    """Eq. (1), driven by white noise or by `law(t, y_t, white noise)`."""
    s, rng = load_system(name).to(FLOAT64), np.random.default_rng(1)
    x, y, u = np.zeros(s.n), np.zeros((steps, s.m)), rng.normal(size=(steps, s.p))
    w, z = noise * rng.normal(size=(steps, s.n)), noise * rng.normal(size=(steps, s.m))
    for t in range(steps):
        y[t] = s.C @ x + s.sigma_z * z[t]
        u[t] = u[t] if law is None else law(t, y[t], u[t])
        x = s.A @ x + s.B @ u[t] + s.sigma_w * w[t]
    return make_record(u=u, y=y)


@pytest.mark.parametrize("name", ["oscillator", "many-sensors", "over-actuated"])
def test_it_is_the_literal_estimator_on_the_centred_training_samples(name):
    record = experiment(name, 400)
    result = identify(record, H=7, order=1, lam=2, holdout=0.25)
    y, u = (X[:300] - X[:300].mean(axis=0) for X in (record.y, record.u))
    literal = estimate_arx(y, u, 7, 2)
    assert result.M_hat == pytest.approx(literal.M_hat, abs=1e-11)
    printed = sysid(literal.M_hat, 7, 1, u.shape[1]).model
    assert result.method == "literal"
    assert result.model.A_bar == pytest.approx(printed.A_bar)
    beside = identify(record, H=7, order=1, lam=2, holdout=0.25, method="refined")
    assert beside.literal.model.A_bar == pytest.approx(printed.A_bar)
    assert (beside.literal.fit, beside.fit != result.fit) == (result.fit, True)
    least = np.linalg.svd(literal.V)[1][-1]
    assert result.sigma_min_V == pytest.approx(least)
    noise, S = np.linalg.norm(result.Sigma_e, 2), np.linalg.norm(literal.M_hat)
    assert result.error_radius**2 == pytest.approx(beta_t(literal, noise, S, 0.05, 299) / least)


@pytest.mark.parametrize("law", [None, lambda t, y, white: white - 0.2 * y], ids=["open", "closed"])
def test_it_recovers_a_known_plant_and_its_order(law):
    s, result = load_system("oscillator").to(FLOAT64), identify(experiment(steps=20_000, law=law))
    assert (result.order, result.warnings) == (2, ())
    assert np.sort(result.poles) == pytest.approx(np.sort(np.linalg.eigvals(s.A)), abs=0.03)
    _, Sigma, _ = control.dlqe(s.A, np.eye(2), s.C, s.sigma_w**2 * np.eye(2), s.sigma_z**2)
    Sigma_e = (s.C @ Sigma @ s.C.T).item() + s.sigma_z**2
    assert result.Sigma_e.item() == pytest.approx(Sigma_e, rel=0.04)
    best = 100 * (1 - np.sqrt(Sigma_e) / result.record.y[result.training :].std())
    assert result.fit.one_step[0] == pytest.approx(best, abs=2)


def test_predictions_match_the_literal_filter_and_scipy(monkeypatch):
    monkeypatch.setattr(prediction, "_CHUNK", 100)
    record = experiment(steps=450)
    result = identify(record, H=9, order=2)
    model, y, u = result.model, record.y - result.output_means, record.u - result.input_means
    predicted = kalman_filter(model, y, u)[0][:-1] @ model.C.T
    simulated = scipy.signal.dlsim((model.A, model.B, model.C, [[0]], 1), u)[1]
    assert result.predicted - result.output_means == pytest.approx(predicted)
    assert result.simulated - result.output_means == pytest.approx(simulated)
    held = slice(result.training, None)
    error = np.sqrt(np.mean((y - simulated)[held] ** 2))
    assert result.fit.simulation[0] == pytest.approx(100 * (1 - error / y[held].std()))


def test_offsets_common_units_and_held_out_samples_do_not_change_the_estimate():
    record = experiment(steps=500)
    y = 1e-6 * record.y + 3
    y[350:] = 0
    plain, moved = identify(record), identify(make_record(u=1e-6 * record.u - 1, y=y))
    assert (moved.H, moved.order) == (plain.H, plain.order)
    assert moved.M_hat == pytest.approx(plain.M_hat, abs=1e-7)
    assert moved.poles == pytest.approx(plain.poles, abs=1e-4)
    assert moved.output_means == pytest.approx(3)


@pytest.mark.parametrize(
    ("law", "message"),
    [
        (lambda t, y, white: 0.1, "u is constant"),
        (lambda t, y, white: np.sin(0.3 * t), "one sine"),
        (lambda t, y, white: round(np.sin(0.3 * t) + np.sin(t), 2), "a few sines"),
        (lambda t, y, white: 2 - 0.3 * y, "fixed feedback law"),
    ],
)
def test_an_input_that_is_not_exciting_is_named(law, message):
    warnings = identify(experiment(steps=800, law=law)).warnings
    assert any("not exciting" in warning and message in warning for warning in warnings)


def test_other_doubts_are_named():
    record, twice = experiment(steps=800), experiment("over-actuated", 800, lambda t, y, w: w[0])
    # y⁺ = 1.5 y + u + e is unstable, and u = white − y holds it.
    white, e = np.random.default_rng(2).normal(size=(2, 800))
    held = scipy.signal.lfilter([0, 1], [1, -0.5], white + e)
    for doubtful, message in [
        (twice, "move together"),
        (experiment(steps=800, noise=0), "no noise"),
        (make_record(u=record.u, y=record.y + 3 * record.u), "feedthrough"),
        (make_record(u=record.u * 1e4, y=record.y), "differ in size"),
        (make_record(u=white - held, y=held), "A is not stable"),
    ]:
        warnings = identify(doubtful, H=11, method="literal").warnings
        assert any(message in warning for warning in warnings), message


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"H": 40}, "too few samples: H = 40 with 2 channels needs 126"),
        ({"H": 4, "order": 2}, "H ≥ 2n \\+ 1"),
        ({"H": 10**9}, "from 3 to 500"),
        ({"order": 0}, "from 1 to 100"),
        ({"delta": 1}, "δ"),
        ({"lam": float("nan")}, "λ"),
        ({"holdout": 1}, "holdout"),
        ({"method": "n4sid"}, "refined or literal"),
        ({"delay": -1}, "a delay must be"),
        ({"delay": [1, 2]}, "one for each of the 1 inputs"),
        ({"delay": 60}, "too few samples"),
        ({"delay": 2, "method": "literal"}, "no delay"),
        ({"delay": 2, "feedthrough": True}, "one of the two"),
    ],
)
def test_bad_settings_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        identify(experiment(steps=100), **options)


def test_a_constant_output_is_refused():
    with pytest.raises(InputError, match="y is constant"):
        identify(make_record(u=np.sin(STEPS), y=0 * STEPS + 0.1))


@pytest.mark.parametrize(
    ("name", "inputs", "outputs", "order", "n4sid"),
    [
        ("dryer", "1", "2", None, [95.08, 85.69]),
        ("CD_player_arm", "1,2", "3,4", 10, [86.64, 79.91, 52.60, 76.98]),
        ("heating_system", "2", "3", None, [98.68, 54.87]),
    ],
)
def test_on_measured_records_the_model_is_level_with_n4sid(name, inputs, outputs, order, n4sid):
    """Octave's fits, one step ahead and simulated, are from tests/benchmarks/n4sid.py."""
    path = data_path(f"records/{name}.dat")
    record = read_record(path, inputs, outputs)
    assert np.array_equal(record.y[:, -1], np.loadtxt(path)[:, -1])
    fit = identify(record, order=order).fit
    assert all(np.greater(fit.one_step, fit.last_value))
    errors = 100 - np.array([*fit.one_step, *fit.simulation])
    assert all(errors < 1.05 * (100 - np.array(n4sid)))
