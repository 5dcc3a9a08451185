"""Rounding refutes nothing, and hides nothing, whatever the units."""

from fractions import Fraction

import numpy as np
import pytest

from lqgopt.checks import run_audit, verify_certificate
from lqgopt.checks.evidence.certificate import ball_certificate, statistical_certificate
from lqgopt.checks.evidence.instances import read_instance, scalar_system, system_fields
from lqgopt.checks.evidence.registry import find_statement
from lqgopt.checks.methods.event_sample import sample
from lqgopt.reference import make_system

TRUE_EVENTS = {
    "warmup-norms/repair": "warm-up norms",
    "warmup-regret": "warm-up cost",
    "eq-32/repair": "warm-up innovations",
    "thm-3.2/repair": "warm-up estimation",
    "azuma-use/repair": "warm-up Gram matrix",
    "lem-3.2/repair": "dithered excitation",
}
TRUE_INEQUALITIES = (
    *("lqg-cost", "equivalent-forms", "gol-rank", "gol-covariance/repair"),
    *("gcl-covariance/repair", "same-basis/repair-cost", "warmup-length/repair"),
)
PLAIN = scalar_system("0.5", 1, 1)
TWO_STATES = make_system([["0.3", "0.2"], ["-0.1", "0.4"]], [[1], ["0.5"]], [[1, "-0.3"]])


def instance_of(statement, system, **others):
    H = 2 * len(np.atleast_2d(system["A"])) + 1
    raw = {**system, "H": H, "lam": 1, "delta": "0.05", "T_w": 40, "T": 40 + 100 * H, **others}
    return read_instance(statement.fields, {name: raw[name] for name in statement.fields})


def verified(event, experiment, system, runs=25, **others):
    instance = instance_of(find_statement(event, experiment).experiment, system, **others)
    certificate = statistical_certificate(event, experiment, instance, 0, "retest", runs)
    return verify_certificate(certificate, fresh_seed=1)


def in_other_units(system, rng):
    """The same plant, with u, y, x and the noise each measured on a scale of its own."""
    u, y, x, noise = (Fraction(10) ** int(k) for k in rng.integers(-15, 16, 4))
    s = system_fields(system)
    scales = {"sigma_w": x * noise, "sigma_z": y * noise, "sigma_u": u * noise}
    factors = {"A": 1, "B": x / u, "C": y / x, "Q": y**-2, "R": u**-2, **scales}
    return {name: s[name] * factor for name, factor in factors.items()}


def rescaled(seed):
    """Other units; and for an odd seed, one more number far from where they put it."""
    rng = np.random.default_rng(seed)
    system = in_other_units(TWO_STATES if seed % 4 > 1 else make_system("0.5", 1, 1), rng)
    name = rng.choice(["B", "C", "sigma_w", "sigma_z", "sigma_u"])
    return system | {name: system[name] * Fraction(10) ** int(seed % 2 * rng.integers(-15, 16))}


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("event", "name"), TRUE_EVENTS.items())
def test_no_scale_makes_a_true_probability_fail(event, name, seed):
    """Each of these bounds is generous, so not one of a few runs should fail or stay open."""
    statement, system = find_statement(event, name), rescaled(seed)
    (runs,) = sample([statement], instance_of(statement.experiment, system), seed, "", 3).values()
    assert (runs.count.failures, runs.count.unresolved) == (0, 0)
    assert not verified(event, name, system, runs=5).confirmed


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("name", TRUE_INEQUALITIES)
def test_no_scale_refutes_a_true_inequality(name, seed):
    instance = instance_of(find_statement(name), rescaled(seed))
    assert "does not exceed" in verify_certificate(ball_certificate(name, instance)).detail


@pytest.mark.parametrize("seed", range(4))
def test_a_false_claim_is_refuted_in_any_units(seed):
    system = in_other_units(make_system("0.1", 1, 1), np.random.default_rng(seed))
    assert verified("warmup-norms", "warm-up norms", system).confirmed
    instance = instance_of(find_statement("gcl-covariance"), system)
    assert verify_certificate(ball_certificate("gcl-covariance", instance)).confirmed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("event", "changes"),
    [
        ("lem-3.2/repair", {"sigma_u": "1e-7"}),
        ("lem-3.2/repair", {"sigma_w": "1e8"}),
        ("lem-3.2/repair", {"sigma_z": "1e8"}),
        ("lem-3.2/repair", {"B": "1e9"}),
        ("lem-3.2/repair", {"C": "1e9"}),
        ("lem-3.2/repair", {"lam": "1e17"}),
        ("warmup-norms/repair", {"sigma_z": "1e-17"}),
        ("warmup-norms/repair", {"sigma_u": "1e154"}),
        ("warmup-norms/repair", {"sigma_w": "1e-160", "sigma_z": "1e-160"}),
    ],
)
def test_what_floats_get_wrong_is_refused_with_its_hypotheses_met(event, changes):
    horizon = {"T": 17_000} if event == "lem-3.2/repair" else {}  # Beyond its threshold.
    result = verified(event, TRUE_EVENTS[event], PLAIN, runs=6, **horizon, **changes)
    assert not result.confirmed
    assert "Hypotheses met" in result.detail
    assert "only 0 of 6 runs failed" in result.detail


@pytest.mark.parametrize(
    ("claim", "changes"), [("lem-3.2", {"sigma_u": "1e-7"}), ("warmup-norms", {"sigma_z": "1e-17"})]
)
def test_the_audit_supports_a_true_repair_on_a_plant_of_unequal_scales(claim, changes):
    audit = run_audit([claim], system=make_system("0.5", 1, 1, **changes), profile="quick", jobs=1)
    assert (audit.findings[claim].repair.verdict, audit.crashed) == ("supported", [])


def test_a_run_of_our_optimiser_never_refutes():
    result = verified("thm-3.2", "LqgOpt", PLAIN, H=20)
    assert (result.confirmed, "eq. (16)" in result.detail) == (False, True)
