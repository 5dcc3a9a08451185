"""Eqs. (33)-(39): known instances, and where searches start."""

from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import scalar_system
from lqgopt.reference.analysis.constants import DEFAULT_DELTA
from lqgopt.reference.control.system import System

from ...common.draws.long_history import power_of_ten
from ...common.draws.settings import FULL_REGIME, SHARP_SENSOR, norm_setting

_SHORT = {"delta": DEFAULT_DELTA, "T_w": 1000}
FAST_POLES = [{**scalar_system(A, 1, 1), **_SHORT} for A in ("0.5", "0.1")]


def norm_corner(system: System, rng: np.random.Generator) -> dict[str, Any]:
    return {**norm_setting(system), "T_w": int(10 ** rng.uniform(1, 3))}


LOUD_WARM_UP = {**scalar_system("0.8", 1, 1, sigma_u=100), **_SHORT, "T": 4000}
LOUD_FULL_WARM_UP = {**SHARP_SENSOR, **FULL_REGIME, "sigma_u": 10_000}
FAINT_INPUT = {
    **scalar_system("0.5", "1e-6", 1, sigma_w="1e-3", sigma_u="1e6"),
    **{**_SHORT, "T": 4000},
}
"""SysId's state is 1000 times the true one, so bounds with the true basis's constants fail."""


def any_warm_up(system: System, rng: np.random.Generator) -> dict[str, Any]:
    T_w = power_of_ten(rng.uniform(1, 150))
    return {**norm_setting(system), "T_w": T_w, "T": 2 * T_w}
