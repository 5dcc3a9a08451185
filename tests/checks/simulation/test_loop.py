import control
import numpy as np
import pytest

from lqgopt.checks.simulation.designer import ControllerDesigner
from lqgopt.checks.simulation.loop import close_loop
from lqgopt.checks.simulation.policies import parse_policy
from lqgopt.checks.simulation.schedule import Schedule
from lqgopt.reference import FLOAT64, Model, solve_lqg
from lqgopt.reference.control.lqg import design_controller

from support.systems import EXAMPLES, WIDE


def weighted_signals(system, controller, variance):
    """(Q^½ y, R^½ u) from unit (w, z, dither), wired up by python-control in the form (1)."""
    n, m, p, (A, B, C, L), K = system.n, system.m, system.p, controller.model.matrices, controller.K
    I, O = np.eye, lambda *shape: np.zeros(shape)
    drive = np.hstack([system.sigma_w * I(n), O(n, m), system.B])
    direct = np.block([[O(m, n), system.sigma_z * I(m), O(m, p)], [O(p, n + m), I(p)]])
    plant = control.ss(system.A, drive, np.vstack([system.C, O(p, n)]), direct, 1)
    to_u = I(n + m + p)[:, n + m :]
    gain = to_u @ K @ (I(n) - L @ C), to_u @ np.hstack([K @ L, O(p, p)])
    law = control.ss(A - A @ L @ C, np.hstack([A @ L, B]), *gain, 1)
    loop = control.feedback(plant, law)
    values, axes = np.linalg.eigh(np.block([[system.Q, O(m, p)], [O(p, m), system.R]]))
    left, right = (axes * np.sqrt(abs(values))).T, np.diag([1] * (n + m) + [variance**0.5] * p)
    return control.ss(loop.A, loop.B @ right, left @ loop.C, left @ loop.D @ right, 1)


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("variance", [0, 0.3])
def test_the_costs_mean_and_variance_match_its_spectrum(name, variance):
    system, rng = EXAMPLES[name].to(FLOAT64), np.random.default_rng(0)
    lqg = solve_lqg(system)
    wrong = Model(*(X + 0.05 * rng.standard_normal(X.shape) for X in lqg.model.matrices))
    controller = design_controller(wrong, system.Q, system.R)
    loop = close_loop(system, lqg, controller, variance)
    circle = np.exp(2j * np.pi * np.arange(512) / 512)
    G = np.moveaxis(weighted_signals(system, controller, variance)(circle, squeeze=False), 2, 0)
    assert lqg.J + loop.excess_cost == pytest.approx((abs(G) ** 2).sum() / 512, rel=1e-9)
    assert loop.cost_variance == pytest.approx(2 * (abs(G @ G.conj().mT) ** 2).sum() / 512)
    assert close_loop(system, lqg, lqg.controller, 0).excess_cost < 1e-12 < loop.excess_cost


@pytest.mark.parametrize("start", [10, 3000, 50_000])
def test_the_mean_dither_is_the_mean_of_what_is_applied(start):
    designer = ControllerDesigner(WIDE.to(FLOAT64), parse_policy("dither"), Schedule(10**6, 10, 7))
    applied = np.mean(designer.noise_scales(start, 2 * start) ** 2)
    assert designer.mean_variance(start, 2 * start) == pytest.approx(applied, rel=1e-8)
