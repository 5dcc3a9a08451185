"""How a published case is described: an op's drawn input, with some parts replaced."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ..ops.op import Values
from ..values.draw import InputDraw, as_json, seeded
from .case import CaseKind
from .inputs import BUILDERS, Shape

SCALAR, PAIR, SQUARE = Shape(1, 1, 1), Shape(2, 1, 1), Shape(2, 2, 2)
ONE = [[1.0]]
BY_RADIUS = {"admissible.contraction": "radius"}


@dataclass(frozen=True)
class Recipe:
    """`changes` maps a path such as "system.A" to a value, or to a function of the old one.

    The draws depend only on the op and the name, so adding a recipe changes no other case. A
    recipe that is `like` another has that one's draws.
    """

    op: str
    name: str
    kind: CaseKind
    why: str
    shape: Shape
    changes: Values = field(default_factory=dict)
    finish: Callable[[InputDraw, Values], Values] = lambda _, given: given
    like: str = ""

    def document(self) -> Any:
        draw = seeded(f"{self.op}/{self.like or self.name}")
        given = BUILDERS[self.op](draw, self.shape)
        for path, change in self.changes.items():
            *parents, key = path.split(".")
            holder = given
            for parent in parents:
                holder = holder[parent]
            holder[key] = change(holder[key]) if callable(change) else deepcopy(change)
        return as_json(self.finish(draw, given))


def recipes_of(kind: CaseKind) -> Callable[..., list[Recipe]]:
    """A function that makes the same recipe of this kind for each op in a string of names."""

    def make(ops: str, name: str, why: str, shape: Shape, *how: Any) -> list[Recipe]:
        return [Recipe(op, name, kind, why, shape, *how) for op in ops.split()]

    return make


def plant(**parts: Any) -> Values:
    """Changes to the system."""
    return {f"system.{name}": value for name, value in parts.items()}


def scaled(factor: Fraction, *paths: str) -> Values:
    """Changes that multiply these parts."""
    return dict.fromkeys(paths, lambda X: X * factor)
