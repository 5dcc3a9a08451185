"""The scalar closed forms, and the bracket on the infimum, against plain numpy."""

import math
from dataclasses import replace

import numpy as np
import pytest
import scipy.linalg
from flint import arb

import lqgopt.reference as ref
from lqgopt.reference import FLOAT64, Radii, SearchRegion
from lqgopt.reference.solvers.excitation import model_excitation
from lqgopt.reference.solvers.optimism.scalar.boxes import Box, Conditions
from lqgopt.reference.solvers.optimism.scalar.landscape import ScalarLandscape
from lqgopt.reference.solvers.optimism.scalar.problem import orthants

from judges import transcription
from support.systems import SCALAR, SISO, assert_digits, random_system

S = SCALAR.to(FLOAT64)
WIDE = Radii(0.4, 0.5, 0.3, 0.6)


def region_of(radii, H=4, system=S, **limits):
    admissible = replace(ref.default_admissible_set(system, H), **limits)
    return SearchRegion(system, ref.solve_lqg(system).model, radii, admissible, H)


def plain(region, entries):
    """J and t of a member of the region; None for any other model."""
    s, limits = region.system, region.admissible
    A, B, C, L = (np.array([[x]]) for x in entries)
    P = scipy.linalg.solve_discrete_are(A, B, C * s.Q * C, s.R)
    K = B * P * A / (s.R + B * P * B)
    offsets = (X - Y for X, Y in zip((A, B, C, L), region.estimate.matrices, strict=True))
    sizes = [A - B * K, A - A * L * C, P, K, L, *offsets]
    bounds = [*limits.limits.values(), *region.radii.values]
    if abs(A) >= 1 or not 0 < C * L < 1 or (abs(np.ravel(sizes)) > bounds).any():
        return None
    if np.linalg.norm(transcription.G_cl(A, B, C, K, L, region.H), -2) < limits.sigma_c:
        return None
    J = ((P - C * s.Q * C) * L * L + s.Q) * s.sigma_z**2 / (1 - C * L)
    return J.item(), (1 - B * K / A).item()


def entries_of(model):
    return np.array([float(X.item()) for X in model.matrices])


def search(region):
    return ref.optimistic_model(region, np.random.default_rng(0))


@pytest.mark.parametrize(("seed", "H"), [(0, 2), (1, 3), (2, 9), (3, 25), (4, 50)])
def test_the_closed_form_of_sigma_min(seed, H):
    s = random_system(seed, 1, 1, 1).to(ref.multiprecision(40))
    found = model_excitation(s, ref.solve_lqg(s).controller, H)
    assert_digits(found, ref.sigma_min_closed_loop(s, H), 9)


def test_the_scalar_landscape_against_differences_and_membership():
    landscape, rng = ScalarLandscape(region_of(WIDE), 1), np.random.default_rng(0)

    def values(z):
        point = landscape.at(z, with_sigma_c=True)
        return np.r_[point.J, point.slacks]

    verdicts = set()
    for z in rng.uniform(-0.3, 0.3, (25, 4)):
        point, member = (
            landscape.at(z, True),
            plain(landscape.region, entries_of(landscape.model(z))),
        )
        verdicts.add(bool(member))
        assert bool(member) == (point.slacks > 0).all()
        assert not member or point.J == pytest.approx(member[0])
        slopes = np.array([values(z + e) - values(z - e) for e in 1e-5 * np.eye(4)]).T / 2e-5
        assert np.allclose([point.dJ, *point.dslacks], slopes, atol=1e-7)
    assert verdicts == {True, False}


