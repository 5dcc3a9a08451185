"""With the real Coq: what is wrong, assumed or vacuous is rejected."""

import json
import shutil
import subprocess

import pytest
from typer.testing import CliRunner

from lqgopt.checks import prove, read_report
from lqgopt.checks.formal import coq as runner
from lqgopt.checks.formal.sources import gather_sources, imports, source_text
from lqgopt.checks.formal.theorems import with_checks
from lqgopt.reference.control import forms, lqg
from lqgopt.reference.identification import least_squares
from lqgopt.report.cli import app

from support.planted import plant

OPENING = """From LqgOpt Require Import library.Base library.MatrixRing.
(** t-u: proves. *)
Theorem t (ℝ : rcfType) (x : ℝ) (A B : 'M[ℝ]_2) : """
INSTANCE = """Example t_instance : hypotheses_of @t.
Proof. by move=> ℝ; exists 1, 0, 0; split=> //; lra. Qed.
"""


def lqgopt(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def rejection(coq, text):
    texts = gather_sources(imports(text))[0] | {"trial": with_checks("trial", text)}
    return runner.compile_modules(coq, texts, 1, lambda *_: None).get("trial")


@pytest.mark.parametrize(
    ("rest", "reason"),
    [
        ("0 < x -> x / 3 < x.\nProof. lra. Qed.\n" + INSTANCE, None),
        ("0 < x -> x < x / 3.\nProof. lra. Qed.\n" + INSTANCE, "Cannot find witness"),
        (
            "0 < x -> (A *m B)^T = B^T *m A^T.\nProof. move=> _; matrix_ring. Qed.\n" + INSTANCE,
            None,
        ),
        (
            "0 < x -> A *m B = B *m A.\nProof. move=> _; matrix_ring. Qed.\n" + INSTANCE,
            "differently",
        ),
        ("0 < x -> x = 1.\nProof. Admitted.\n" + INSTANCE, "rests on assumptions"),
        ("x < x -> x = 1.\nProof. lra. Qed.\n" + INSTANCE, "Cannot find witness"),
        ("x < x -> x = 1.\nProof. lra. Qed.\nExample t_instance := I.\n", "expected to have type"),
        ("0 < x -> 0 <= x.\nProof. lra. Qed.\n", "t_instance was not found"),
    ],
    ids=lambda value: str(value).partition("\n")[0],
)
def test_only_a_true_theorem_with_an_instance_is_accepted(coq, rest, reason):
    found = rejection(coq, OPENING + rest)
    assert found is None if reason is None else reason in " ".join(found.split())


@pytest.mark.parametrize(
    ("claim", "function", "right", "wrong"),
    [
        ("least-squares", least_squares.least_squares_objective, "Y - Phi", "Y + Phi"),
        ("least-squares", least_squares.design_matrix, "Phi.T, Phi", "Phi, Phi.T"),
        ("regret-deviation", lqg.control_riccati_map, "= A.T @ P @ A", "= A @ P @ A"),
        ("arx-identity", forms.predictor_step, "+ model.F", "- model.F"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.slow
def test_a_wrong_sign_or_transpose_breaks_a_proof(coq, claim, function, right, wrong, monkeypatch):
    assert prove([claim]).rejected == {}
    plant(monkeypatch, function, right, wrong)
    proofs = prove([claim])
    assert {proofs.status(theorem) for theorem in proofs.theorems} == {"rejected"}


def test_what_was_accepted_is_not_compiled_again(coq, monkeypatch):
    prove(["least-squares"])
    commands, run = [], runner._run
    monkeypatch.setattr(runner, "_run", lambda c, folder: commands.append(c) or run(c, folder))
    assert prove(["least-squares"]).rejected == {}
    assert [command[-1] for command in commands] == ["-print-version", "probe.v"]


def test_the_real_logarithm_needs_only_the_axioms_of_the_reals(coq, tmp_path):
    text = source_text("library.RealLogarithm") + "Print Assumptions real_logarithm.\n"
    (tmp_path / "reals.v").write_text(text)
    said = subprocess.check_output([coq.program, "reals.v"], cwd=tmp_path, text=True)
    homes = {line.partition(".")[0] for line in said.splitlines()[1:] if not line.startswith(" ")}
    assert homes <= {"ClassicalDedekindReals", "FunctionalExtensionality", "Classical_Prop"}


def test_the_command_reports_and_writes_a_project_that_coq_can_read(coq, tmp_path):
    result = lqgopt("prove", "--claim", "least-squares", "--out", tmp_path)
    assert result.exit_code == 0
    assert "accepted 1 of 1 theorems" in result.stdout
    assert "Checking Coq files" in result.stderr
    order = [shutil.which("coqdep"), "-f", "_CoqProject", "-sort"]
    listed = subprocess.run(order, cwd=tmp_path, text=True, capture_output=True, check=True)
    assert listed.stderr == ""
    assert listed.stdout.split()[-1].endswith("least_squares.v")


def audited(out, *options):
    arguments = ["--claim", "twin-plants", "--profile", "quick", "--jobs", 1, "--out", out]
    result = lqgopt("audit", *arguments, *options)
    return result, read_report(out)["claims"][0], (out / "report.html").read_text()


def test_coq_alone_makes_a_claim_proved(coq, tmp_path):
    _, claim, page = audited(tmp_path)
    assert claim["verdict"] == "proved"
    assert claim["machine_checked"] == [theorem["name"] for theorem in claim["theorems"]] != []
    assert (tmp_path / claim["theorems"][0]["file"]).is_file()
    assert "Accepted by the kernel" in page
    assert audited(tmp_path, "--no-coq")[1]["verdict"] == "supported"


def test_a_rejected_proof_fails_both_commands(coq, tmp_path, monkeypatch):
    plant(monkeypatch, forms.time_update, "+ model.B", "- model.B")
    result = lqgopt("prove", "--claim", "twin-plants")
    assert result.exit_code == 1
    assert "Error" in result.stderr
    result, claim, _ = audited(tmp_path)
    assert (result.exit_code, claim["machine_checked"]) == (1, [])
    assert "is not accepted" in json.dumps(claim["errors"])


def test_without_coq_the_report_says_that_nothing_was_checked(tmp_path):
    result, claim, page = audited(tmp_path)
    assert (result.exit_code, claim["verdict"], claim["machine_checked"]) == (0, "supported", [])
    assert claim["written_proof"]
    assert "not checked in this run" in page
    assert "Written proof" in page


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        (None, "was not found"),
        ("echo 8.20.1 5.3.0", "is Coq 8.20.1"),
        ('[ "$1" = probe.v ] && { echo Cannot find mathcomp; exit 1; }; echo 8.16.1', "mathcomp"),
    ],
)
def test_without_a_coq_that_serves_the_command_gives_the_install_line(
    script, cause, tmp_path, monkeypatch
):
    if script:
        (tmp_path / "coqc").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "coqc").chmod(0o755)
    monkeypatch.setenv("LQGOPT_COQC", str(tmp_path / "coqc"))
    result = lqgopt("prove", "--claim", "least-squares")
    assert result.exit_code == 2
    assert cause in result.stderr
    assert "apt-get install coq" in result.stderr
