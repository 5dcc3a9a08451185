"""What the paper derives from an instance's system, each part worked out when first needed.

What few statements need is imported where it is used, so a certificate loads only what decides it.
"""

from collections.abc import Callable
from functools import cached_property, lru_cache, wraps
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Instance
from lqgopt.reference.control.lqg import Controller, LqgSolution, design_controller, solve_lqg
from lqgopt.reference.control.minimality import controllability_matrix
from lqgopt.reference.control.system import MATRIX_NAMES, SCALE_NAMES, System, make_system
from lqgopt.reference.errors import InputError
from lqgopt.reference.identification.arx import markov_parameters
from lqgopt.reference.identification.hankel import (
    HankelConstants,
    hankel_constants,
    sysid_realisation,
)
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar
from lqgopt.reference.numbers.balls import BALLS
from lqgopt.reference.numbers.float64 import FLOAT64
from lqgopt.reference.numbers.linalg import (
    frobenius_norm,
    is_finite,
    norm,
    singular_values,
    spectral_radius,
)
from lqgopt.reference.numbers.multiprecision import multiprecision

if TYPE_CHECKING:
    from lqgopt.bounds.repairs.signals import LearnerBasis
    from lqgopt.reference.analysis.constants import Constants

Quantity = TypeVar("Quantity")

_RANK_LEVEL = 1e-13
_WEAK_STATE = 1e-7
_ROUGH_POWERS = 200
_PHI_DIGITS = 30


def _refined(derive: Callable[["DerivedQuantities"], Quantity]) -> "cached_property[Quantity]":
    """A quantity that is worked out once. In float64 it is rounded from `precise`."""

    @wraps(derive)
    def quantity(derived: "DerivedQuantities") -> Quantity:
        if derived.numbers is not FLOAT64 or derived.precise is derived:
            return derive(derived)
        from lqgopt.reference.numbers.convert import in_numbers

        rounded: Quantity = in_numbers(getattr(derived.precise, derive.__name__), FLOAT64)
        return rounded

    return cached_property(quantity)


