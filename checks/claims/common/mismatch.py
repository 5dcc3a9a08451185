"""A system and a model near it, for the steps that hold once "T_w ≥ T_x".

Such a term is T_B times a square, and the radii are at most 1 at T_B and fall as 1/√T_w. So the
hypothesis gives radii of a stated size, and the step is a statement about two models that close.
"""

from functools import cached_property

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Array, Fields, Instance
from lqgopt.reference.analysis.constants import Constants
from lqgopt.reference.control.admissible import limited_sizes
from lqgopt.reference.control.lqg import Controller, design_controller
from lqgopt.reference.control.system import Model
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar
from lqgopt.reference.numbers.linalg import maximum, norm, over, require_shape, sqrt

from .derived import DerivedQuantities

OFFSETS = ("dA", "dB", "dC", "dL")
MISMATCH_FIELDS: Fields = {**SYSTEM_FIELDS, **dict.fromkeys(OFFSETS, Array())}


class Mismatch:
    """Θ and Θ̃ = Θ + (dA, dB, dC, dL) in one basis, as Appendix D takes them. 𝒮 holds the two."""

    def __init__(self, instance: Instance, numbers: Arithmetic) -> None:
        self.derived = derived = DerivedQuantities(instance, numbers)
        self.offsets = [numbers.array(instance[name]) for name in OFFSETS]
        moved = []
        for name, X, offset in zip(OFFSETS, derived.lqg.model.matrices, self.offsets, strict=True):
            require_shape(name, offset, X.shape)
            moved.append(X + offset)
        self.controller: Controller = design_controller(
            Model(*moved), derived.system.Q, derived.system.R
        )

    @cached_property
    def constants(self) -> Constants:
        return self.derived.constants_for(self.derived.lqg.controller, self.controller)

    @cached_property
    def distances(self) -> list[Scalar]:
        """‖Ã − A‖, ‖B̃ − B‖, ‖C̃ − C‖ and ‖L̃ − L‖."""
        return [norm(offset) for offset in self.offsets]

    def hypotheses(self, reach: Scalar, term: str) -> dict[str, bool]:
        """The assumptions, and that no distance is beyond `reach`, which `term` provides."""
        own = limited_sizes(self.controller)
        return {
            **self.derived.assumptions,
            "the model is contractible": bool(own["rho"] < 1 and own["upsilon"] < 1),
            f"the model is as close as {term} makes it": bool(maximum(*self.distances) <= reach),
        }


def radius_at(term: Scalar) -> Scalar:
    """The radii at T_w = term · T_B."""
    return over(1, sqrt(term))
