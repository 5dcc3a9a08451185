"""The digits that an op prints are correct, by closed forms and outside data."""

import json
from decimal import Decimal

import mpmath
import numpy as np
import pytest

from lqgopt.checks.oracle import evaluate_op
from lqgopt.checks.oracle.ops.catalogue import OPS
from lqgopt.checks.oracle.suite.files import load_cases
from lqgopt.reference import InputError, NoSolutionError

from support.plants import LQG_SOLUTIONS, RICCATI_BENCHMARKS

mp = mpmath.MPContext()
mp.dps = 120
SCALAR = {"A": [[0.5]], "B": [[1]], "C": [[1]]}
PUBLISHED = {case.id: case for case in load_cases()}


def numbers(value):
    return np.array([mp.mpf(str(x)) for x in np.ravel(np.array(value, dtype=object))])


def assert_agree(found, expected, digits):
    found, expected = numbers(found), numbers(expected)
    assert max(abs(found - expected)) <= max(abs(expected)) * mp.mpf(10) ** (1 - digits)


@pytest.mark.parametrize("digits", [1, 15, 200, 5000])
def test_the_golden_ratio_is_rounded_correctly(digits):
    [[X]] = evaluate_op("dare", dict.fromkeys("ABQR", 1), digits)["X"]
    with mpmath.workdps(digits + 20):
        mantissa = int(mpmath.nint(mpmath.phi * 10 ** (digits - 1)))
    assert Decimal(X).as_integer_ratio()[0] * 10 ** (digits - 1) == (
        mantissa * Decimal(X).as_integer_ratio()[1]
    )


def test_a_difference_that_the_first_precisions_would_round_away():
    """With q = 0 and a > 1, X = a² − 1."""
    given = {"A": "1." + "0" * 69 + "1", "B": 1, "Q": 0, "R": 1}
    assert evaluate_op("dare", given, 10) == {"X": [["2e-70"]]}


def test_small_entries_keep_their_own_digits():
    """Here Ā = (9 − √65)/4, and the last entry of M is Ā^199."""
    [row] = evaluate_op("markov", {"system": SCALAR, "H": 200}, 20)["M"]
    assert_agree(row[-1], ((9 - mp.sqrt(65)) / 4) ** 199, 20)


def test_an_output_that_is_zero_only_by_cancellation_prints_as_zero():
    """A² = 0 and CAB = 0, so no input changes the cost and K = 0."""
    system = {"A": [["0.21", "-0.09"], ["0.49", "-0.21"]], "B": [["0.3"], ["0.7"]], "C": [[7, -3]]}
    assert evaluate_op("lqg", {"system": system}, 12)["K"] == [["0", "0"]]


@pytest.mark.parametrize(
    ("B", "C"),
    [([[1, 0], [0, 1]], [[1, "0.5"]]), ([[1, 2], [1, 2]], [[1, 0], [0, 1]])],
    ids=["too few outputs", "parallel inputs"],
)
def test_a_loop_that_cannot_excite_every_input_has_sigma_min_zero(B, C):
    system = {"A": [["0.5", "0.1"], [0, "0.3"]], "B": B, "C": C}
    assert evaluate_op("noise_evolution", {"system": system, "H": 2}, 10)["sigma_min_cl"] == "0"


@pytest.mark.parametrize("known", LQG_SOLUTIONS)
def test_known_values(known):
    window = {"system": known["system"], "H": known["H"]}
    found = evaluate_op("lqg", {"system": known["system"]}, 50)
    found |= evaluate_op("markov", window, 50) | evaluate_op("noise_evolution", window, 50)
    for name, value in found.items():
        assert_agree(value, known[name], 49)


@pytest.mark.parametrize("benchmark", RICCATI_BENCHMARKS)
def test_riccati_benchmarks(benchmark):
    if len(benchmark["A"]) > 11:
        pytest.skip("the large benchmarks are solved in the tests of the number layer")
    given = {
        name: benchmark.get("exact_rational", {}).get(name, benchmark[name]) for name in "ABQR"
    }
    X = evaluate_op("dare", given, 50)["X"]
    if "X_exact_50_digits" in benchmark:
        assert_agree(X, benchmark["X_exact_50_digits"], 49)
    with mpmath.workdps(80):
        A, B, Q, R, X = (
            mpmath.matrix([[mpmath.mpf(str(x)) for x in row] for row in M])
            for M in (*given.values(), X)
        )
        kept = A.T * X * A
        residual = kept - A.T * X * B * (R + B.T * X * B) ** -1 * B.T * X * A + Q - X
        assert mpmath.mnorm(residual, 1) < 1e-46 * (mpmath.mnorm(X, 1) + mpmath.mnorm(kept, 1))


