"""ρ(A) and the optimal loops of an exact system, with the digits that the assumptions need."""

from functools import lru_cache
from typing import Any, NamedTuple

import flint
import numpy as np

from ..control.lqg import LqgSolution, solve_lqg
from ..control.system import MATRIX_NAMES, SCALE_NAMES, System
from ..errors import NoSolutionError
from ..numbers.arithmetic import Matrix, Scalar
from ..numbers.float64 import FLOAT64
from ..numbers.linalg import arithmetic_of, norm
from ..numbers.multiprecision import multiprecision
from ..numbers.rational import to_fmpq_mat
from .arb_matrices import to_arb
from .poles import poles_by_modulus
from .products import with_arb_products
from .rank_margin import keeps_rank
from .spectral_norm import spectral_norm

_DIGITS = 120
_HIDDEN_DIGITS = 15
_DOUBTED_DIGITS = 10
_ORDINARY_DIGITS = 24
_LEAST_LARGE_ORDER = 12
_CLEAR = 1e-6


def precise_radius(A: Matrix, digits: int = 15) -> Scalar:
    """ρ(A). Rounding hides the last digits, so that a pole on the unit circle has modulus 1."""
    exact = to_fmpq_mat(A)
    with flint.ctx.workprec(multiprecision(_DIGITS + digits).bits):
        radius = abs(poles_by_modulus(exact, exact.charpoly())[0][0])
    return multiprecision(_DIGITS + digits - _HIDDEN_DIGITS).scalar(radius)


def precise_lqg(exact: System, digits: int = 15, spare: int = _DIGITS) -> LqgSolution | None:
    """The solution with so many working digits; None if there is none."""
    try:
        return solve_lqg(with_arb_products(exact.to(multiprecision(digits + spare))))
    except NoSolutionError:
        return None


def rough_lqg(exact: System) -> LqgSolution:
    """In float64. The last system's is kept, since a hard one is slow and is asked for thrice."""
    rounded = exact.to(FLOAT64)
    rows = (tuple(map(tuple, getattr(rounded, name).tolist())) for name in MATRIX_NAMES)
    return _rough_lqg(tuple(rows), *(getattr(rounded, name) for name in SCALE_NAMES))


@lru_cache(maxsize=1)
def _rough_lqg(matrices: Any, sigma_w: float, sigma_z: float, sigma_u: float) -> LqgSolution:
    A, B, C, Q, R = map(np.array, matrices)
    return solve_lqg(System(A, B, C, Q, R, sigma_w, sigma_z, sigma_u))


def loop_matrices(lqg: LqgSolution) -> tuple[Matrix, Matrix]:
    """A − BK and A − ALC."""
    return lqg.model.A - lqg.model.B @ lqg.K, lqg.model.A_bar


def loop_norms(lqg: LqgSolution, digits: int) -> list[Scalar]:
    """Their norms, rounded so that one of exactly 1 is not below 1."""
    with flint.ctx.workprec(multiprecision(digits + 2 * _HIDDEN_DIGITS).bits):
        norms = [spectral_norm(to_arb(X), digits + _HIDDEN_DIGITS) for X in loop_matrices(lqg)]
    return list(map(multiprecision(digits).scalar, norms))


class OptimalLoops(NamedTuple):
    """The fields of `Assumptions` that need the Riccati equations."""

    noise_controllable: bool
    control_norm: Scalar | None
    filter_norm: Scalar | None
    lqg: LqgSolution | None


def optimal_loops(exact: System, digits: int) -> OptimalLoops:
    return _ordinary_loops(exact, digits) or _loops(exact, digits, _DIGITS)


def _loops(exact: System, digits: int, spare: int) -> OptimalLoops:
    lqg = precise_lqg(exact, digits, spare)
    if lqg is None:
        return OptimalLoops(False, None, None, None)
    # A rank from singular values would call a weak pair, such as a slow plant's, deficient.
    F = np.asarray(lqg.F)
    error = abs(F).max() / 10 ** (spare - _DOUBTED_DIGITS)
    moved = F + arithmetic_of(F).array(np.random.default_rng(0).uniform(-1, 1, F.shape)) * error
    control_norm, filter_norm = loop_norms(lqg, digits + spare - _HIDDEN_DIGITS)
    return OptimalLoops(keeps_rank(exact.A, F, [(exact.A, moved)]), control_norm, filter_norm, lqg)


def _ordinary_loops(exact: System, digits: int) -> OptimalLoops | None:
    """A large system with fewer spare digits, if float64 agrees and no answer is close."""
    if exact.n < _LEAST_LARGE_ORDER:
        return None
    try:
        with np.errstate(all="ignore"):
            rough = list(map(norm, loop_matrices(rough_lqg(exact))))
    except (ArithmeticError, ValueError):
        return None
    loops = _loops(exact, digits, _ORDINARY_DIGITS)
    norms: list[Scalar] = [loops.control_norm, loops.filter_norm]
    is_clear = loops.noise_controllable and all(
        abs(value - estimate) < _CLEAR * value and abs(value - 1) > _CLEAR
        for value, estimate in zip(norms, rough, strict=True)
    )
    return loops if is_clear else None
