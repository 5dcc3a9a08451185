"""The optimistic step on balls too small for float64."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

import lqgopt.reference as ref
from lqgopt.reference import Model, Radii, SearchRegion
from lqgopt.reference.epochs import PriorKnowledge, epoch_radii, optimistic_epoch
from lqgopt.reference.solvers.optimism.polar import cost_gradient

from support.systems import EXAMPLES, SCALAR, SISO, TALL, assert_digits

NUMBERS = ref.multiprecision(130)
ROOMY = ref.AdmissibleSet(0.99, 0.99, 100, 100, 100)
TINY = NUMBERS.scalar("1e-40")


def cost(s, matrices):
    return ref.model_cost(ref.design_controller(Model(*matrices), s.Q, s.R), s.Q, s.sigma_z)


def differences(s, model):
    gradients, J = [0 * X for X in model.matrices], cost(s, model.matrices)
    for i, G in enumerate(gradients):
        for entry in np.ndindex(G.shape):
            moved = [X.copy() for X in model.matrices]
            moved[i][entry] += TINY
            G[entry] = (cost(s, moved) - J) / TINY
    return gradients


def tiny_region(system, admissible=ROOMY, reading="free-gain", scales=(1, 2, 3, 4)):
    s = system.to(NUMBERS)
    radii = Radii(*(TINY * scale for scale in scales))
    return SearchRegion(s, ref.solve_lqg(s).model, radii, admissible, 5, reading)


def solve(region):
    """The result, and how far J fell in units of TINY."""
    found = ref.optimistic_model(region, np.random.default_rng(0))
    assert not region.failures(found.controller)
    return found, float((cost(region.system, region.estimate.matrices) - found.J) / TINY)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_gradient_against_differences(name):
    s = EXAMPLES[name].to(NUMBERS)
    model = Model(*(X + NUMBERS.scalar("0.01") for X in ref.solve_lqg(s).model.matrices))
    found = cost_gradient(s, ref.design_controller(model, s.Q, s.R))
    for G, expected in zip(found.matrices, differences(s, model), strict=True):
        assert_digits(G, expected, 35)


def test_a_scalar_model_is_the_cheapest_corner():
    region = tiny_region(SCALAR)
    found, _ = solve(region)
    pairs = list(zip(region.estimate.matrices, region.radii.values, strict=True))
    corners = product(*([X - radius, X + radius] for X, radius in pairs))
    least = min(cost(region.system, corner) for corner in corners)
    assert found.optimality == "global"
    assert 0 <= found.J - least <= found.gap + 1e-129 < 1e-120


@pytest.mark.parametrize("name", ["siso", "wide"])
def test_J_falls_by_the_radii_times_the_nuclear_norms(name):
    region = tiny_region(EXAMPLES[name])
    found, fall = solve(region)
    gradients = differences(region.system, region.estimate)
    norms = [np.linalg.norm(G.astype(float), "nuc") for G in gradients]
    assert fall == pytest.approx(np.dot(norms, [1, 2, 3, 4]), rel=1e-12)
    assert found.optimality == "first-order"
    assert found.gap < 1e-120


def test_more_outputs_than_states_by_two_methods(monkeypatch):
    region = tiny_region(TALL, scales=(1, 2, 3, 40))
    found, fall = solve(region)
    monkeypatch.setattr(f"{ref.optimistic_model.__module__}.polar_point", lambda _: None)
    searched, searched_fall = solve(region)
    assert (found.optimality, searched.optimality) == ("first-order", "local")
    assert searched_fall <= fall < searched_fall * (1 + 1e-4)


def test_a_limit_of_S_that_cuts_the_balls():
    """With ‖A − ALC‖ held at the estimate's, against a linear program on differences."""
    free = tiny_region(SCALAR)
    a, _, c, l = (X.item() for X in free.estimate.matrices)
    found, fall = solve(replace(free, admissible=replace(ROOMY, upsilon=a * (1 - c * l))))
    slopes = [float(G.item()) for G in differences(free.system, free.estimate)]
    row = [float(x) for x in (1 - c * l, 0, -a * l, -a * c)]
    best = linprog(slopes, [row], [0], bounds=[(-r, r) for r in (1, 2, 3, 4)])
    assert fall == pytest.approx(-best.fun, rel=1e-6)
    assert fall < 0.9 * solve(free)[1]
    assert (found.optimality, found.gap) == ("local", None)


def test_the_riccati_reading():
    region = tiny_region(SCALAR, reading="riccati", scales=(1, 2, 3, 1000))
    s, (A, B, C, _) = region.system, region.estimate.matrices
    corners = product(*([X - TINY * r, X + TINY * r] for X, r in [(A, 1), (B, 2), (C, 3)]))
    least = min(ref.solve_lqg(replace(s, A=A, B=B, C=C)).J for A, B, C in corners)
    assert solve(region)[1] == pytest.approx(float((ref.solve_lqg(s).J - least) / TINY), rel=1e-6)


@pytest.mark.parametrize("limit", [{"zeta": 0.01}, {"sigma_c": 0.5}])
def test_tiny_balls_outside_S_give_none(limit):
    region = tiny_region(SISO, replace(ROOMY, **limit))
    assert ref.optimistic_model(region, np.random.default_rng(0)) is None


@pytest.mark.parametrize("system", [SCALAR, SISO])
def test_an_epoch_at_a_far_horizon_is_optimistic(system):
    s, H = system.to(NUMBERS), 30
    known = PriorKnowledge(s, 10**100, ref.LqgOptSettings(10**40, H, radius_rule="oracle"))
    y, u = np.ones((H + 2, 1)), np.ones((H + 1, 1))
    noise = NUMBERS.array(np.random.default_rng(0).standard_normal(known.M.shape)) * TINY
    arx = replace(ref.estimate_arx(y, u, H, 1), M_hat=known.M + noise)
    estimate = ref.sysid(arx.M_hat, H, s.n, s.p).model
    epoch = optimistic_epoch(known, arx, estimate, epoch_radii(known, arx), None)
    assert epoch.choice == "optimistic"
    assert TINY < known.lqg.J - epoch.J < 1e10 * TINY
    assert epoch.gap < 1e-100


@pytest.mark.parametrize("radius", ["1e-9", "1e-20"])
def test_a_sensor_so_sharp_that_CL_rounds_to_one(radius):
    """With y = x, J* = P = Q + A²PR/(R + P), whose root is (1 + √65)/8."""
    exact = ref.make_system("0.5", 1, 1, sigma_z="1e-17")
    found = []
    for numbers in (ref.multiprecision(50), ref.FLOAT64):
        s, radii = exact.to(numbers), Radii(*[numbers.scalar(radius)] * 4)
        region = SearchRegion(s, ref.solve_lqg(s).model, radii, ref.default_admissible_set(s, 5), 5)
        found.append(ref.optimistic_model(region, np.random.default_rng(0)))
    assert float(found[0].J) == pytest.approx((1 + 65**0.5) / 8, rel=1e-8)
    assert found[1] is None  # In float64 no such model has a finite cost.
