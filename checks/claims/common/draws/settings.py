"""The instances on which a system is sampled."""

from functools import lru_cache
from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import scalar_system, system_fields
from lqgopt.checks.evidence.scales import enough_digits, ordinary
from lqgopt.checks.evidence.statements import Probability
from lqgopt.checks.methods.declined import Declined, too_wide
from lqgopt.checks.methods.plan import Check
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.reference.analysis.constants import DEFAULT_DELTA
from lqgopt.reference.control.lqg import solve_lqg
from lqgopt.reference.control.system import System
from lqgopt.reference.numbers.float64 import FLOAT64
from lqgopt.reference.numbers.linalg import norm, power
from lqgopt.reference.numbers.multiprecision import multiprecision

from ..regime import FORGETTING

_MAX_SEARCHED_REGRESSOR = 40
MAX_SAMPLED_REGRESSOR = 120
SAMPLES_PER_ENTRY = 50
FULL_REGIME = {"H": 30, "lam": 1, "delta": DEFAULT_DELTA, "T_w": "1e120", "T": "1e150"}
"""With `SHARP_SENSOR`, values at which every hypothesis of Theorem 3.1 is met."""
THEOREM_HYPOTHESES = "Assumptions 2.1-2.3; σ_c > 0; H meets its rule; T_w reaches the eleven terms."
SHARP_SENSOR = scalar_system("0.9", 1, 1, R=1000, sigma_z="1e-6")


def shortest_history(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """The system with an H just above 2n."""
    H = 2 * system.n + int(rng.integers(1, 4))
    if H * (system.m + system.p) > _MAX_SEARCHED_REGRESSOR:
        return too_wide(system, _MAX_SEARCHED_REGRESSOR)
    return {**system_fields(system), "H": H}


def norm_setting(system: System) -> dict[str, Any]:
    return {**system_fields(system), "delta": DEFAULT_DELTA, "T_w": 1000}


@lru_cache(maxsize=512)
def _forgetting_time(system: System) -> int | None:
    fields = system_fields(system)
    numbers = FLOAT64 if ordinary(fields) else multiprecision(enough_digits(fields))
    A_bar = FLOAT64.array(solve_lqg(system.to(numbers)).model.A_bar)
    lengths = range(2 * system.n + 1, MAX_SAMPLED_REGRESSOR // (system.m + system.p) + 1)
    return next((H for H in lengths if norm(power(A_bar, H)) <= 1 / FORGETTING), None)


def arx_setting(system: System) -> dict[str, Any] | None:
    """The least H with ‖Ā^H‖ ≤ 1e-4, and 50 samples for each entry of the regressor."""
    if H := _forgetting_time(system):
        T_w = max(1000, SAMPLES_PER_ENTRY * (system.m + system.p) * H)
        return {**norm_setting(system), "T_w": T_w, "H": H, "lam": 1}
    return Declined(
        f"the filter does not forget its past within a regressor of {MAX_SAMPLED_REGRESSOR} entries"
    )


def horizon_setting(system: System) -> dict[str, Any] | None:
    """`arx_setting`, with two epochs after the warm-up."""
    setting = arx_setting(system)
    return setting and {**setting, "T": 3 * setting["T_w"]}


def learning_setting(system: System) -> dict[str, Any] | None:
    """Two epochs on a system with few parameters, since the optimistic step is slow."""
    n, m, p = system.n, system.m, system.p
    setting = horizon_setting(system) if n == p == 1 and m <= 2 else None
    if setting and setting["H"] <= 16:
        return setting
    return Declined("the optimistic step is quick enough only for n = p = 1, m ≤ 2 and H ≤ 16")


def on_lqgopt(statement: Probability) -> Check:
    """Screening on runs of Algorithm 1 itself."""
    return Sampled(statement, learning_setting, share=0.3, retest=False)


def control_setting(system: System) -> dict[str, Any]:
    return {**norm_setting(system), "T": 4000}
