"""What a reader is told before an audit ends."""

import json
from collections import Counter
from html import unescape

import pytest

from lqgopt.checks import (
    FormalProofs,
    certificate_files,
    compare_reports,
    read_report,
    report_document,
)
from lqgopt.checks.audit import gathering as module
from lqgopt.checks.audit.claim import Variant
from lqgopt.checks.audit.passages import UNDECIDED, Passage
from lqgopt.checks.audit.workers import attempt
from lqgopt.checks.methods.proof import Proof
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search
from lqgopt.report import write_report
from lqgopt.report.commands.audit import _partial_writer
from lqgopt.report.markdown import render_markdown

from support.audits import COIN, audit, claim, context, gathering, product_bound


def search(constant, name):
    inequality = product_bound(constant, name=name)
    return Search(inequality, lambda _, rng: {"x": rng.uniform(1, 2), "y": 1}, [{"x": 1, "y": 1}])


CLAIMS = [
    claim(
        "thm-3.1",
        search("0.5", "thm-3.1"),
        depends_on=("lem-H.1",),
        comment=lambda: [Passage(UNDECIDED, "abstract", "Nobody can tell.")],
    ),
    claim(
        "lem-H.1",
        search("0.45", "lem-H.1"),
        repair=Variant("With 1/2.", [search("0.5", "lem-H.1/repair")]),
    ),
    claim("lem-H.2", Proof("lem-H.2", "for all sizes", lambda: {"a step": True}, dict)),
    claim("thm-H.1", Sampled(COIN, known=[{"rate": "0.4"}])),
]


@pytest.fixture
def told(monkeypatch):
    """Every audit that a reader is given, the finished one last, and how often each task ran."""
    monkeypatch.setattr(module, "_SECONDS_BETWEEN_REPORTS", 0)
    audits, runs = [], Counter()
    work = gathering(CLAIMS, context(), audits.append, lambda t: runs.update([t.key]) or attempt(t))
    work.first_look(FormalProofs())
    finished = work.finish(FormalProofs())
    return [*audits, finished], runs


def test_the_first_audit_has_only_proofs_and_counterexamples(told):
    first = report_document(told[0][0])
    theorem, lemma, *_ = first["claims"]
    assert first["partial"]
    assert [(c["verdict"], c["pending"]) for c in first["claims"]] == [
        ("undecided", True),
        ("refuted", False),
        ("proved", False),
        ("refuted", False),
    ]
    assert (first["counts"]["pending"], first["counts"]["undecided"]) == (1, 0)
    assert len(certificate_files(told[0][0])) == 2
    assert lemma["repair"]["pending"]
    assert (theorem["proof"]["status"], theorem["proof"]["unmended"]) == ("unchecked", [])
    assert (theorem["comment"], theorem["would_decide"]) == ([], None)


def test_later_audits_only_settle_what_was_pending(told):
    documents = [report_document(each) for each in told[0]]
    left = [len(compare_reports(document, documents[-1])) for document in documents]
    assert left == sorted(left, reverse=True)
    assert set(left) == {0, 1, 2}
    assert {c.before for d in documents for c in compare_reports(d, documents[-1])} == {"pending"}
    assert [d["partial"] for d in documents] == [True] * (len(documents) - 1) + [False]


def test_looking_first_runs_no_task_twice_and_changes_no_finding(told):
    audits, runs = told
    assert set(runs.values()) == {1}
    assert report_document(audits[-1])["claims"] == report_document(audit(*CLAIMS))["claims"]


def test_every_page_says_that_it_is_partial_and_judges_nothing_pending(told, tmp_path):
    def pages(result):
        write_report(tmp_path, report_document(result), certificate_files(result))
        texts = [(tmp_path / name).read_text() for name in ("errata.html", "report.html")]
        return [*map(unescape, texts), render_markdown(read_report(tmp_path))]

    note, report, summary = pages(told[0][0])
    for page in (note, report, summary):
        assert "Of 5 claims, repairs and readings, 2 are pending" in page
    for page in (note, report):
        assert "has no verdict yet" in page
        assert "is still being checked" in page
        assert not [s for s in ("is undecided", "Left undecided", "did not pass") if s in page]
    assert not [page for page in pages(told[0][-1]) if "is partial" in page]


@pytest.mark.parametrize("before", ["nothing", "partial", "finished", "damaged", "page alone"])
def test_a_partial_report_takes_the_place_of_no_other_kind(told, tmp_path, before):
    first, *_, finished = told[0]
    if before in ("partial", "finished"):
        result = first if before == "partial" else finished
        write_report(tmp_path, report_document(result), certificate_files(result))
    elif before != "nothing":
        (tmp_path / ("report.json" if before == "damaged" else "errata.html")).write_text("[")
    write = _partial_writer(tmp_path)
    assert (write is not None) == (before in ("nothing", "partial"))
    if write:
        write(first)
        assert json.loads((tmp_path / "report.json").read_text())["partial"] is True
