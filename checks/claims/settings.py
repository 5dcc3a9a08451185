"""The instances on which a system is sampled: ordinary ones, and corners for a search."""

import math
from typing import Any

import numpy as np

from ...reference.analysis.constants import DEFAULT_DELTA
from ...reference.control.lqg import solve_lqg
from ...reference.control.system import System
from ...reference.numbers.arithmetic import Matrix
from ...reference.numbers.float64 import FLOAT64
from ...reference.numbers.linalg import norm, power
from ...reference.numbers.multiprecision import multiprecision
from ..methods.plan import Check
from ..methods.sampling import Sampled
from ..statements.base.instances import scalar_system, system_fields
from ..statements.base.scales import enough_digits, ordinary
from ..statements.learning import LEARNING
from .declined import Declined, too_wide

_MAX_REGRESSOR = 120
_MAX_SEARCHED_REGRESSOR = 40
_FORGOTTEN = 1e-4
_SAMPLES_PER_ENTRY = 50

SHARP_SENSOR = scalar_system("0.9", 1, 1, R=1000, sigma_z="1e-6")
FULL_REGIME = {"H": 30, "lam": 1, "delta": DEFAULT_DELTA, "T_w": "1e120", "T": "1e150"}
"""With `SHARP_SENSOR`, values at which every hypothesis of Theorem 3.1 is met."""


def norm_setting(system: System) -> dict[str, Any]:
    return {**system_fields(system), "delta": DEFAULT_DELTA, "T_w": 1000}


def control_setting(system: System) -> dict[str, Any]:
    return {**norm_setting(system), "T": 4000}


def arx_setting(system: System) -> dict[str, Any] | None:
    """The least H with ‖Ā^H‖ ≤ 1e-4, and 50 samples for each entry of the regressor."""
    A_bar, width = _predictor(system), system.m + system.p
    for H in range(2 * system.n + 1, _MAX_REGRESSOR // width + 1):
        if norm(power(A_bar, H)) <= _FORGOTTEN:
            T_w = max(1000, _SAMPLES_PER_ENTRY * width * H)
            return {**norm_setting(system), "T_w": T_w, "H": H, "lam": 1}
    return Declined(
        f"the filter does not forget its past within a regressor of {_MAX_REGRESSOR} entries"
    )


def _predictor(system: System) -> Matrix:
    """Ā, in float64."""
    fields = system_fields(system)
    numbers = FLOAT64 if ordinary(fields) else multiprecision(enough_digits(fields))
    return FLOAT64.array(solve_lqg(system.to(numbers)).model.A_bar)


def horizon_setting(system: System) -> dict[str, Any] | None:
    """`arx_setting`, with two epochs after the warm-up."""
    setting = arx_setting(system)
    return setting and {**setting, "T": 3 * setting["T_w"]}


def short_history_setting(system: System) -> dict[str, Any] | None:
    """H = 2n + 1, at which σ_c is largest."""
    H, width = 2 * system.n + 1, system.m + system.p
    if width * H > _MAX_REGRESSOR:
        return None
    T = 1000 + max(3000, 2 * _SAMPLES_PER_ENTRY * width * H)
    return {**norm_setting(system), "H": H, "lam": 1, "T": T}


def learning_setting(system: System) -> dict[str, Any] | None:
    """Two epochs on a system with few parameters, since the optimistic step is slow."""
    n, m, p = system.n, system.m, system.p
    setting = horizon_setting(system) if n == p == 1 and m <= 2 else None
    if setting and setting["H"] <= 16:
        return setting
    return Declined("the optimistic step is quick enough only for n = p = 1, m ≤ 2 and H ≤ 16")


def on_lqgopt(event: str) -> Check:
    """Screening on runs of Algorithm 1 itself."""
    return Sampled(LEARNING, event, learning_setting, share=0.3, retest=False)


def shortest_history(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """The system with an H just above 2n."""
    H = 2 * system.n + int(rng.integers(1, 4))
    if H * (system.m + system.p) > _MAX_SEARCHED_REGRESSOR:
        return too_wide(system, _MAX_SEARCHED_REGRESSOR)
    return {**system_fields(system), "H": H}


def norm_corner(system: System, rng: np.random.Generator) -> dict[str, Any]:
    return {**norm_setting(system), "T_w": int(10 ** rng.uniform(1, 3))}


def arx_corner(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """A long history on few samples, with λ of the order of their number."""
    width = system.m + system.p
    if width * (2 * system.n + 1) > _MAX_REGRESSOR:
        return None
    H = max(2 * system.n + 1, int(rng.integers(20, 100)) // width)
    T_w = H + int(10 ** rng.uniform(1.5, 2.7))
    lam = math.ceil(T_w * 10 ** rng.uniform(-1, 0.5))
    return {**norm_setting(system), "T_w": T_w, "H": H, "lam": lam}


def horizon_corner(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """`arx_corner`. The search alone decides whether H meets its rule, so it gets the longest H."""
    corner = arx_corner(system, rng)
    if corner is None:
        return None
    H = _MAX_REGRESSOR // (system.m + system.p)
    T_w = corner["T_w"] + H
    return {**corner, "H": H, "T_w": T_w, "T": 10 * T_w}
