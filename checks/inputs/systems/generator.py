"""Random systems that meet Assumptions 2.1-2.3, with short decimals and awkward edges."""

from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import scipy.linalg

from ....reference.control.lqg import solve_lqg
from ....reference.control.minimality import controllability_matrix
from ....reference.control.system import System, make_system
from ....reference.errors import InputError, NoSolutionError
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.float64 import FLOAT64
from ....reference.numbers.linalg import norm, singular_values, spectral_radius

EdgeCase: TypeAlias = Literal["ordinary", "slow poles", "tiny poles", "weak observability"]
EDGES: tuple[EdgeCase, ...] = get_args(EdgeCase)

MAX_STATES = 6
MAX_DRAWN_CHANNELS = 3

_ATTEMPTS = 2000
_MOST_CONTRACTION = 0.999
_LEAST_REACH = 1e-9
_LEAST_POLE_GAP = 1e-3


def random_system(rng: np.random.Generator, edge: EdgeCase = "ordinary", name: str = "") -> System:
    """An exact system with n ≤ 6 and m, p ≤ 3, in any order of size.

    Half have unequal noise scales, and a third of those with m > 1 a singular Q. Draws are
    rejected until the assumptions hold with room to spare for float64.
    """
    if edge not in EDGES:
        raise InputError(f"edge must be one of {EDGES}, not {edge!r}")
    n = int(rng.integers(2 if edge == "weak observability" else 1, MAX_STATES + 1))
    m, p = (int(size) for size in rng.integers(1, MAX_DRAWN_CHANNELS + 1, 2))
    singular_Q, unequal_noise = m > 1 and rng.random() < 1 / 3, rng.random() < 1 / 2
    for attempt in range(_ATTEMPTS):
        # Many states behind one channel are seldom reachable in float64 when the poles are tiny.
        n -= n > 2 and attempt % 100 == 99
        A, B, C = _dynamics(rng, edge, n, m, p)
        Q_factor, R_factor = rng.integers(-9, 10, (m - singular_Q, m)), rng.integers(-9, 10, (p, p))
        Q = Q_factor.T @ Q_factor / 10 ** int(rng.integers(1, 4))
        R = (R_factor.T @ R_factor + 10 * np.eye(p)) / 10 ** int(rng.integers(0, 4))
        scales = 10 ** rng.uniform(-1, 1, 3) if unequal_noise else np.ones(3)
        draft = System(_rounded(A, 3), _rounded(B, 2), _rounded(C, 3), Q, R, *_rounded(scales, 2))
        if Q.any() and _meets_assumptions(draft):
            matrices = (
                np.vectorize(repr)(X.astype(object)) for X in (draft.A, draft.B, draft.C, Q, R)
            )
            return make_system(*matrices, *map(str, _rounded(scales, 2)), name=name)  # type: ignore[misc]
    raise NoSolutionError(f"no system with {edge} met the assumptions in {_ATTEMPTS} draws")


def _dynamics(
    rng: np.random.Generator, edge: EdgeCase, n: int, m: int, p: int
) -> tuple[Matrix, Matrix, Matrix]:
    """Real and rotating modes, in a basis that is somewhat far from orthogonal."""
    largest = {
        "slow poles": 1 - 10 ** rng.uniform(-2.3, -1.3),
        "tiny poles": 10 ** rng.uniform(-3, -1.3),
    }.get(edge, rng.uniform(0.2, 0.9))
    modes: list[Any] = []
    while (filled := sum(len(mode) for mode in modes)) < n:
        radius = largest * (rng.uniform(0.2, 0.95) if modes else 1)
        if n - filled > 1 and rng.random() < 0.4 and edge != "weak observability":
            angle = rng.uniform(0.2, 2.9)
            cos, sin = np.cos(angle), np.sin(angle)
            modes.append(radius * np.array([[cos, -sin], [sin, cos]]))
        else:
            modes.append([[radius * rng.choice([-1, 1])]])
    turn, _ = np.linalg.qr(rng.standard_normal((n, n)))
    basis = turn + rng.uniform(0, 0.6) * rng.standard_normal((n, n)) / n
    B = rng.standard_normal((n, p)) * 10 ** rng.uniform(-0.7, 0.3)
    C = rng.standard_normal((m, n)) * 10 ** rng.uniform(-0.7, 0.3)
    if edge == "weak observability":
        C[:, -1] *= 10 ** rng.uniform(-3, -2)
    inverse = np.linalg.inv(basis)
    return basis @ scipy.linalg.block_diag(*modes) @ inverse, B, C @ inverse


def _rounded(X: Matrix, digits: int) -> Matrix:
    return np.array([float(f"{x:.{digits}g}") for x in X.flat]).reshape(X.shape)


def _meets_assumptions(system: System) -> bool:
    A, B, C, n = system.A, system.B, system.C, system.n
    rho, poles = spectral_radius(A), np.linalg.eigvals(A)
    gaps = np.abs(poles[:, np.newaxis] - poles) + np.eye(n)
    if not (rho < _MOST_CONTRACTION and gaps.min() > _LEAST_POLE_GAP * rho):
        return False
    lqg = solve_lqg(system.to(FLOAT64))
    for dynamics, channel in [(A, B), (A.T, C.T), (A, lqg.F)]:
        values = singular_values(controllability_matrix(dynamics, channel, n))
        if not values[-1] > _LEAST_REACH * values[0]:
            return False
    return bool(max(norm(A - B @ lqg.K), norm(lqg.model.A_bar)) < _MOST_CONTRACTION)
