"""Past a limit, every way in refuses before it starts to work."""

import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

import lqgopt.reference as ref
from lqgopt.bounds import least_horizon, solve_guarantee
from lqgopt.checks import Learner, run_policies, verify_certificate
from lqgopt.checks.claims.common.derived import DerivedQuantities
from lqgopt.checks.evidence.decide import decide
from lqgopt.checks.evidence.instances import (
    SYSTEM_FIELDS,
    Count,
    Real,
    read_instance,
    scalar_system,
)
from lqgopt.checks.evidence.registry import all_statements
from lqgopt.checks.evidence.sizes import check_for_balls, most_runs
from lqgopt.checks.evidence.statements import Experiment, Inequality, Measurement, claim_of
from lqgopt.checks.oracle import evaluate_op
from lqgopt.checks.oracle.suite.files import load_cases
from lqgopt.reference import InputError, limits
from lqgopt.report.cli import app

from support.systems import SCALAR, random_system

ROOT = Path(__file__).parent.parent
PAIR = random_system(0, 2, 1, 1)
SHORT = r"order n = 2 needs H ≥ 2n \+ 1 = 5, but H is 4"
STATEMENTS = {each.name: each for s in all_statements() for each in [getattr(s, "experiment", s)]}


def certificate(name, n=1, m=1, p=1, runs=25, **given):
    """It has the sizes asked for. Its other values are only in range."""
    statement = STATEMENTS[name]
    shapes = {"A": (n, n), "B": (n, p), "C": (m, n), "Q": (m, m), "R": (p, p)}

    def filler(key, field):
        if isinstance(field, Real):
            return str(min(field.low + 1, (field.low + field.high) / 2))
        if isinstance(field, Count):
            return field.high
        return np.tri(*shapes.get(key, (1, 1)), dtype=int).tolist()

    instance = {key: filler(key, field) for key, field in statement.fields.items()} | given
    document = {"schema": "lqgopt.certificate/1", "instance": instance}
    if isinstance(statement, Experiment):
        document["replay"] = {"experiment": name, "seed": 0, "label": "retest", "runs": runs}
        name = next(s.name for s in all_statements() if getattr(s, "experiment", 0) == statement)
    return document | {"claim": claim_of(name), "statement": name}


@pytest.fixture
def no_work(monkeypatch):
    monkeypatch.setattr(
        DerivedQuantities, "__init__", lambda *_: pytest.fail("the work was started")
    )


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (certificate("lqg-cost", 200), "A: is 200 × 200, and the limit is 100 × 100"),
        (certificate("warm-up norms", p=101), "B: is 1 × 101"),
        (certificate("phi-hinf", 200), "A: is 200 × 200"),
        (certificate("phi-hinf", 33), "A has a side of 33.* 32"),
        (certificate("t-u", 29), "A has a side of 29.* 28"),
        (certificate("lqg-cost", 15), "A has a side of 15.* 14"),
        (certificate("regret-inequality", 10), "A has a side of 10.* 9"),
        (certificate("gol-rank", m=9, p=8), r"\(m \+ p\)H is 272.* at most 15"),
        (certificate("lem-C.1", m=100), r"\(m \+ p\)H is 6060"),
        (certificate("gol-expansion/repair", m=100), r"\(m \+ p\)H is 2020"),
        (certificate("warm-up excitation", m=2, runs=1), r"\(m \+ p\)H is 600"),
        (certificate("warm-up norms", 33), "at most 32 states"),
        (certificate("settled norms", runs=5000), "5000 runs.* 249"),
        (certificate("settled estimation", runs=100), "100 runs.* 39"),
        (certificate("warm-up realisation", 2, H=4), SHORT),
        (certificate("dithered excitation", 2, H=4), SHORT),
        (certificate("same-basis", 2, H=4), SHORT),
        (certificate("t-o", 2, H=4), SHORT),
    ],
    ids=lambda each: each["statement"] if isinstance(each, dict) else "",
)
def test_a_costly_certificate_is_refused(no_work, document, message):
    with pytest.raises(InputError, match=message):
        verify_certificate(document)


def test_no_statement_starts_on_the_largest_system(no_work):
    about_systems = [name for name, each in STATEMENTS.items() if "sigma_w" in each.fields]
    assert about_systems
    for name in about_systems:
        with pytest.raises(InputError, match=r"limit|at most"):
            verify_certificate(certificate(name, 33, runs=1))