@pytest.mark.parametrize("limits", [{}, {"sigma_c": 0}, {"Gamma": 0.3, "sigma_c": 1e-4}])
def test_no_box_that_holds_a_member_is_ruled_out(limits):
    """Members near the minimum, where the bounds have no room to spare, in boxes of all sizes."""
    region, rng = region_of(WIDE, **limits), np.random.default_rng(0)
    best, tried = entries_of(search(region).controller.model), 0
    roomy = region.admissible
    tighter = replace(
        roomy, sigma_c=1.2 * roomy.sigma_c, **{k: 0.95 * x for k, x in roomy.limits.items()}
    )
    smaller = replace(region, radii=Radii(0.35, 0.45, 0.25, 0.55), admissible=tighter)
    inside = entries_of(search(smaller).controller.model)
    with ref.ball_precision(100):
        conditions, (orthant,) = Conditions(region), orthants(region)
        for _ in range(150):
            inwards = inside - best + 0.01 * rng.normal(size=4)
            a, _, c, l = entries = best + 10 ** rng.uniform(-5, 0) * inwards
            if member := plain(region, entries):
                tried, target = tried + 1, arb(member[0] + 1e-12)
                spans = 10 ** rng.uniform(-6, -0.5) * rng.uniform(size=(3, 2)) * [-1, 1]
                ends = np.minimum(np.array([[a], [member[1]], [c * l]]) * (1 + spans), 1)
                box = conditions.trimmed(Box(orthant, *(tuple(map(arb, x)) for x in ends)), target)
                assert conditions.floor(box) <= target
                assert not conditions.ruled_out(box, conditions.basis_range(box), target)
    assert tried >= 15


@pytest.mark.parametrize("radii", [Radii(0.01, 0.02, 0.03, 0.04), WIDE, Radii(*[math.inf] * 4)])
def test_the_step_is_within_the_tolerance(radii):
    region = region_of(radii)
    found = search(region)
    bracket = ref.bracket_infimum(region, "1e-4", found.controller.model)
    assert not bracket.why_open
    assert bracket.lower <= plain(region, entries_of(found.controller.model))[0] + 1e-15
    assert found.J - bracket.lower <= 1.001e-4


def test_it_finds_the_infimum_without_the_optimiser(monkeypatch):
    monkeypatch.setattr(f"{ref.bracket_infimum.__module__}.optimistic_model", lambda *_: None)
    region = region_of(WIDE, sigma_c=0)
    bracket = ref.bracket_infimum(region, 0.01, region.estimate, 1500)
    assert bracket.candidate_cost == pytest.approx(ref.solve_lqg(S).J)
    assert plain(region, entries_of(bracket.witness))[0] == pytest.approx(bracket.upper)
    assert bracket.upper - 0.0100001 <= bracket.lower <= search(region).J <= bracket.upper


def test_an_infimum_that_is_not_attained():
    """Without σ_c, J falls to Qσ_z² as L goes to 0."""
    region = region_of(Radii(*[math.inf] * 4), sigma_c=0)
    bracket = ref.bracket_infimum(region, 1e-3)
    assert bracket.lower <= S.Q.item() * S.sigma_z**2 < bracket.upper < bracket.lower + 1.001e-3


def test_an_empty_region_is_proved_empty():
    bracket = ref.bracket_infimum(region_of(WIDE, sigma_c=0.9), 1e-3)
    assert (bracket.lower, bracket.witness, bracket.why_open) == (math.inf, None, "")


def test_a_model_outside_the_region_is_no_witness():
    region = region_of(WIDE)
    unexcited = search(replace(region, admissible=replace(region.admissible, sigma_c=0)))
    assert ref.bracket_infimum(region, 1, unexcited.controller.model, 0).candidate_cost is None


def test_an_open_bracket_says_why():
    region = replace(region_of(WIDE), reading="riccati")
    bracket = ref.bracket_infimum(region, 1e-6, region.estimate, max_boxes=20)
    assert bracket.lower < search(replace(region, reading="free-gain")).J < bracket.upper
    assert "20 boxes" in bracket.why_open
    assert "Kalman gain" in bracket.why_open


def test_bad_input_is_refused():
    with pytest.raises(ref.InputError, match="n = m = p = 1"):
        ref.bracket_infimum(region_of(WIDE, 5, SISO.to(FLOAT64)), 1e-3)
    with pytest.raises(ref.InputError, match="tolerance"):
        ref.bracket_infimum(region_of(WIDE), 0)
