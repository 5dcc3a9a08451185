"""Φ(A) against closed forms and a plain scan of powers."""

import math

import numpy as np
import pytest
from hypothesis import given

from lqgopt.reference import RATIONAL, multiprecision, transient_growth

from support.systems import QUICK, SYSTEMS, assert_digits

MP = multiprecision(60)


@pytest.mark.parametrize(
    ("A", "Phi"),
    [
        ([[0, 0], [0, 0]], 1),
        ([["0.3", "0.4"], ["-0.4", "0.3"]], 1),
        ([["0.8", "0.4"], [0, "0.5"]], "5/3"),  # Only in the limit: the projector [1, 4/3; 0, 0].
        ([[0, 2], ["1/8", 0]], 4),  # A² = I/4.
        ([["0.3", "1.2"], ["-2/15", "0.3"]], 3),  # An irrational turn of an ellipse with axes 3:1.
        ([["0.5", 0, 0], [0, 0, 7], [0, 0, 0]], 14),  # A defective mode that does not dominate.
    ],
)
def test_closed_forms(A, Phi):
    found = transient_growth(RATIONAL.array(A), 30)
    assert found.exact
    assert_digits([found.lower, found.upper], [Phi, Phi], 30)


@pytest.mark.parametrize(
    "A",
    [
        RATIONAL.array([["0.5", "1e-40"], [0, "0.5"]]),
        RATIONAL.array([[0, 3], [0, 0]]),
        np.array([[0.7, -0.1], [0.1, 0.5]]),
    ],
    ids=["Jordan block", "nilpotent", "hidden Jordan block in floats"],
)
def test_infinite(A):
    found = transient_growth(A)
    assert found.lower == found.upper == math.inf


def test_close_poles_give_a_true_bracket():
    found = transient_growth(RATIONAL.array([["0.9", "0.00004"], [0, "0.89997"]]))
    assert found.lower <= MP.scalar("5/3") * (1 + 1e-15)
    assert found.upper >= MP.scalar("5/3") * (1 - 1e-15)


@QUICK
@given(SYSTEMS)
def test_against_a_scan(system):
    A = system.A.astype(float)
    A /= abs(np.linalg.eigvals(A)).max()
    powers = [np.eye(system.n)]
    for _ in range(5000):
        powers.append(powers[-1] @ A)
    scanned, found = np.linalg.norm(powers, 2, axis=(1, 2)).max(), transient_growth(system.A)
    assert scanned <= found.upper * (1 + 1e-9)
    assert found.lower <= scanned * (1 + 1e-4)  # 5000 phases come that near a smooth maximum.