class DerivedQuantities:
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

    @_refined
    def lqg(self) -> LqgSolution:
        return self._float_lqg if self.numbers is FLOAT64 else solve_lqg(self.system)

    @_refined
    def rho_A(self) -> Scalar:
        return spectral_radius(self.system.A)

    @cached_property
    def Phi(self) -> Scalar:
        """Φ(A): 1 for a normal A. Else an upper bound, certain in balls; in a search, a guess."""
        A = self.given.A
        if (A @ A.T == A.T @ A).all():
            return self.numbers.scalar(1)
        if self.rough:
            return self.numbers.scalar(_rough_growth(A))
        return self.numbers.scalar(_growth(tuple(map(tuple, A)), self.numbers is BALLS))

    @_refined
    def identifiable(self) -> dict[str, bool]:
        """Assumptions 2.1 and 2.2."""
        A, B, C = self.system.A, self.system.B, self.system.C
        stable = bool(self.rho_A < 1) and is_finite(self.Phi)
        minimal = self._reaches(A, B) and self._reaches(A.T, C.T)
        return {
            "Assumption 2.1": stable and minimal,
            "Assumption 2.2": minimal and self._reaches(A, self.lqg.F),
        }

    @_refined
    def assumptions(self) -> dict[str, bool]:
        """Assumptions 2.1 to 2.3."""
        system, lqg = self.system, self.lqg
        contractible = norm(system.A - system.B @ lqg.K) < 1 and norm(lqg.model.A_bar) < 1
        return {**self.identifiable, "Assumption 2.3": bool(contractible)}

    @_refined
    def M(self) -> Matrix:
        return markov_parameters(self.lqg.model, self.H)

    @property
    def S(self) -> Scalar:
        """‖M‖_F, the least S that Theorem 3.2 allows."""
        return frobenius_norm(self.M)

    @_refined
    def realised(self) -> Controller:
        """Θ̄ of Theorem 3.4, with its optimal controller."""
        H, d_1 = self.instance.get("H"), self.instance.get("d_1")
        model = sysid_realisation(self.lqg.model, H, d_1)
        return design_controller(model, self.system.Q, self.system.R)

    @_refined
    def hankel(self) -> HankelConstants:
        return hankel_constants(self.lqg.model, self.H, self.instance.get("d_1"))

    @_refined
    def constants(self) -> "Constants":
        return self.constants_for(self.lqg.controller, self.realised)

    @_refined
    def own_constants(self) -> "Constants":
        """For a statement that does not depend on 𝒮, so that the system alone serves for it."""
        return self.constants_for(self.lqg.controller)

    @cached_property
    def sigma_o(self) -> Scalar:
        from lqgopt.reference.analysis.noise_evolution import G_ol

        values = singular_values(G_ol(self.system, self.H))
        if self.numbers is FLOAT64 and not self.rough:
            from lqgopt.reference.solvers import excitation

            if not excitation.resolves_in_float64(values):
                return float(excitation.sigma_min_open_loop(self.given, self.H))
        return values[-1]

    @cached_property
    def repaired_sigma_o(self) -> Scalar:
        from lqgopt.bounds.repairs.excitation import sigma_o_repaired

        return sigma_o_repaired(self.system, self.H)

    @_refined
    def learner(self) -> "LearnerBasis":
        """The constants of Θ̄ alone, in its own basis."""
        from lqgopt.bounds.repairs.signals import learner_basis

        return learner_basis(self.constants_for(self.realised), self.lqg, self.realised)

    @cached_property
    def sigma_c(self) -> Scalar:
        """σ_min(G^cl). Rounded numbers take it from a high precision, as it can be below 1e-16."""
        from lqgopt.reference.analysis.noise_evolution import G_cl

        if self.numbers is BALLS:
            return singular_values(G_cl(self.system, self.lqg.controller, self.H))[-1]
        from lqgopt.reference.solvers.excitation import sigma_min_closed_loop

        digits = getattr(self.numbers, "digits", 6)
        return self.numbers.scalar(sigma_min_closed_loop(self.given, self.H, digits))

    @cached_property
    def precise(self) -> "DerivedQuantities":
        """The same in rounded numbers with enough digits: this object, if float64 will do."""
        from lqgopt.checks.evidence.scales import enough_digits, ordinary

        if self.numbers is not BALLS and (self.numbers is not FLOAT64 or self.rough):
            return self
        if self.numbers is FLOAT64 and ordinary(self.instance) and self._states_show():
            return self
        return DerivedQuantities(self.instance, multiprecision(enough_digits(self.instance)))

    def _states_show(self) -> bool:
        """Whether float64 can see the weakest state in the Hankel matrix."""
        model, n = self._float_lqg.model, self.system.n
        seen = controllability_matrix(model.A_bar.T, model.C.T, n).T
        reached = controllability_matrix(model.A_bar, np.hstack([model.F, model.B]), n)
        values = singular_values(seen @ reached)
        return bool(values[n - 1] >= _WEAK_STATE * values[0])

    @cached_property
    def _float_lqg(self) -> LqgSolution:
        return solve_lqg(self.system)

    def constants_for(self, *models: Controller) -> "Constants":
        """With the least 𝒮 that holds these models."""
        from lqgopt.reference.analysis.constants import DEFAULT_DELTA, derive_constants
        from lqgopt.reference.control.admissible import enclosing_set

        admissible = enclosing_set(models, margin=0)
        lam, delta = self.instance.get("lam", 1), self.instance.get("delta", DEFAULT_DELTA)
        return derive_constants(self.system, self.lqg, admissible, self.rho_A, self.Phi, lam, delta)

    def _reaches(self, A: Matrix, B: Matrix) -> bool:
        values = singular_values(controllability_matrix(A, B, len(A)))
        if self.numbers is BALLS:
            return bool(values[-1] > 0)
        level = _RANK_LEVEL if self.numbers is FLOAT64 else 1000 * self.numbers.epsilon
        return bool(values[-1] > level * values[0])


@lru_cache(maxsize=64)
def _growth(rows: tuple[tuple[Scalar, ...], ...], certain: bool) -> Scalar:
    """Every experiment on a system asks for this."""
    from lqgopt.reference.solvers.growth import transient_growth
    from lqgopt.reference.solvers.growth_bound import growth_ceiling

    A = np.array(rows, dtype=object)
    return growth_ceiling(A) if certain else transient_growth(A, _PHI_DIGITS).upper


def _rough_growth(A: Matrix) -> float:
    rho = FLOAT64.spectral_radius(A)
    if not rho > 0:
        return float("inf")
    powers = np.stack([np.eye(len(A)), A / rho])
    while len(powers) < _ROUGH_POWERS:
        powers = np.concatenate([powers, powers[1:] @ powers[-1]])
    return float(np.linalg.norm(powers, 2, axis=(1, 2)).max())
