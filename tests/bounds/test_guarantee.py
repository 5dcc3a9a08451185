"""The solved guarantee against an independent calculation, closed forms and brute force."""

import json
from fractions import Fraction

import mpmath
import pytest

from lqgopt.bounds import solve_guarantee
from lqgopt.bounds.quantities import quantities_of
from lqgopt.bounds.terms import evaluate_terms
from lqgopt.reference.control.system import make_system
from lqgopt.reference.errors import InputError
from lqgopt.reference.numbers.linalg import arithmetic_of

SCALAR = make_system("0.5", 1, 1)
# Slow control and a fast filter keep σ_c within reach of the float64 judge.
SLOW = make_system("0.95", "1.3", "0.8", R=100, sigma_w="1.2", sigma_z="0.2", sigma_u=3)
TALL = make_system(
    [["0.9", "0.05"], ["-0.02", "0.7"]],
    [[1], ["0.6"]],
    [[1, "0.2"], ["-0.3", "0.9"]],
    Q=[[2, "0.3"], ["0.3", 1]],
    R=50,
    sigma_w="0.7",
    sigma_z="0.1",
    sigma_u=2,
)
WIDE = make_system(
    [["0.9", "0.05"], ["-0.02", "0.7"]],
    [[1, "-0.4"], ["0.6", "1.1"]],
    [[1, "0.5"]],
    R=[[5, 1], [1, 3]],
    sigma_z="0.4",
)
TERMS = {"T_A", "T_B", "T_c", "T_o", "T_u", "T_M", "T_N", "T_alpha", "T_beta", "T_gamma", "T_G"}


@pytest.mark.parametrize(("system", "H"), [(SLOW, None), (TALL, None), (TALL, 6), (WIDE, 7)])
def test_every_figure_matches_the_judge(judge, system, H):
    g = solve_guarantee(system, 5000, delta="0.02", lam="0.3", H=H)
    s = judge(system, delta=0.02, lam=0.3).solve(g.H, 5000)
    own = ("T_w", "S", "G", "sigma_o", "sigma_c", "error", "T_o_statement", "T_o_proof")
    found = {name: getattr(g, name) for name in own}
    found |= vars(g.constants) | vars(g.radii) | g.norms | g.components | {"H_rule": g.required_H}
    assert set(g.components) == TERMS
    for name, value in found.items():
        assert float(value) == pytest.approx(getattr(s, name), rel=1e-6, abs=0), name
    assert getattr(s, g.dominant) == s.largest
    assert g.meets_rule == g.consistent == (g.H >= s.H_rule) == (H is None)


@pytest.mark.parametrize("T", [1, 40, 10**6, 10**11])
@pytest.mark.parametrize("system", [SLOW, TALL])
def test_H_is_the_first_that_meets_the_rule(judge, system, T):
    g, other = solve_guarantee(system, T), judge(system)
    first = next(H for H in range(2 * system.n + 1, 60) if H >= other.solve(H, T).H_rule)
    assert g.H == g.H_floor == first


def test_T_w_is_the_least_integer():
    g = solve_guarantee(SLOW, 10**6, H=4, digits=60)
    quantities, numbers = quantities_of(SLOW, "0.05", 1, 60), arithmetic_of(g.T_w)
    at_H = quantities.at_H(4, numbers)

    def reaches(T_w):
        return T_w >= max(evaluate_terms(g.constants, at_H, g.T, T_w).components.values())

    assert g.T_w == int(g.T_w) < 10**55
    assert reaches(g.T_w)
    assert not reaches(g.T_w - 1)
    assert not any(reaches(numbers.scalar(10**k)) for k in range(len(str(int(g.T_w)))))


def test_scalar_constants_have_their_closed_forms():
    c = solve_guarantee(SCALAR, 100, H=3, digits=140).constants
    with mpmath.workdps(160):
        # With a = 1/2 and unit weights, both Riccati equations are x² − x/4 − 1 = 0.
        x = (1 + mpmath.sqrt(65)) / 8
        rate = mpmath.mpf(11) / 10 / (2 * (1 + x))
        for value, expected in [(c.norm_Sigma, x), (c.rho, rate), (c.upsilon, rate)]:
            assert abs(mpmath.mpf(value) / expected - 1) < mpmath.mpf(10) ** -140
        assert abs(mpmath.mpf(c.sigma) - (1 + rate) / 2) < mpmath.mpf(10) ** -140


def test_a_filter_pole_lost_to_cancellation_is_recovered():
    # Σ ≈ 1, so A − ALC = A σ_z²/(Σ + σ_z²) ≈ A σ_z², which is 0 at 50 digits.
    g = solve_guarantee(make_system("0.5", 1, 1, sigma_z="1e-30"), 10**6)
    assert float(g.constants.upsilon) == pytest.approx(1.1 * 0.5e-60, rel=1e-14, abs=0)


