"""What is compared, and how closely."""

import json
from decimal import Decimal
from types import SimpleNamespace

import numpy as np
import pytest

from lqgopt.checks.oracle import (
    ObjectCandidate,
    check_candidate,
    check_input,
    evaluate_op,
    fuzz_candidate,
)
from lqgopt.checks.oracle.judging.run import select_cases
from lqgopt.checks.oracle.testing import assert_passed, oracle_tests
from lqgopt.reference import InputError, NoSolutionError


def candidate(**functions):
    return ObjectCandidate(SimpleNamespace(**functions))


def answering(case_id, change, **options):
    """The outcome for a candidate that gives a case's expected values, after `change`."""
    [case] = select_cases(ids=[case_id])
    output = change({k: np.array(v, dtype=float) for k, v in case.expected.items()})
    result = check_candidate(candidate(**{case.op: lambda _: output}), ids=[case_id], **options)
    return result.outcomes[0]


def test_a_failure_names_the_entry_and_counts_the_digits():
    def spoil(output):
        output["L"][1, 0] += 1e-7 * abs(output["L"]).max()
        return output

    outcome = answering("lqg/n2-m2-p2", spoil)
    assert (outcome.status, outcome.mismatch.entry) == ("failed", "L[1][0]")
    assert outcome.digits == pytest.approx(7, abs=0.01)
    assert "eq. (5)" in outcome.equation
    assert answering("lqg/n2-m2-p2", spoil, precision="float32").status == "passed"


@pytest.mark.parametrize("case", ["sysid/n2-m2-p2", "sysid/repeated-singular-values"])
@pytest.mark.parametrize("T", [[[-1, 0], [0, 1]], [[0.6, 0.8], [-0.8, 0.6]], [[2, 1], [0, 0.5]]])
def test_sysid_may_choose_any_basis_but_only_one(case, T):
    def turned(out, names="BLF"):
        inverse = np.linalg.inv(T)
        changed = {"A": inverse @ out["A"] @ T, "C": out["C"] @ T}
        return out | changed | {name: inverse @ out[name] for name in names}

    assert answering(case, turned).status == "passed"
    assert answering(case, lambda out: turned(out, "BF")).mismatch.quantity == "C·A^k·L"


def test_the_allowance_along_a_trajectory_grows_as_errors_do():
    """In this case an error triples at each step, so the same one is fine late and wrong early."""

    def moved(row):
        return lambda out: out | {"x": out["x"] + 1e-8 * (np.arange(18) == row)[:, None]}

    assert answering("closed_loop/growing-error", moved(17)).status == "passed"
    assert answering("closed_loop/growing-error", moved(2)).mismatch.entry == "x[2][0]"
    [case] = select_cases(ids=["closed_loop/growing-error"])
    rows = np.array(case.sensitivity["x"], dtype=float)
    assert rows[17] / rows[7] == pytest.approx(3**10, rel=0.1)


def test_what_is_too_ill_conditioned_is_neither_passed_nor_failed():
    case = "noise_evolution/history-24"
    assert answering(case, lambda out: out | {"sigma_min_cl": 1e-17}).status == "unjudged"
    assert answering(case, lambda out: out | {"sigma_min_ol": 0.5}).status == "failed"
    assert answering(case, lambda out: out, precision="float128").status == "imprecise"


def test_a_declared_precision_beyond_the_published_digits_is_held_to():
    def exact(digits):
        return candidate(EXACT=True, dare=lambda given: evaluate_op("dare", given, digits))

    options = {"ids": ["dare/n2-m1-p1", "dare/slow-loop-14"], "precision": 60}
    assert check_candidate(exact(60), **options).counts() == {"passed": 2}
    assert 39 < check_candidate(exact(40), **options).earliest.digits < 42


@pytest.mark.parametrize(
    ("X", "message"),
    [
        ([[float("nan")]], "X[0][0] is NaN"),
        ([["inf"]], "X[0][0] is inf"),
        ([[None]], "null is not a number"),
        ([[True]], "True is not a number"),
        ([["1e999999999"]], "is not a number"),
        ([[1j]], "is not a number"),
        ([[1], [1, 2]], "rows differ in length"),
        ([[5, 5]], "must be 1 × 1, but is 1 × 2"),
        ([], "must be 1 × 1, but is 0"),
    ],
)
def test_an_output_that_is_not_a_result(X, message):
    result = check_candidate(candidate(dare=lambda _: {"X": X}), ids=["dare/two-roots"])
    assert message in result.earliest.message


