"""The use of Azuma's inequality: known instances, and where searches start."""

from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import scalar_system, system_fields
from lqgopt.reference.control.system import System

from ...common.draws.long_history import power_of_ten
from ...common.draws.settings import norm_setting

SHORTEST_HISTORY = {**scalar_system("0.5", 1, 1), "H": 3}
LONG_MEMORY = {**scalar_system("0.99999999999999", 1, 1), "H": 3, "delta": "0.01", "T_w": "1e45"}


def gram_setting(system: System) -> dict[str, Any] | None:
    H = 2 * system.n + 1
    fits = H * (system.m + system.p) <= 40
    return {**norm_setting(system), "T_w": 500, "H": H, "lam": 1} if fits else None


def gram_corner(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    setting = gram_setting(system)
    return setting and {**setting, "T_w": setting["H"] + int(10 ** rng.uniform(0, 2.5))}


def long_sum(system: System, rng: np.random.Generator) -> dict[str, Any]:
    T_w = power_of_ten(rng.uniform(2, 80))
    return {**system_fields(system), "H": 3, "delta": "0.001", "T_w": T_w}
