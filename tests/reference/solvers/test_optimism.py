"""The optimistic step, eq. (16)."""

import math
from dataclasses import replace

import numpy as np
import pytest

import lqgopt.reference as ref
from lqgopt.reference import FLOAT64, AdmissibleSet, Model, Radii, SearchRegion
from lqgopt.reference.epochs import PriorKnowledge, optimistic_epoch
from lqgopt.reference.solvers.optimism import search as optimism
from lqgopt.reference.solvers.optimism.landscape import Landscape

from judges import transcription
from support.systems import EXAMPLES, SCALAR, SISO, assert_digits, random_system, simulate

ROOMY = AdmissibleSet(0.99, 0.99, 100, 100, 100)


def search(region, starts=4):
    return ref.optimistic_model(region, np.random.default_rng(0), starts)


def assert_member(region, controller):
    """The definition of 𝒞 ∩ 𝒮, in numpy alone."""
    (A, B, C, L), K, limits = controller.model.matrices, controller.K, region.admissible
    pairs = zip(region.estimate.matrices, (A, B, C, L), strict=True)
    matrices = [A - B @ K, A - A @ L @ C, controller.P, K, L, *(X - Y for X, Y in pairs)]
    for X, limit in zip(matrices, [*limits.limits.values(), *region.radii.values], strict=True):
        assert np.linalg.norm(X, 2) <= limit
    assert abs(np.linalg.eigvals(A)).max() < 1
    assert np.linalg.norm(2 * C @ L - np.eye(len(C)), 2) <= 1 + 1e-12  # Σ_e ⪰ σ_z²I.
    assert np.linalg.norm(transcription.G_cl(A, B, C, K, L, region.H), -2) >= limits.sigma_c


@pytest.mark.parametrize("Gamma", [100, 0.35])
def test_no_point_of_a_grid_is_cheaper(Gamma):
    s, radii = SCALAR.to(FLOAT64), Radii(0.1, 0.3, 0.15, 0.2)
    centre = ref.solve_lqg(s).model
    axes = [
        X.item() + r * np.linspace(-1, 1, 21)
        for X, r in zip(centre.matrices, radii.values, strict=True)
    ]
    a, b, c, l = np.meshgrid(*axes)
    q, r = s.Q.item(), s.R.item()
    middle = r - a * a * r - q * c * c * b * b
    P = (-middle + np.sqrt(middle**2 + 4 * b * b * q * c * c * r)) / (2 * b * b)
    J = ((P - q * c * c) * l * l + q) * s.sigma_z**2 / (1 - c * l)
    allowed = (c * l < 1) & (b * P * a / (r + b * b * P) <= Gamma)
    region = SearchRegion(s, centre, radii, replace(ROOMY, Gamma=Gamma), 3)
    found = search(region)
    assert_member(region, found.controller)
    assert found.J <= J[allowed].min() + 1e-6


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("reading", ["free-gain", "riccati"])
def test_optimism_undercuts_a_true_model_in_the_region(name, reading):
    s, rng = EXAMPLES[name].to(FLOAT64), np.random.default_rng(1)
    lqg = ref.solve_lqg(s)
    estimate = Model(*(X + rng.uniform(-0.015, 0.015, X.shape) for X in lqg.model.matrices))
    admissible = ref.default_admissible_set(s, 7)
    region = SearchRegion(s, estimate, Radii(0.05, 0.06, 0.07, 0.08), admissible, 7, reading)
    assert_member(region, lqg.controller)
    found = ref.optimistic_model(region, rng, starts=1)
    assert_member(region, found.controller)
    assert found.J < lqg.J


@pytest.mark.parametrize(("seed", "n", "m"), [(6, 2, 1), (13, 2, 1), (17, 1, 1), (4, 3, 2)])
def test_a_member_is_found_from_an_estimate_far_outside_S(seed, n, m):
    s = random_system(seed, n, m, 1).to(FLOAT64)
    M_hat = ref.estimate_arx(*simulate(s, 60, seed), 7, 1).M_hat
    estimate, admissible = ref.sysid(M_hat, 7, n, 1).model, ref.default_admissible_set(s, 7)
    region = SearchRegion(s, estimate, Radii(*[math.inf] * 4), admissible, 7)
    assert region.failures(ref.design_controller(estimate, s.Q, s.R))
    found = search(region)
    assert_member(region, found.controller)
    assert found.J <= ref.solve_lqg(s).J


def test_the_search_does_not_read_the_true_dynamics():
    s = SISO.to(FLOAT64)
    region = SearchRegion(
        s, ref.solve_lqg(s).model, Radii(0.1, 0.2, 0.3, 0.4), ref.default_admissible_set(s, 5), 5
    )
    blind = replace(s, A=0 * s.A, B=0 * s.B, C=0 * s.C, sigma_w=9.0, sigma_u=9.0)
    assert search(region, 2).J == search(replace(region, system=blind), 2).J


def test_more_outputs_than_states_in_high_precision():
    """Σ_e ⪰ σ_z²I then has no interior, and must hold to the working precision."""
    s = EXAMPLES["tall"].to(ref.multiprecision(40))
    lqg = ref.solve_lqg(s)
    found = search(SearchRegion(s, lqg.model, Radii(0.01, 0.02, 0.03, 0.04), ROOMY, 5), 1)
    assert found.J < lqg.J * 0.999


def test_zero_radii_are_certainty_equivalence():
    s = SISO.to(FLOAT64)
    lqg = ref.solve_lqg(s)
    assert_digits(search(SearchRegion(s, lqg.model, Radii(0, 0, 0, 0), ROOMY, 5)).J, lqg.J, 13)


