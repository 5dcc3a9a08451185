"""Lemma C.2, T_N and eqs. (41)-(43): known instances, and where searches start."""

from functools import partial
from typing import Any

import numpy as np

from lqgopt.bounds.repairs.realisation import T_N_repaired
from lqgopt.checks.evidence.instances import scalar_system
from lqgopt.reference.analysis.warmup_terms import T_N
from lqgopt.reference.control.system import System
from lqgopt.reference.numbers.linalg import norm

from ...common.draws.perturbations import just_within, perturbed

THREE_POLES = {
    **scalar_system(
        [["0.9", 0, 0], [0, "0.8", 0], [0, 0, "0.7"]],
        [["380.47"], ["-1127.63"], ["876.08"]],
        [[1, 1, 1]],
        sigma_w="0.001",
    ),
    "H": 7,
    "d_1": 3,
    "Delta": [[0] * 7 + ["0.08", "-0.2", "0.29", "-0.2", "0.08", 0, 0]],
}


def rank_n_pair(system: System, rng: np.random.Generator) -> dict[str, Any]:
    """Factors that are nearly orthonormal or badly scaled, moved within or out of their range."""
    n, spread = system.n, rng.choice([0.01, 0.5, 2])
    scales, share = 10 ** rng.uniform(-spread, 0, n), 10 ** rng.uniform(-2, -0.4)
    instance = {}
    for name in "XY":
        rows = n + int(rng.integers(n + 2))
        basis, _ = np.linalg.qr(rng.standard_normal((rows, rows)))
        outside = rows > n and rng.random() < 0.6
        step = np.eye(rows, n, -n) if outside else rng.standard_normal((rows, n))
        instance[name] = basis[:, :n] * scales
        instance[f"d{name}"] = basis @ step / norm(step) * share * scales.min() ** 2 / scales
    return instance


after_T_N = partial(perturbed, partial(just_within, T_N))
after_T_N_repaired = partial(perturbed, partial(just_within, T_N_repaired))
