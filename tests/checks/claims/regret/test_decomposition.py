"""The regret decomposition and its repair, against scalar formulas and a simulated loop."""

import math
from dataclasses import replace

import numpy as np
import pytest

from lqgopt.checks.claims.common.stepping import closed_loop
from lqgopt.checks.claims.regret.decomposition.statement import (
    DECOMPOSITION,
    REGRET_BOUND,
    REGRET_BOUND_REPAIR,
    cross_term,
    gain_term,
    steady_covariance,
)
from lqgopt.checks.evidence.decide import decide
from lqgopt.checks.evidence.instances import read_instance, scalar_system, system_fields
from lqgopt.reference.analysis.regret_terms import believed_covariance
from lqgopt.reference.control.forms import kalman_filter
from lqgopt.reference.control.lqg import implied_innovation_covariance, solve_lqg
from lqgopt.reference.errors import InputError
from lqgopt.reference.numbers.float64 import FLOAT64

from support.systems import WIDE

MODELLED = scalar_system("0.8", 1, 1, A_model="0.7", B_model="1.1", C_model="0.9")
STEP = {"x_model": 1, "x_true": 1, "y": 2}


def decided(inequality, raw):
    return decide(inequality, read_instance(inequality.fields, raw))


def scalar_lqg(a, b, c):
    """P, K, L and J with unit weights and noises, by the quadratic formula."""

    def riccati(gain, weight):
        middle = a * a + gain * weight - 1
        return (middle + math.sqrt(middle**2 + 4 * gain * weight)) / (2 * gain)

    P, Sigma = riccati(b * b, c * c), riccati(c * c, 1)
    K, L = a * b * P / (1 + b * b * P), Sigma * c / (c * c * Sigma + 1)
    return P, K, L, P + 1 + K * K * (1 + b * b * P) * (1 - L * c) * Sigma


def test_the_gap_in_eq_60_is_the_scalar_cross_term():
    (_, _, L, _), (P, K, L_model, _) = scalar_lqg(0.8, 1, 1), scalar_lqg(0.7, 1.1, 0.9)
    x_model, S = 1 + L_model * (2 - 0.9), P - 0.81
    drift = 0.8 * (1 + L - x_model)
    cross = 2 * x_model * (0.8 - K) * (S * L + 1) * drift + 2 * (1 - L) * S * L * drift**2
    decision = decided(DECOMPOSITION, {**MODELLED, **STEP})
    assert decision.refutes
    assert float(decision.left) == pytest.approx(abs(cross))


def test_eq_60_is_exact_when_the_filters_agree():
    agreeing = {**MODELLED, "x_model": 0, "x_true": 0, "y": 0}
    assert not decided(DECOMPOSITION, agreeing).violated


def test_the_repaired_bound_has_the_slack_of_optimism():
    found = decided(REGRET_BOUND_REPAIR, {**MODELLED, "L_model": "0.5"})
    Sigma_e, S = 1 / (1 - 0.9 * 0.5), scalar_lqg(0.7, 1.1, 0.9)[0] - 0.81
    slack = scalar_lqg(0.8, 1, 1)[3] - (S * 0.25 + 1) * Sigma_e
    assert float(found.right - found.left) == pytest.approx(slack)


@pytest.mark.parametrize(
    ("change", "unmet"),
    [
        ({"A_model": "0.9", "B_model": 1, "C_model": 1}, "J(Θ̃) ≤ J*"),
        ({"A_model": 0}, "the model meets Assumptions 2.1-2.3"),
    ],
)
def test_a_model_outside_the_hypotheses_refutes_nothing(change, unmet):
    assert unmet in decided(REGRET_BOUND, {**MODELLED, **change}).relaxed


def test_a_model_of_another_size_is_refused():
    with pytest.raises(InputError, match="B_model must be 1 × 1"):
        decided(REGRET_BOUND, {**MODELLED, "B_model": [[1, 2]]})


def test_the_gain_term_is_zero_for_the_riccati_gain_only():
    system = WIDE.to(FLOAT64)
    optimal = solve_lqg(system).controller
    belief = believed_covariance(system, optimal)

    def term(scale):
        model = replace(optimal.model, L=scale * optimal.model.L)
        Sigma_e = implied_innovation_covariance(model, system.sigma_z)
        return gain_term(system, replace(optimal, model=model), belief, Sigma_e)

    assert term(1) == pytest.approx(0, abs=1e-10)
    assert term(0.9) > 0.1


def test_the_steady_means_are_those_of_a_simulated_loop():
    system, steps, rng = WIDE.to(FLOAT64), 20_000, np.random.default_rng(0)
    believed = replace(system, A=0.7 * system.A, B=1.5 * system.B, C=1.3 * system.C)
    true, optimistic = solve_lqg(system), solve_lqg(believed)
    now = optimistic.controller
    w = system.sigma_w * rng.normal(size=(steps, 3))
    z = system.sigma_z * rng.normal(size=(steps, 2))
    run = closed_loop(system, [now] * steps, np.zeros(3), np.zeros(3), w, z)
    _, x_true = kalman_filter(true.model, run.y, run.u)
    sample = np.cov(np.hstack([run.filtered, x_true, run.y]).T)
    exact = steady_covariance(system, true.controller, now)
    assert np.abs(sample - exact).max() < 0.03 * np.abs(exact).max()

    instance = {**system_fields(system), **{f"{k}_model": getattr(believed, k) for k in "ABC"}}
    found = REGRET_BOUND.measure(instance, FLOAT64)
    pairs = zip(run.filtered[::4], x_true[::4], strict=True)
    cross = np.mean([cross_term(true.model, now, system.Q, *pair) for pair in pairs])
    assert found.left - found.right - (optimistic.J - true.J) == pytest.approx(cross, rel=0.1)
