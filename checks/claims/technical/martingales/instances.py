"""Theorems H.1 and H.2: known instances, and where searches start."""

from typing import Any

import numpy as np

from lqgopt.reference.analysis.constants import DEFAULT_DELTA
from lqgopt.reference.control.system import System

FAINT_DESIGN = {"m": np.eye(7) / 10, "lam": 1, "delta": DEFAULT_DELTA}
SHORT_WALK = {"m": [[1]] * 8, "lam": 2, "delta": "0.5"}
RANDOM_WALK = {"A": 1, "b": 1, "steps": 400, "lam": 1, "delta": DEFAULT_DELTA}


def increments(_: System, rng: np.random.Generator) -> dict[str, Any]:
    d, terms = int(rng.integers(1, 4)), int(rng.integers(1, 6))
    A = rng.standard_normal((terms * d, d))
    return {"A": A, "t": np.linalg.norm(A) * rng.uniform(0.1, 2), "q": rng.uniform(0.05, 0.95)}


def design(_: System, rng: np.random.Generator) -> dict[str, Any]:
    d = int(rng.integers(1, 4))
    rows = d + int(rng.integers(4))
    m = rng.standard_normal((rows, d)) * 10 ** rng.uniform(-1, 1, (rows, 1))
    return {"m": m, "lam": 10 ** rng.uniform(-1, 2), "delta": rng.uniform(0.01, 0.95)}


def autoregression(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    if system.n > 3:
        return None
    lam = 10 ** rng.uniform(-1, 2)
    return {"A": system.A, "b": system.B[:, :1], "steps": 100, "lam": lam, "delta": "0.1"}
