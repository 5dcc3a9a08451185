import json
import subprocess
import sys
from decimal import Decimal

import pytest
from typer.testing import CliRunner

from lqgopt.checks.methods.proof import Proof
from lqgopt.report.cli import app

from support.audits import claim


def lqgopt(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture(scope="module")
def audited(tmp_path_factory):
    out = tmp_path_factory.mktemp("audit") / "new" / "out"
    arguments = ["--claim", "gol-covariance", "--claim", "monotone-errors", "--profile", "quick"]
    return lqgopt("audit", *arguments, "--jobs", 1, "--out", out), out


def test_a_refutation_is_a_finished_job(audited):
    result, out = audited
    assert result.exit_code == 0
    assert "2 claims: 1 supported, 1 refuted." in result.stdout
    assert "hypotheses relaxed" in result.stdout
    assert "Auditing" in result.stderr
    assert "Auditing" not in result.stdout
    assert json.loads((out / "report.json").read_text())["schema"] == "lqgopt.report/1"


def test_the_audits_certificates_verify(audited):
    files = list((audited[1] / "certificates").iterdir())
    result = lqgopt("verify", audited[1] / "certificates")
    assert (result.exit_code, result.stdout.count("confirmed")) == (0, len(files))


def test_a_tampered_certificate_fails_and_a_broken_file_is_bad_input(audited, tmp_path):
    certificate = json.loads(next(audited[1].glob("certificates/gol-*")).read_text())
    certificate["instance"]["B"] = [["0"] * len(row) for row in certificate["instance"]["B"]]
    (tmp_path / "tampered.json").write_text(json.dumps(certificate))
    result = lqgopt("verify", tmp_path / "tampered.json")
    assert (result.exit_code, result.stdout[:7]) == (1, "REFUSED")
    assert lqgopt("verify", audited[1] / "report.json").exit_code == 2


def test_a_crashed_check_is_reported_with_status_1(monkeypatch, tmp_path):
    broken = claim("lem-H.2", Proof("broken", "", lambda: 1 / 0, dict))
    monkeypatch.setattr("lqgopt.checks.audit.run.all_claims", lambda: {broken.id: broken})
    result = lqgopt("audit", "--jobs", 1, "--out", tmp_path)
    assert result.exit_code == 1
    assert "ZeroDivisionError" in result.stdout
    assert json.loads((tmp_path / "report.json").read_text())["claims"][0]["verdict"] is None


def test_bounds_of_a_file_made_from_an_example(tmp_path):
    (tmp_path / "mine.json").write_text(lqgopt("examples", "scalar").stdout)
    result = lqgopt("bounds", tmp_path / "mine.json", "--horizon", "1e6", "--H", 5, "--json")
    document = json.loads(result.stdout)
    assert (document["H"], document["vacuous"], len(document["components"])) == (5, True, 11)
    assert Decimal(document["T_w"]) >= max(map(Decimal, document["components"].values())) > 10**6


def test_the_lists_of_claims_and_examples():
    assert "Theorem 3.2" in lqgopt("claims").stdout
    assert "three-tanks" in lqgopt("examples").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["audit", "--claim", "thm-9"], "there is no claim"),
        (["audit", "--system", "missing.json"], "neither a file nor an example"),
        (["audit", "--out", __file__], "cannot write the report"),
        (["bounds", "scalar", "--horizon", "soon"], "not a number"),
        (["bounds", "scalar", "--horizon", "1e6", "--delta", "1.5"], "δ"),
        (["bounds", "scalar", "--horizon", "1e6", "--digits", "0"], "digits"),
        (["verify", "missing.json"], "missing.json: cannot be read"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(arguments, message):
    result = lqgopt(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert len(result.stderr.splitlines()) == 1


def test_help_does_not_load_the_mathematics():
    program = "import sys, lqgopt.report.cli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
