"""What the paper derives from an instance's system, each part worked out when first needed."""

from dataclasses import replace
from functools import cached_property, lru_cache
from typing import TypeVar

import numpy as np

from ....reference.analysis.constants import DEFAULT_DELTA, Constants, derive_constants
from ....reference.analysis.excitation import sigma_min_closed_loop
from ....reference.analysis.noise_evolution import G_cl, G_ol
from ....reference.control.admissible import AdmissibleSet, enclosing_set
from ....reference.control.assumptions import controllability_matrix
from ....reference.control.growth import transient_growth
from ....reference.control.lqg import Controller, LqgSolution, design_controller, solve_lqg
from ....reference.control.system import MATRIX_NAMES, SCALE_NAMES, System, make_system
from ....reference.errors import InputError, NoSolutionError
from ....reference.identification.arx import markov_parameters
from ....reference.identification.hankel import HankelConstants, hankel_constants, sysid_realisation
from ....reference.numbers.arithmetic import Arithmetic, Matrix, Scalar
from ....reference.numbers.balls import BALLS
from ....reference.numbers.float64 import FLOAT64
from ....reference.numbers.linalg import (
    frobenius_norm,
    is_finite,
    norm,
    singular_values,
    spectral_radius,
)
from ....reference.numbers.multiprecision import multiprecision
from .instances import SYSTEM_FIELDS, Instance

Record = TypeVar("Record", Constants, HankelConstants)

_RANK_LEVEL = 1e-13
_WEAK_STATE = 1e-7
_ROUGH_POWERS = 200
_PHI_DIGITS = 30


