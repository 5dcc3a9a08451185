"""Continuous time, transfer functions and covariances, against scipy and python-control."""

import json
from fractions import Fraction

import control
import numpy as np
import pytest
import scipy.linalg
import scipy.signal

from lqgopt.checks import as_system, load_system, read_system
from lqgopt.checks.inputs.systems.files import system_from_json
from lqgopt.reference import FLOAT64, InputError, solve_lqg
from lqgopt.reference.control.minimality import is_controllable

TANK = {"A": -0.0161, "B": 0.083, "C": 0.5}
LAG = {"A": 0.5, "B": 1, "C": 1}
PAIR = {"A": [[0.5, 0.1], [0, 0.3]], "B": [1, 0.25], "C": [1, 0]}


def notes(source, sample_time=None):
    return " ".join(read_system(source, sample_time).notes)


def random_plant(seed, n=4, m=2, p=2):
    rng = np.random.default_rng(seed)
    A, B, C = rng.normal(size=(n, n)), rng.normal(size=(n, p)), rng.normal(size=(m, n))
    return rng, 0.9 * A / max(abs(np.linalg.eigvals(A))), B, C


def covariance(rng, size, spread=1):
    factor = rng.normal(size=(size, size + 1)) * 10 ** rng.uniform(-spread, spread, (size, 1))
    return factor @ factor.T


def optimal_cost(A, B, C, Q, R, W, V):
    """J* for any covariances, from python-control's Riccati solutions."""
    K, P, _ = control.dlqr(A, B, (C.T @ Q @ C + (C.T @ Q @ C).T) / 2, R)
    _, Sigma, _ = control.dlqe(A, np.eye(len(A)), C, (W + W.T) / 2, V)
    filtered = Sigma - Sigma @ C.T @ np.linalg.solve(C @ Sigma @ C.T + V, C @ Sigma)
    return np.trace(P @ W) + np.trace(K.T @ (R + B.T @ P @ B) @ K @ filtered) + np.trace(Q @ V)


def test_discrete_time_is_said_to_be_assumed_and_loudly_where_it_is_doubtful():
    assert "read as discrete time" in notes(LAG)
    assert "--sample-time" in notes(LAG)
    pendulum = PAIR | {"A": [[0, 1], [20, -0.1]]}
    for plant in (TANK, TANK | {"Ts": 1}, pendulum, PAIR | {"A": [[0, 1], [-4, 0]]}):
        assert "Warning: the matrices look continuous" in notes(plant)
    delay = PAIR | {"A": [[0, 0], [1, 0]]}
    for plant in (LAG, LAG | {"A": 1.2}, delay, TANK | {"continuous": False}):
        assert "Warning" not in notes(plant)
    assert read_system(TANK | {"Ts": 1}).system.A.item() == Fraction("-0.0161")
    assert read_system("oscillator").notes == ()


@pytest.mark.parametrize(
    ("source", "sample_time"),
    [
        (TANK, 2),
        (TANK | {"Ts": 2}, "2"),
        (TANK | {"sample_time": 2}, None),
        (TANK | {"continuous": True, "Ts": 2}, None),
        (TANK | {"time": "Continuous-time", "dt": 5}, 2),
        (TANK | {"dt": 0, "Sample_Time": 2}, None),
        (control.ss(-0.0161, 0.083, 0.5, 0), 2),
        (scipy.signal.lti(-0.0161, 0.083, 0.5, 0), 2.0),
    ],
)
def test_every_way_to_ask_for_sampling(source, sample_time):
    loaded = read_system(source, sample_time)
    assert float(loaded.system.A.item()) == pytest.approx(np.exp(-0.0322), rel=1e-15)
    B = -np.expm1(-0.0322) * 0.083 / 0.0161
    assert float(loaded.system.B.item()) == pytest.approx(B, rel=1e-15)
    assert "sampled every 2 with a zero-order hold" in " ".join(loaded.notes)


@pytest.mark.parametrize(("seed", "step"), [(0, 1e-6), (1, 0.1), (2, 3), (3, 40)])
def test_the_hold_is_that_of_python_control(seed, step):
    _, A, B, C = random_plant(seed)
    # Large units of B cost python-control digits, so it gets B without them.
    expected = control.c2d(control.ss(A - np.eye(4), B, C, 0), step)
    found = as_system((A - np.eye(4), B * 1e5, C), sample_time=step).to(FLOAT64)
    for X, Y in ((found.A, expected.A), (found.B, expected.B * 1e5)):
        assert abs(X - Y).max() < 1e-9 * abs(Y).max()


