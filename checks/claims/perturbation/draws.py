"""Where the searches of Appendix C start: every split of H, and Δ aimed at the weakest state."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from ....bounds.repairs.realisation import T_N_repaired
from ....reference.analysis.warmup_terms import T_A, T_N
from ....reference.control.assumptions import why_not_minimal
from ....reference.control.system import System
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.float64 import FLOAT64
from ....reference.numbers.linalg import frobenius_norm, norm, singular_values
from ...methods.climb import UNDEFINED
from ...statements.base.instances import system_fields
from ...statements.perturbation.pair import Term, Truth, truth_of
from ..declined import Declined

_Size: TypeAlias = Callable[[Truth, np.random.Generator], float]

_LONGEST_H = 60
_TOO_LONG = Declined(f"to stay quick, this check takes H ≥ 2n + 1 only up to {_LONGEST_H}")


def _perturbed(size: _Size, system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """The system with an H, a split of it, and a Δ whose Frobenius norm is `size`."""
    n = system.n
    H = 2 * n + int(rng.geometric(0.25))
    if H > _LONGEST_H:
        return _TOO_LONG
    d_1 = int(rng.choice([n, (H - 1) // 2, H - 1 - n, int(rng.integers(n, H - n))]))
    instance = {**system_fields(system), "H": H, "d_1": d_1}
    try:
        truth = truth_of(instance, FLOAT64)
    except UNDEFINED as error:
        return Declined(why_not_minimal(system) or str(error))
    direction = _direction(truth, system, d_1, rng)
    return {**instance, "Delta": direction * size(truth, rng) / frobenius_norm(direction)}


def _direction(truth: Truth, system: System, d_1: int, rng: np.random.Generator) -> Matrix:
    """Noise; or one input, with a new output at each lag; or the Δ that most moves uᵀ𝓗⁻v."""
    m, p, H, found = system.m, system.p, truth.h.H, truth.realisation
    d_2, kind, direction = H - 1 - d_1, rng.integers(5), np.zeros(truth.M.shape)
    if kind == 0:
        return rng.standard_normal(truth.M.shape)
    if kind == 1:
        lags = np.arange(min(m, d_1))
        direction[lags, m * H + p * lags] = 1
        return direction
    u, v = (
        factor[:, -1] if rng.random() < 0.7 else rng.standard_normal(len(factor))
        for factor in (found.observability, found.controllability.T)
    )
    for part, columns, width in [
        (direction[:, : m * H], v[: m * d_2], m),
        (direction[:, m * H :], v[m * d_2 :], p),
    ]:
        for i, rows in enumerate(u.reshape(d_1, m)):
            part[:, i * width : (i + d_2) * width] += np.outer(rows, columns)
    return direction if rng.random() < 0.5 else -direction


def _around_weakest(low: float, high: float, truth: Truth, rng: np.random.Generator) -> float:
    return float(truth.h.sigma_n_N * 10 ** rng.uniform(low, high))


def _just_within(term: Term, truth: Truth, rng: np.random.Generator) -> float:
    return float(rng.uniform(0.9, 1) / np.sqrt(term(truth.h, 1)))


any_error = partial(_perturbed, partial(_around_weakest, -2, 1.5))
small_error = partial(_perturbed, partial(_around_weakest, -2, -0.3))
after_T_N = partial(_perturbed, partial(_just_within, T_N))
after_T_N_repaired = partial(_perturbed, partial(_just_within, T_N_repaired))
after_T_A = partial(_perturbed, partial(_just_within, T_A))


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


def invertible_pair(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """The system's A, or a matrix with equal singular values, pushed toward singularity."""
    A = FLOAT64.array(system.A)
    U, _, V_transposed = np.linalg.svd(A)
    if rng.random() < 0.5:
        A = rng.uniform(0.1, 0.9) * U @ V_transposed
    direction = -U @ V_transposed if rng.random() < 0.5 else rng.standard_normal(A.shape)
    size = rng.uniform(0.01, 0.5) * singular_values(A)[-1]
    return (
        {"A": A, "E": size * direction / norm(direction)} if size > 0 else Declined("A is singular")
    )


def any_history(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    H = 2 * system.n + int(rng.geometric(0.15))
    return {**system_fields(system), "H": H} if H <= _LONGEST_H else _TOO_LONG


def any_rotation(system: System, rng: np.random.Generator) -> dict[str, Any]:
    return {**system_fields(system), "W": rng.standard_normal((system.n, system.n))}
