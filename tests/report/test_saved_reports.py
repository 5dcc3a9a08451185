import copy
import json

import jsonschema
import pytest
from typer.testing import CliRunner

from lqgopt.checks import certificate_files, report_document, report_schema
from lqgopt.checks.audit.claim import Variant
from lqgopt.checks.methods.search import Search
from lqgopt.report import summary, write_report
from lqgopt.report.cli import app
from lqgopt.report.page.proof_map import broken_path, lay_out

from support.audits import audit, claim, product_bound

FALSE = Search(product_bound("0.45"), known=[{"x": 1, "y": 1}])
TRUE = Search(product_bound("0.5", name="thm-3.1"), known=[{"x": 1, "y": 2}])
REPAIR = Variant("x | y *is* <small>.", [TRUE])


def refuted(id, fault, **fields):
    return claim(id, FALSE, fault=fault, headline=f"About {id}.", **fields)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    result = audit(
        refuted("eq-32", "misprint", place="Eq. (32)", repair=REPAIR),
        refuted("lem-3.2", "gap in the argument", place="Lemma 3.2, eqs. (14) and (25)"),
        claim("thm-3.3", TRUE, depends_on=("eq-32", "lem-3.2", "thm-3.1")),
        claim("thm-3.1", TRUE, depends_on=("thm-3.3", "eq-32")),
    )
    folder, document = tmp_path_factory.mktemp("saved"), report_document(result)
    write_report(folder, document, certificate_files(result))
    return folder, document


def lqgopt(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def altered(saved, tmp_path, change):
    document = copy.deepcopy(saved[1])
    change(document)
    (tmp_path / "altered.json").write_text(json.dumps(document))
    return tmp_path / "altered.json"


def test_an_outside_validator_accepts_the_report_and_refuses_a_wrong_one(saved):
    document = json.loads((saved[0] / "report.json").read_text())
    jsonschema.validate(document, report_schema())
    document["claims"][0]["verdict"] = "probably"
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(document, report_schema())


def test_the_page_is_drawn_again_from_the_json_alone(saved, tmp_path):
    result = lqgopt("render", altered(saved, tmp_path, lambda _: None))
    assert result.stdout_bytes == (saved[0] / "report.html").read_bytes()


def test_render_writes_both_pages_as_the_audit_did_and_nothing_else(saved, tmp_path):
    assert lqgopt("render", saved[0], "--out", tmp_path / "new").exit_code == 0
    written = {path.name: path.read_bytes() for path in (tmp_path / "new").iterdir()}
    assert written == {n: (saved[0] / n).read_bytes() for n in ("report.html", "errata.html")}
    assert lqgopt("render", saved[0], "--errata").stdout_bytes == written["errata.html"]


def test_render_into_the_reports_own_folder_keeps_its_certificates(saved):
    before = set(saved[0].rglob("*"))
    assert lqgopt("render", saved[0], "--out", saved[0]).exit_code == 0
    assert set(saved[0].rglob("*")) == before


def test_render_refuses_two_outputs_and_a_folder_that_is_a_file(saved):
    both = lqgopt("render", saved[0], "--errata", "--markdown")
    assert (both.exit_code, both.stdout, "only one of" in both.stderr) == (2, "", True)
    blocked = lqgopt("render", saved[0], "--out", saved[0] / "report.json")
    assert (blocked.exit_code, "cannot write" in blocked.stderr) == (2, True)


def test_the_first_screen_opens_only_the_broken_path(saved):
    top = broken_path(saved[1]["claims"], summary.main_theorem(saved[1]))
    ((middle,), (other,)) = top.branches, top.others
    ids = [claim["id"] for claim in (middle.claim, middle.branches[0].claim, other)]
    assert ids == ["thm-3.3", "lem-3.2", "eq-32"]


def test_the_gravest_faults_come_first(saved):
    assert [fault.lead["id"] for fault in summary.fault_groups(saved[1])] == ["lem-3.2", "eq-32"]
    assert summary.faults_sentence(saved[1]).startswith(
        "The refutations come from 2 faults: 1 changes a constant, 1 is a misprint or an aside. "
        "For 1 of the 2 refuted claims"
    )


def test_the_proof_map_marks_the_way_to_the_gap_and_survives_a_circle(saved):
    layout = lay_out(saved[1]["claims"], summary.main_theorem(saved[1]))
    assert {(edge.user, edge.used): edge.kind for edge in layout.edges} == {
        ("thm-3.1", "thm-3.3"): "broken",
        ("thm-3.3", "lem-3.2"): "broken",
        ("thm-3.1", "eq-32"): "plain",
        ("thm-3.3", "eq-32"): "faint",
        ("thm-3.3", "thm-3.1"): "faint",
    }
    assert len({(node.x, node.y) for node in layout.nodes}) == 4


def test_markdown_keeps_a_statement_inside_its_cell(saved):
    text = lqgopt("render", saved[0], "--markdown").stdout
    assert r"| misprint | supported: x \| y \*is\* \<small>. |" in text


def test_equal_verdicts_compare_equal_whatever_the_figures(saved, tmp_path):
    other = altered(saved, tmp_path, lambda d: d["claims"][0].update(reason="Other words."))
    result = lqgopt("compare", saved[0], other)
    assert (result.exit_code, result.stdout) == (0, "No verdict changed.\n")


@pytest.mark.parametrize(
    ("change", "row"),
    [
        (lambda d: d["claims"][1].update(verdict="undecided"), "lem-3.2 claim refuted undecided"),
        (lambda d: d["claims"][0]["repair"].update(verdict=None), "eq-32 repair supported error"),
        (lambda d: d["claims"].pop(), "thm-3.1 claim supported absent"),
    ],
)
def test_a_changed_verdict_is_shown_with_status_1(saved, tmp_path, change, row):
    result = lqgopt("compare", saved[0], altered(saved, tmp_path, change))
    assert (result.exit_code, result.stdout.splitlines()[2].split()) == (1, row.split())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.update(schema="lqgopt.report/2"), "schema"),
        (lambda d: d["claims"][0].pop("evidence"), "claims.0.evidence"),
        (lambda d: d["claims"][0].update(id='"><script>'), "claims.0.id"),
        (lambda d: d["claims"][0]["evidence"][0].update(tightness="much"), "tightness"),
    ],
)
def test_a_damaged_report_is_bad_input(saved, tmp_path, change, message):
    result = lqgopt("render", altered(saved, tmp_path, change))
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