def test_digits_are_correct_digits():
    coarse, fine = (solve_guarantee(SCALAR, 10**6, digits=digits) for digits in (15, 40))
    assert coarse.H == fine.H
    assert fine.components["T_c"] > 1e60
    assert fine.vacuous
    for name in ("T_w", "sigma_o", "sigma_c", "error", "required_H"):
        assert abs(getattr(fine, name) / getattr(coarse, name) - 1) < 1e-15, name


def test_the_callers_precision_is_left_alone():
    before = mpmath.mp.prec
    solve_guarantee(SCALAR, 77, H=3, digits=22)
    assert mpmath.mp.prec == before


@pytest.mark.parametrize("T", ["1e6", 1e6, Fraction(10**6)])
def test_a_horizon_may_be_written_in_several_ways(T):
    assert solve_guarantee(SCALAR, T, H=3).T == 10**6


CONTRACTION = {"T_alpha", "T_beta", "T_gamma", "T_c"}
DIAGONAL = [["0.5", 0], [0, "0.3"]]


@pytest.mark.parametrize(
    ("system", "infinite", "phrase"),
    [
        (make_system("0.3", [[1, 2]], 1), {"T_c", "T_G"}, "more inputs than states"),
        (make_system("0.3", 1, 1, Q=0), {"T_c", "T_G"}, "K has rank below p"),
        (
            make_system([["0.2", "0.1"], ["0.4", "0.2"]], [[1], ["0.7"]], [[1, "0.3"]]),
            {"T_A", "T_beta", "T_gamma", "T_c"},
            "A is singular",
        ),
        (make_system(0, 1, 1), {"T_A", "T_beta", "T_gamma", "T_c", "T_G"}, "A is singular"),
        (make_system(DIAGONAL, [[1], [2]], [[1, 0]]), TERMS - {"T_o", "T_M"}, "not observable"),
        (make_system("0.3", 1, 0), TERMS - {"T_o", "T_M"}, "Hankel matrix has rank below"),
        (
            make_system([["0.5", 3], [0, "0.3"]], [[1], ["0.01"]], [[1, "0.2"]]),
            CONTRACTION | {"T_u"},
            "‖A − BK‖",
        ),
        (make_system([["0.3", "0.1"], [0, "0.3"]], [[0], [1]], [[1, 0]]), TERMS, "Jordan block"),
    ],
)
def test_an_infinite_term_is_infinite_and_explained(system, infinite, phrase):
    g = solve_guarantee(system, 1000)
    assert {name for name, term in g.components.items() if term == mpmath.inf} == infinite
    assert (g.T_w, g.vacuous, g.consistent, g.applies) == (mpmath.inf, True, False, False)
    assert g.dominant in infinite
    assert any(phrase in reason for reason in g.reasons), json.dumps(g.reasons)
    assert all(g.components[name] <= g.evaluated_at for name in TERMS - infinite)
    figures = [*g.components.values(), *g.norms.values(), *g.radii.values, g.required_H, g.error]
    assert not any(map(mpmath.isnan, figures))


def test_finite_terms_do_not_hide_a_failed_assumption():
    g = solve_guarantee(make_system(DIAGONAL, [[1], [0]], [[1, 2]]), 100)
    assert g.consistent
    assert not g.applies
    assert any("(A, B) is not controllable" in reason for reason in g.reasons)


def test_a_fixed_H_that_is_too_short_is_reported():
    g = solve_guarantee(SCALAR, "1e90", H=3)
    assert (g.vacuous, g.meets_rule, g.applies, g.H_floor) == (False, False, False, None)
    assert any("too short" in reason for reason in g.reasons)


@pytest.mark.parametrize(
    ("system", "arguments", "phrase"),
    [
        (make_system("1.01", 1, 1), {}, "A is not stable"),
        (make_system(-1, 1, 1), {}, "A is not stable"),
        (SCALAR, {"T": "0.5"}, "T must be at least 1"),
        (SCALAR, {"T": float("inf")}, "horizon"),
        (SCALAR, {"T": "soon"}, "horizon"),
        (SCALAR, {"H": 2}, "H ≥ 2n \\+ 1 = 3"),
        (SCALAR, {"H": 3.5}, "whole number"),
        (SCALAR, {"H": 2001}, "at most 2000"),
        (SCALAR, {"delta": 1}, "between 0 and 1"),
        (SCALAR, {"lam": 0}, "must be positive"),
        (SCALAR, {"digits": 0}, "digits"),
        (make_system("0.9999", "0.001", "0.001"), {}, "limited to 4000.*T_w ≥ .* > T"),
    ],
)
def test_bad_input_names_its_cause(system, arguments, phrase):
    with pytest.raises(InputError, match=phrase):
        solve_guarantee(system, **{"T": 10**6, **arguments})
