"""Instances on one state, with the least H that its rule allows for a very long horizon."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from lqgopt.checks.evidence.decide import BITS
from lqgopt.checks.evidence.instances import read_instance, system_fields
from lqgopt.reference.analysis.constants import DEFAULT_DELTA
from lqgopt.reference.control.system import System
from lqgopt.reference.numbers.arithmetic import Scalar
from lqgopt.reference.numbers.balls import ball_precision

from ..long_history import LONG_FIELDS, LongHistory
from ..regime import practical_terms, repaired_terms

CLOSED_FORM_DRAWS = 60
_ROUNDS = 6


def printed_rule(derived: LongHistory) -> Scalar:
    return practical_terms(derived).required_H


def repaired_rule(derived: LongHistory) -> Scalar:
    return repaired_terms(derived)["required_H"]


def by_rule(
    rule: Callable[[LongHistory], Scalar], system: System, settings: Mapping[str, Any]
) -> tuple[dict[str, Any], float] | None:
    """The instance, and the decades by which T could grow before H would have to."""
    if (system.n, system.m, system.p) != (1, 1, 1):
        return None
    raw = {**system_fields(system), "H": 3, "lam": 1, "delta": DEFAULT_DELTA, **settings}
    instance = read_instance(LONG_FIELDS, raw)
    with ball_precision(BITS[0]) as balls:
        for _ in range(_ROUNDS):
            derived = LongHistory(instance, balls)
            if not math.isfinite(needed := float(rule(derived))):
                return None
            if needed <= instance["H"]:
                decades = -float(derived.constants.upsilon.log()) / math.log(100)
                return instance, (instance["H"] - needed) * decades
            instance = {**instance, "H": math.ceil(needed)}
    return None


def power_of_ten(exponent: float) -> Fraction:
    return Fraction(10) ** math.floor(exponent)


def paper_history(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    T_w = power_of_ten(rng.uniform(60, 400))
    found = by_rule(printed_rule, system, {"T_w": T_w, "T": 10 * T_w})
    return found and found[0]
