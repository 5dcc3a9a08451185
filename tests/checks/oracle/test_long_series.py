"""The rearranged sums and recursions agree with the reference's literal loops."""

import numpy as np
import pytest

from lqgopt.checks.oracle.judging.run import select_cases
from lqgopt.checks.oracle.ops.catalogue import OPS
from lqgopt.checks.oracle.ops.op import rounded
from lqgopt.reference import AdmissibleSet, LqgOptSettings, multiprecision, run_lqgopt, solve_lqg
from lqgopt.reference.analysis.regret_terms import summed_regret_terms
from lqgopt.reference.control.forms import kalman_filter
from lqgopt.reference.identification.least_squares import estimate_arx

NUMBERS = multiprecision(50)


def assert_same(found, literal):
    assert np.shape(found) == np.shape(literal)
    assert np.max(abs(found - literal)) <= 1e-42 * np.max(abs(literal))


@pytest.mark.parametrize("name", ["n2-m2-p1", "n2-m1-p2", "chosen-split", "short-replay"])
def test_a_run_and_all_that_is_computed_from_it(name):
    exact = OPS["lqgopt"].read(select_cases(ids=[f"lqgopt/{name}"])[0].input)
    given, found = rounded(exact, NUMBERS), OPS["lqgopt"].compute(exact, NUMBERS)
    system, H, lam = given["system"], given["H"], given["lambda"]
    choices = {key: given[key] for key in ("replay_steps", "d_1")}
    nothing = AdmissibleSet(0, 0, 0, 0, 0)
    settings = LqgOptSettings(given["T_w"], H, lam, radius_scale=0, admissible=nothing, **choices)
    run = run_lqgopt(system, settings, given["noise"])
    y, u, model = run.trajectory.y, run.trajectory.u, run.epochs[0].controller.model
    assert_same(found["u"], u)
    assert_same(found["y"], y)
    assert_same(found["regret"], run.regret)

    fit = OPS["arx_estimate"].compute({"y": y, "u": u, "H": H, "lambda": lam}, NUMBERS)
    assert_same(fit["M_hat"], estimate_arx(y, u, H, lam).M_hat)

    states = OPS["filter"].compute({"model": model, "y": y, "u": u}, NUMBERS)
    for series, literal in zip(states.values(), kalman_filter(model, y, u), strict=True):
        assert_same(series, literal)

    epochs = [{"start": e.start, "model": e.controller.model} for e in run.epochs]
    signals = {"x_hat": run.trajectory.x_hat, "y": y, "u": u}
    terms = OPS["regret_terms"].compute({"system": system, "epochs": epochs} | signals, NUMBERS)
    literal = summed_regret_terms(system, solve_lqg(system), run.controllers, *signals.values())
    assert_same(np.array(list(terms.values())), np.array(list(vars(literal).values())))
