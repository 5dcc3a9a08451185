"""Random models as far from a system as the hypothesis of a step permits."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, system_fields
from lqgopt.checks.evidence.statements import unmet
from lqgopt.checks.methods.climb import UNDEFINED, in_floats
from lqgopt.checks.methods.declined import Declined
from lqgopt.reference.control.system import System
from lqgopt.reference.numbers.float64 import FLOAT64

from ..mismatch import OFFSETS, Mismatch

_ATTEMPTS = 6


def no_offsets(n: int = 1, m: int = 1, p: int = 1) -> dict[str, Any]:
    shapes = (n, n), (n, p), (m, n), (n, m)
    return {name: np.zeros(shape) for name, shape in zip(OFFSETS, shapes, strict=True)}


def farthest_model(
    system: System,
    rng: np.random.Generator,
    reach: Callable[[Mismatch], float],
    others: Mapping[str, Any],
) -> dict[str, Any] | None:
    """Offsets of rank one, some of them small, with the largest just within `reach`.

    The reach depends on 𝒮 and so on the model, which is moved closer until it complies.
    """
    directions = {}
    for name, zero in no_offsets(system.n, system.m, system.p).items():
        X = np.outer(*(rng.standard_normal(size) for size in zero.shape))
        directions[name] = X / np.linalg.norm(X) * rng.choice([1, 1e-3])
    largest = max(np.linalg.norm(X) for X in directions.values())
    rough = {**in_floats(SYSTEM_FIELDS, system_fields(system)), **others}
    try:
        pair = Mismatch(rough | _scaled(directions, 0), FLOAT64)
        if failing := unmet(pair.derived.assumptions):
            return Declined(f"not met: {', '.join(failing)}")
        size = min(1.0, 0.97 * reach(pair))
        for _ in range(_ATTEMPTS):
            offsets = _scaled(directions, size / largest)
            pair = Mismatch(rough | offsets, FLOAT64)
            allowed = reach(pair)
            if not unmet(pair.hypotheses(allowed, "")):
                return {**system_fields(system), **others, **offsets}
            size = 0.9 * allowed if allowed < size else size / 4
    except UNDEFINED as error:
        return Declined(str(error))
    return Declined("no model near this system was found that meets the hypotheses")


def _scaled(directions: Mapping[str, Any], size: float) -> dict[str, Any]:
    shortened = np.vectorize(lambda x: float(f"{x:.3g}"))
    return {name: shortened(size * X) for name, X in directions.items()}
