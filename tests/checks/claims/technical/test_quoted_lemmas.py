"""The two sides of the quoted results, against closed forms and outside libraries."""

import itertools
import math

import control
import numpy as np
import pytest
from scipy.stats import binom

from lqgopt.checks.claims.model.transient_growth.statement import PHI, growth_bound
from lqgopt.checks.claims.technical.elementary.proof import derive_doubling, derive_vector_norm
from lqgopt.checks.claims.technical.elementary.statement import DOUBLING, VECTOR_NORM
from lqgopt.checks.claims.technical.martingales.statement import (
    AUTOREGRESSION,
    MATRIX_AZUMA,
    SELF_NORMALISED,
    SELF_NORMALISED_REPAIR,
    self_normalised_level,
)
from lqgopt.checks.evidence.decide import decide
from lqgopt.checks.evidence.instances import read_instance
from lqgopt.checks.simulation.engines.literal import LITERAL
from lqgopt.reference import FLOAT64
from lqgopt.reference.errors import InputError


def decided(inequality, **raw):
    return decide(inequality, read_instance(inequality.fields, raw))


def sides(inequality, **raw):
    found = decided(inequality, **raw)
    return float(found.left), float(found.right)


def h_infinity(A):
    I = np.eye(len(A))
    return control.linfnorm(control.ss(A, I, I, 0 * I, dt=1))[0]


def test_phi_of_two_coupled_poles_and_its_norm():
    A = np.array([[0.1, 1], [0, 0.09]])
    floor, ceiling = sides(PHI, A=A)
    power = np.array([[1, 100 * (1 - 0.9**24)], [0, 0.9**24]])
    assert floor == pytest.approx(np.linalg.norm(power, 2))
    assert h_infinity(A) <= ceiling < 1.3 * h_infinity(A)


def test_a_scalar_has_phi_one_and_norm_of_a_geometric_series():
    assert sides(PHI, A="0.6") == pytest.approx((1, 2.5))


def test_an_infinite_phi_is_outside_the_hypotheses():
    assert decided(PHI, A=[["0.1", 1], [0, "0.1"]]).relaxed == ("Φ(A) is finite",)


@pytest.mark.parametrize("seed", range(4))
def test_the_growth_bound_lies_between_the_powers_and_the_norm(seed):
    A = np.triu(np.random.default_rng(seed).uniform(-0.7, 0.7, (3, 3)))
    powers = [np.linalg.norm(np.linalg.matrix_power(A / 0.8, k), 2) for k in range(100)]
    assert max(powers) <= growth_bound(A, 0.8) <= h_infinity(A / 0.8)


def test_azuma_on_a_simple_walk_follows_the_reflection_principle():
    chance, bound = sides(MATRIX_AZUMA, A=[[1]] * 6, t="2.5", q="0.5")
    assert chance == pytest.approx(2 * binom.sf(4, 6, 0.5))
    assert bound == pytest.approx(math.exp(-(2.5**2) / 48))


def test_azuma_on_matrices_that_anticommute():
    """Every path has λ_max = √2 after two steps, and ΣA² = 2I."""
    paulis = [[1, 0], [0, -1], [0, 1], [1, 0]]
    below, above = (sides(MATRIX_AZUMA, A=paulis, t=t, q="0.5") for t in ("1.4", "1.5"))
    assert below == pytest.approx((1, 2 * math.exp(-1.96 / 16)))
    assert above[0] == 0


def test_azuma_with_lopsided_steps():
    assert sides(MATRIX_AZUMA, A=1, t="0.2", q="0.8")[0] == pytest.approx(0.8)
    assert sides(MATRIX_AZUMA, A=1, t="0.3", q="0.8")[0] == 0


@pytest.mark.parametrize(
    ("inequality", "ridge"),
    [(SELF_NORMALISED, 0), (SELF_NORMALISED_REPAIR, 2)],
)
def test_self_normalised_chance_by_listing_every_path(inequality, ridge):
    m = np.array([0.5, 1, 0.7, 1.2, 0.9, 1.1])
    V_t = np.cumsum(m**2)
    level = np.log(1 + V_t / 2) - 2 * math.log(0.6)
    paths = np.cumsum(np.array(list(itertools.product([1, -1], repeat=6))) * m, axis=1)
    expected = (paths**2 / (ridge + V_t) > level).any(axis=1).mean()
    assert expected > 0
    assert sides(inequality, m=m[:, None], lam=2, delta="0.6") == pytest.approx((expected, 0.6))


def test_the_self_normalised_level_of_a_diagonal_design():
    level = self_normalised_level(np.eye(7), 1.01 * np.eye(7), 3, 0.05)
    assert level == pytest.approx(18 * math.log(1.01**3.5 / 0.05))


def test_a_regressor_is_known_before_its_noise():
    raw = {"A": "0.5", "b": 1, "steps": 5, "lam": 1, "delta": "0.1"}
    experiment = AUTOREGRESSION
    setup = experiment.prepare(read_instance(experiment.fields, raw), FLOAT64)
    m, eta = experiment.simulate(setup, LITERAL, np.random.default_rng(0))
    assert m[0, 0] == 1
    assert m[1:] == pytest.approx(0.5 * m[:-1] + eta[:-1])


def test_too_many_paths_are_refused():
    with pytest.raises(InputError, match="at most 10 terms"):
        decided(MATRIX_AZUMA, A=[[1]] * 11, t=1, q="0.5")


def test_the_norm_of_equal_entries_has_a_binomial_tail():
    edge = (50 + math.sqrt(2 * 50 * math.log(2 * 3 / 0.2))) / 2
    chance, _ = sides(VECTOR_NORM, d=3, k=50, delta="0.2")
    assert chance == pytest.approx(2 * binom.sf(math.floor(edge), 50, 0.5))


def test_doubling_is_a_geometric_series():
    observed, allowed = sides(DOUBLING, z=[[1, 1, 2, 4, 8]])
    assert observed == pytest.approx(1 + 3 / (math.sqrt(2) - 1))
    assert allowed == pytest.approx(4 * (math.sqrt(2) + 1))


def test_epochs_that_are_not_rescaled_break_the_hypothesis_and_the_bound():
    found = decided(DOUBLING, z=[[100, 100, 200]])
    assert found.violated
    assert found.relaxed


@pytest.mark.parametrize("derive", [derive_vector_norm, derive_doubling])
def test_a_derivation_fails_with_a_smaller_constant(derive):
    assert all(derive().values())
    assert not all(derive(1).values())
