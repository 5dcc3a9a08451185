"""Reading numbers, confirming digits and writing them out."""

import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from lqgopt.reference import (
    RATIONAL,
    InputError,
    PrecisionError,
    decimal_string,
    multiprecision,
    to_digits,
)
from lqgopt.reference.numbers.digits import exact_string, json_reals, short

from support.systems import assert_digits


@pytest.mark.parametrize(
    ("given", "value"),
    [
        ("0.1", Fraction(1, 10)),
        ("-2/6", Fraction(-1, 3)),
        (" 1.5E-30", Fraction(15, 10**31)),
        (0.1, Fraction(1, 10)),
        (1 / 3, Fraction(1, 3)),
        (multiprecision(40).scalar("0.123456789"), Fraction(123456789, 10**9)),
    ],
)
def test_a_number_is_what_it_spells(given, value):
    assert RATIONAL.scalar(given) == value


@pytest.mark.parametrize(
    "given", ["", "x", "1/0", "nan", "2**3", "1e999", float("inf"), True, None]
)
def test_what_is_not_a_number_is_refused(given):
    with pytest.raises(InputError):
        RATIONAL.scalar(given)


def test_digits_survive_cancellation():
    def compute(numbers):
        return {"root": [numbers.sqrt(1 + numbers.scalar("1e-30")) - 1]}

    series = Fraction(1, 2 * 10**30) - Fraction(1, 8 * 10**60)
    assert_digits(to_digits(compute, 50)["root"], [series], 50)


def test_digits_that_never_settle_are_refused():
    with pytest.raises(PrecisionError):
        to_digits(lambda numbers: numbers.epsilon, 10)


def test_precision_travels_with_the_number():
    third = pickle.loads(pickle.dumps(multiprecision(60).scalar(1))) / 3
    with mpmath.workdps(5):
        assert_digits(third / 7, Fraction(1, 21), 59)


def test_text():
    assert decimal_string(Fraction(2, 3), 25) == "0." + "6" * 24 + "7"
    assert decimal_string(Fraction(10) ** 400 / 8, 5) == "1.25e+399"
    assert decimal_string(float("inf"), 5) == "inf"
    assert exact_string(Fraction(-1, 1024)) == "-0.0009765625"
    assert exact_string(Fraction(1, 3)) == "1/3"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(2, 3), "0.6667"),
        (12345.6, "12350"),
        (10**5, "1e5"),
        (multiprecision(20).scalar(10) ** 2_000_000 / 8, "1.25e1999999"),
        ("3.38612e+85", "3.386e85"),
        (Decimal("-0.00012"), "-1.2e-4"),
        ("-0.0", "0"),
        ("inf", "∞"),
        (-float("inf"), "−∞"),
        (None, ""),
    ],
)
def test_every_kind_of_number_is_shortened_alike(value, text):
    assert short(value) == text


def test_reals_in_json_keep_their_nesting():
    nested = {"X": np.array([[0.5, 2 / 3]]), "pair": (None, float("inf"))}
    assert json_reals(nested, 3) == {"X": [["0.5", "0.667"]], "pair": [None, "inf"]}
    own = json_reals([0.1 + 0.2, 1, Decimal("1.5E+400"), Decimal("Infinity")], None)
    assert own == ["0.30000000000000004", "1.0", "1.5e+400", "inf"]


def test_a_zero_that_is_only_cancellation_is_not_believed():
    tiny = Fraction(1, 10**90)
    assert_digits(to_digits(lambda n: [n.scalar(1 + tiny) - 1, n.scalar(2)], 10)[0], tiny, 10)
    assert to_digits(lambda numbers: numbers.zeros(2, 2), 10).tolist() == [[0, 0], [0, 0]]
