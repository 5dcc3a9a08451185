"""The oracle as tests in someone else's pytest suite."""

import warnings
from collections.abc import Callable, Sequence
from functools import cache

import pytest

from .candidates.protocol import Candidate
from .judging.outcome import CaseOutcome, OracleResult
from .judging.run import check_candidate, select_cases

__all__ = ["assert_passed", "oracle_tests"]


def oracle_tests(
    candidate: Candidate,
    *,
    ops: Sequence[str] = (),
    kinds: Sequence[str] = (),
    precision: str | int = "float64",
    tolerance: float | None = None,
    strict: bool = False,
) -> Callable[[str], None]:
    """A test for each published case. Assign it to a name that starts with `test_`.

    The candidate is run once, when the first of them needs it. Cases that it does not support, or
    that are too ill-conditioned, are skipped, and an imprecise one warns. The last test, "overall",
    fails unless the whole check passes, and names the earliest wrong stage.
    """

    @cache
    def result() -> OracleResult:
        return check_candidate(
            candidate, ops=ops, kinds=kinds, precision=precision, tolerance=tolerance, strict=strict
        )

    @pytest.mark.parametrize("case", [*(c.id for c in select_cases(ops, kinds=kinds)), "overall"])
    def test(case: str) -> None:
        if case == "overall":
            assert_passed(result())
            return
        outcome = next(outcome for outcome in result().outcomes if outcome.case == case)
        if outcome.status == "failed":
            pytest.fail(_described(outcome), pytrace=False)
        if outcome.status == "imprecise":
            warnings.warn(f"imprecise: {_described(outcome)}", stacklevel=1)
        elif outcome.status != "passed":
            pytest.skip(outcome.message or outcome.status)

    return test


def assert_passed(result: OracleResult) -> None:
    """Fail the calling test unless a check or a search passed."""
    if result.earliest:
        pytest.fail(f"earliest wrong stage: {_described(result.earliest)}", pytrace=False)
    if not result.passed:
        pytest.fail(result.shortfall, pytrace=False)


def _described(outcome: CaseOutcome) -> str:
    return f"{outcome.op}, {outcome.equation}: {outcome.message}\nreproduce: {outcome.reproduce}"
