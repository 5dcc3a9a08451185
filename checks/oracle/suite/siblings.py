"""Cases that differ in one input, for a program that caches results under too short a key."""

from fractions import Fraction
from typing import Any

import numpy as np

from .recipe import PAIR, Recipe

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


def _family(op: str, paths: list[str]) -> list[Recipe]:
    variants = [(path.replace(".", "-").replace("_", "-"), path, changed) for path in paths]
    why = "Only {} differs from the first sibling, so no result of that one may be reused."
    return [
        Recipe(op, _FIRST, "ordinary", "The cases that follow each change one input.", PAIR),
        *(
            Recipe(
                op,
                f"{_FIRST}-{name}",
                "ordinary",
                why.format(path),
                PAIR,
                {path: change},
                like=_FIRST,
            )
            for name, path, change in [*variants, ("barely", paths[0], barely_changed)]
        ),
    ]


SIBLINGS = [recipe for op, paths in _VARIED.items() for recipe in _family(op, paths.split())]