@pytest.mark.parametrize("case", ["sysid/exact", "optimistic/corner", "lqgopt/n1-m1-p1"])
def test_nan_fails_where_the_comparison_is_indirect(case):
    assert answering(case, lambda out: {k: v * np.nan for k, v in out.items()}).status == "failed"


def test_an_infinite_bound_must_be_infinite():
    case = "warmup_terms/no-excitation"
    assert answering(case, lambda out: out).status == "passed"
    assert answering(case, lambda out: out | {"T_c": 1e300}).mismatch.quantity == "T_c"


def refuse(_):
    raise ValueError("no")


def test_refusals_count_both_ways():
    result = check_candidate(candidate(dare=refuse), ids=["dare/two-roots", "dare/no-input"])
    assert [o.status for o in result.outcomes] == ["failed", "passed"]
    eager = check_candidate(candidate(dare=lambda _: {"X": [[1]]}), ids=["dare/no-input"])
    assert "must refuse" in eager.earliest.message
    crashing = check_candidate(candidate(dare=lambda given: given["Z"]), ids=["dare/no-input"])
    assert "raised KeyError" in crashing.earliest.message


def test_no_cases_run_is_not_a_pass(program):
    assert check_candidate(candidate()).shortfall == "No case was judged."
    partial = candidate(dare=program().dare)
    assert check_candidate(partial).passed
    assert "no case that is" in check_candidate(partial, strict=True).shortfall
    assert not check_candidate(partial, ops=["dare", "lqg"]).passed
    assert not check_candidate(partial, ids=["dare/slow-loop-14"]).passed
    assert not check_candidate(partial, ids=["dare/no-input", "lqg/*"]).passed
    with pytest.raises(InputError, match="no case meets"):
        check_candidate(partial, ops=["lqg"], ids=["dare/*"])


def test_a_check_whose_cases_all_failed_does_not_say_that_none_was_judged():
    result = check_candidate(candidate(dare=refuse), ops=["dare"], ids=["dare/two-roots"])
    assert (result.passed, result.shortfall, len(result.judged)) == (False, "", 1)


@pytest.mark.parametrize(
    ("error", "options", "status", "passed"),
    [
        (1e-14, {}, "passed", True),
        (1e-11, {}, "imprecise", True),
        (1e-11, {"strict": True}, "imprecise", False),
        (1e-11, {"tolerance": 1e-13}, "failed", False),
        (3e-8, {}, "failed", False),
        (3e-8, {"tolerance": 1e-7}, "passed", True),
        (3e-3, {"precision": "float32"}, "failed", False),
    ],
)
def test_a_few_lost_digits_are_imprecise_and_not_wrong(error, options, status, passed):
    off = candidate(dare=lambda _: {"X": 5 * (1 + error)})
    result = check_candidate(off, ids=["dare/two-roots"], **options)
    assert (result.outcomes[0].status, result.passed) == (status, passed)


def test_no_right_digit_is_wrong_however_ill_conditioned_the_case():
    outcome = answering("arx_estimate/pure-feedback-8", lambda out: out | {"M_hat": -out["M_hat"]})
    assert outcome.status == "failed"


def test_every_wrong_quantity_of_a_case_is_named():
    outcome = answering("lqg/n2-m2-p2", lambda out: out | {k: 2 * out[k] for k in "JLK"})
    assert [wrong.quantity for wrong in (outcome.mismatch, *outcome.also_wrong)] == ["K", "L", "J"]


def test_a_flat_list_will_do_for_a_row_or_a_column_but_a_transpose_will_not():
    flat = answering("lqg/n2-m1-p1", lambda out: {k: X.squeeze() for k, X in out.items()})
    assert flat.status == "passed"
    assert "L must be 2 × 1" in answering("lqg/n2-m1-p1", lambda o: o | {"L": o["L"].T}).message
    assert "but is 4" in answering("lqg/n2-m1-p1", lambda o: o | {"P": o["P"].ravel()}).message


