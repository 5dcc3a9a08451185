import numpy as np
import pytest
from numpy.testing import assert_allclose

from lqgopt.bounds.repairs.excitation import window_gain
from lqgopt.checks.claims.common.covariance import regressor_covariance
from lqgopt.checks.claims.excitation.closed_loop.statement import GCL_FLOOR
from lqgopt.checks.evidence.decide import decide
from lqgopt.checks.evidence.instances import read_instance, scalar_system
from lqgopt.checks.simulation.engines.fast import FAST
from lqgopt.reference import FLOAT64, draw_noise, make_system, solve_lqg

from support.systems import TALL, WIDE


@pytest.mark.parametrize("closed", [False, True])
def test_the_covariance_matches_a_long_simulation(closed):
    system, H, steps = TALL.to(FLOAT64), 3, 400_000
    controller, noise = (
        solve_lqg(system).controller,
        draw_noise(TALL, steps, np.random.default_rng(0)),
    )
    path = FAST.hand_over(system, controller, 0 if closed else steps + 1, noise, noise.u)
    f = np.hstack([path.y, path.u])
    phi = np.hstack([f[H - lag : -lag] for lag in range(1, H + 1)])
    exact = regressor_covariance(system, controller if closed else None, H, True, system.sigma_u)
    assert_allclose(exact, phi.T @ phi / len(phi), rtol=0, atol=0.01 * exact.max())


def test_the_scalar_warm_up_has_its_closed_form():
    a, b, c, w, z, u = 0.8, 1.3, 0.7, 0.9, 0.4, 1.2
    system = make_system(a, b, c, 1, 1, w, z, u).to(FLOAT64)
    state = (w**2 + (b * u) ** 2) / (1 - a**2)
    y_0, y_1, cross = c**2 * state + z**2, c**2 * a * state, c * b * u**2
    expected = [[y_0, 0, y_1, cross], [0, u**2, 0, 0], [y_1, 0, y_0, 0], [cross, 0, 0, u**2]]
    assert_allclose(regressor_covariance(system, None, 2, True, u), expected, atol=1e-13)


def test_a_fixed_controller_leaves_rank_mH_plus_n():
    system, H = WIDE.to(FLOAT64), 7
    covariance = regressor_covariance(system, solve_lqg(system).controller, H, True, 0)
    assert np.linalg.matrix_rank(covariance) == system.m * H + system.n


def test_the_window_gain_of_a_scalar_system_is_a_geometric_sum():
    system = make_system(0.8, 1.3, 0.7).to(FLOAT64)
    lqg = solve_lqg(system)
    K, L = lqg.K.item(), lqg.L.item()
    a_bar = 0.8 * (1 - 0.7 * L)
    plant = 0.7 * 1.3 * (1 - 0.8**4) / (1 - 0.8)
    own = K * (1 - 0.7 * L) * np.hypot(0.8 * L, 1.3) * (1 - a_bar**4) / (1 - a_bar)
    assert window_gain(system, lqg.controller, 5) == pytest.approx(1 + K * L + plant + own)


def test_an_unstable_system_cannot_refute():
    instance = read_instance(GCL_FLOOR.fields, {**scalar_system("1.2", 1, 1), "H": 5})
    decision = decide(GCL_FLOOR, instance)
    assert (decision.violated, decision.relaxed) == (True, ("Assumption 2.1",))
