"""Assumptions 2.1-2.3, for one system."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

import flint
import numpy as np

from ..errors import NoSolutionError
from ..numbers.arithmetic import Matrix, Scalar
from ..numbers.float64 import FLOAT64
from ..numbers.linalg import arithmetic_of, is_finite, norm
from ..numbers.multiprecision import multiprecision
from ..numbers.rational import RATIONAL, to_fmpq_mat
from ..solvers.arb_matrices import to_arb
from ..solvers.growth import TransientGrowth, growth_in_basis
from ..solvers.poles import poles_by_modulus
from ..solvers.products import with_arb_products
from ..solvers.rank_margin import keeps_rank
from ..solvers.spectral_norm import spectral_norm
from .lqg import LqgSolution, solve_lqg
from .minimality import is_controllable, is_observable
from .system import MATRIX_NAMES, SCALE_NAMES, System

_DIGITS = 120
_HIDDEN_DIGITS = 15
_DOUBTED_DIGITS = 10
_ORDINARY_DIGITS = 24
_LEAST_LARGE_ORDER = 12
_CLEAR = 1e-6


@dataclass(frozen=True)
class Assumptions:
    """The numbers behind Assumptions 2.1-2.3.

    `control_norm` is ‖A − BK‖ and `filter_norm` is ‖A − ALC‖, in the system's own basis. Both
    are None if a Riccati equation has no stabilising solution, and so is `lqg`, the solution
    that they come from.
    """

    rho_A: Scalar
    Phi: TransientGrowth
    controllable: bool
    observable: bool
    noise_controllable: bool
    control_norm: Scalar | None
    filter_norm: Scalar | None
    lqg: LqgSolution | None = field(default=None, compare=False, repr=False)

    @property
    def stable(self) -> bool:
        """Whether ρ(A) < 1."""
        return bool(self.rho_A < 1)

    @property
    def failures(self) -> dict[str, list[str]]:
        """For "2.1", "2.2" and "2.3", the reasons why it fails; empty where it holds."""
        shared = [
            (self.stable, f"ρ(A) = {float(self.rho_A):.6g} is not below 1"),
            (self.controllable, "(A, B) is not controllable"),
            (self.observable, "(A, C) is not observable"),
        ]
        contraction = [(False, "a Riccati equation has no stabilising solution")]
        if self.control_norm is not None and self.filter_norm is not None:
            contraction = [
                (value < 1, f"{name} = {float(value):.6g} is not below 1")
                for name, value in [
                    ("‖A − BK‖", self.control_norm),
                    ("‖A − ALC‖", self.filter_norm),
                ]
            ]
        conditions = {
            "2.1": [*shared, (is_finite(self.Phi.upper), "Φ(A) is infinite")],
            "2.2": [*shared, (self.noise_controllable, "(A, F) is not controllable")],
            "2.3": contraction,
        }
        return {key: [why for met, why in rows if not met] for key, rows in conditions.items()}

    @property
    def all_met(self) -> bool:
        """Whether Assumptions 2.1 to 2.3 all hold."""
        return not any(self.failures.values())


def check_assumptions(
    system: System, digits: int = 15, progress: Callable[[str], None] = lambda step: None
) -> Assumptions:
    """Assumptions 2.1-2.3 for the set that holds this system alone, with its entries as exact.

    Minimal is read as controllable and observable. F is irrational, so (A, F) counts as
    controllable if that does not hang on the digits of F after its 110th; the other ranks are
    exact. `progress` is called with a phrase before each step that may be slow.
    """
    exact = system.to(RATIONAL)
    return check_in_basis(exact, exact, digits, progress)


def check_in_basis(
    exact: System, similar: System, digits: int, progress: Callable[[str], None]
) -> Assumptions:
    """The same, with what no basis changes taken from `similar`, whose entries may be shorter."""
    progress("Solving the Riccati equations")
    loops = _ordinary_loops(exact, digits) or _loops(exact, digits, _DIGITS)
    progress("Scanning the powers of A for Φ(A)")
    Phi = growth_in_basis(exact.A, similar.A, digits)
    return Assumptions(
        rho_A=precise_radius(similar.A, digits),
        Phi=Phi,
        controllable=is_controllable(similar.A, similar.B),
        observable=is_observable(similar.A, similar.C),
        **loops._asdict(),
    )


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


class _Loops(NamedTuple):
    noise_controllable: bool
    control_norm: Scalar | None
    filter_norm: Scalar | None
    lqg: LqgSolution | None


def _loops(exact: System, digits: int, spare: int) -> _Loops:
    lqg = precise_lqg(exact, digits, spare)
    if lqg is None:
        return _Loops(False, None, None, None)
    # A rank from singular values would call a weak pair, such as a slow plant's, deficient.
    F = np.asarray(lqg.F)
    error = abs(F).max() / 10 ** (spare - _DOUBTED_DIGITS)
    moved = F + arithmetic_of(F).array(np.random.default_rng(0).uniform(-1, 1, F.shape)) * error
    control_norm, filter_norm = loop_norms(lqg, digits + spare - _HIDDEN_DIGITS)
    return _Loops(keeps_rank(exact.A, F, [(exact.A, moved)]), control_norm, filter_norm, lqg)


def _ordinary_loops(exact: System, digits: int) -> _Loops | None:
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
