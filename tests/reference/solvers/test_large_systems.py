"""The routes that only a large system takes, against the plain ones and outside libraries."""

from fractions import Fraction

import flint
import numpy as np
import pytest
import scipy.linalg

import lqgopt.reference as ref
from lqgopt.bounds import contracting_basis
from lqgopt.bounds.long_hankel import long_hankel_constants
from lqgopt.reference.analysis.noise_evolution import G_cl, G_ol
from lqgopt.reference.identification.hankel import hankel_constants
from lqgopt.reference.numbers.linalg import singular_values
from lqgopt.reference.numbers.rational import to_fmpq_mat
from lqgopt.reference.solvers import power_scan
from lqgopt.reference.solvers.arb_matrices import to_arb
from lqgopt.reference.solvers.excitation import sigma_min_closed_loop, sigma_min_open_loop
from lqgopt.reference.solvers.krylov import krylov_rank
from lqgopt.reference.solvers.poles import poles_by_modulus
from lqgopt.reference.solvers.products import gramian_in_arb, with_arb_products
from lqgopt.reference.solvers.spectral_norm import spectral_norm

from support.systems import assert_digits

MP = ref.multiprecision(50)


def random_system(n, radius=0.9, channels=2):
    rng = np.random.default_rng(n)
    A = rng.standard_normal((n, n))
    A *= radius / abs(np.linalg.eigvals(A)).max()
    B, C = rng.standard_normal((n, channels)), rng.standard_normal((channels, n))
    return ref.make_system(A.round(4), B.round(2), C.round(2))


def turned(block, n):
    """The block, padded with fast poles, in a basis that an exact reflection gives."""
    fast = [Fraction(k + 1, 5 * n) for k in range(n - len(block))]
    A = ref.RATIONAL.array(np.diag([0] * len(block) + fast))
    A[: len(block), : len(block)] = ref.RATIONAL.array(block)
    reflection = ref.RATIONAL.identity(n) - Fraction(2, n)
    return reflection @ A @ reflection


@pytest.mark.parametrize(
    ("block", "Phi"),
    [
        ([["0.8", "0.4"], [0, "0.5"]], "5/3"),
        ([["0.9", "0.04"], [0, "0.87"]], "5/3"),  # The limit is approached over 1000 powers.
        ([["-0.9", "0.04"], [0, "-0.87"]], "5/3"),
        ([["0.3", "1.2"], ["-2/15", "0.3"]], 3),
        ([["0.5", 0, 0], [0, 0, "7e30"], [0, 0, 0]], "14e30"),
    ],
)
def test_phi_in_closed_form(block, Phi, monkeypatch):
    monkeypatch.setattr(power_scan, "_NORM_BUDGET", 0)
    found = ref.transient_growth(turned(block, 12))
    assert found.exact
    assert_digits([found.lower, found.upper], [Phi, Phi], 15)


def test_powers_that_are_not_confirmed_leave_a_bracket(monkeypatch):
    monkeypatch.setattr(power_scan, "_NORM_BUDGET", 0)
    monkeypatch.setattr(power_scan, "_LEAST_NORMS", 0)
    found = ref.transient_growth(turned([["0.5", 0, 0], [0, 0, 7], [0, 0, 0]], 4))
    assert not found.exact
    assert 14 - 1e-9 < found.lower <= 14 < found.upper < 14 + 1e-9


@pytest.mark.parametrize("size", [0.05, 0.3, 3])
def test_phi_against_a_scan(size):
    rng = np.random.default_rng(3)
    A = np.diag(np.linspace(-0.8, 0.95, 14)) + size * np.triu(rng.standard_normal((14, 14)), 1)
    scanned = max(np.linalg.norm(np.linalg.matrix_power(A / 0.95, k), 2) for k in range(400))
    found = ref.transient_growth(A)
    assert found.exact
    assert_digits(found.upper, scanned, 10)


def test_refined_poles_are_flints():
    A = to_fmpq_mat(random_system(13).A)
    with flint.ctx.workprec(200):
        ours, flints = poles_by_modulus(A, A.charpoly()), A.charpoly().complex_roots()
    for root, _ in flints:
        (same,) = (z for z, _ in ours if z.overlaps(root))
        assert same.rel_accuracy_bits() > 190
        assert (same.imag == 0) == (root.imag == 0)


@pytest.mark.parametrize("second", ["1", "0.9999999999999999999999", "0"])
def test_the_norm_whatever_the_next_value(second):
    X = MP.array(turned([[1, 0], [0, second]], 8))
    with flint.ctx.workprec(MP.bits + 64):
        assert_digits(MP.scalar(spectral_norm(to_arb(X), 45)), 1, 45)


def test_a_rank_that_the_prime_loses_is_found_exactly():
    A = ref.RATIONAL.array([[1, 0], [0, 2**61]])
    assert krylov_rank(A, ref.RATIONAL.array([[1], [1]])) == 2
    assert krylov_rank(A, ref.RATIONAL.array([[1], [0]])) == 1


def test_products_in_arb_are_numpys_and_follow_a_changed_entry():
    plain = random_system(5).to(MP)
    A, W = with_arb_products(plain).A, plain.B @ plain.B.T
    powers = [np.linalg.matrix_power(plain.A, k) for k in range(12)]
    assert_digits(np.linalg.matrix_power(A, 11), powers[11], 45)
    assert_digits(gramian_in_arb(A, W, 11), sum(X @ W @ X.T for X in powers[:11]), 45)
    A[0, 0] = MP.scalar(7)
    assert_digits(A @ A, np.asarray(A) @ np.asarray(A), 45)


def test_the_lattice_finds_the_least_singular_values():
    system, H = random_system(5, channels=1), 12
    precise = system.to(MP)
    lqg = ref.solve_lqg(precise)
    closed, opened = G_cl(lqg.model, lqg.controller, H), G_ol(precise, H)
    assert_digits(sigma_min_closed_loop(system, H, 22), singular_values(closed)[-1], 22)
    assert_digits(sigma_min_open_loop(system, H, 22), singular_values(opened)[-1], 22)


def test_long_hankel_constants_are_the_printed_ones():
    model = ref.solve_lqg(with_arb_products(random_system(6).to(MP))).model
    ours, printed = long_hankel_constants(model, 30, MP), hankel_constants(model, 30)
    for name, value in vars(printed).items():
        assert_digits(getattr(ours, name), value, 35)


def test_a_slow_plant_is_weak_but_meets_the_rank_conditions():
    """σ_n/σ_1 of C(A, F, n) is near 1e-130, since the poles lie within 1e-9 of each other."""
    A = np.diag([Fraction(1, 2) + Fraction(k, 10**10) for k in range(15)])
    assert ref.check_assumptions(ref.make_system(A, [[1]] * 15, [[1] * 15])).noise_controllable


def test_a_basis_for_a_large_plant_contracts_by_scipys_account():
    system = random_system(14)
    found = ref.check_assumptions(system)
    basis = contracting_basis(system, known=found, brief=True)
    for plant, ours in [(system, found), (basis.system, basis.assumptions)]:
        A, B, C = (X.astype(float) for X in (plant.A, plant.B, plant.C))
        P = scipy.linalg.solve_discrete_are(A, B, C.T @ C, np.eye(2))
        K = np.linalg.solve(np.eye(2) + B.T @ P @ B, B.T @ P @ A)
        assert_digits(ours.control_norm, np.linalg.norm(A - B @ K, 2), 9)
    assert found.control_norm > 1 > basis.assumptions.control_norm
    assert basis.assumptions.all_met
