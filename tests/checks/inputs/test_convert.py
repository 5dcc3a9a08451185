from fractions import Fraction

import control
import numpy as np
import pytest
import scipy.linalg
import scipy.signal

from lqgopt.checks import as_system, load_system, run_audit, system_to_json, to_control
from lqgopt.reference import FLOAT64, InputError, solve_lqg

A, B, C, D = [[0.5, 0.1], [0, 0.3]], [[1], [0.25]], [[1, 0]], [[0]]


@pytest.mark.parametrize(
    "source",
    [
        (A, B, C),
        [np.array(A), np.array([1, 0.25]), (1, 0), 0, 0.1],
        {"A": "[0.5 0.1; 0 0.3]", "B": B, "C": C},
        control.ss(A, B, C, D, 0.1),
        control.ss(A, B, C, D, True),
        scipy.signal.StateSpace(A, B, C, D, dt=0.1),
        scipy.signal.dlti(A, B, C, D),
    ],
    ids=lambda source: type(source).__name__,
)
def test_every_description_gives_the_same_system(source):
    system = as_system(source, R=2, sigma_z=0.1)
    assert system.A.tolist() == [[Fraction(1, 2), Fraction(1, 10)], [0, Fraction(3, 10)]]
    assert (system.B.tolist(), system.C.tolist()) == (B, C)
    assert (system.R.tolist(), system.sigma_z, system.sigma_w) == ([[2]], Fraction(1, 10), 1)


def test_keywords_override_an_example():
    expected = system_to_json(load_system("oscillator")) | {"sigma_w": "3"}
    assert system_to_json(as_system("oscillator", sigma_w=3)) == expected
    assert as_system(A=0.5, B=1, C=1).n == 1


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (control.ss(A, B, C, D), "continuous time"),
        (scipy.signal.StateSpace(A, B, C, D), "continuous time"),
        ((A, B, C, D, 0), "continuous time"),
        (control.ss(A, B, C, [[1]], True), "D is not zero"),
        (control.tf([1, 0], [1, -0.5], True), "no direct feedthrough"),
        (control.tf([[[1], [2]]], [[[1, 0], [1, 0]]], True), "several inputs"),
        ((np.array([[np.nan]]), 1, 1), "A, row 1, column 1"),
        ((np.array([[0.5j]]), 1, 1), "not a finite real"),
        ({"A": 0.5, "B": 1, "C": 1, "sigmaz": 1}, "did you mean 'sigma_z'"),
        ((1.25, 1, 1), "spectral radius is 1.25"),
        (([[0.6, -0.8], [0.8, 0.6]], B, C), "spectral radius is 1,"),
        (np.eye(3), "does not describe a system"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_the_paper_does_not_cover_is_refused(source, message):
    with pytest.raises(InputError, match=message):
        as_system(source)


def test_stability_is_decided_beyond_float64_and_can_be_waived():
    assert as_system(("0." + "9" * 40, 1, 1)).A[0, 0] < 1
    assert as_system((2, 1, 1), allow_unstable=True).A[0, 0] == 2


def test_the_exported_controller_attains_the_optimal_cost():
    system = load_system("three-tanks").to(FLOAT64)
    lqg = solve_lqg(system)
    plant, k = to_control(system, 0.5), to_control(lqg, 0.5)
    loop = control.feedback(plant, k, sign=1)
    assert loop.dt == 0.5

    # The stationary cost of python-control's closed loop, under the noise of eq. (1).
    n, m = system.n, system.m
    from_w, from_z = np.eye(2 * n, n), np.vstack([plant.B @ k.D, k.B])
    noise = system.sigma_w**2 * from_w @ from_w.T + system.sigma_z**2 * from_z @ from_z.T
    X = scipy.linalg.solve_discrete_lyapunov(loop.A, noise)
    to_u = np.hstack([k.D @ plant.C, k.C])
    Y = loop.C @ X @ loop.C.T + system.sigma_z**2 * np.eye(m)
    U = to_u @ X @ to_u.T + system.sigma_z**2 * k.D @ k.D.T
    assert np.trace(system.Q @ Y) + np.trace(system.R @ U) == pytest.approx(lqg.J, rel=1e-10)


def test_a_plant_comes_back_from_python_control_unchanged():
    system = load_system("oscillator")
    assert as_system(to_control(system)).A.tolist() == system.A.tolist()
    with pytest.raises(InputError, match="dt"):
        to_control(system, dt=0)


def test_an_audit_takes_a_state_space_object():
    plant = control.ss(0.5, 1, 1, 0, True)
    audit = run_audit(["gol-covariance"], system=plant, profile="quick", jobs=1)
    assert audit.context.system.A.tolist() == [[Fraction(1, 2)]]
