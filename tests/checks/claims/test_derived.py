"""What statements share of a system must be what each would have derived alone."""

import numpy as np
import pytest

from lqgopt.checks.claims.common import derived as module
from lqgopt.checks.claims.common.derived import DerivedQuantities
from lqgopt.checks.claims.common.regime import REGIME_FIELDS
from lqgopt.checks.claims.estimation.theorem_3_3.shared_inputs import Twin
from lqgopt.checks.evidence.instances import Count, Real, read_instance, scalar_system
from lqgopt.checks.methods.climb import in_floats
from lqgopt.reference import FLOAT64, ball_precision

FIELDS = {**REGIME_FIELDS, "d_1": Count(1, 9), "Delta": Real()}
BASE = scalar_system("0.6", 2, 1, H=7, d_1=2, lam=1, delta="0.05", T_w=100, T=1000, Delta="0.01")
OTHER = {"A": "0.5", "H": 9, "d_1": 3, "delta": "0.1", "Delta": "0.02"}
QUANTITIES = "lqg rho_A Phi assumptions M realised hankel constants own_constants learner"
QUANTITIES += " sigma_o repaired_sigma_o sigma_c"


def everything(kind, instance):
    derived = kind(instance, FLOAT64)
    with np.printoptions(precision=17):
        return [repr(getattr(derived, name)) for name in QUANTITIES.split()]


@pytest.mark.parametrize("kind", [DerivedQuantities, Twin])
@pytest.mark.parametrize("rough", [False, True])
def test_no_field_is_answered_from_an_instance_that_differs_in_it(kind, rough, monkeypatch):
    instances = [read_instance(FIELDS, BASE | {k: OTHER.get(k, 3000)}) for k in FIELDS]
    instances = [in_floats(FIELDS, x) if rough else x for x in instances]
    together = [everything(kind, instance) for instance in instances]
    monkeypatch.setattr(module, "_MEMORIES", [lambda system: {}] * 2)
    assert together == [everything(kind, instance) for instance in instances]


def test_balls_are_not_shared_between_precisions():
    accuracy = {}
    for bits in (64, 512, 64):
        with ball_precision(bits) as balls:
            J = DerivedQuantities(read_instance(FIELDS, BASE), balls).lqg.J
            accuracy[bits] = J.rel_accuracy_bits()
    assert accuracy[64] < 70 < 400 < accuracy[512]
