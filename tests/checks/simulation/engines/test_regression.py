"""Least squares on nearly dependent regressors, against exact fractions."""

from dataclasses import replace
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from lqgopt.checks.evidence.instances import read_instance, scalar_system
from lqgopt.checks.evidence.registry import all_statements
from lqgopt.checks.evidence.replay import BALLS, FLOATS, RunEvaluator
from lqgopt.checks.evidence.statements import Probability
from lqgopt.checks.methods.event_sample import sample
from lqgopt.checks.simulation.engines.fast import FAST
from lqgopt.checks.simulation.engines.literal import LITERAL
from lqgopt.checks.simulation.engines.running import RunningLeastSquares
from lqgopt.reference import PrecisionError, estimate_arx
from lqgopt.reference.epochs import optimistic_epoch
from lqgopt.reference.identification.least_squares import log_determinant_ratio

H = 3


def tied(dither, scale=1):
    """u follows y but for a dither, so the least eigenvalue is of the order of its square."""
    y, noise = np.random.default_rng(0).standard_normal((2, 60, 1))
    return scale * y, scale * (0.7 * y + dither * noise)[:-1]


def exactly(y, u, lam):
    found = estimate_arx(*(np.vectorize(Fraction, "O")(X) for X in (y, u)), H, lam)
    with mpmath.workdps(80):
        V = mpmath.matrix([[mpmath.mpf(x.numerator) / x.denominator for x in r] for r in found.V])
        values = mpmath.eigsy(V, eigvals_only=True)
        volume = sum(mpmath.log(x / lam) for x in values) / 2
        return found.M_hat.astype(float), float(min(values) - lam), float(volume)


@pytest.mark.parametrize("dither", [1, 1e-4, 1e-9])
def test_the_estimate_its_volume_and_the_least_eigenvalue_keep_their_digits(dither):
    y, u = tied(dither, scale=1e12)
    M_hat, least, volume = exactly(y, u, 1)
    found = FAST.estimate(y, u, H, 1.0)
    assert abs(found.M_hat - M_hat).max() < 1e-5 * abs(M_hat).max()
    assert float(log_determinant_ratio(found)) == pytest.approx(volume, abs=1e-5)
    assert FAST.least_excitation(y, u, H) == pytest.approx(least, rel=1e-5)


@pytest.mark.parametrize("block", [1, 2, 7, 100])
@pytest.mark.parametrize("calm", [0, 2, 25])
def test_sums_that_turn_singular_midway_keep_their_digits(block, calm):
    y, u = tied(1e-8, scale=1e9)
    y[:calm], u[:calm] = np.random.default_rng(1).standard_normal((2, calm, 1))
    f, regression = np.hstack([y[:-1], u]), RunningLeastSquares(1, 1, H, 1.0)
    for start in range(0, len(f), block):
        regression.add(f[start : start + block], y[min(start + block, len(f))])
    M_hat, least, _ = exactly(y, u, 1)
    assert abs(regression.estimate().M_hat - M_hat).max() < 1e-5 * abs(M_hat).max()
    assert regression.sigma_min_V() == pytest.approx(least + 1, rel=1e-5)


def test_regressors_that_float64_cannot_tell_apart_are_refused():
    with pytest.raises(PrecisionError, match="too nearly dependent"):
        FAST.least_excitation(*tied(1e-15), H)


SETTING = {
    **scalar_system([["0.3", "0.2"], ["-0.1", "0.4"]], [[1], ["0.5"]], [[1, "-0.3"]]),
    **{"dA": np.zeros((2, 2)), "dB": [["1e-3"], [0]], "dC": [[0, 0]], "dL": [[0], [0]]},
    **{"H": 5, "lam": 1, "delta": "0.05", "T_w": 60, "T": 150, "b": [[1], [2]], "steps": 20},
}
EXPERIMENTS = {}
for each in all_statements():
    if isinstance(each, Probability):
        EXPERIMENTS.setdefault(each.experiment.name, []).append(each)
UNDER_LQGOPT = EXPERIMENTS.pop("LqgOpt")


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_floats_and_balls_on_both_engines_see_the_same_run(name):
    experiment = EXPERIMENTS[name][0].experiment
    instance = read_instance(experiment.fields, {k: SETTING[k] for k in experiment.fields})
    rough, *enclosed = (
        RunEvaluator(EXPERIMENTS[name], instance, *how).run(0, "", 0)
        for how in [(FAST, [FLOATS]), (FAST, BALLS), (LITERAL, BALLS)]
    )
    for event, floats in rough.items():
        for balls in (each[event] for each in enclosed):
            assert balls.failed is floats.failed is not None
            if not floats.failed:  # Balls stop at the first step that fails.
                sides = [float(x) for x in (balls.left, balls.right)]
                assert sides == pytest.approx([float(floats.left), float(floats.right)])


def test_a_diverging_run_of_lqgopt_is_decided_and_counted(monkeypatch):
    """A gain of the wrong sign makes the signals grow by 1e100 and more."""

    def reckless(known, *learnt):
        wrong = replace(known.lqg.controller, K=-5 * known.lqg.K)
        return replace(optimistic_epoch(known, *learnt), controller=wrong)

    monkeypatch.setattr("lqgopt.checks.simulation.engines.fast.optimistic_epoch", reckless)
    experiment = UNDER_LQGOPT[0].experiment
    raw = {**scalar_system("0.9", 1, 1), "H": 8, "lam": 1, "delta": "0.05", "T_w": 300, "T": 599}
    instance = read_instance(experiment.fields, raw)
    found = sample(UNDER_LQGOPT, instance, 0, "", 1)
    assert not any(runs.count.unresolved for runs in found.values())
    assert found["lem-4.1-output"].count.failures == 1
    assert found["lem-4.1-output"].worst[0] > 1e100
