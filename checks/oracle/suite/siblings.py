"""Cases that differ in one input, for a program that caches results under too short a key."""

from fractions import Fraction
from typing import Any

import numpy as np

from ..ops.op import Values
from .recipe import PAIR, Recipe, scaled

_SYSTEM = "system.A system.B system.C system.Q system.R system.sigma_w system.sigma_z"
_MODEL = "model.A model.B model.C model.L"
_VARIED = {
    "dare": "A B Q R",
    "lqg": _SYSTEM,
    "filter": f"{_MODEL} u",
    "closed_loop": "system.A system.B system.C model.L K",
    "markov": f"{_SYSTEM} H",
    "noise_evolution": f"{_SYSTEM} H",
    "arx_estimate": "y u lambda H",
    "beta": "y lambda delta",
    "sysid": "M",
    "radii": "system.B system.sigma_z H error",
    "model_cost": f"{_MODEL} Q R sigma_z",
    "regret_terms": "system.Q system.R system.sigma_w system.sigma_z",
}
_FIRST = "sibling"


def changed(value: Any, step: Fraction = Fraction(1, 10)) -> Any:
    """A count plus 1; or a number, or an entry in the middle of an array, plus `step`."""
    if not isinstance(value, np.ndarray):
        return value + (1 if isinstance(value, int) else step)
    moved = value.copy()
    moved[len(value) // 2, -1] += step
    return moved


def barely_changed(value: Any) -> Any:
    return changed(value, Fraction(3, 10**7))


def _doubled(*paths: str) -> Values:
    return scaled(Fraction(2), *paths)


_TWO_OUTPUTS = {"system.C": [[1.0, 0.2], [0.3, 1.0]]}
_FURTHER: dict[str, dict[str, Values]] = {
    "dare": {"weights": _doubled("Q", "R")},
    "lqg": {
        "weights": _doubled("system.Q", "system.R"),
        "two-outputs": _TWO_OUTPUTS | {"system.Q": [[1.0, 0.0], [0.0, 1.0]]},
        "coupled-outputs": _TWO_OUTPUTS | {"system.Q": [[1.0, 0.5], [0.5, 1.0]]},
        "noises": _doubled("system.sigma_w", "system.sigma_z"),
    },
    "markov": {"longer": {"H": 9}, "shorter": {"H": 6}},
    "noise_evolution": {"longer": {"H": 7}, "shorter": {"H": 6}},
    "sysid": {"order": {"n": 1}, "split": {"n": 1, "d_1": 1}},
    "radii": {"longer": {"H": 11}, "split": {"H": 11, "d_1": 3}},
}


def _family(op: str, paths: list[str]) -> list[Recipe]:
    variants: dict[str, Values] = {
        path.replace(".", "-").replace("_", "-"): {path: changed} for path in paths
    }
    variants |= {"barely": {paths[0]: barely_changed}} | _FURTHER.get(op, {})
    recipes = [Recipe(op, _FIRST, "ordinary", "The cases that follow each change one input.", PAIR)]
    for name, changes in variants.items():
        why = f"It differs from the first sibling in {' and '.join(changes)} alone."
        recipes.append(Recipe(op, f"{_FIRST}-{name}", "ordinary", why, PAIR, changes, like=_FIRST))
    return recipes


SIBLINGS = [recipe for op, paths in _VARIED.items() for recipe in _family(op, paths.split())]
