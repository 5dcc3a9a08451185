"""Around eq. (46): known instances, and where searches start."""

from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import scalar_system
from lqgopt.checks.simulation.seeds import stream
from lqgopt.reference.analysis.constants import DEFAULT_DELTA
from lqgopt.reference.control.admissible import limited_sizes
from lqgopt.reference.control.lqg import solve_lqg
from lqgopt.reference.control.minimality import why_not_minimal
from lqgopt.reference.control.system import System
from lqgopt.reference.errors import InputError
from lqgopt.reference.numbers.float64 import FLOAT64

from ...common.draws.models import farthest_model, no_offsets
from ...common.draws.settings import FULL_REGIME, SHARP_SENSOR, arx_setting
from ..closed_loop.statement import drift_reach

THREE_LAGS = {
    **scalar_system("0.1", 1, 1),
    **{"H": 3, "lam": 1, "delta": DEFAULT_DELTA, "T_w": 100, "T": 800},
}
_SHORT = {"delta": float(DEFAULT_DELTA), "T": 300}
FULL_WARM_UP = {**SHARP_SENSOR, **FULL_REGIME, "H": 21, "T_w": "1e110", "T": "1e111"}


def two_estimates(system: System) -> dict[str, Any] | None:
    setting = arx_setting(system)
    return setting and {**setting, "T_w": 400, "T": 800}


LOUD_WARM_UP = {
    **scalar_system("0.5", 1, 1, sigma_u=1_000_000),
    **{**no_offsets(), "dB": "0.001", **_SHORT, "T_w": 100},
}


def matched_corner(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    return farthest_model(system, rng, drift_reach, _SHORT)


def cold_corner(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """The model is far closer than it need be, as at the paper's T_w, which makes Δ̄ small."""
    share = 10 ** rng.uniform(-5, -3)
    return farthest_model(system, rng, lambda x: share * drift_reach(x), {**_SHORT, "T_w": 100})


def _assumed(system: System) -> System:
    """The system, if it is minimal and contractible. Otherwise no model near it can be tested."""
    if cause := why_not_minimal(system):
        raise InputError(f"Assumption 2.1 is not met, since {cause}")
    sizes = limited_sizes(solve_lqg(system.to(FLOAT64)).controller)
    if not max(sizes["rho"], sizes["upsilon"]) < 1:
        raise InputError("Assumption 2.3 is not met")
    return system


def matched_setting(system: System) -> dict[str, Any] | None:
    return matched_corner(_assumed(system), stream(0, "offsets", system.name)) or None


def cold_setting(system: System) -> dict[str, Any] | None:
    return cold_corner(_assumed(system), stream(0, "offsets", system.name)) or None