def test_late_lags_are_held_to_their_own_size():
    def cut_short(out):
        assert abs(out["M"][0, 29]) < 1e-14
        return {"M": out["M"] * (np.arange(60) != 29)}

    assert answering("markov/long-history", cut_short).mismatch.entry == "(C·Ā^k·[F B])[29][0][0]"


def test_eq_46_is_not_compared_where_the_paper_does_not_define_it():
    """With σ = 1.1 the formula for T_α gives 6.02e9, and the text requires σ < 1."""
    case = "warmup_terms/not-contractible"
    assert answering(case, lambda out: out | {"T_alpha": 6.02e9}).status == "passed"
    assert answering(case, lambda out: out | {"T_B": 6.02e9}).status == "failed"


def test_one_wrong_row_among_thousands_is_found_and_named(program):
    def spoilt(given):
        out = program().filter(given)
        out["x_filtered"][1024, 1] *= 1 + 1e-6
        return out

    result = check_candidate(candidate(filter=spoilt), ids=["filter/rows-1025", "filter/rows-4096"])
    first, second = (outcome.mismatch.entry for outcome in result.outcomes)
    assert (first, second) == ("x_filtered[1024][1]", "x_filtered[1000 to 1099][1]")


def test_a_run_without_noise_has_no_answer():
    [case] = select_cases(ids=["lqgopt/n1-m1-p1"])
    silent = {name: (0 * np.array(X)).tolist() for name, X in case.input["noise"].items()}
    with pytest.raises(NoSolutionError, match="rank below"):
        evaluate_op("lqgopt", case.input | {"noise": silent})


def test_a_long_input_is_reproduced_from_a_file(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    given = {"y": list(range(90)), "u": [1] * 90, "H": 1, "lambda": 1}
    outcome = check_input(candidate(arx_estimate=refuse), "arx_estimate", given)
    [path] = tmp_path.iterdir()
    assert outcome.reproduce.endswith(f"--input {path}")
    assert json.loads(path.read_text())["y"][89] == [89]
    named = check_input(candidate(arx_estimate=refuse), "arx_estimate", given, path="mine.json")
    assert named.reproduce.endswith("--input mine.json")


def test_an_input_of_ones_own_reaches_the_candidate_in_full(program):
    given = {"system": {"A": "1/2", "B": 1, "C": Decimal(2)}}
    assert check_input(ObjectCandidate(program()), "lqg", given).status == "passed"


def test_hypothesis_shrinks_a_mistake_to_the_least_dimensions_that_show_it(program):
    wrong = program(("A @ filtered[-1]", "A.T @ filtered[-1]"))
    result = fuzz_candidate(ObjectCandidate(wrong), ops=["filter"], shrink_seconds=600)
    text = result.earliest.reproduce.split("--input ")[1].strip("'")
    given = json.loads(text)
    assert np.shape(given["model"]["A"]) == (2, 2)
    assert np.shape(given["y"]) == np.shape(given["u"]) == (2, 1)
    assert np.count_nonzero(given["y"]) + np.count_nonzero(given["u"]) == 1
    assert check_input(ObjectCandidate(wrong), "filter", given).status == "failed"


@pytest.mark.filterwarnings("ignore")
def test_hypothesis_finds_nothing_in_a_correct_program(program):
    result = fuzz_candidate(ObjectCandidate(program()), examples=2)
    assert_passed(result)
    assert len({outcome.op for outcome in result.outcomes if outcome.status == "passed"}) == 15


def test_the_pytest_helper(program):
    test = oracle_tests(ObjectCandidate(program(('"F": A @ L', '"F": L'))), ops=["dare", "lqg"])
    assert {"dare/two-roots", "overall"} < set(test.pytestmark[0].args[1])
    test("dare/two-roots")
    with pytest.raises(pytest.skip.Exception, match="ill-conditioned"):
        test("dare/slow-loop-14")
    for name in ("lqg/n1-m1-p1", "overall"):
        with pytest.raises(pytest.fail.Exception, match=r"(?s)eq\. \(6\).*reproduce: lqgopt"):
            test(name)
    with pytest.raises(pytest.fail.Exception, match="No case was judged"):
        oracle_tests(candidate())("overall")
