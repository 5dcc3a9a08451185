"""Files that commit b0164d8 wrote still open, and today's commands write the same keys.

It wrote report-2.json with certificates/, system-1.json, vectors-1.json, each document in
COMMANDS, and the database that unfinished-audit-1.sql is a dump of.
"""

import json
import sqlite3
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest
from typer.testing import CliRunner

from lqgopt.checks import (
    SavedWork,
    load_system,
    read_report,
    run_audit,
    save_system,
    verify_certificate,
)
from lqgopt.checks.oracle import evaluate_op
from lqgopt.checks.oracle.suite.files import load_cases
from lqgopt.report import plot_run
from lqgopt.report.cli import app

HERE = Path(__file__).parent
COMMANDS = {
    "assumptions-1.json": "system system-1.json",
    "bounds-1.json": "bounds scalar --horizon 1e6 --H 5 --digits 6",
    "identification-1.json": "identify record-1.csv --inputs u --outputs y --order 1 --H 3",
    "oracle-check-1.json": "oracle check --module wrong_dare.py --vectors vectors-1.json",
    "run-1.json": "run scalar --horizon 400 --warmup 200 --H 3 --starts 1",
}
IN_BALLS = ("lem-C.1", "gcl-rank", "t-n", "regret-identity")
BY_RUNS = ("warmup-norms", "delta-bar/replayed")


def released(name):
    return json.loads((HERE / name).read_text(encoding="utf-8"))


def keys(value, path=""):
    """The path to each value; and, unless it is null, that path with its JSON type."""
    found = {path} if value is None else {path, f"{path}: {type(value).__name__}"}
    if isinstance(value, dict):
        return found.union(*(keys(item, f"{path}.{key}") for key, item in value.items()))
    if isinstance(value, list):
        return found.union(*(keys(item, f"{path}[]") for item in value))
    return found


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_still_writes_every_key_with_its_type(name, monkeypatch):
    monkeypatch.chdir(HERE)
    result = CliRunner().invoke(app, [*COMMANDS[name].split(), "--json"])
    before, now = released(name), json.loads(result.stdout)
    assert now["schema"] == before["schema"]
    if before.get("shortfall"):  # That release said "No case was judged." when all had failed.
        before["shortfall"] = None
    assert keys(before) - keys(now) == set()


def test_a_released_run_can_be_plotted(tmp_path):
    plot_run(released("run-1.json"), tmp_path / "run.svg")
    assert "T_w = 200, H = 3" in (tmp_path / "run.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("statement", [*IN_BALLS, *BY_RUNS])
def test_a_released_certificate_is_confirmed(statement):
    lines = (HERE / "certificates-1.jsonl").read_text().splitlines()
    (certificate,) = (c for c in map(json.loads, lines) if c["statement"] == statement)
    assert ("replay" in certificate) == (statement in BY_RUNS)
    assert verify_certificate(certificate, fresh_seed=1).confirmed


def test_the_certificates_that_a_released_report_names_are_confirmed():
    claims = read_report(HERE / "report-2.json")["claims"]
    named = {e["certificate"] for claim in claims for e in claim["evidence"] if e["certificate"]}
    result = CliRunner().invoke(app, ["verify", *(str(HERE / name) for name in named)])
    assert (result.exit_code, result.stdout.count("confirmed  ")) == (0, 4)


def test_a_released_system_opens_exactly_and_is_saved_alike(tmp_path):
    system = load_system(HERE / "system-1.json")
    assert system.A.tolist() == [[Fraction(1, 2), 2], [0, Fraction(1, 3)]]
    save_system(system, tmp_path / "again.json", released("system-1.json")["description"])
    assert (tmp_path / "again.json").read_bytes() == (HERE / "system-1.json").read_bytes()


def test_released_vectors_open_and_hold_what_the_reference_computes():
    cases = load_cases(HERE / "vectors-1.json")
    assert [case.id for case in cases] == [c["id"] for c in released("vectors-1.json")["cases"]]
    for case in cases:
        assert evaluate_op(case.op, case.input, 34) == case.expected


def test_a_released_unfinished_audit_is_kept_whole_and_never_used(tmp_path):
    """Its results come from other code, so an audit in its folder starts afresh."""
    path = tmp_path / "unfinished-audit.sqlite"
    with closing(sqlite3.connect(path)) as database:
        database.executescript((HERE / "unfinished-audit-1.sql").read_text())
        before = database.execute("SELECT * FROM done").fetchall()
    with SavedWork(tmp_path) as saved:
        audit = run_audit(["lem-C.1"], profile="quick", jobs=1, saved=saved)
    assert (saved.reused, audit.findings["lem-C.1"].printed.verdict) == (0, "refuted")
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("SELECT * FROM done").fetchall() == before
    assert len(before) == 3
