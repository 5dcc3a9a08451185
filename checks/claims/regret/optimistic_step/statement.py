"""Eq. (16): what is asserted, on one instance."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

import numpy as np

from lqgopt.reference.numbers.arithmetic import Scalar
from lqgopt.reference.solvers.optimism.region import SearchRegion
from lqgopt.reference.solvers.optimism.scalar.bracket import bracket_infimum
from lqgopt.reference.solvers.optimism.search import OptimisticModel

OptimisticStep: TypeAlias = Callable[[SearchRegion, np.random.Generator], OptimisticModel | None]
Status: TypeAlias = Literal["met", "empty", "open", "missed"]
"""The condition holds; 𝒞 ∩ 𝒮 is empty and no model was chosen; neither is shown; or it fails."""


@dataclass(frozen=True)
class Accuracy:
    """`excess` bounds J − inf J: from above if the status is "met", from below if "missed"."""

    status: Status
    excess: Scalar | None = None
    why: str = ""


def step_accuracy(
    region: SearchRegion, T: int, chosen: OptimisticModel | None, max_boxes: int
) -> Accuracy:
    """Judge one choice for a scalar region, by a bracket of width 1/(2T)."""
    model = chosen.controller.model if chosen else None
    bracket = bracket_infimum(region, Fraction(1, 2 * T), model, max_boxes)
    cost = bracket.candidate_cost
    if chosen is None:
        if bracket.witness:
            return Accuracy("missed", why="no model was chosen, though 𝒞 ∩ 𝒮 has a member")
        return Accuracy("open", why=bracket.why_open) if bracket.why_open else Accuracy("empty")
    if cost is None:
        return Accuracy("missed", why="the chosen model cannot be shown to lie in 𝒞 ∩ 𝒮")
    if (cost - bracket.lower) * T < 1:
        return Accuracy("met", cost - bracket.lower)
    if (cost - bracket.upper) * T > 1:
        return Accuracy("missed", cost - bracket.upper, "a member is cheaper by more than 1/T")
    return Accuracy("open", why=bracket.why_open or "J is too near the infimum plus 1/T to tell")