@pytest.mark.parametrize("step", [1e-9, 1, 1e4])
def test_a_long_rod_whose_entries_span_hundreds_of_digits(step):
    A = np.eye(24, k=1) + np.eye(24, k=-1) - 2 * np.eye(24)
    found = read_system((A, np.eye(24)[0], np.eye(24)[12]), step).system.to(FLOAT64)
    poles, modes = np.linalg.eigh(A)
    expected = modes * np.exp(poles * step) @ modes.T
    assert abs(found.A - expected).max() < 1e-9 * expected.max()


def test_sampling_keeps_exact_values_and_reports_a_rank_that_rounding_adds():
    system = read_system(PAIR | {"A": [[0, 1], [0, 0]], "B": [0, 1]}, "1/3").system
    assert system.A.tolist() == [[1, Fraction(1, 3)], [0, 1]]
    assert system.B.tolist() == [[Fraction(1, 18)], [Fraction(1, 3)]]
    hidden = {"A": [[-3, 1], [-2, 0]], "B": [1, 2], "C": [1, 0]}  # B is an eigenvector.
    sampled = [read_system(hidden, k / 10) for k in range(1, 9)]
    gained = [is_controllable(each.system.A, each.system.B) for each in sampled]
    assert any(gained)
    assert gained == ["as given is not controllable" in " ".join(each.notes) for each in sampled]


def test_a_pole_that_rounding_moves_off_the_circle_is_reported():
    integrator, spring = [[-0.3, 0.3], [0.2, -0.2]], [[0, 1], [-2, 0]]
    for A in (integrator, spring):
        assert "as given is not stable" in notes(PAIR | {"A": A}, 0.1)
    averaging = PAIR | {"A": [[0.7, 0.3], [0.2, 0.8]], "W": [[2, 0], [0, 1]]}
    assert "as given is not stable" in notes(averaging)
    assert "not stable" not in notes(TANK, 1) + notes(PAIR | {"W": [[2, 0], [0, 1]]})


@pytest.mark.parametrize("seed", range(4))
def test_covariances_give_the_same_control_problem(seed):
    rng, A, B, C = random_plant(seed)
    G, W, V, Q = rng.normal(size=(4, 5)), covariance(rng, 5), covariance(rng, 2), covariance(rng, 2)
    system = as_system({"A": A, "B": B, "C": C, "G": G, "Qn": W, "Rn": V}, Q=Q).to(FLOAT64)
    expected = optimal_cost(A, B, C, Q, np.eye(2), G @ W @ G.T, V)
    assert float(solve_lqg(system).J) == pytest.approx(expected, rel=1e-8)
    assert np.poly(system.A) == pytest.approx(np.poly(A), abs=1e-10)


@pytest.mark.parametrize("stiffness", [1, 1e4])
def test_a_continuous_plants_covariances_are_intensities(stiffness):
    A, B, C = np.array([[-1, 1], [0, -2 * stiffness]]), np.array([[0], [1]]), np.array([[1, 0]])
    system = as_system((A, B, C), G=B, W=3, V=0.2, sample_time=0.5).to(FLOAT64)
    plant = control.ss(A, B, C, 0).sample(0.5)
    stationary = scipy.linalg.solve_continuous_lyapunov(A, -3 * B @ B.T)
    W = stationary - plant.A @ stationary @ plant.A.T
    expected = optimal_cost(plant.A, plant.B, C, np.eye(1), np.eye(1), W, np.array([[0.4]]))
    assert float(solve_lqg(system).J) == pytest.approx(expected, rel=1e-10)
    noise = system.sigma_w**2 * (system.C @ system.C.T).item()
    assert noise == pytest.approx(W[0, 0], rel=1e-7, abs=0)


def test_multiples_of_the_identity_change_no_basis():
    system = as_system(PAIR, W=[[0.04, 0], [0, 0.04]], V=9)
    assert (system.sigma_w, system.sigma_z) == (Fraction(1, 5), 3)
    assert system.A.tolist() == as_system(PAIR).A.tolist()
    assert "on each state, since no G" in notes(PAIR | {"Qn": 2})
    assert "standard deviation 1 at each step is assumed on each output" in notes(PAIR | {"Qn": 2})


def test_keywords_are_in_the_users_basis_and_replace_the_files_noise(tmp_path, caplog):
    path = tmp_path / "plant.json"
    path.write_text(json.dumps(LAG | {"C": [1, 1], "V": [[4, 0], [0, 1]]}))
    assert as_system(path, Q=[[1, 0], [0, 8]]).Q.tolist() == [[1, 0], [0, 2]]
    assert as_system(path, sigma_z=3).C.tolist() == [[1], [1]]
    caplog.clear()
    assert load_system(path).C.tolist() == [[1], [2]]
    assert "outputs are changed" in caplog.text


