"""errata.html says what this audit found, and no more. The claims' words get made-up checks."""

import html
import re
from dataclasses import replace
from pathlib import Path

import pytest

from lqgopt.checks import all_claims, read_report, report_document
from lqgopt.checks.methods.proof import Proof
from lqgopt.checks.methods.search import Search
from lqgopt.reference import make_system
from lqgopt.report import wording
from lqgopt.report.page.render import render_errata, render_page

from support.audits import audit, claim, product_bound

FALSE = [Search(product_bound("0.45"), known=[{"x": 1, "y": 1}])]
TRUE = [Search(product_bound("0.5", name="true"), known=[{"x": 1, "y": 2}])]
CRASH = [Search(product_bound("0.5", name="crash"), lambda *_: {}["a missing field"])]
RELEASED = sorted((Path(__file__).parents[1] / "compatibility").glob("report-*.json"))


def real(id, checks, repair=TRUE, reading=(), **fields):
    own = all_claims()[id]
    return replace(
        own,
        checks=checks,
        repair=own.repair and replace(own.repair, checks=repair),
        readings=[replace(each, checks=reading) for each in own.readings],
        shows_budget=False,
        **fields,
    )


def text(page):
    body = re.sub(r"<(style|script)>.*?</\1>|<[^>]*>", "", page, flags=re.S)
    return " ".join(html.unescape(body).split())


def note(*claims, **settings):
    return text(render_errata(report_document(audit(*claims, **settings))))


def test_a_fault_is_told_with_its_example_and_the_theorem_stays_undecided():
    found = note(real("warmup-length", FALSE), real("thm-3.1", []))
    assert "proof of √T regret does not hold. We find 1 fault that breaks" in found
    assert "Counterexample. Take the scalar plant (A, B, C) = (1/2, 1, 1)" in found
    assert "is undecided: we neither" in found
    assert f"covers 2 of the {len(all_claims())} claims" in found
    assert "is false" not in found


def test_the_theorem_is_called_false_only_under_a_reading_that_is_refuted():
    assert "only logarithms, it is false" in note(real("thm-3.1", [], reading=FALSE))


@pytest.mark.parametrize("checks", [TRUE, CRASH, []], ids=["holds", "crashes", "undecided"])
def test_nothing_is_said_to_fail_that_this_audit_did_not_refute(checks):
    ids = [id for id, each in all_claims().items() if not each.ours]
    document = report_document(audit(*(real(id, checks, repair=[]) for id in ids)))
    first_screen = render_page(document).partition("<main>")[0].partition('<div id="path">')[0]
    for found in (text(render_errata(document)), text(first_screen)):
        assert not re.findall(r"does not hold|Counterexample\.|Repair|is false|fails|break", found)
        assert ("audit is incomplete" in found) == (checks is CRASH)
        assert "instead" not in found
        assert "In its place" not in found


def test_a_partial_audit_shows_no_example_of_a_claim_that_it_left_out():
    found = note(real("thm-3.3", FALSE))
    assert "was not part of this audit" in found
    assert "We know no repair for Theorem 3.3." in found
    assert "Counterexample." not in found
    assert "does not hold" not in found


@pytest.mark.parametrize(("repair", "shown"), [(TRUE, True), (FALSE, False), (CRASH, False)])
def test_a_repair_is_offered_only_if_it_passed(repair, shown):
    found = note(real("t-u", FALSE, repair))
    assert ("Take 4Tu." in found, "did not pass in this audit" in found) == (shown, not shown)


def test_our_theorem_has_its_true_standing_and_goes_if_a_step_is_refuted():
    found = note(real("dither-regret", TRUE), real("dither-sum", TRUE))
    assert "has regret Õ(√T) on stable" in found
    assert "not been peer reviewed. Coq checked none of it in this audit." in found
    assert "does not confirm 5 of the results that it uses" in found
    for broken in (
        note(real("dither-regret", TRUE), real("dither-sum", FALSE)),
        note(real("dither-regret", FALSE)),
    ):
        assert "has regret Õ(√T) on stable" not in broken
        assert "Refuted among our own results" in broken
        assert "refutes none of the paper's statements" in broken


def test_a_finding_takes_its_numbers_from_the_instance_that_it_is_about():
    told = {FALSE[0].name: "It promises $right. It is $left."}
    entries = report_document(
        audit(
            claim("a", *FALSE, finding=told),
            claim("b", *FALSE, finding={"another": "Not this."}),
            claim("c", *TRUE, finding=told),
        )
    )["claims"]
    assert list(map(wording.grounds, entries)) == [
        "It promises 0.9. It is 1.",
        "The statement needs xy to be at most the bound. On one instance the first is 1.11 times "
        "the second.",
        "The statement needs xy to be at most the bound. On the worst instance tried, the ratio of "
        "the two is 0.8.",
    ]


@pytest.mark.parametrize(
    ("checks", "theorem", "strength"),
    [
        (FALSE, ("refutes", "accepted"), "checked by Coq"),
        (FALSE, ("refutes", "unchecked"), "enclosed"),
        (FALSE, ("in part", "accepted"), "enclosed"),
        (TRUE, ("in part", "accepted"), "sampled"),
        (
            [Proof("p", "always", lambda: {"a step": True}, dict)],
            ("proves", "unchecked"),
            "derived by sympy",
        ),
        ([], ("in part", "accepted"), None),
    ],
)
def test_coq_counts_only_for_a_whole_theorem_that_it_accepted(checks, theorem, strength):
    (entry,) = report_document(audit(claim("a", *checks)))["claims"]
    entry["theorems"] = [dict(zip(("role", "status"), theorem, strict=True))]
    assert wording.strength_of(entry) == strength


def test_a_users_system_is_named_as_text():
    document = report_document(audit(claim("a"), system=make_system("0.5", 1, 1, name="<b>x_1")))
    assert "judged on <q>&lt;b&gt;x_1</q> alone" in render_errata(document)


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.name)
def test_a_released_report_gives_a_note_of_its_own_verdicts(path):
    document = read_report(path)
    found = text(render_errata(document))
    assert "refutes 2 of the paper's statements" in found
    assert f"covers {len(document['claims'])} claims" in found
    assert "does not grade" in found
    assert "break the proof" not in found