def test_an_empty_region_gives_none():
    s = SCALAR.to(FLOAT64)
    region = SearchRegion(
        s, ref.solve_lqg(s).model, Radii(0.1, 0.1, 0.1, 0.1), replace(ROOMY, zeta=0.5), 3
    )
    assert region.estimate.L.item() - 0.1 > 0.5
    assert search(region) is None


@pytest.mark.parametrize(
    ("change", "limits", "failure"),
    [
        *(({}, {name: 0.01}, name) for name in ("rho", "upsilon", "D", "Gamma", "zeta")),
        ({}, {"sigma_c": 0.5}, "sigma_c"),
        ({"A": 1.05}, {}, "stability"),
        ({"L": -0.1}, {}, "Sigma_e"),
        ({"L": 1.6}, {}, "Sigma_e"),
        ({"B": 0.0}, {}, "(A, B) controllability"),
        ({"C": 0.0}, {}, "(A, C) observability"),
        ({"L": 0.0}, {}, "(A, F) controllability"),
    ],
)
def test_each_condition_of_S_is_enforced_alone(change, limits, failure):
    s = SCALAR.to(FLOAT64)
    model = replace(ref.solve_lqg(s).model, **{k: np.array([[x]]) for k, x in change.items()})
    controller = ref.design_controller(model, s.Q, s.R)
    assert ref.admissibility_failures(s, replace(ROOMY, **limits), controller, 3) == [failure]


@pytest.mark.parametrize("radii", [(0, 0, 0, 0), (0.05, 0.05, 0, 0), (0.05, 0.05, 0.05, 0)])
def test_a_gain_that_may_not_move_is_not_projected(radii):
    """With m > n the true L already ignores what is off the range of C, to rounding error."""
    s = EXAMPLES["tall"].to(FLOAT64)
    lqg = ref.solve_lqg(s)
    region = SearchRegion(s, lqg.model, Radii(*radii), ROOMY, 5)
    found = search(region, 1)
    assert_member(region, found.controller)
    assert found.J < lqg.J - 1e-3 if any(radii) else found.J == pytest.approx(lqg.J)


def test_a_larger_problem_gets_fewer_evaluations(monkeypatch):
    evaluate, counts = Landscape.at, []

    def counted(*arguments):
        counts[-1] += 1
        return evaluate(*arguments)

    monkeypatch.setattr(Landscape, "at", counted)
    monkeypatch.setattr(optimism, "WORK_PER_START", 200)
    results = []
    for n in (2, 6, 6):
        s = random_system(3, n, n, 1).to(FLOAT64)
        lqg = ref.solve_lqg(s)
        region = SearchRegion(s, lqg.model, Radii(*[0.3] * 4), ROOMY, 2 * n + 1)
        counts.append(0)
        results.append(found := search(region, 1))
        assert not region.failures(found.controller)
        assert found.J < lqg.J
        assert found.optimality == "local"
    assert counts[1] < counts[0] <= 120  # An evaluation costs 2 or more; a few finish the search.
    assert (counts[1], results[1].J) == (counts[2], results[2].J)


def counting(monkeypatch):
    """A list that grows by one for each evaluation of J."""
    evaluate, calls = Landscape.at, []
    monkeypatch.setattr(Landscape, "at", lambda *given: calls.append(1) or evaluate(*given))
    return calls


@pytest.mark.parametrize(("radius", "moves"), [(1e3, True), (0.3, False)])
def test_a_previous_minimum_that_is_still_a_member_ends_the_search(radius, moves, monkeypatch):
    s = SISO.to(FLOAT64)
    truth, admissible = ref.solve_lqg(s).model, replace(ROOMY, sigma_c=1e-9)
    region = SearchRegion(s, truth, Radii(*[radius] * 4), admissible, 5)
    first = search(region, 2)
    later = replace(region, estimate=replace(truth, B=truth.B + 0.1 * moves))
    calls = counting(monkeypatch)
    again = ref.optimistic_model(later, np.random.default_rng(1), 2, first.controller.model)
    assert_member(later, again.controller)
    assert again.J <= first.J * (1 + 1e-12)
    assert len(calls) < 30


@pytest.mark.parametrize("shift", [0.01, 5])
def test_a_previous_model_that_is_dear_or_outside_does_no_harm(shift):
    s = SISO.to(FLOAT64)
    truth = ref.solve_lqg(s).model
    region = SearchRegion(s, truth, Radii(*[0.05] * 4), ref.default_admissible_set(s, 5), 5)
    previous = replace(truth, B=truth.B + shift)
    found = ref.optimistic_model(region, np.random.default_rng(0), 4, previous)
    assert_member(region, found.controller)
    assert found.J == pytest.approx(search(region).J, rel=1e-8)


def test_later_epochs_start_from_the_last_model(monkeypatch):
    s = SISO.to(FLOAT64)
    known = PriorKnowledge(s, 10**6, ref.LqgOptSettings(500, 5, admissible=ROOMY))
    epochs, calls = [], counting(monkeypatch)
    for t in (500, 1000):
        calls.clear()
        arx = ref.estimate_arx(*simulate(s, t, 0), 5, 1)
        estimate = ref.sysid(arx.M_hat, 5, s.n, s.p).model
        previous = epochs[-1].controller if epochs else None
        epochs.append(optimistic_epoch(known, arx, estimate, Radii(*[1e3] * 4), previous))
    assert [epoch.choice for epoch in epochs] == ["optimistic"] * 2
    assert not calls
    assert epochs[1].J == pytest.approx(epochs[0].J, rel=1e-12)
