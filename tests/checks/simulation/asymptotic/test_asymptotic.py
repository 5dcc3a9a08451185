from dataclasses import fields

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import ks_2samp

from lqgopt.bounds.history import silent
from lqgopt.checks import run_policies
from lqgopt.checks.simulation.asymptotic.terms import in_true_basis, mean_regret_terms
from lqgopt.checks.simulation.designer import ControllerDesigner
from lqgopt.checks.simulation.engines.fast import FAST
from lqgopt.checks.simulation.engines.kernels import propagate
from lqgopt.checks.simulation.loop import close_loop
from lqgopt.checks.simulation.policies import parse_policy
from lqgopt.checks.simulation.run import simulate
from lqgopt.checks.simulation.schedule import Schedule
from lqgopt.checks.simulation.simulators.asymptotic import AsymptoticSimulator
from lqgopt.checks.simulation.simulators.regression import start_regression
from lqgopt.checks.simulation.simulators.window import root, window_factor
from lqgopt.reference import FLOAT64, Model, draw_noise, make_system, multiprecision, solve_lqg
from lqgopt.reference.analysis.regret_terms import summed_regret_terms
from lqgopt.reference.control.lqg import design_controller
from lqgopt.reference.numbers.rational import RATIONAL

from support.systems import WIDE

PLANT = make_system("0.8", 1, 1)


def wrong_controller(system, size):
    rng, true = np.random.default_rng(0), solve_lqg(system).model
    model = Model(*(X + size * rng.standard_normal(X.shape) for X in true.matrices))
    return design_controller(model, system.Q, system.R)


def test_the_root_of_a_singular_covariance_with_unequal_scales():
    X = np.array([[1, 2], [3e-12, -1e-12], [2, 4], [0, 0]])
    factor = root(X @ X.T)
    assert factor.shape == (4, 2)
    assert_allclose(factor @ factor.T, X @ X.T, rtol=1e-12)


@pytest.mark.parametrize("variance", [0, 0.5])
def test_the_window_has_the_moments_of_a_long_simulation(variance):
    system, rng, H, T = WIDE.to(FLOAT64), np.random.default_rng(1), 3, 400_000
    lqg, controller = solve_lqg(system), wrong_controller(system, 0.05)
    noise = draw_noise(system, T, rng)
    path = FAST.hand_over(system, controller, 0, noise, variance**0.5 * noise.u / system.sigma_u)
    simulated = FAST.estimate(path.y, path.u, H, 1)
    G, X = window_factor(close_loop(system, lqg, controller, variance), H)
    assert_allclose(G @ G.T, simulated.V / T, atol=0.02 * abs(G @ G.T).max())
    assert np.linalg.matrix_rank(G) == np.linalg.matrix_rank(simulated.V - np.eye(len(G)), 1e-4)
    driven = path.y @ lqg.F.T + path.u @ system.B.T
    past = propagate(lqg.model.A_bar, driven, np.zeros(system.n))[: T + 1 - H]
    Phi = np.hstack([f[H - k : T + 1 - k] for f in (path.y, path.u) for k in range(1, H + 1)])
    assert_allclose(X @ G.T, past.T @ Phi / T, atol=0.02 * abs(X @ G.T).max())


def test_a_short_history_leaves_the_same_bias_as_in_simulation():
    plant = make_system("0.95", 1, 1, sigma_z=5)
    fast, asymptotic = (
        run_policies(plant, 2e6, "commit:0.99", H=3, engine=engine).runs["commit:0.99"].epochs[0]
        for engine in ("fast", "asymptotic")
    )
    assert 0.1 < asymptotic.error == pytest.approx(fast.error, rel=0.05)


