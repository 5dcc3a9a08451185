"""The ARX model, its time-varying form in Appendix G, and least squares."""

from types import SimpleNamespace

import numpy as np
import pytest
import sympy
from hypothesis import given

import lqgopt.reference as ref
from lqgopt.reference import FLOAT64, RATIONAL
from lqgopt.reference.identification.arx import interleaving, regression_matrices
from lqgopt.reference.identification.least_squares import least_squares_objective

from judges import transcription
from support.systems import (
    QUICK,
    SEEDS,
    SYSTEMS,
    WIDE,
    assert_digits,
    conditional_means,
    random_matrix,
    simulate,
)


def test_regressor_order():
    y, u = np.array([[1, 2], [3, 4], [5, 6], [7, 8]]), np.array([[-1], [-2], [-3]])
    phi = ref.regressor(y, u, 3, 2)
    assert phi.tolist() == [5, 6, 3, 4, -3, -2]
    assert phi[interleaving(2, 1, 2)].tolist() == [5, 6, -3, 3, 4, -2]
    Y, Phi = regression_matrices(y, u, 2)
    assert (Y.tolist(), Phi.tolist()) == ([[5, 6], [7, 8]], [[3, 4, 1, 2, -2, -1], phi.tolist()])
    with pytest.raises(ref.InputError):
        ref.regressor(y, u, 1, 2)


@QUICK
@given(SYSTEMS, SEEDS)
def test_arx_identity(system, seed):
    s, H = system.to(FLOAT64), 3
    lqg = ref.solve_lqg(s)
    assert_digits(
        ref.markov_parameters(lqg.model, H), transcription.markov(*lqg.model.matrices, H), 13
    )
    y, u = simulate(s, 7, seed)
    x, _ = conditional_means(s, lqg.Sigma, y, u)
    rebuilt = [
        ref.arx_output(lqg.model, H, ref.regressor(y, u, t, H), y[t] - s.C @ x[t], x[t - H])
        for t in range(H, 7)
    ]
    assert_digits(rebuilt, y[H:], 11)


def test_markov_parameters_in_symbols():
    a, b, c, l = sympy.symbols("a b c l")
    M = ref.markov_parameters(ref.Model(*(np.array([[x]]) for x in (a, b, c, l))), 2)
    expected = [c * a * l, c * a**2 * l * (1 - l * c), c * b, c * a * b * (1 - l * c)]
    assert [sympy.expand(x) for x in M[0] - expected] == [0] * 4


@QUICK
@given(SYSTEMS, SEEDS)
def test_appendix_G(system, seed):
    s, H = system.to(FLOAT64), 3
    root = FLOAT64.array(random_matrix(np.random.default_rng(seed), s.n, s.n))
    Sigma_0 = 9 * root @ root.T
    y, u = simulate(s, 7, seed)
    x, _ = conditional_means(s, Sigma_0, y, u)
    models = ref.time_varying_models(s, Sigma_0, 7)
    assert_digits(ref.time_varying_predictor(models, y, u)[:-1], x, 10)
    predictions = [
        ref.time_varying_markov_parameters(models, t, H) @ ref.regressor(y, u, t, H)
        + ref.time_varying_bias(models, t, H, x[t - H])
        for t in range(H, 7)
    ]
    assert_digits(predictions, x[H:] @ s.C.T, 10)


def test_appendix_G_reaches_the_steady_state():
    s = WIDE.to(FLOAT64)
    models = ref.time_varying_models(s, np.zeros((3, 3)), 60)
    steady = ref.markov_parameters(ref.solve_lqg(s).model, 4)
    assert_digits(ref.time_varying_markov_parameters(models, 60, 4), steady, 12)


@pytest.mark.parametrize("numbers", [FLOAT64, ref.multiprecision(30)])
def test_least_squares_and_beta_t(numbers):
    H, lam, (y, u) = 3, 2.5, simulate(WIDE, 40, 1)
    Phi = np.array([np.r_[y[t - H : t][::-1].flat, u[t - H : t][::-1].flat] for t in range(H, 40)])
    stacked = np.vstack([Phi, np.sqrt(lam) * np.eye(9)])
    M_hat = np.linalg.lstsq(stacked, np.vstack([y[H:], np.zeros((9, 2))]))[0].T
    found = ref.estimate_arx(numbers.array(y), numbers.array(u), H, lam)
    assert_digits(found.M_hat, M_hat, 12)
    assert_digits(found.V, stacked.T @ stacked, 13)

    given = {"norm_Sigma_e": 1.7, "S": 2.2, "delta": 0.03, "T": 45}
    logs = {"log_det_V_t": np.linalg.slogdet(stacked.T @ stacked)[1], "log_det_V": 9 * np.log(lam)}
    expected = transcription.beta_t(SimpleNamespace(m=2, H=H, t=39, lam=lam, **given, **logs))
    assert_digits(ref.beta_t(found, **given), expected, 12)

    step = FLOAT64.array(random_matrix(np.random.default_rng(2), 2, 9))
    boundary = step * np.sqrt(expected) / np.linalg.norm(stacked @ step.T)
    assert ref.in_arx_confidence_set(found, M_hat + 0.999 * boundary, expected)
    assert not ref.in_arx_confidence_set(found, M_hat + 1.001 * boundary, expected)


def test_the_estimate_is_exactly_stationary():
    rng = np.random.default_rng(3)
    y, u, step = random_matrix(rng, 9, 2), random_matrix(rng, 9, 1), random_matrix(rng, 2, 6)
    found, (Y, Phi) = ref.estimate_arx(y, u, 2, "0.3"), regression_matrices(y, u, 2)
    up, at, down = (
        least_squares_objective(Y, Phi, RATIONAL.scalar("0.3"), found.M_hat + k * step)
        for k in (1, 0, -1)
    )
    assert up == down > at


@pytest.mark.parametrize(("H", "lam"), [(3, 0), (5, 1), (0, 1)])
def test_refusals(H, lam):
    with pytest.raises(ref.InputError):
        ref.estimate_arx(*simulate(WIDE, 5, 0), H, lam)
