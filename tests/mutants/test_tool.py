"""The tool tells apart what a check notices, what only a test notices, and what nothing does."""

import math
import os

import pytest

from lqgopt.checks.claims.model.lqg_control.proof import COST_PROOF
from lqgopt.reference.analysis import norm_bounds
from lqgopt.reference.control.lqg import control_riccati

from .observers import Observer, audit_checks
from .planting import formulas, mutants
from .trial import CRASH, TIMEOUT, baselines, forked, noticed_by

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="the tool forks")

EXPECTED = {
    "lqg.control_riccati: C.T @ Q → C @ Q": "proof",
    "norm_bounds.gaussian_radius: 2 * d → 3 * d": "test",
    "norm_bounds.gaussian_radius: 2 * d → 2 / d": "nothing",  # The test below has d = 1.
}


def test_the_three_classes():
    def radius_is_right():
        return math.isclose(norm_bounds.gaussian_radius(1, math.e, 1 / math.e), 2)

    found, code = list(formulas()), control_riccati.__code__
    proofs = [o for o in audit_checks() if o.name == COST_PROOF.name]
    known = baselines([*proofs, Observer("test", "radius", radius_is_right)], found)
    chosen = [f for f in found if any(name.startswith(f"{f.name}:") for name in EXPECTED)]
    planted = [m for formula in chosen for m in mutants(formula) if m.name in EXPECTED]
    assert {m.name: noticed_by(m, known) for m in planted} == EXPECTED
    assert control_riccati.__code__ is code


def test_a_crash_and_a_timeout_are_not_outcomes():
    assert forked(lambda: 1 / 0, 1) == CRASH
    assert forked(lambda: all(iter(lambda: 1, 0)), 0.05) == TIMEOUT
