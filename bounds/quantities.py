"""What the bounds need to know of one system, computed once at each precision."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any, TypeVar

import numpy as np

from ..reference.analysis.constants import Constants, derive_constants
from ..reference.control.admissible import DEFAULT_MARGIN, enclosing_set
from ..reference.control.assumptions import check_assumptions
from ..reference.control.lqg import LqgSolution, design_controller, solve_lqg
from ..reference.control.minimality import controllability_matrix, observability_matrix
from ..reference.control.system import MATRIX_NAMES, SCALE_NAMES, Model, System
from ..reference.errors import InputError, NoSolutionError, PrecisionError
from ..reference.identification.hankel import HankelConstants, hankel_constants, sysid_realisation
from ..reference.identification.sysid import hankel_split
from ..reference.limits import MAX_BOUNDS_DIGITS, MAX_REGRESSOR, check_count, shortest_history
from ..reference.numbers.arithmetic import Matrix, Scalar
from ..reference.numbers.digits import decimal_string, to_digits
from ..reference.numbers.linalg import norm, numerical_rank, sqrt, svd
from ..reference.numbers.multiprecision import Multiprecision, multiprecision
from ..reference.numbers.rational import RATIONAL, exact_rank
from ..reference.numbers.reading import read_decimal
from ..reference.solvers.excitation import (
    closed_loop_response,
    open_loop_response,
    sigma_min_closed_loop,
    sigma_min_open_loop,
)
from ..reference.solvers.products import response_energy, with_arb_products
from ..reference.solvers.toeplitz import DIGITS_PER_ROUND, long_sigma_min
from .long_hankel import long_hankel_constants
from .terms import HistoryConstants

SEARCH_DIGITS = 12

_GUARD_DIGITS = 3
_LONG_REGRESSOR = 100
_LOSS = 2.7
"""Digits that the solver loses for each leading zero of σ_c. A guess that is low costs time."""
_RANK_DIGITS = 120
_SPARE_DIGITS = (0, 60, 250, 1000, 2500)

Result = TypeVar("Result")


class SystemQuantities:
    """One exact system with its δ and λ, and a memory of what has been computed for it."""

    def __init__(self, system: System, delta: Scalar, lam: Scalar, digits: int) -> None:
        self.system, self.delta, self.lam, self.digits = system, delta, lam, digits
        self.assumptions = check_assumptions(system, max(digits, SEARCH_DIGITS) + _GUARD_DIGITS)
        if not self.assumptions.stable:
            radius = decimal_string(self.assumptions.rho_A, 6)
            raise InputError(
                f"A is not stable: its spectral radius is {radius}, and the bounds need it "
                "below 1 (Assumption 2.1)"
            )
        self._solutions: dict[Multiprecision, LqgSolution] = {}
        self._constants: dict[Multiprecision, Constants] = {}
        self._by_H: dict[tuple[int, Multiprecision], HistoryConstants] = {}
        self._excitations: dict[tuple[int, int], tuple[Scalar, Scalar]] = {}

    @property
    def shortest_H(self) -> int:
        return shortest_history(self.system.n)

    @property
    def longest_H(self) -> int:
        return MAX_REGRESSOR // (self.system.m + self.system.p)

    @cached_property
    def singular_A(self) -> bool:
        return exact_rank(self.system.A) < self.system.n

    @cached_property
    def full_rank_hankel(self) -> bool:
        """Whether 𝓗 has rank n: (A, C) is observable and (A, [F B]) controllable."""
        found = self.assumptions
        if not found.observable or found.controllable or found.noise_controllable:
            return found.observable
        model = self.lqg(multiprecision(_RANK_DIGITS + 20)).model
        reached = controllability_matrix(model.A, np.hstack([model.F, model.B]), self.system.n)
        return _rank(reached) == self.system.n

    @cached_property
    def full_rank_gain(self) -> bool:
        """Whether K has rank p. If not, some direction of u is never used and σ_c = 0."""
        return _rank(self.lqg(multiprecision(_RANK_DIGITS + 20)).K) == self.system.p

    @cached_property
    def spare_digits(self) -> int:
        """Digits lost in differences such as A − ALC and 1 − ρ(A).

        Rounding can make one of them exactly 0 at two precisions, which would pass for agreement.
        Yet A − BK and A − ALC are A times an invertible matrix, so they vanish only with A.
        """
        for spare in _SPARE_DIGITS:
            numbers = multiprecision(max(self.digits, SEARCH_DIGITS) + 15 + spare)
            try:
                c = self.constants(numbers)
            except NoSolutionError:
                continue
            gaps, size = [1 - c.rho_A], norm(numbers.array(self.system.A))
            if size > 0:
                gaps += [c.rho / size, c.upsilon / size]
            if not self.assumptions.failures["2.3"]:
                gaps += [1 - c.rho, 1 - c.upsilon]
            if min(gaps) > numbers.scalar(10) ** -(spare + 10):
                return spare
        raise PrecisionError(f"the system's constants are not resolved by {spare} spare digits")

    def confirm(self, compute: Callable[[Multiprecision], Result], digits: int) -> Result:
        """`to_digits`, starting from a precision that resolves this system."""
        spare = self.spare_digits
        return to_digits(lambda numbers: compute(multiprecision(numbers.digits + spare)), digits)

    @cached_property
    def numbers(self) -> Multiprecision:
        """A precision at which the constants are confirmed."""
        tried = []

        def compute(numbers: Multiprecision) -> Constants:
            tried.append(numbers)
            return self.constants(numbers)

        self.confirm(compute, max(self.digits, SEARCH_DIGITS))
        return tried[-1]

    def lqg(self, numbers: Multiprecision) -> LqgSolution:
        if numbers not in self._solutions:
            self._solutions[numbers] = solve_lqg(with_arb_products(self.system.to(numbers)))
        return self._solutions[numbers]

    def constants(self, numbers: Multiprecision) -> Constants:
        """With 𝒮 around the true system in its own basis and, if it has one, in SysId's."""
        if numbers not in self._constants:
            system, lqg = with_arb_products(self.system.to(numbers)), self.lqg(numbers)
            controllers = [lqg.controller]
            if self.full_rank_hankel:
                balanced = sysid_realisation(lqg.model, None)
                controllers.append(design_controller(balanced, system.Q, system.R))
            rho_A, Phi = numbers.spectral_radius(self.system.A), self.assumptions.Phi.upper
            self._constants[numbers] = derive_constants(
                system, lqg, enclosing_set(controllers), rho_A, Phi, self.lam, self.delta
            )
        return self._constants[numbers]

    def rough_at_H(self, H: int) -> HistoryConstants:
        """The constants at H to SEARCH_DIGITS digits, which is enough to choose H."""
        return self._at_H(H, self.numbers, SEARCH_DIGITS)

    def at_H(self, H: int, numbers: Multiprecision) -> HistoryConstants:
        """The same, with σ_o and σ_c to the digits asked for; they confirm their own digits."""
        return self._at_H(H, numbers, max(self.digits + _GUARD_DIGITS, SEARCH_DIGITS))

    def _at_H(self, H: int, numbers: Multiprecision, digits: int) -> HistoryConstants:
        sigma_o, sigma_c = map(numbers.scalar, self._excitation(H, digits))
        if (H, numbers) not in self._by_H:
            lqg = self.lqg(numbers)
            model, loop = lqg.model, closed_loop_response(lqg)
            M = response_energy(model.C, model.A_bar, np.hstack([model.F, model.B]), H)
            G_bar = (loop.D * loop.D).sum() + response_energy(loop.Gamma, loop.F, loop.E, H - 1)
            widening = 1 + numbers.scalar(DEFAULT_MARGIN)
            self._by_H[H, numbers] = HistoryConstants(
                H=H,
                hankel=self._hankel(lqg.model, H, numbers),
                S=sqrt(M),
                sigma_o=sigma_o,
                sigma_c=sigma_c,
                G=sqrt(H * G_bar) * widening,
            )
        return replace(self._by_H[H, numbers], sigma_o=sigma_o, sigma_c=sigma_c)

    def _is_long(self, H: int) -> bool:
        return (self.system.m + self.system.p) * H > _LONG_REGRESSOR

    def _digits_lost(self, H: int) -> int:
        """Those that σ_c will cost, judged by the nearest H so far: it falls geometrically."""
        known = {key[0]: sigma for key, (_, sigma) in self._excitations.items() if 0 < sigma < 1}
        nearest = min(known, key=lambda other: abs(other - H), default=0)
        if not H / 2 <= nearest <= 2 * H:
            return 0
        lost = -_LOSS * known[nearest].context.log10(known[nearest]) * H / nearest
        return 10 * int(lost / 10)

    def _excitation(self, H: int, digits: int) -> tuple[Scalar, Scalar]:
        long = self._is_long(H)
        key = H, max(digits, 2 * DIGITS_PER_ROUND) if long else digits
        if key not in self._excitations:
            sigma_c = 0
            if long:
                system, spare = self.system, self.spare_digits
                sigma_o = long_sigma_min(lambda n: open_loop_response(system.to(n)), *key, spare)
                if self.full_rank_gain:
                    sigma_c = long_sigma_min(
                        lambda n: closed_loop_response(self.lqg(n)),
                        *key,
                        spare + self._digits_lost(H),
                    )
            else:
                sigma_o = sigma_min_open_loop(self.system, *key)
                if self.full_rank_gain:
                    sigma_c = sigma_min_closed_loop(self.system, *key)
            self._excitations[key] = sigma_o, sigma_c
        return self._excitations[key]

    def _hankel(self, model: Model, H: int, numbers: Multiprecision) -> HankelConstants:
        """A singular value that a rank shows to be 0 is set to 0, not left at rounding level."""
        zero = numbers.scalar(0)
        if self.full_rank_hankel:
            long = self._is_long(H)
            hankel = (
                long_hankel_constants(model, H, numbers) if long else hankel_constants(model, H)
            )
            return replace(hankel, sigma_n_A=zero) if self.singular_A else hankel
        # 𝓗 = O·C has the norm of R·C, where R has n rows and RᵀR = OᵀO.
        n, A_bar = self.system.n, model.A_bar
        d_1, d_2 = hankel_split(H, n)
        seen = svd(observability_matrix(A_bar, model.C, d_1).T)
        reached = controllability_matrix(A_bar, np.hstack([model.F, model.B]), d_2 + 1)
        norm_hankel = norm((seen.U * seen.values).T @ reached)
        undefined = numbers.scalar(float("inf"))
        return HankelConstants(n, H, norm_hankel, zero, zero, zero, undefined, undefined)


def quantities_of(system: System, delta: Scalar, lam: Scalar, digits: int) -> SystemQuantities:
    """Calls with equal values get the same object, and so share its work."""
    digits = check_count("digits", digits, MAX_BOUNDS_DIGITS)
    exact = system.to(RATIONAL)
    matrices = tuple(tuple(map(tuple, getattr(exact, name))) for name in MATRIX_NAMES)
    scales = tuple(getattr(exact, name) for name in SCALE_NAMES)
    return _shared(matrices, scales, read_decimal("δ", delta), read_decimal("λ", lam), digits)


@lru_cache(maxsize=8)
def _shared(
    matrices: Any, scales: Any, delta: Scalar, lam: Scalar, digits: int
) -> SystemQuantities:
    A, B, C, Q, R = map(RATIONAL.array, matrices)
    return SystemQuantities(System(A, B, C, Q, R, *scales), delta, lam, digits)


def _rank(X: Matrix) -> int:
    return numerical_rank(multiprecision(_RANK_DIGITS).array(X))