def test_a_closed_form_may_take_a_very_long_history():
    fields = {**SYSTEM_FIELDS, "H": Count(3, 10**5)}
    statement = Inequality("long", fields, lambda x, _: Measurement(x["H"], 1), "H", "1")
    assert decide(statement, read_instance(fields, scalar_system("0.5", 1, 1, H=10**5))).refutes


def test_a_statement_about_G_ol_takes_a_short_history():
    system = {"A": [["0.5", "0"], ["0", "0.2"]], "B": [[1], [1]], "C": [[1, 1]]}
    result = verify_certificate(certificate("gol-rank", 2, H=2, **system))
    assert result.detail.startswith("Hypotheses met")


def test_released_certificates_are_within_the_limits():
    lines = (ROOT / "tests/compatibility/certificates-1.jsonl").read_bytes().splitlines()
    assert lines
    for document in map(json.loads, lines):
        replay = document.get("replay")
        statement = STATEMENTS[replay["experiment"] if replay else document["statement"]]
        instance = read_instance(statement.fields, document["instance"])
        if replay:
            assert statement.prepare(instance, ref.FLOAT64)
            assert replay["runs"] <= most_runs(statement, instance)
        else:
            check_for_balls(statement.fields, instance)


def published(op, **changes):
    return next(c.input for c in load_cases() if c.id == f"{op}/n2-m2-p1") | changes


@pytest.mark.parametrize(
    "call",
    [
        lambda: solve_guarantee(PAIR, 1e6, H=4),
        lambda: least_horizon(PAIR, H=4),
        lambda: run_policies(PAIR, 1e4, H=4),
        lambda: Learner(PAIR, 1e4, H=4),
        lambda: ref.sysid(np.ones((1, 8)), 4, 2, 1),
        lambda: evaluate_op("radii", published("radii", H=4)),
        lambda: evaluate_op("lqgopt", published("lqgopt", H=4)),
        lambda: evaluate_op("warmup_terms", published("warmup_terms", H=4)),
    ],
)
def test_whatever_uses_sysid_refuses_a_short_history_in_the_same_words(call):
    with pytest.raises(InputError, match=SHORT):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Learner(SCALAR, 1e4, starts=10**9), "starts"),
        (lambda: Learner(SCALAR, 1e4, starts=0), "starts"),
        (lambda: replace(ref.LqgOptSettings(10, 3), starts=10**9), "starts"),
        (lambda: ref.optimistic_model(None, None, 10**9), "starts"),
        (lambda: least_horizon(SCALAR, digits=10**5), "digits"),
        (lambda: evaluate_op("dare", dict.fromkeys("ABQR", 1), 10**7), "digits"),
        (lambda: ref.check_assumptions(SCALAR, 10**10), "digits"),
        (lambda: ref.sigma_min_open_loop(SCALAR, 3, 10**10), "digits"),
        (lambda: ref.ball_precision(10**11).__enter__(), "bits"),
    ],
)
def test_functions_refuse_a_count_past_its_limit(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("bounds scalar --horizon 1e6 --digits 10001", "digits .* 10000"),
        ("bounds scalar --horizon 1e6 --H 2001", "at most 2000"),
        ("bounds oscillator --horizon 1e6 --H 4", SHORT),
        ("run oscillator --horizon 1e4 --H 4", SHORT),
        ("identify absent.csv --inputs 1 --outputs 2 --order 2 --H 4", SHORT),
        ("run scalar --horizon 1e4 --starts 10001", "starts .* 10000"),
        ("oracle eval dare --digits 1000001", "digits .* 1000000"),
        ("oracle fuzz --module json --examples 1000001", "examples .* 1000000"),
        ("oracle fuzz --module json --shrink nan", "shrinking"),
        ("bounds", "Missing argument"),
        ("bounds scalar", "Missing option"),
    ],
)
def test_commands_refuse_with_status_2(line, message):
    result = CliRunner().invoke(app, line.split(), catch_exceptions=False)
    assert (result.exit_code, result.stdout) == (2, "")
    assert re.search(message, result.stderr)


def test_the_manual_gives_every_limit():
    page = (ROOT / "docs/limits.md").read_text(encoding="utf-8")
    cells = " ".join(re.findall(r"\| ([^|]*) \|$", page.replace("2⁶³ − 1", str(2**63 - 1)), re.M))
    numbers = re.findall(r"(\d[\d,]*)(?:e(\d+))?", cells)
    stated = {int(digits.replace(",", "")) * 10 ** int(power or 0) for digits, power in numbers}
    named = {name: value for name, value in vars(limits).items() if name.startswith("MAX_")}
    named |= named.pop("MAX_ENGINE_STEPS")
    assert {name for name, value in named.items() if value not in stated} == set()
