from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

from lqgopt.bounds.history import silent
from lqgopt.checks import load_system, run_document, run_policies
from lqgopt.checks.simulation.designer import ControllerDesigner
from lqgopt.checks.simulation.noise import InputNoise, PlantNoise
from lqgopt.checks.simulation.policies import parse_policy
from lqgopt.checks.simulation.run import ENGINES, simulate
from lqgopt.checks.simulation.schedule import Schedule, make_schedule
from lqgopt.checks.simulation.simulators.fast import FastSimulator
from lqgopt.reference import (
    FLOAT64,
    InputError,
    LqgOptSettings,
    PrecisionError,
    make_system,
    run_lqgopt,
    solve_lqg,
)
from lqgopt.reference.noise import Noise

from support.plants import PLANTS
from support.systems import WIDE

PLANT = make_system("0.8", 1, 1)
SIMPLE = ["ce", "dither", "commit", "commit:3/4", "optimal"]


def assert_same_run(ours, theirs, tolerance):
    assert [e.start for e in ours.phases] == [e.start for e in theirs.phases]
    for field in ("regret", "expected_regret", "error", "sigma_min_V"):
        values = ([getattr(e, field) or 0 for e in run.phases] for run in (ours, theirs))
        assert_allclose(*values, rtol=tolerance, atol=tolerance, err_msg=field)


@pytest.mark.parametrize("system", [PLANT, WIDE], ids=["scalar", "wide"])
def test_fast_and_literal_engines_agree_on_every_epoch(system):
    fast, literal = (
        run_policies(system, 2400, SIMPLE, warmup=600, H=7, engine=engine, seed=3)
        for engine in ("fast", "literal")
    )
    assert [epoch.start for epoch in fast.runs["ce"].epochs] == [600, 1200, 2400]
    assert [epoch.start for epoch in fast.runs["commit:3/4"].epochs] == [343]
    for name in SIMPLE:
        assert_same_run(fast.runs[name], literal.runs[name], 1e-7)


@pytest.mark.parametrize("engine", ["fast", "literal"])
def test_lqgopt_is_the_reference_algorithm_on_the_same_noise(engine):
    plant, T = PLANT.to(FLOAT64), 1500
    drawn = PlantNoise(plant, solve_lqg(plant).Sigma, 5)
    noise = Noise(drawn.x_0, drawn.w(T + 1), drawn.z(T + 1), InputNoise(1, 5).draw(400))
    settings = LqgOptSettings(400, 6, radius_rule="oracle", radius_scale="0.001", search_seed=5)
    expected = run_lqgopt(plant, settings, noise)
    name = "lqgopt:oracle:0.001"
    run = run_policies(PLANT, T, name, warmup=400, H=6, engine=engine, seed=5).runs[name]
    assert run.regret == pytest.approx(expected.regret, abs=1e-2)
    for ours, theirs in zip(run.epochs, expected.epochs, strict=True):
        assert_allclose(ours.controller.K, theirs.controller.K, rtol=1e-5)
        assert ours.radii.beta_L == pytest.approx(theirs.radii.beta_L, rel=1e-5)
        assert (ours.optimality, ours.J) == (theirs.optimality, pytest.approx(theirs.J))


def test_the_literal_engine_is_the_reference_bit_for_bit_and_shows_progress():
    plant, T, said = PLANT.to(FLOAT64), 8200, []
    drawn = PlantNoise(plant, solve_lqg(plant).Sigma, 0)
    noise = Noise(drawn.x_0, drawn.w(T + 1), drawn.z(T + 1), InputNoise(1, 0).draw(3000))
    expected = run_lqgopt(plant, LqgOptSettings(3000, 4), noise)
    found = run_policies(PLANT, T, warmup=3000, H=4, engine="literal", progress=said.append)
    gains = (
        [e.controller.K.item() for e in run.epochs] for run in (found.runs["lqgopt"], expected)
    )
    assert next(gains) == next(gains)
    assert "lqgopt: step 8,192 of 8,200" in said


