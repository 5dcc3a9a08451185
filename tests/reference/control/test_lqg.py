"""The LQG solution against outside values, a second method and other number types."""

import control
import numpy as np
import pytest
import scipy.linalg
import sympy
from hypothesis import given

import lqgopt.reference as ref
from lqgopt.reference import FLOAT64, RATIONAL, SYMBOLIC, multiprecision
from lqgopt.reference.control.lqg import control_riccati_map, filter_riccati_map, kalman_gain

from support.data import load_json
from support.plants import LQG_SOLUTIONS
from support.systems import QUICK, SCALAR, SEEDS, SYSTEMS, TALL, assert_digits, random_matrix

MP = multiprecision(40)
NAMES = ("P", "K", "Sigma", "L", "F", "J")


def stationary_cost(system, K, L):
    """The average cost of a filter and a gain, from the covariance of (x_t, x̂_{t|t−1})."""
    A, B, C, n = system.A, system.B, system.C, system.n
    filtered = np.hstack([L @ C, np.eye(n) - L @ C, L])  # From (x, x̂, z).
    y = np.hstack([C, 0 * C, np.eye(system.m)])
    u = -K @ filtered
    step = np.vstack([A @ np.eye(n, y.shape[1]) + B @ u, A @ filtered + B @ u])
    loop, from_z = step[:, : 2 * n], system.sigma_z * step[:, 2 * n :]
    noise = from_z @ from_z.T + system.sigma_w**2 * np.diag([1] * n + [0] * n)
    covariance = scipy.linalg.block_diag(
        scipy.linalg.solve_discrete_lyapunov(loop, noise), system.sigma_z**2 * np.eye(system.m)
    )
    return np.trace((y.T @ system.Q @ y + u.T @ system.R @ u) @ covariance)


@pytest.mark.parametrize("known", LQG_SOLUTIONS)
def test_known_values(known):
    system, H = ref.make_system(**known["system"]), known["H"]

    def compute(numbers):
        lqg = ref.solve_lqg(system.to(numbers))
        return {"M": ref.markov_parameters(lqg.model, H)} | {k: getattr(lqg, k) for k in NAMES}

    for name, value in ref.to_digits(compute, 48).items():
        assert_digits(value, known[name], 48)


def test_published_filter_gain():
    (plant,) = (p for p in load_json("plants.json") if "published_filter_gain" in p)
    A, B, C = (MP.array(plant[name]) for name in "ABC")
    Sigma = ref.solve_riccati(A.T, C.T, MP.scalar("2.3") * B @ B.T, MP.identity(1))
    rounded = [round(RATIONAL.scalar(x), 4) for x in kalman_gain(C, Sigma, 1).flat]
    assert rounded == plant["published_filter_gain"]


@QUICK
@given(SYSTEMS)
def test_python_control(system):
    s = system.to(FLOAT64)
    weight = s.C.T @ s.Q @ s.C
    P, _, K = control.dare(s.A, s.B, (weight + weight.T) / 2, s.R)
    I_n, I_m = np.eye(s.n), np.eye(s.m)
    F, Sigma, _ = control.dlqe(s.A, I_n, s.C, s.sigma_w**2 * I_n, s.sigma_z**2 * I_m)
    lqg = ref.solve_lqg(system.to(MP))
    for ours, theirs in [(lqg.P, P), (lqg.K, K), (lqg.F, F), (lqg.Sigma, Sigma)]:
        assert_digits(ours, theirs, 10)


@QUICK
@given(SYSTEMS)
def test_J_is_the_stationary_cost_and_is_least(system):
    s = system.to(FLOAT64)
    lqg = ref.solve_lqg(s)
    assert_digits(lqg.J, stationary_cost(s, lqg.K, lqg.L), 11)
    for factor in (0.9, 1.1):
        assert stationary_cost(s, factor * lqg.K, lqg.L) > lqg.J
        assert stationary_cost(s, lqg.K, factor * lqg.L) > lqg.J


@QUICK
@given(SYSTEMS)
def test_printed_riccati_equations_hold(system):
    s = system.to(MP)
    lqg = ref.solve_lqg(s)
    assert_digits(control_riccati_map(s.A, s.B, s.C, s.Q, s.R, lqg.P), lqg.P, 37)
    assert_digits(filter_riccati_map(s.A, s.C, s.sigma_w, s.sigma_z, lqg.Sigma), lqg.Sigma, 37)


@QUICK
@given(SYSTEMS, SEEDS)
def test_change_of_basis(system, seed):
    s = system.to(MP)
    T = MP.array(random_matrix(np.random.default_rng(seed), s.n, s.n))
    lqg = ref.solve_lqg(s)
    moved = ref.design_controller(lqg.model.in_basis(T), s.Q, s.R)
    assert_digits(moved.P, T.T @ lqg.P @ T, 30)
    assert_digits(moved.K, lqg.K @ T, 30)
    assert_digits(ref.model_cost(moved, s.Q, s.sigma_z), lqg.J, 30)
    assert_digits(ref.markov_parameters(moved.model, 5), ref.markov_parameters(lqg.model, 5), 30)


def test_the_riccati_reading_depends_on_the_basis():
    s = SCALAR.to(FLOAT64)
    lqg = ref.solve_lqg(s)
    moved = ref.with_riccati_gain(lqg.model.in_basis(np.array([[3.0]])), s.sigma_w, s.sigma_z)
    noisier = ref.make_system(s.A, s.B, s.C, s.Q, s.R, 3 * s.sigma_w, s.sigma_z).to(FLOAT64)
    J = ref.model_cost(ref.design_controller(moved, s.Q, s.R), s.Q, s.sigma_z)
    assert_digits(J, ref.solve_lqg(noisier).J, 12)


@QUICK
@given(SYSTEMS)
def test_number_types_agree(system):
    rough, precise = (ref.solve_lqg(system.to(x)) for x in (FLOAT64, multiprecision(80)))
    with ref.ball_precision(150) as balls:
        enclosed = ref.solve_lqg(system.to(balls))
        F = enclosed.F
    for name in NAMES:
        value = getattr(precise, name)
        assert_digits(getattr(rough, name), value, 11)
        for ball, x in zip(
            np.ravel(F if name == "F" else getattr(enclosed, name)), np.ravel(value), strict=True
        ):
            assert ball.contains(x)
            assert ball.rad() < 1e-35


def test_sympy_agrees():
    exact, precise = (ref.solve_lqg(SCALAR.to(x)) for x in (SYMBOLIC, MP))
    for name in NAMES:
        value = str(sympy.N(np.ravel(getattr(exact, name))[0], 45))
        assert_digits(np.ravel(getattr(precise, name)), [value], 38)


def test_regret_sums_from_time_zero():
    y, u = RATIONAL.array([[1, 0, 2], [0, -1, 0]]), RATIONAL.array([[1, -1], [0, 2]])
    # (1.2 + 2) + (0.9 − 0.4 + 1.4), then 0.8 + 5.6, less twice J.
    assert ref.regret(TALL.Q, TALL.R, y, u, 3) == RATIONAL.scalar("5.5")
