import subprocess
import sys
from dataclasses import replace

from lqgopt.checks import all_claims, certificate_files, read_report, report_document, run_audit
from lqgopt.checks.audit.faults import group_faults
from lqgopt.checks.evidence.registry import counterexample_scripts
from lqgopt.report import write_report


def written(folder, *claims):
    audit = run_audit(claims, profile="quick", jobs=1)
    write_report(folder, report_document(audit), certificate_files(audit))
    return read_report(folder)


def test_each_cause_has_a_script_and_each_script_a_claim():
    faulty = [claim for claim in all_claims().values() if claim.fault]
    assert {claim.cause for claim in faulty} - {""} == set(counterexample_scripts())
    assert [claim.id for claim in faulty if not claim.cause] == ["thm-3.1"]


def test_claims_with_one_cause_are_one_fault_with_the_gravest_grade():
    slip = replace(all_claims()["lem-C.1"], fault="misprint", cause="", grade=None)
    first, second = (replace(slip, id=id, cause="shared") for id in "ab")
    faults = group_faults([slip, first, replace(second, grade="breaks the main theorem")])
    assert [(f["id"], f["claims"], f["grade"], f["script"]) for f in faults] == [
        ("shared", ["a", "b"], "breaks the main theorem", None),
        ("lem-C.1", ["lem-C.1"], "misprint or aside", None),
    ]


def test_an_audit_writes_the_scripts_of_its_own_faults_alone(tmp_path):
    (fault,) = written(tmp_path, "covering-number", "lem-H.2")["faults"]
    assert (fault["claims"], fault["grade"]) == (["covering-number"], "misprint or aside")
    assert subprocess.run([sys.executable, "-I", tmp_path / fault["script"]]).returncode == 0
    assert fault["script"] in (tmp_path / "report.html").read_text(encoding="utf-8")

    (tmp_path / "counterexamples" / "mine.py").write_text("")
    assert written(tmp_path, "lem-H.2")["faults"] == []
    assert [path.name for path in (tmp_path / "counterexamples").iterdir()] == ["mine.py"]