@pytest.mark.parametrize("op", [op for op in OPS if op != "optimistic"])
def test_few_digits_are_the_start_of_the_published_ones(op):
    case = PUBLISHED[f"{op}/n2-m2-p1"]
    for name, value in evaluate_op(op, case.input, 6).items():
        assert_agree(value, case.expected[name], 6)


def test_repeated_singular_values_still_give_one_realisation():
    """The model has A = 0.6 I and CL = I/2, and the rule for the basis makes C a multiple of I."""
    found = evaluate_op("sysid", PUBLISHED["sysid/repeated-singular-values"].input, 60)
    assert found["A"] == [["0.6", "0"], ["0", "0.6"]]
    assert (found["C"][0][1], found["C"][1][0]) == ("0", "0")
    assert_agree(mp.mpf(found["C"][1][1]) * mp.mpf(found["L"][1][1]), "0.5", 59)


def test_the_optimistic_corner_is_exact():
    """At (0.5, 1.3, 0.9, 0.3), P is the positive root of b²P² + (1 − a² − b²c²)P − c²."""
    found = evaluate_op("optimistic", PUBLISHED["optimistic/corner"].input, 60)
    assert [found[k] for k in "ABCL"] == [[["0.5"]], [["1.3"]], [["0.9"]], [["0.3"]]]
    a, b, c, L = numbers([found[k] for k in "ABCL"])
    slope = 1 - a**2 - (b * c) ** 2
    P = (mp.sqrt(slope**2 + 4 * (b * c) ** 2) - slope) / (2 * b**2)
    assert_agree(found["J"], ((P - c**2) * L**2 + 1) / (1 - c * L), 60)
    assert found["least"] is True


def test_a_searched_model_comes_with_its_own_cost_and_no_claim_to_be_least():
    case = PUBLISHED["optimistic/limited-gain"]
    found = evaluate_op("optimistic", case.input, 40)
    weights = {name: case.input[name] for name in ("Q", "R", "sigma_z")}
    cost = evaluate_op("model_cost", {"model": {k: found[k] for k in "ABCL"}, **weights}, 40)
    assert (found["J"], found["least"]) == (cost["J"], False)
    assert Decimal(cost["K"][0][0]) <= Decimal("0.220000000001")
    assert Decimal(found["J"]) < Decimal(case.expected["J"])


def test_equal_forms_of_an_input_give_equal_outputs():
    rows = {"y": [[1], [0.5], [-2]], "u": [[0.25], [1], [9]], "H": 1, "lambda": 0.1}
    flat = {"y": ["1", "1/2", "-2e0"], "u": [0.25, 1], "H": 1.0, "lambda": "1/10"}
    assert evaluate_op("arx_estimate", rows) == evaluate_op("arx_estimate", flat)


def test_a_flat_list_takes_the_one_shape_that_fits():
    case = PUBLISHED["closed_loop/n2-m1-p1"]

    def squeezed(value):
        if isinstance(value, dict):
            return {key: squeezed(each) for key, each in value.items()}
        return np.squeeze(np.array(value, dtype=object)).tolist()

    assert evaluate_op("closed_loop", squeezed(case.input), 34) == case.expected


ONES = dict.fromkeys("ABQR", 1)


@pytest.mark.parametrize(
    ("op", "given", "error", "message"),
    [
        ("dar", {}, InputError, "did you mean 'dare'"),
        ("dare", [], InputError, "must be an object"),
        ("dare", {"A": 1}, InputError, "lacks B, Q, R"),
        ("dare", ONES | {"q": 1}, InputError, "unknown key 'q'; did you mean 'Q'"),
        ("dare", ONES | {"A": [[1, 2], [3]]}, InputError, "rows of equal length"),
        ("dare", ONES | {"A": [[True]]}, InputError, "A, row 1, column 1"),
        ("dare", ONES | {"A": [[]]}, InputError, "A is empty"),
        ("dare", ONES | {"A": 2, "B": 0}, NoSolutionError, "not stabilisable"),
        ("markov", {"system": SCALAR, "H": 2.5}, InputError, "H must be a whole number"),
        ("lqg", {"system": SCALAR | {"sigma_z": 0}}, InputError, "system: sigma_z"),
        ("sysid", {"M": [[1, 0, 0, 0, 0] * 2], "H": 5, "n": 2, "p": 1}, NoSolutionError, "rank"),
        ("sysid", {"M": [[0, 1, 0, 0, 0] * 2], "H": 5, "n": 1, "p": 1}, NoSolutionError, "equal"),
        ("lqgopt", PUBLISHED["lqgopt/n1-m1-p1"].input | {"radius_scale": 1}, InputError, "models"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_its_cause(op, given, error, message):
    with pytest.raises(error, match=message):
        evaluate_op(op, given)


def test_a_float_is_the_decimal_that_it_prints_as():
    given = json.loads('{"A": 0, "B": 1, "Q": 0.1234567890123456, "R": 1}')
    assert evaluate_op("dare", given, 40) == {"X": [["0.1234567890123456"]]}
