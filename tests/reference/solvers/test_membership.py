"""Membership of the confidence set, up to one orthogonal T."""

import math

import numpy as np
import pytest
from hypothesis import given
from scipy.stats import ortho_group

import lqgopt.reference as ref
from lqgopt.reference import FLOAT64, Model, Radii, confidence_membership

from support.systems import QUICK, SCALAR, SEEDS, SISO, SYSTEMS, WIDE, assert_digits

RADII = Radii(0.02, 0.05, 0.03, 0.04)


def turned_and_moved(model, seed, share):
    """The model in a random orthogonal basis, each matrix then `share` of its radius away."""
    rng, n = np.random.default_rng(seed), len(model.A)
    turned = model.in_basis(ortho_group.rvs(n, random_state=rng) if n > 1 else -np.eye(1))
    steps = [rng.standard_normal(X.shape) for X in turned.matrices]
    moves = [share * r * E / np.linalg.norm(E, 2) for r, E in zip(RADII.values, steps, strict=True)]
    return Model(*(X + E for X, E in zip(turned.matrices, moves, strict=True)))


def true_model(system):
    return ref.solve_lqg(system.to(FLOAT64)).model


@QUICK
@given(SYSTEMS, SEEDS)
def test_a_member_is_found_with_its_T(system, seed):
    model = true_model(system)
    estimate = turned_and_moved(model, seed, 0.9)
    found = confidence_membership(estimate, RADII, model)
    assert found.status == "inside"
    assert_digits(found.T.T @ found.T, np.eye(system.n), 12)
    moved = model.in_basis(found.T).matrices
    for X_hat, X, radius in zip(estimate.matrices, moved, RADII.values, strict=True):
        assert np.linalg.norm(X_hat - X, 2) <= radius


@pytest.mark.parametrize("system", [SCALAR, SISO, WIDE])
def test_one_T_must_serve_all_four_matrices(system):
    A, B, C, L = true_model(system).matrices
    assert confidence_membership(Model(A, -B, -C, -L), RADII, Model(A, B, C, L)).status == "inside"
    assert confidence_membership(Model(A, -B, C, L), RADII, Model(A, B, C, L)).status == "outside"


def test_a_similarity_that_is_not_orthogonal_is_outside():
    model = true_model(SISO)
    assert confidence_membership(model.in_basis(2 * np.eye(2)), RADII, model).status == "outside"


@pytest.mark.parametrize("share", [0.5, 1.2, 2, 5])
@pytest.mark.parametrize("seed", range(3))
def test_the_bracket_holds_a_scan_of_every_T(share, seed):
    model = true_model(SISO)
    estimate = turned_and_moved(model, seed, share)
    angles = np.linspace(0, 2 * math.pi, 4000)
    c, s = np.cos(angles), np.sin(angles)
    T = np.concatenate([np.array([[c, -k * s], [s, k * c]]).T for k in (1, -1)])
    turned = (T.mT @ model.A @ T, T.mT @ model.B, model.C @ T, T.mT @ model.L)
    ratios = [
        np.linalg.norm(X - X_hat, 2, axis=(1, 2)) / radius
        for X, X_hat, radius in zip(turned, estimate.matrices, RADII.values, strict=True)
    ]
    best, found = np.max(ratios, axis=0).min(), confidence_membership(estimate, RADII, model)
    assert found.ratio_floor <= best
    assert best > 1 or found.status == "inside"


def test_radii_below_float64():
    numbers = ref.multiprecision(60)
    model = ref.solve_lqg(SISO.to(numbers)).model
    turned = model.in_basis(numbers.array([["3/5", "4/5"], ["4/5", "-3/5"]]))
    radii = Radii(*numbers.array(["1e-40"] * 4))
    assert confidence_membership(turned, radii, model).status == "inside"
    moved = Model(turned.A + numbers.scalar("1e-38"), turned.B, turned.C, turned.L)
    assert confidence_membership(moved, radii, model).status == "outside"


def test_infinite_radii_hold_everything():
    model = true_model(SISO)
    found = confidence_membership(turned_and_moved(model, 0, 50), Radii(*[math.inf] * 4), model)
    assert found.status == "inside"
