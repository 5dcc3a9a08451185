"""The remark below Assumption 2.1: known instances, and where searches start."""

from typing import Any

import numpy as np

from lqgopt.reference.control.system import System
from lqgopt.reference.numbers.float64 import FLOAT64

CLOSE_POLES = {"A": [["0.1", 1], [0, "0.09"]]}


def dynamics(system: System, rng: np.random.Generator) -> dict[str, Any]:
    """The system's A, or a triangular one whose poles may nearly coincide."""
    if rng.random() < 0.5:
        return {"A": system.A}
    n = int(rng.integers(2, 5))
    poles = rng.uniform(-0.8, 0.8) * (1 - 10 ** rng.uniform(-3, 0) * rng.random(n))
    coupling = np.triu(rng.standard_normal((n, n)), 1) * 10 ** rng.uniform(-2, 1)
    return {"A": np.diag(poles) + coupling}


def dynamics_and_rate(system: System, rng: np.random.Generator) -> dict[str, Any]:
    A = dynamics(system, rng)["A"]
    rho = FLOAT64.spectral_radius(FLOAT64.array(A))
    return {"A": A, "rate": rho + (1 - rho) * 10 ** rng.uniform(-2, 0)}