def test_the_engines_agree_after_a_filter_that_is_not_stable():
    def run(engine, seed):
        name = "lqgopt:oracle:0"
        return run_policies(PLANT, 23, name, warmup=6, H=3, engine=engine, seed=seed).runs[name]

    def has_such_a_filter(found):
        return any(e.stable and abs(e.model.A_bar.item()) > 1 for e in found.epochs)

    seed = next(seed for seed in range(300) if has_such_a_filter(run("fast", seed)))
    assert_same_run(run("fast", seed), run("literal", seed), 1e-8)


@pytest.mark.parametrize(
    "changes", [{"B": "1e9"}, {"sigma_u": "1e-7"}, {"sigma_z": "1e-17"}, {"sigma_w": "1e8"}]
)
def test_on_unequal_scales_the_engines_agree_and_V_stays_above_lambda(changes):
    plant = make_system(**{"A": "0.5", "B": 1, "C": 1, **changes})
    fast, literal = (
        run_policies(plant, 4000, "ce", warmup=500, H=8, engine=engine).runs["ce"]
        for engine in ("fast", "literal")
    )
    assert_same_run(fast, literal, 1e-5)
    assert min(epoch.sigma_min_V for epoch in fast.epochs) > 1 - 1e-9


def test_a_nearly_singular_V_stops_the_printed_solution_and_not_the_square_root():
    plant = make_system("0.5", "1e9", 1, sigma_u="1e5")
    options = {"horizon": 1000, "policies": "lqgopt:oracle:0", "warmup": 1000, "H": 3}
    with pytest.raises(PrecisionError, match="The fast engine"):
        run_policies(plant, engine="literal", **options)
    # Two ties in φ have a residual of size 1 and weight 1e9 on u, so only λ is left of them.
    (epoch,) = run_policies(plant, **options).runs["lqgopt:oracle:0"].epochs
    assert epoch.sigma_min_V == pytest.approx(1, rel=1e-6)


@pytest.mark.parametrize("chunk", [1, 5, 333])
def test_the_chunk_size_changes_nothing(chunk):
    designer = ControllerDesigner(WIDE.to(FLOAT64), parse_policy("dither"), Schedule(1300, 600, 7))
    whole, pieces = (
        simulate(designer, FastSimulator(designer, silent, size)) for size in (10**6, chunk)
    )
    assert_same_run(pieces, whole, 1e-8)


@pytest.mark.parametrize("engine", ENGINES)
def test_policies_share_their_noise_whatever_their_company(engine):
    together = run_policies(PLANT, 900, ["dither", "ce"], warmup=300, engine=engine).runs
    alone, other = (
        run_policies(PLANT, 900, "ce", warmup=300, engine=engine, seed=seed).runs["ce"]
        for seed in (0, 1)
    )
    assert together["ce"].regret == alone.regret != other.regret
    assert together["ce"].epochs[0].error == together["dither"].epochs[0].error


def test_realised_regret_scatters_about_the_expected_one():
    runs = [
        run_policies(WIDE, 40_000, "dither", warmup=2000, H=8, seed=seed).runs["dither"]
        for seed in range(24)
    ]
    luck = np.array([sum(e.regret - e.expected_regret for e in run.epochs) for run in runs])
    adaptive = np.mean([run.expected_regret - run.warm_up.expected_regret for run in runs])
    assert abs(luck.mean()) < 4 * luck.std() / len(luck) ** 0.5 < adaptive


def test_the_warm_up_costs_what_the_closed_form_says():
    found = run_policies(PLANT, 99, "ce", warmup=500, H=3)
    run = found.runs["ce"]
    assert not run.epochs
    assert run.expected_regret == pytest.approx(100 * (2 / 0.36 + 2 - found.J_star))
    assert "never starts" in found.schedule.notes[-1]


