"""Lemmas H.1 and H.2: known instances, and where searches start."""

from typing import Any

import numpy as np

from lqgopt.reference.control.system import System


def signs(_: System, rng: np.random.Generator) -> dict[str, Any]:
    d, k = (int(10 ** rng.uniform(0, top)) for top in (1, 2))
    return {"d": d, "k": k, "delta": 10 ** rng.uniform(-3, -0.01)}


def increasing(_: System, rng: np.random.Generator) -> dict[str, Any]:
    """Terms that take a random share, often nearly all, of what they may."""
    z: list[float] = []
    for share in 1 - rng.random(rng.integers(1, 30)) ** rng.uniform(1, 8):
        z.append(0.999 * share * max(1, sum(z)))
    return {"z": [z]}
