"""The checks of rates, with a negative control for each kind."""

import json
from dataclasses import replace
from types import SimpleNamespace

import pytest

from lqgopt.checks import all_claims, load_system, report_document
from lqgopt.checks.methods import full_warm_up, rate, survey
from lqgopt.checks.methods.full_warm_up import FullWarmUp
from lqgopt.checks.methods.plan import gather
from lqgopt.checks.methods.rate import Rate
from lqgopt.checks.methods.survey import Survey
from lqgopt.checks.simulation.asymptotic import regime, study
from lqgopt.checks.simulation.asymptotic.study import COMMIT_EARLY, COMMIT_LATE, DITHER, LONG_LQGOPT
from lqgopt.reference import make_system
from lqgopt.report.page.regret import regret_figure, regret_sentence
from lqgopt.report.page.render import render_page

from support.audits import audit, claim, context

AT_FULL_WARM_UP = {
    check.statement: check
    for each in all_claims().values()
    for variant in filter(None, [each, each.repair, *each.readings])
    for check in variant.checks
    if isinstance(check, FullWarmUp)
}


@pytest.fixture(scope="module")
def studied():
    checks = [Rate(c.policy, c) for c in (DITHER, COMMIT_LATE, COMMIT_EARLY)]
    with pytest.MonkeyPatch.context() as patch:
        short = replace(study.SHORT_LQGOPT, warmup=10**9, brief_decades=13)
        patch.setattr(survey, "BENCHMARK_POLICIES", (short, *study.KNOWN_RATES))
        found = audit(claim("thm-3.1", *checks, Survey("thm-3.1 (regret study)")))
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
    assert gather(Survey("thm-3.1 (regret study)"), unstable) == []
    for settings in (unstable, context(system=load_system("scalar"))):
        assert [e.outcome for e in gather(AT_FULL_WARM_UP["lem-3.1"], settings)] == ["screening"]


@pytest.fixture(scope="module")
def guarantee():
    return regime.applicable_guarantee(load_system("sharp-sensor"))


@pytest.fixture(scope="module")
def measured(guarantee):
    """One run of each kind, the longer one cut to three epochs."""
    brief = replace(guarantee, T=5 * guarantee.T_w)
    kinds = [(regime.first_estimates, guarantee), (regime.whole_runs, brief)]
    return {runs: runs(g, [0])[0] for runs, g in kinds}


@pytest.mark.parametrize("statement", AT_FULL_WARM_UP)
def test_a_check_at_the_full_warm_up_can_fail(statement, guarantee, measured, monkeypatch):
    monkeypatch.setattr(full_warm_up, "applicable_guarantee", lambda system: guarantee)
    printed = AT_FULL_WARM_UP[statement]
    run = measured[printed.runs]
    check = replace(printed, runs=lambda _, seeds: [run] * len(seeds), telling=None)
    pairs = list(check.sides(guarantee, run))
    assert pairs
    assert all(0 < left < right for left, right in pairs)
    wrong = replace(check, sides=lambda *_: [(left, left / 10) for left, _ in pairs])
    for each, outcome in [(check, "supports"), (wrong, "violates")]:
        (found,) = gather(each, context())
        assert (found.outcome, found.method, found.relaxed) == (outcome, "asymptotic", ())


@pytest.mark.parametrize(
    ("power", "regret", "outcome"),
    [(1.9, 1, "inconclusive"), (2.1, 1, "supports"), (1.9, 1e300, "violates")],
)
def test_passing_runs_support_root_T_only_if_the_horizon_passes_the_warm_up_squared(
    power, regret, outcome, guarantee, monkeypatch
):
    """Before that, T/T_w is below √T, so a learner that never learns would pass."""
    longer = replace(guarantee, T=guarantee.T_w**power)
    monkeypatch.setattr(full_warm_up, "applicable_guarantee", lambda system: longer)
    run = SimpleNamespace(regret=regret, adaptive_regret=regret, J_star=1)
    check = replace(AT_FULL_WARM_UP["thm-4.1"], runs=lambda _, seeds: [run] * len(seeds))
    assert [e.outcome for e in gather(check, context())] == [outcome]