@pytest.mark.parametrize("engine", ENGINES)
def test_an_unstable_loop_is_an_outcome(engine):
    plant = make_system("0.99", 1, 1, R="0.001", sigma_u="0.01")
    options = {"warmup": 12, "H": 3, "engine": engine}
    results = (run_policies(plant, 400, "ce", seed=seed, **options) for seed in range(50))
    document = run_document(next(found for found in results if not found.runs["ce"].stable))
    assert (document["outcome"], document["regret"]) == ("unstable", "inf")
    assert float(document["epochs"][-1]["loop_radius"]) >= 1
    assert "does not stabilise" in document["notes"][-1]


def test_with_the_true_error_the_sets_cover_and_optimism_holds():
    found = run_policies(PLANT, 4000, ["lqgopt:oracle", "lqgopt:oracle:1e-9"], warmup=2000)
    wide, narrow = (run.epochs for run in found.runs.values())
    assert {(e.coverage, e.optimistic) for e in wide} == {("inside", True)}
    assert {e.coverage for e in narrow} == {"outside"}


@pytest.mark.parametrize(
    ("system", "words"),
    [
        (load_system("over-actuated"), "σ_c = 0"),
        (make_system([["0.5", 1], [0, "0.5"]], [[0], [1]], [[1, 0]]), "radius is infinite"),
        (make_system([["0.5", 3], [0, "0.4"]], [[0], [1]], [[1, 0]]), "Assumption 2.3"),
    ],
)
def test_a_system_outside_the_theorem_runs_with_a_note(system, words):
    run = run_policies(system, 3000, warmup=2000, starts=1).runs["lqgopt"]
    assert len(run.epochs) == 1
    assert any(words in note for note in run.notes)


@pytest.mark.parametrize("plant", PLANTS)
def test_plants_run_or_are_refused_for_their_poles(plant):
    system = make_system(plant["A"], plant["B"], plant["C"])
    if FLOAT64.spectral_radius(FLOAT64.array(system.A)) >= 1:
        with pytest.raises(InputError, match="spectral radius"):
            run_policies(system, 1e4, "dither")
    else:
        assert run_policies(system, 1e4, "dither").runs["dither"].epochs[0].error > 0


def test_the_practical_history_is_the_least_that_forgets():
    A_bar = solve_lqg(PLANT.to(FLOAT64)).model.A_bar[0, 0]
    schedule = make_schedule(PLANT, "1e12")
    assert A_bar**schedule.H <= 1e-6 < A_bar ** (schedule.H - 1)
    assert (schedule.T_w, len(schedule.notes)) == (100 * schedule.H, 2)


def test_the_papers_schedule_is_that_of_the_bounds():
    schedule = make_schedule(load_system("sharp-sensor"), "7.5e58", "paper")
    assert (schedule.H, float(f"{schedule.T_w:.2g}")) == (31, 7.5e58)


def test_policy_names():
    policy = parse_policy("lqgopt:oracle:1/8")
    assert replace(parse_policy("lqgopt"), name=policy.name, rule="oracle", scale=0.125) == policy
    assert parse_policy("commit:2/3").exponent == Fraction(2, 3)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"policies": "diter"}, "did you mean 'dither'"),
        ({"policies": "ce:1"}, "form ce"),
        ({"policies": "lqgopt:oracle:-1"}, "negative"),
        ({"policies": "commit:2"}, "at most 1"),
        ({"policies": []}, "at least one policy"),
        ({"engine": "quick"}, "no engine"),
        ({"horizon": "1e30"}, "asymptotic engine reaches"),
        ({"horizon": "1e8", "engine": "literal", "H": 5}, "stops at T = 10,000,000"),
        ({"horizon": "2.5"}, "whole number"),
        ({"H": 2}, "2n \\+ 1 = 3"),
        ({"H": 9, "warmup": 5}, "cannot fill"),
        ({"system": make_system(2, 1, 1)}, "Assumption 2.1"),
        ({"system": load_system("over-actuated"), "warmup": "paper"}, "more inputs than states"),
    ],
)
def test_bad_input_is_refused_with_its_cause(changes, words):
    with pytest.raises(InputError, match=words):
        run_policies(**{"system": PLANT, "horizon": 100, **changes})
