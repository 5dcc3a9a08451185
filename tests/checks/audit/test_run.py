import json
from dataclasses import replace
from decimal import Decimal

import pytest

from lqgopt.checks import certificate_files, load_system, report_document, run_audit
from lqgopt.checks.audit.claim import Variant
from lqgopt.checks.audit.run import select_claims
from lqgopt.checks.methods.proof import Proof
from lqgopt.checks.methods.search import Search
from lqgopt.reference import InputError, make_system
from lqgopt.report.page.render import render_page

from support.audits import audit, claim, product_bound

FALSE = Search(product_bound("0.45"), known=[{"x": 1, "y": 1}])


def claims_of(*ids, **settings):
    document = report_document(run_audit(ids, profile="quick", **settings))
    return {entry["id"]: entry for entry in document["claims"]}


def proof(name, derive):
    return Proof(name, "for all sizes", derive, dict)


def test_figures_depend_on_the_seed_but_not_on_workers_or_company():
    alone = claims_of("warmup-norms", jobs=1)["warmup-norms"]
    assert claims_of("warmup-norms", "warmup-regret", jobs=2)["warmup-norms"] == alone
    assert claims_of("warmup-norms", jobs=1, seed=1)["warmup-norms"] != alone


def test_a_users_system_replaces_all_others():
    entry = claims_of("warmup-norms", jobs=1, system=make_system("0.95", 1, 1))["warmup-norms"]
    assert entry["verdict"] == "supported"
    assert all(e["instance"]["A"] == [["0.95"]] for e in entry["evidence"] if e["instance"])


def test_a_claim_about_scalar_plants_tries_no_other_plant_in_place_of_a_users():
    entry = claims_of("twin-plants", jobs=1, system=load_system("oscillator"))["twin-plants"]
    assert entry["errors"] == []
    assert any("other dimensions" in evidence["summary"] for evidence in entry["evidence"])


def test_a_system_outside_the_assumptions_refutes_nothing():
    hidden = make_system([["0.1", 0], [0, "0.05"]], [[1], [1]], [[1, 0]])
    assert (
        claims_of("warmup-norms", jobs=1, system=hidden)["warmup-norms"]["verdict"] == "undecided"
    )


def test_a_crash_spoils_its_own_claim_only():
    result = audit(claim("lem-H.1", FALSE), claim("lem-H.2", proof("broken", lambda: 1 / 0)))
    assert result.crashed == ["lem-H.2"]
    assert result.findings["lem-H.1"].printed.verdict == "refuted"
    assert "ZeroDivisionError" in result.findings["lem-H.2"].printed.reason
    assert report_document(result)["counts"]["error"] == 1


def test_a_crash_in_a_search_stays_visible_beside_its_counterexample():
    result = audit(claim("lem-H.1", replace(FALSE, draw=lambda *_: {}["a missing field"])))
    document = report_document(result)
    assert (document["claims"][0]["verdict"], result.crashed) == ("refuted", ["lem-H.1"])
    assert len(certificate_files(result)) == 1
    assert "a missing field" in render_page(document)


@pytest.mark.parametrize(
    ("holds", "suffices", "status"),
    [(True, True, "restored"), (True, False, "lost"), (False, True, "lost")],
)
def test_a_theorem_loses_its_proof_but_is_not_refuted(holds, suffices, status):
    repair = Variant("A repair.", [proof("repair", lambda: {"a step": holds})], suffices)
    theorem = claim("thm-H.1", depends_on=("lem-H.1",))
    finding = audit(theorem, claim("lem-H.1", FALSE, repair=repair)).findings["thm-H.1"]
    assert (finding.printed.verdict, finding.proof.status) == ("undecided", status)


def test_the_document_names_each_certificate_and_is_plain_json():
    result = audit(claim("lem-H.1", FALSE, fault="misprint"))
    (entry,) = json.loads(json.dumps(report_document(result), allow_nan=False))["claims"]
    assert {"id", "verdict", "depends_on", "evidence", "repair"} <= entry.keys()
    (evidence,) = entry["evidence"]
    assert (evidence["tightness"], evidence["hypotheses"]) == ("1.11111111", "met")
    assert certificate_files(result)[evidence["certificate"]]["instance"] == {"x": "1", "y": "1"}


def test_a_large_search_keeps_its_worst_points_and_few_others():
    def draw(system, rng):
        return {"x": rng.uniform(0.1, 9), "y": 1}

    check = Search(product_bound("0.5"), draw)
    result = audit(claim("lem-H.1", check), systems=2000, system=load_system("scalar"))
    (evidence,) = report_document(result)["claims"][0]["evidence"]
    everything = result.findings["lem-H.1"].printed.evidence[0].comparison.points
    kept = {tuple(map(Decimal, point)) for point in evidence["comparison"]["points"]}
    assert len(kept) <= 600 < evidence["sample_size"]
    assert max(everything, key=lambda point: point[0] / point[1]) in kept


def test_claims_are_chosen_by_id_or_prefix_in_the_papers_order():
    chosen = select_claims(["THM-3.4-*", "gol-covariance", "thm-3.4-A"])
    assert [c.id for c in chosen] == ["gol-covariance", *(f"thm-3.4-{X}" for X in "ABCL")]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"claims": ["thm3.2"]}, "did you mean 'thm-3.2'"),
        ({"claims": []}, "no claim"),
        ({"profile": "fast"}, "quick, standard, deep"),
        ({"seed": -1}, "seed"),
        ({"jobs": 0}, "jobs"),
    ],
)
def test_bad_settings_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        run_audit(system=load_system("scalar"), **arguments)