@pytest.mark.parametrize(
    ("numbers", "weight", "tolerance"),
    [(FLOAT64, 10**8, 1e-6), (multiprecision(120), 10**40, 1e-30)],
)
def test_the_regression_is_exact_across_scales(numbers, weight, tolerance):
    """The signals are moving averages of one noise, so λ is an eigenvalue of V."""
    rng, H = np.random.default_rng(2), 3
    M, taps, E = (RATIONAL.array(rng.integers(-9, 9, shape)) for shape in [(2, 9), (3, 2), (4, 2)])
    lagged = [np.hstack([0 * taps, taps, 0 * taps])[:, H - 1 - k :][:, :4] for k in range(H)]
    G = np.vstack([*(f[:2] for f in lagged), *(f[2:] for f in lagged)])
    regression = start_regression(numbers.array(M), H, numbers.scalar(4))
    regression.add(numbers.scalar(weight), numbers.array(G), numbers.array(E))
    error, found, least = regression.solve()
    V = 4 * RATIONAL.identity(9) + weight**2 * G @ G.T
    expected = RATIONAL.solve(V, weight * G @ E - 4 * M.T).T
    assert abs(error - numbers.array(expected)).max() < tolerance
    assert float(least) == pytest.approx(4, rel=1e-6)
    assert_allclose(FLOAT64.array(found), FLOAT64.array(V), atol=1e-12 * weight**2)


def test_float64_and_high_precision_give_the_same_run():
    runs = []
    for numbers in (FLOAT64, multiprecision(50)):
        designer = ControllerDesigner(
            PLANT.to(numbers), parse_policy("dither"), Schedule(10**20, 1000, 6)
        )
        runs.append(simulate(designer, AsymptoticSimulator(designer, silent)))
    for field in ("error", "sigma_min_V", "excess_cost"):
        values = ([float(getattr(epoch, field)) for epoch in run.epochs] for run in runs)
        assert_allclose(*values, rtol=1e-4)


@pytest.mark.parametrize("policy", ["ce", "dither"])
@pytest.mark.slow
def test_it_has_the_fast_engines_distributions(policy):
    def sample(engine):
        runs = [
            run_policies(PLANT, 32_000, policy, warmup=2000, H=8, engine=engine, seed=seed)
            for seed in range(60)
        ]
        return np.array(
            [
                (r.epochs[-1].error, r.epochs[-1].sigma_min_V, r.expected_regret, r.regret)
                for r in (found.runs[policy] for found in runs)
            ]
        )

    fast, asymptotic = sample("fast"), sample("asymptotic")
    assert (ks_2samp(fast, asymptotic).pvalue[[0, 2, 3]] > 1e-3).all()
    assert np.median(asymptotic[:, 1]) == pytest.approx(np.median(fast[:, 1]), rel=0.08)


def test_it_reaches_1e100():
    found = run_policies(
        make_system("0.8", 1, 1, sigma_z="1e-9"), "1e100", "commit:1/2", H=3, engine="asymptotic"
    )
    (epoch,) = found.runs["commit:1/2"].epochs
    assert (epoch.start, epoch.end) == (10**50, 10**100 + 1)
    assert 1e-3 < epoch.error * 10**25 < 1e2
    assert 1e-6 < epoch.excess_cost * 10**50 < 1e3


def test_the_mean_terms_are_the_averages_along_a_run():
    system, T = PLANT.to(FLOAT64), 6000
    lqg, controller = solve_lqg(system), wrong_controller(system, 0.15)
    noise = draw_noise(system, T, np.random.default_rng(3))
    path = FAST.hand_over(system, controller, 0, noise, 0 * noise.u)
    summed = summed_regret_terms(system, lqg, [controller] * (T + 1), path.x_hat, path.y, path.u)
    means = mean_regret_terms(system, lqg, controller)
    for field in fields(summed)[:-1]:
        noise_level = 0.1 if field.name in ("R_1", "R_2") else 0
        expected = pytest.approx(getattr(summed, field.name) / T, rel=0.1, abs=noise_level)
        assert means[field.name] == expected


def test_the_terms_vanish_for_the_true_model_in_any_basis():
    system = WIDE.to(FLOAT64)
    lqg = solve_lqg(system)
    turned = lqg.model.in_basis(np.random.default_rng(4).standard_normal((3, 3)))
    terms = mean_regret_terms(system, lqg, in_true_basis(system, turned))
    assert_allclose(list(terms.values()), 0, atol=1e-9)
