"""Eq. (40): known instances, and where searches start."""

from collections.abc import Callable
from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import scalar_system, system_fields
from lqgopt.checks.methods.declined import too_wide
from lqgopt.reference.control.system import System
from lqgopt.reference.numbers.arithmetic import Scalar

from ...common.draws.long_history import by_rule, power_of_ten
from ...common.long_history import LongHistory

FAST_POLE = {
    **scalar_system("1e-8", 1, 1, sigma_u="1e6"),
    **{"H": 25, "lam": "1e20", "delta": "0.05", "T_w": "1e100", "T": "1e105", "t": "1e6"},
}
ALIGNED = {
    **scalar_system("0.5", 1, 1),
    **{"H": 3, "lam": "1e6", "Phi": [[1] * 6] * 40, "x": [[1]] * 40},
}


def signals(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """Rows that nearly repeat, since aligned terms add up the most."""
    H, rows = 2 * system.n + 1, int(rng.integers(1, 30))
    width = H * (system.m + system.p)
    if width > 40:
        return too_wide(system, 40)
    spread = 10 ** rng.uniform(-3, 0)
    Phi, x = (
        rng.standard_normal(size) + spread * rng.standard_normal((rows, size))
        for size in (width, system.n)
    )
    return {**system_fields(system), "H": H, "lam": 10 ** rng.uniform(-2, 6), "Phi": Phi, "x": x}


def longest_horizon(
    rule: Callable[[LongHistory], Scalar], system: System, rng: np.random.Generator
) -> dict[str, Any] | None:
    """An early t, a λ that may outweigh V_t there, and a T for which H only just meets its rule."""
    t, T_w = (power_of_ten(rng.uniform(*decades)) for decades in [(4, 20), (100, 400)])
    found = by_rule(
        rule, system, {"lam": t * power_of_ten(rng.uniform(0, 60)), "T_w": T_w, "T": T_w}
    )
    return found and {**found[0], "T": T_w * power_of_ten(0.99 * found[1]), "t": t}
