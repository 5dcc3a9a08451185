"""Theorem 3.2: known instances, and where searches start."""

import math
from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import read_instance, scalar_system
from lqgopt.checks.methods.declined import Declined
from lqgopt.reference.analysis.constants import DEFAULT_DELTA
from lqgopt.reference.control.system import System
from lqgopt.reference.numbers.float64 import FLOAT64

from ...common.draws.identities import random_regression
from ...common.draws.settings import MAX_SAMPLED_REGRESSOR, horizon_setting, norm_setting
from ...common.experiments import ESTIMATION
from ...common.regime import repaired_terms

FAINT = {
    **scalar_system("0.01", "0.01", 1),
    "H": 50,
    "lam": 400,
    "delta": DEFAULT_DELTA,
    "T_w": 450,
}


def noisy_regression(system: System, rng: np.random.Generator) -> dict[str, Any]:
    return random_regression(rng, "M", "E", "N")


def with_direction(system: System, rng: np.random.Generator) -> dict[str, Any]:
    data = noisy_regression(system, rng)
    return {**data, "X": rng.standard_normal(data["M"].shape)}


def arx_corner(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """A long history on few samples, with λ of the order of their number."""
    width = system.m + system.p
    if width * (2 * system.n + 1) > MAX_SAMPLED_REGRESSOR:
        return None
    H = max(2 * system.n + 1, int(rng.integers(20, 100)) // width)
    T_w = H + int(10 ** rng.uniform(1.5, 2.7))
    lam = math.ceil(T_w * 10 ** rng.uniform(-1, 0.5))
    return {**norm_setting(system), "T_w": T_w, "H": H, "lam": lam}


FAINT_WITH_HORIZON = {**FAINT, "T": "1e6"}
TWO_BY_TWO = {
    **scalar_system("-0.006", [["0.2", "-0.02"]], [["-0.003"], ["-0.003"]], sigma_z="0.3"),
    **{"Q": [[1, 0], [0, 1]], "R": [[1, 0], [0, 1]], "sigma_u": "0.0005"},
    **{"H": 26, "lam": 7, "delta": "0.1", "T_w": 64, "T": "1e6"},
}
_SHORT_RUN = {"lam": 1, "delta": DEFAULT_DELTA, "T_w": 1000, "T": 3000}
LOUD_STATES = [
    {**scalar_system("-0.9999", 1, 1, sigma_u=10_000), **_SHORT_RUN, "H": 10},
    {
        **scalar_system([["0.5", 0], [0, "-0.25"]], [[1], ["0.5"]], [["1e8", "1e8"]]),
        **{"sigma_w": "1e4", "sigma_z": "0.01", "sigma_u": "1e9", **_SHORT_RUN, "H": 5},
    },
]
"""The state dwarfs the innovation, so the little of it that the filter remembers is a big bias."""


def by_repaired_rule(system: System) -> dict[str, Any] | None:
    """`horizon_setting`, with H raised until it meets the repaired rule."""
    setting = horizon_setting(system)
    while setting:
        derived = ESTIMATION.prepare(read_instance(ESTIMATION.fields, setting), FLOAT64)
        needed = repaired_terms(derived)["required_H"]
        if needed <= setting["H"]:
            break
        if not needed <= MAX_SAMPLED_REGRESSOR // (system.m + system.p):
            return Declined(
                f"the rule for H needs a regressor of over {MAX_SAMPLED_REGRESSOR} entries"
            )
        setting = {**setting, "H": math.ceil(needed)}
    return setting


def horizon_corner(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """`arx_corner`. The search alone decides whether H meets its rule, so it gets the longest H."""
    corner = arx_corner(system, rng)
    if corner is None:
        return None
    H = MAX_SAMPLED_REGRESSOR // (system.m + system.p)
    T_w = corner["T_w"] + H
    return {**corner, "H": H, "T_w": T_w, "T": 10 * T_w}
