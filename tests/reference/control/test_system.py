"""Systems are stored exactly, and bad ones are refused by name."""

import re
from fractions import Fraction

import pytest

from lqgopt.reference import InputError, make_system

GOOD = {"A": [["0.5", 0.1], ["1/3", 0]], "B": [[1], [2]], "C": [[1, 0], [3, 4]]}


def test_entries_are_exact_and_weights_default_to_the_identity():
    system = make_system(**GOOD)
    assert system.A.tolist() == [[Fraction(1, 2), Fraction(1, 10)], [Fraction(1, 3), 0]]
    assert (system.n, system.m, system.p) == (2, 2, 1)
    assert (system.Q.tolist(), system.R.tolist()) == ([[1, 0], [0, 1]], [[1]])


@pytest.mark.parametrize("Q", [[[0, 0], [0, 0]], [[1, 2], [2, 4]]])
def test_Q_may_be_singular(Q):
    assert make_system(**GOOD, Q=Q).Q.tolist() == Q


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"A": [[1, 2], [3]]}, "A must be a list of rows"),
        ({"B": [1, 2]}, "B must be a list of rows"),
        ({"B": [[1, 2]]}, "B must be 2 × 2, but is 1 × 2"),
        ({"C": [[1, "x"]]}, "C, row 1, column 2"),
        ({"Q": [[1, 2], [0, 1]]}, "Q must be symmetric"),
        ({"Q": [[1, 2], [2, 1]]}, "Q must be positive semidefinite"),
        ({"R": 0}, "R must be positive definite"),
        ({"B": [[1, 0], [2, 1]], "R": [["1/3", 1], [1, 3]]}, "R must be positive definite"),
        ({"sigma_z": 0}, "sigma_z is a standard deviation"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(InputError, match=re.escape(message)):
        make_system(**GOOD | change)