class Facts:
    """An instance with the fields of a system and, where they matter, H, d_1, lam and delta.

    The paper lets 𝒮 be any set that holds the system. Here it is the system together with its
    SysId realisation Θ̄, if that is contractible: the least set in which LqgOpt can find it.
    """

    def __init__(self, instance: Instance, numbers: Arithmetic) -> None:
        self.instance, self.numbers = instance, numbers
        self.rough = instance["A"].dtype != object
        if self.rough:
            self.given = System(*(instance[name] for name in MATRIX_NAMES + SCALE_NAMES))
            Q, R = (np.linalg.eigvalsh(W) for W in (self.given.Q, self.given.R))
            if Q[0] < -_RANK_LEVEL * Q[-1] or R[0] <= 0:
                raise InputError("Q must be positive semidefinite and R positive definite")
        else:
            self.given = make_system(**{name: instance[name] for name in SYSTEM_FIELDS})
        self.system = self.given.to(numbers)

    @property
    def H(self) -> int:
        return int(self.instance["H"])

    def real(self, name: str) -> Scalar:
        return self.numbers.scalar(self.instance[name])

    @cached_property
    def lqg(self) -> LqgSolution:
        return solve_lqg(self.system)

    @cached_property
    def rho_A(self) -> Scalar:
        return spectral_radius(self.system.A)

    @cached_property
    def Phi(self) -> Scalar:
        """Φ(A): 1 for a normal A, an upper bound good to 30 digits, or in a search an estimate."""
        A = self.given.A
        if (A @ A.T == A.T @ A).all():
            return self.numbers.scalar(1)
        if self.rough:
            return self.numbers.scalar(_rough_growth(A))
        upper = _growth(tuple(map(tuple, A)))
        if self.numbers is BALLS and not is_finite(upper):
            raise NoSolutionError("Φ(A) is infinite")
        return self.numbers.scalar(upper)

    @cached_property
    def identifiable(self) -> dict[str, bool]:
        """Assumptions 2.1 and 2.2."""
        A, B, C = self.system.A, self.system.B, self.system.C
        stable = bool(self.rho_A < 1) and is_finite(self.Phi)
        minimal = self._reaches(A, B) and self._reaches(A.T, C.T)
        return {
            "Assumption 2.1": stable and minimal,
            "Assumption 2.2": minimal and self._reaches(A, self.lqg.F),
        }

    @cached_property
    def assumptions(self) -> dict[str, bool]:
        """Assumptions 2.1 to 2.3."""
        system, lqg = self.system, self.lqg
        contractible = norm(system.A - system.B @ lqg.K) < 1 and norm(lqg.model.A_bar) < 1
        return {**self.identifiable, "Assumption 2.3": bool(contractible)}

    @cached_property
    def M(self) -> Matrix:
        return markov_parameters(self.lqg.model, self.H)

    @property
    def S(self) -> Scalar:
        """‖M‖_F, the least S that Theorem 3.2 allows."""
        return frobenius_norm(self.M)

    @cached_property
    def realised(self) -> Controller:
        """Θ̄ of Theorem 3.4, with its optimal controller."""
        if fine := self._finer:
            found = fine.realised
            return Controller(found.model.to(FLOAT64), *map(FLOAT64.array, (found.P, found.K)))
        H, d_1 = self.instance.get("H"), self.instance.get("d_1")
        model = sysid_realisation(self.lqg.model, H, d_1)
        return design_controller(model, self.system.Q, self.system.R)

    @cached_property
    def hankel(self) -> HankelConstants:
        if fine := self._finer:
            return converted(fine.hankel, FLOAT64)
        return hankel_constants(self.lqg.model, self.H, self.instance.get("d_1"))

    @cached_property
    def admissible(self) -> AdmissibleSet:
        return enclosing_set([self.lqg.controller, self.realised], margin=0)

    @cached_property
    def constants(self) -> Constants:
        lam, delta = self.instance.get("lam", 1), self.instance.get("delta", DEFAULT_DELTA)
        return derive_constants(
            self.system, self.lqg, self.admissible, self.rho_A, self.Phi, lam, delta
        )

    @cached_property
    def sigma_o(self) -> Scalar:
        return singular_values(G_ol(self.system, self.H))[-1]

    @cached_property
    def sigma_c(self) -> Scalar:
        """σ_min(G^cl). Rounded numbers take it from a high precision, as it can be below 1e-16."""
        if self.numbers is BALLS:
            return singular_values(G_cl(self.system, self.lqg.controller, self.H))[-1]
        digits = getattr(self.numbers, "digits", 6)
        return self.numbers.scalar(sigma_min_closed_loop(self.given, self.H, digits))

    @cached_property
    def _finer(self) -> "Facts | None":
        """The same in 80 digits, where float64 cannot see the weakest state."""
        if self.numbers is not FLOAT64 or self.rough:
            return None
        A_bar, C, n = self.lqg.model.A_bar, self.system.C, self.system.n
        inputs = np.hstack([self.lqg.F, self.system.B])
        seen = controllability_matrix(A_bar.T, C.T, n).T @ controllability_matrix(A_bar, inputs, n)
        values = singular_values(seen)
        weak = values[n - 1] < _WEAK_STATE * values[0]
        return Facts(self.instance, multiprecision(80)) if weak else None

    def _reaches(self, A: Matrix, B: Matrix) -> bool:
        values = singular_values(controllability_matrix(A, B, len(A)))
        if self.numbers is BALLS:
            return bool(values[-1] > 0)
        level = _RANK_LEVEL if self.numbers is FLOAT64 else 1000 * self.numbers.epsilon
        return bool(values[-1] > level * values[0])


def converted(record: Record, numbers: Arithmetic) -> Record:
    """A record of scalars, with all but its integers in another number type."""
    reals = {k: numbers.scalar(v) for k, v in vars(record).items() if not isinstance(v, int)}
    return replace(record, **reals)


@lru_cache(maxsize=64)
def _growth(rows: tuple[tuple[Scalar, ...], ...]) -> Scalar:
    """Every experiment on a system asks for this."""
    return transient_growth(np.array(rows, dtype=object), _PHI_DIGITS).upper


def _rough_growth(A: Matrix) -> float:
    rho = FLOAT64.spectral_radius(A)
    if not rho > 0:
        return float("inf")
    powers = np.stack([np.eye(len(A)), A / rho])
    while len(powers) < _ROUGH_POWERS:
        powers = np.concatenate([powers, powers[1:] @ powers[-1]])
    return float(np.linalg.norm(powers, 2, axis=(1, 2)).max())