def test_a_weight_on_the_states_that_comes_from_the_outputs_is_taken():
    assert as_system(PAIR, C=[1, 2], Q=[[3, 6], [6, 12]]).Q.tolist() == [[3]]


@pytest.mark.parametrize(
    "source",
    [
        {"num": [2, 1], "den": [4, -2, 0.4, 0.1]},
        {"Numerator": "[0 0 2 1]'", "denominator": "[4; -2; 0.4; 0.1]"},
        {"num": [2, 1, 0], "den": [4, -2, 0.4, 0.1, 0]},
        control.tf([2, 1], [4, -2, 0.4, 0.1], 0.1),
        scipy.signal.dlti([2, 1], [4, -2, 0.4, 0.1]),
        scipy.signal.dlti([2, 1], [4, -2, 0.4, 0.1]).to_zpk(),
    ],
)
def test_a_transfer_function_takes_the_form_of_tf2ss(source):
    loaded = read_system(source)
    system = loaded.system.to(FLOAT64)
    expected = scipy.signal.tf2ss([2, 1], [4, -2, 0.4, 0.1])
    for X, Y in zip((system.A, system.B, system.C), expected, strict=False):
        np.testing.assert_allclose(X, Y, atol=1e-14)
    assert "controller form" in " ".join(loaded.notes)


def test_a_continuous_transfer_function_with_two_outputs():
    plant = control.tf([[[1]], [[1, 3]]], [[[1, 2, 5]], [[1, 2, 5]]])
    system = as_system(plant, sample_time=0.2).to(FLOAT64)
    for output in range(2):
        response = system.C[output] @ np.linalg.solve(2 * np.eye(2) - system.A, system.B)
        assert response.item() == pytest.approx(plant[output, 0].sample(0.2)(2).real)


@pytest.mark.parametrize(
    ("source", "sample_time", "message"),
    [
        (LAG | {"Ts": 0.1}, 0.1, "may be sampled already"),
        (LAG | {"sample_time": 0.1}, None, "Say which"),
        (TANK | {"continuous": False}, 1, "discrete time already"),
        ("oscillator", 1, "discrete time already"),
        (control.ss(-0.5, 1, 1, 0, 0.1), 0.1, "discrete time already"),
        (TANK | {"continuous": True}, None, "give a sample time"),
        (TANK | {"continuous": "maybe"}, None, "true or false"),
        (TANK | {"continuous": True, "Ts": 1, "sample_time": 2}, None, "two different"),
        (TANK | {"discrete": True, "dt": 0}, None, "says both"),
        (TANK, 0, "must be positive"),
        (TANK, 1e20, "check the units"),
        (LAG, 1e4, "out of range"),
        (PAIR | {"G": [1, 0.3], "Qn": 2}, None, "G W Gᵀ, has rank 1 .* rank 2 in every basis"),
        (PAIR | {"W": np.outer([0.1, 1 / 7], [0.1, 0.7 / 4.9])}, None, "has rank 1"),
        (PAIR | {"V": 0}, None, "has rank 0"),
        (PAIR | {"W": [[1, 2], [2, 1]]}, None, "positive semidefinite"),
        (PAIR | {"W": [[1, 0.5], [0, 1]]}, None, "symmetric"),
        (PAIR | {"W": np.eye(3)}, None, "must be 2 × 2.*give that as G"),
        (PAIR | {"W": 1, "sigma_w": 1}, None, "same noise twice"),
        (PAIR | {"Nn": 0.1}, None, "the paper's are independent"),
        (PAIR | {"E": [[2, 0], [0, 1]]}, None, "E⁻¹A"),
        (PAIR | {"InputDelay": 3}, None, "a delay"),
        ({"num": [1, 0.5], "den": [1, -0.5]}, None, "no direct feedthrough"),
        ({"num": [1], "den": [1, -0.5], "W": 1}, None, "does not fix"),
        ({"num": [1]}, None, "den is missing"),
        ({"num": [1], "den": [0, 0]}, None, "den is zero"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_does_not_fit_is_refused_with_its_reason(source, sample_time, message):
    with pytest.raises(InputError, match=message):
        read_system(source, sample_time)


@pytest.mark.parametrize("extra", [{"W": 1}, {"author": "x"}, {"sample_time": 1}, {"D": []}])
def test_the_machine_format_converts_and_ignores_nothing(extra):
    with pytest.raises(InputError, match=r"unknown key '\w+'\. The keys|D is empty"):
        system_from_json(LAG | extra)
