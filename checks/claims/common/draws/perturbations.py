"""Where the searches of Appendix C start: every split of H, and Δ aimed at the weakest state."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from lqgopt.checks.evidence.instances import system_fields
from lqgopt.checks.methods.climb import UNDEFINED
from lqgopt.checks.methods.declined import Declined
from lqgopt.reference.analysis.warmup_terms import T_A
from lqgopt.reference.control.minimality import why_not_minimal
from lqgopt.reference.control.system import System
from lqgopt.reference.numbers.arithmetic import Matrix
from lqgopt.reference.numbers.float64 import FLOAT64
from lqgopt.reference.numbers.linalg import frobenius_norm

from ..realisations import HankelTerm, TrueRealisation, truth_of

_Size: TypeAlias = Callable[[TrueRealisation, np.random.Generator], float]
LONGEST_SEARCHED_H = 60
SPLIT_HYPOTHESES = "Assumptions 2.1 and 2.2; any d₁, d₂ ≥ n with d₁ + d₂ + 1 = H"
TOO_LONG = Declined(f"to stay quick, this check takes H ≥ 2n + 1 only up to {LONGEST_SEARCHED_H}")


def _direction(
    truth: TrueRealisation, system: System, d_1: int, rng: np.random.Generator
) -> Matrix:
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


def perturbed(size: _Size, system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """The system with an H, a split of it, and a Δ whose Frobenius norm is `size`."""
    n = system.n
    H = 2 * n + int(rng.geometric(0.25))
    if H > LONGEST_SEARCHED_H:
        return TOO_LONG
    d_1 = int(rng.choice([n, (H - 1) // 2, H - 1 - n, int(rng.integers(n, H - n))]))
    instance = {**system_fields(system), "H": H, "d_1": d_1}
    try:
        truth = truth_of(instance, FLOAT64)
    except UNDEFINED as error:
        return Declined(why_not_minimal(system) or str(error))
    direction = _direction(truth, system, d_1, rng)
    return {**instance, "Delta": direction * size(truth, rng) / frobenius_norm(direction)}


def around_weakest(
    low: float, high: float, truth: TrueRealisation, rng: np.random.Generator
) -> float:
    return float(truth.h.sigma_n_N * 10 ** rng.uniform(low, high))


def exact_identity(size: int) -> Matrix:
    return np.eye(size, dtype=int).astype(object)


def on_input(m: int, p: int, H: int, entries: Mapping[tuple[int, int], Any]) -> Matrix:
    """A Δ with these entries, by output and lag, in the Markov parameters of the last input."""
    Delta = np.zeros((m, (m + p) * H), dtype=object)
    for (output, lag), value in entries.items():
        Delta[output, m * H + p * lag + p - 1] = value
    return Delta


def just_within(term: HankelTerm, truth: TrueRealisation, rng: np.random.Generator) -> float:
    return float(rng.uniform(0.9, 1) / np.sqrt(term(truth.h, 1)))


after_T_A = partial(perturbed, partial(just_within, T_A))
small_error = partial(perturbed, partial(around_weakest, -2, -0.3))
