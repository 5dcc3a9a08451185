"""Plants that lack a property are put in a random basis and rounded. The doubt must be found."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg

from lqgopt.bounds.doubts import doubts_about
from lqgopt.bounds.given_digits import as_rounded
from lqgopt.bounds.weakness import strengths
from lqgopt.reference import RATIONAL, check_assumptions, make_system

from support.plants import PLANTS
from support.systems import EXAMPLES

TURN = [[np.cos(1), np.sin(1)], [-np.sin(1), np.cos(1)]]


def rounded(digits, *matrices):
    return make_system(*([[f"{x:.{digits}g}" for x in row] for row in X] for X in matrices))


def disguised(block, b, c, digits):
    rng = np.random.default_rng(digits)
    T = np.eye(3) + 0.2 * rng.standard_normal((3, 3))
    A, back = scipy.linalg.block_diag(block, 0.3), np.linalg.inv(T)
    return rounded(digits, T @ A @ back, T @ [[b], [1.1], [0.7]], [[c, 0.9, 1.3]] @ back)


@pytest.mark.parametrize("digits", [5, 9, 17, 14])
@pytest.mark.parametrize(
    ("block", "b", "c", "fields"),
    [
        (np.diag([0.9, 0.6]), 1, 1, []),
        (np.diag([0.99, 0.6]), 0.05, 0.05, []),
        (np.diag([1, 0.6]), 1, 1, ["rho_A"]),
        (np.diag([-1, 0.6]), 1, 1, ["rho_A"]),
        (TURN, 1, 1, ["rho_A"]),
        ([[0.8, 0.5], [0, 0.8]], 1, 1, ["Phi"]),
        (np.diag([0.9, 0.6]), 0, 1, ["controllable"]),
        (np.diag([0.9, 0.6]), 1, 0, ["observable"]),
        (np.diag([0.7, 0.7]), 1, 1, ["controllable", "observable"]),
        (np.diag([0, 0.6]), 1, 1, ["noise_controllable"]),
    ],
)
def test_what_rounding_hides_is_found(block, b, c, fields, digits):
    assert [doubt.field for doubt in doubts_about(disguised(block, b, c, digits))] == fields


def test_only_a_computers_rounding_bars_a_stable_pole():
    A = [["0.9707", "0.0292"], ["0.0195", "0.9805"]]  # ρ = 0.99996
    (short,) = doubts_about(make_system(A, [[1], [0]], [[0, 1]]))
    (long,) = doubts_about(make_system(1 - 2.0**-52, 1, 1))
    assert (short.bars_use, long.bars_use) == (False, True)


@pytest.mark.parametrize("a", ["0.9999", "0.999999999999", "0." + "9" * 30, "1.0001", 1])
def test_a_pole_that_is_typed_near_1_is_meant(a):
    assert doubts_about(make_system(a, 1, 1)) == []


def test_a_norm_of_1_in_a_turned_basis():
    """A shift register is best left alone if only its last state is fed: K = 0 and ‖A − BK‖ = 1."""
    T = np.array(TURN)
    system = rounded(17, T @ [[0, 1], [0, 0]] @ T.T, T @ [[0], [1]], [[1, 0]] @ T.T)
    assert "control_norm" in [doubt.field for doubt in doubts_about(system)]
    exact = make_system([["-0.48", "0.36"], ["-0.64", "0.48"]], [["-0.8"], ["0.6"]], [[3, 4]])
    assert check_assumptions(exact).control_norm == 1


@pytest.mark.parametrize("plant", PLANTS)
def test_published_plants_raise_none(plant):
    assert doubts_about(make_system(*(plant[name] for name in "ABC"))) == []


def test_the_examples_raise_none():
    assert not any(map(doubts_about, EXAMPLES.values()))


@pytest.mark.parametrize(
    ("entries", "slack"),
    [
        (["0.9707", "0.0293", 0, 1], ["5e-5", "5e-5", 0, 0]),
        (["0.9707", "0.02926", "1/3"], ["5e-5", "5e-6", 0]),
        (["0.5", "0.125"], [0, 0]),
        (["0.12345678901234567", "1.5e-20"], ["5e-16", "5e-22"]),
    ],
)
def test_the_slack_is_half_the_last_digit(entries, slack):
    assert as_rounded(RATIONAL.array([entries])).slack.tolist() == [list(map(Fraction, slack))]


def test_strengths_are_those_of_the_gramians():
    A, B, C = np.diag([0.5, -0.3]), np.array([[1], [1e-8]]), np.array([[1.0, 2]])
    found = strengths(make_system(A, B, C))
    gramian = 1 / (1 - np.outer(A.diagonal(), A.diagonal()))
    least = 1e-8 * np.linalg.det(gramian) ** 0.5 / gramian[0, 0]
    assert found.controllability == pytest.approx(least, rel=1e-6)
    assert found.observability == pytest.approx(np.linalg.cond(gramian * (C.T @ C)) ** -0.5)
    assert "input" in found.weak_parts
    assert "output" not in found.weak_parts
    assert strengths(make_system(2, 1, 1)) is None


def test_a_long_jordan_block_in_a_turned_basis():
    T = np.linalg.qr(np.random.default_rng(0).standard_normal((12, 12)))[0]
    A = T @ (0.8 * np.eye(12) + 0.1 * np.eye(12, k=-1)) @ T.T
    assert "Phi" in [doubt.field for doubt in doubts_about(rounded(17, A, T[:, :1], T.T[-1:]))]
