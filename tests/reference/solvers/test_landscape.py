"""The search's gradients against central differences."""

from dataclasses import replace

import numpy as np
import pytest

import lqgopt.reference as ref
from lqgopt.reference import FLOAT64
from lqgopt.reference.solvers.optimism.excitation_slope import log_excitation
from lqgopt.reference.solvers.optimism.landscape import Landscape

from support.systems import EXAMPLES, SISO, TALL, assert_digits

STEP = 1e-5


def landscape_of(system, H, reading="free-gain", contraction="norm"):
    s = system.to(FLOAT64)
    admissible = ref.default_admissible_set(s, H, contraction=contraction)
    radii = ref.Radii(0.05, 0.2, 0.1, 0.15)
    return Landscape(ref.SearchRegion(s, ref.solve_lqg(s).model, radii, admissible, H, reading))


def somewhere(landscape):
    return np.random.default_rng(0).uniform(-0.4, 0.4, landscape.size)


def differences(f, z):
    return np.array([f(z + e) - f(z - e) for e in STEP * np.eye(len(z))]).T / (2 * STEP)


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("reading", ["free-gain", "riccati"])
@pytest.mark.parametrize("contraction", ["norm", "radius"])
def test_gradients(name, reading, contraction):
    landscape = landscape_of(EXAMPLES[name], 2 * EXAMPLES[name].n + 1, reading, contraction)

    def values(z):
        point = landscape.at(z, with_sigma_c=True)
        return np.r_[point.J, point.slacks]

    z = somewhere(landscape)
    point = landscape.at(z, with_sigma_c=True)
    for row, expected in zip([point.dJ, *point.dslacks], differences(values, z), strict=True):
        assert_digits(row, expected, 5)


@pytest.mark.parametrize(
    ("system", "shrink", "H"), [(SISO, 30, 12), (TALL, 1000, 7), (SISO, 1e9, 9)]
)
def test_excitation_far_below_float64(system, shrink, H):
    """Along a line of models, against the Toeplitz solver, which shares no code with it."""
    s, rng = replace(system, A=system.A / int(shrink)).to(FLOAT64), np.random.default_rng(1)
    centre = ref.solve_lqg(s).model
    direction = [X * rng.uniform(-1, 1, X.shape) for X in centre.matrices]

    def controller(h):
        moved = (X + h * E for X, E in zip(centre.matrices, direction, strict=True))
        return ref.design_controller(ref.Model(*moved), s.Q, s.R)

    def log_sigma(z):
        value = ref.sigma_min_closed_loop(s, H, 20, controller(z[0]).model)
        return value.context.log(value)

    found = log_excitation(controller(0), H)
    assert found.value < np.log(1e-18)
    assert_digits(found.value, log_sigma([0]), 12)
    dK = (controller(STEP).K - controller(-STEP).K) / (2 * STEP)
    slope = sum((g * E).sum() for g, E in zip(found.gradients, [*direction, dK], strict=True))
    assert_digits([slope], differences(log_sigma, np.zeros(1)), 6)


@pytest.mark.parametrize("name", EXAMPLES)
def test_slacks_agree_with_the_membership_test(name):
    landscape, rng = landscape_of(EXAMPLES[name], 7), np.random.default_rng(2)
    s, verdicts = landscape.system, set()
    for scale in np.geomspace(0.003, 3, 30):
        z = scale * rng.uniform(-1, 1, landscape.size)
        member = not landscape.region.failures(ref.design_controller(landscape.model(z), s.Q, s.R))
        assert member == (landscape.at(z, with_sigma_c=True).slacks > 0).all()
        verdicts.add(member)
    assert verdicts == {True, False}


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_matrix_inequality_against_differences_and_its_slacks(name):
    landscape = landscape_of(EXAMPLES[name], 2 * EXAMPLES[name].n + 1)
    z = somewhere(landscape)
    direction = np.random.default_rng(1).standard_normal(len(z))
    points = (landscape.at(z + h * direction, with_sigma_c=True) for h in (0, STEP, -STEP))
    for slacks, *moved in zip(*(point.conditions for point in points), strict=True):
        here, ends = slacks.inequality(), []
        assert (np.linalg.eigvalsh(here.S)[0] > 0) == (slacks.values > 0).all()
        for there in (other.inequality() for other in moved):
            turn = there.turn_from(here)
            ends.append(turn.T @ there.S @ turn)
        slope, expected = np.tensordot(direction, here.dS, 1), (ends[0] - ends[1]) / (2 * STEP)
        assert np.allclose(slope, expected, atol=1e-5 * abs(expected).max())
