"""Correct float64 programs pass, whatever their method."""

import importlib
import shutil
import subprocess
from pathlib import Path

import pytest

from lqgopt.checks.oracle import CommandCandidate, ObjectCandidate, check_candidate
from lqgopt.checks.oracle.ops.catalogue import OPS
from lqgopt.checks.oracle.suite.files import load_cases

EXAMPLES = Path(__file__).parents[3] / "examples"

pytestmark = pytest.mark.filterwarnings("ignore")


def judged_ops(result):
    assert [outcome.message for outcome in result.failures] == []
    assert result.passed
    hard = {case.id for case in load_cases() if case.kind == "ill-conditioned"}
    assert {o.case for o in result.outcomes if o.status == "unjudged"} <= hard
    imprecise = {o.case for o in result.outcomes if o.status == "imprecise"}
    assert imprecise <= hard | {"radii/faint-plant", "lqg/faint-coupling"}
    return {outcome.op for outcome in result.outcomes if outcome.status == "passed"}


@pytest.mark.slow
def test_a_program_that_shares_no_code_with_the_reference(program):
    result = check_candidate(ObjectCandidate(program()))
    assert judged_ops(result) == set(OPS)
    assert 0 < result.counts()["unjudged"] < 10


@pytest.mark.parametrize(
    ("name", "needs", "ops"),
    [
        ("fast_engine", "numpy", {"closed_loop", "arx_estimate", "optimistic", "lqgopt"}),
        ("with_scipy", "scipy", {"dare", "lqg", "markov", "arx_estimate"}),
        ("with_control", "control", {"dare", "lqg", "filter", "sysid"}),
        ("with_slycot", "slycot", {"dare", "lqg"}),
    ],
)
def test_the_example_adapters(name, needs, ops, monkeypatch):
    pytest.importorskip(needs)
    monkeypatch.syspath_prepend(EXAMPLES)
    assert judged_ops(check_candidate(ObjectCandidate(importlib.import_module(name)))) >= ops


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_the_c_example(tmp_path):
    program = tmp_path / "filter"
    flags = ["-O2", "-Wall", "-Wextra", "-Werror"]
    subprocess.run(["cc", *flags, "-o", program, EXAMPLES / "filter.c"], check=True)
    assert judged_ops(check_candidate(CommandCandidate([program]))) == {"filter"}
