"""The checks of rates, with a negative control for each kind."""

import json
from dataclasses import replace

import pytest

from lqgopt.checks import load_system, report_document
from lqgopt.checks.asymptotic import regime, study
from lqgopt.checks.asymptotic.study import COMMIT_EARLY, COMMIT_LATE, DITHER, LONG_LQGOPT
from lqgopt.checks.methods import full_warm_up, rate, survey
from lqgopt.checks.methods.full_warm_up import at_full_warm_up
from lqgopt.checks.methods.plan import gather
from lqgopt.checks.methods.rate import Rate
from lqgopt.checks.methods.survey import Survey
from lqgopt.reference import InputError, make_system
from lqgopt.report.page.regret import regret_figure, regret_sentence
from lqgopt.report.page.render import render_page

from support.audits import audit, claim, context


@pytest.fixture(scope="module")
def studied():
    checks = [Rate(c.policy, c) for c in (DITHER, COMMIT_LATE, COMMIT_EARLY)]
    with pytest.MonkeyPatch.context() as patch:
        short = replace(study.SHORT_LQGOPT, warmup=10**9, brief_decades=13)
        patch.setattr(survey, "CONTENDERS", (short, *study.KNOWN_RATES))
        found = audit(claim("thm-3.1", *checks, Survey()))
    return json.loads(json.dumps(report_document(found)))


def test_a_rate_accepts_root_T_and_rejects_higher_powers(studied):
    outcomes = {e["check"].split()[0]: e["outcome"] for e in studied["claims"][0]["evidence"]}
    assert outcomes == {
        "dither": "supports",
        "commit:2/3": "violates",
        "commit": "violates",
        "thm-3.1": "screening",
    }
    assert studied["claims"][0]["verdict"] == "undecided"


def test_the_survey_recovers_the_known_rates(studied):
    data = studied["claims"][0]["evidence"][-1]["data"]
    exponents = {curve["policy"]: float(curve["exponent"]) for curve in data["curves"]}
    for policy, known in {"dither": 1 / 2, "commit:2/3": 2 / 3, "commit": 1}.items():
        assert exponents[policy] == pytest.approx(known, abs=0.01)
    assert data["calibrated"]


def test_the_page_says_what_the_data_says(studied):
    sentence = regret_sentence(studied)
    assert sentence.startswith("Not as printed")
    assert "dither grows like √T" in sentence
    assert regret_figure(studied) in render_page(studied)
    changed = json.loads(json.dumps(studied))
    data = changed["claims"][0]["evidence"][-1]["data"]
    data["paper"]["exponent"], data["calibrated"] = "0.1", False
    assert regret_sentence(changed).startswith("It may")
    assert "missed a known rate" in regret_sentence(changed)


def test_a_report_without_the_study_has_no_figure():
    document = report_document(audit(claim("thm-3.1")))
    assert (regret_figure(document), regret_sentence(document)) == (None, None)


def test_a_fit_that_misses_a_known_rate_decides_nothing(monkeypatch):
    monkeypatch.setattr(rate, "KNOWN_RATES", {DITHER: "T"})
    (found,) = gather(Rate("thm-3.1", DITHER), context())
    assert found.outcome == "inconclusive"
    assert "did not recognise" in found.summary


def test_a_system_that_does_not_suit_is_not_judged():
    unstable = context(system=make_system(2, 1, 1))
    assert [e.outcome for e in gather(Rate("thm-4.1", LONG_LQGOPT), unstable)] == ["inconclusive"]
    assert gather(Survey(), unstable) == []
    for settings in (unstable, context(system=load_system("scalar"))):
        assert [e.outcome for e in gather(at_full_warm_up("lem-3.1"), settings)] == ["screening"]
    with pytest.raises(InputError, match="not among"):
        at_full_warm_up("lem-H.1")


@pytest.fixture(scope="module")
def guarantee():
    return regime.applicable_guarantee(load_system("sharp-sensor"))


@pytest.fixture(scope="module")
def measured(guarantee):
    """One run of each kind, the longer one cut to three epochs."""
    brief = replace(guarantee, T=5 * guarantee.T_w)
    return regime.after_warm_up(guarantee, [0])[0] | regime.whole_run(brief, [0])[0]


@pytest.mark.parametrize("statement", regime.EVENTS)
def test_a_check_at_the_full_warm_up_can_fail(statement, guarantee, measured, monkeypatch):
    monkeypatch.setattr(full_warm_up, "applicable_guarantee", lambda system: guarantee)
    check, (observed, allowed) = at_full_warm_up(statement), measured[statement]
    assert 0 < observed < allowed
    for bound, outcome in [(allowed, "supports"), (observed / 10, "violates")]:

        def runs(_, seeds, bound=bound):
            return [measured | {statement: (observed, bound)}] * len(seeds)

        (found,) = gather(replace(check, event=replace(check.event, runs=runs)), context())
        assert (found.outcome, found.method, found.relaxed) == (outcome, "asymptotic", ())
