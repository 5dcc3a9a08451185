"""The repaired ellipsoid needs its rule for H."""

import numpy as np
import pytest
import scipy.linalg

from lqgopt.checks.claims.common.experiments import ESTIMATION
from lqgopt.checks.claims.estimation.theorem_3_2.instances import LOUD_STATES, by_repaired_rule
from lqgopt.checks.claims.estimation.theorem_3_2.statement import (
    IN_ELLIPSOID_PRACTICAL,
    IN_ELLIPSOID_REPAIR,
)
from lqgopt.checks.evidence.instances import read_instance
from lqgopt.checks.methods.event_sample import sample
from lqgopt.reference import make_system


def runs_of(statement, setting, count):
    (runs,) = sample([statement], read_instance(ESTIMATION.fields, setting), 3, "", count).values()
    return runs


@pytest.mark.parametrize(("H", "failures"), [(10, 4), (16, 0)])
def test_the_ellipsoid_fails_where_what_the_filter_remembers_exceeds_the_innovation(H, failures):
    a, state = 0.9999, 1e4 * np.sqrt(250)  # The state is nearly a random walk.
    innovation = 1 + scipy.linalg.solve_discrete_are(a, 1, 1, 1).item()
    bias = (a / innovation) ** H * state / np.sqrt(innovation)
    assert bias > 5 if failures else bias < 0.05
    runs = runs_of(IN_ELLIPSOID_PRACTICAL, {**LOUD_STATES[0], "H": H}, 4)
    assert (runs.count.failures, runs.count.unresolved, runs.relaxed) == (failures, 0, ())


def test_a_history_that_the_filter_has_not_forgotten_is_outside_the_reading():
    """Ā is 0.382 in size, and its ninth power is 1.7e-4."""
    assert runs_of(IN_ELLIPSOID_PRACTICAL, {**LOUD_STATES[0], "H": 9}, 1).relaxed


@pytest.mark.parametrize("A", ["0.1", "-0.5"])
def test_the_repair_is_sampled_at_the_least_H_that_meets_its_rule(A):
    setting = by_repaired_rule(make_system(A, 1, 1))
    assert not runs_of(IN_ELLIPSOID_REPAIR, setting, 1).relaxed
    assert runs_of(IN_ELLIPSOID_REPAIR, {**setting, "H": setting["H"] - 1}, 1).relaxed


def test_a_system_whose_rule_is_too_long_is_left_out_with_the_reason():
    declined = by_repaired_rule(make_system("-0.9999", 1, 1, sigma_u=10_000))
    assert not declined
    assert "rule for H" in declined.reason
