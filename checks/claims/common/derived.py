"""What the paper derives from an instance's system, each part worked out when first needed.

What few statements need is imported where it is used, so a certificate loads only what decides it.
"""

from collections.abc import Callable, Hashable
from functools import cached_property, lru_cache, wraps
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import flint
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
from lqgopt.reference.numbers.rational import exact_value

if TYPE_CHECKING:
    from lqgopt.bounds.repairs.signals import LearnerBasis
    from lqgopt.reference.analysis.constants import Constants

Quantity = TypeVar("Quantity")
_Derive: TypeAlias = Callable[["DerivedQuantities"], Quantity]
_Once: TypeAlias = cached_property[Quantity]

_RANK_LEVEL = 1e-13
_MEMORIES: list[Any] = [lru_cache(maxsize=size)(lambda system: {}) for size in (512, 1024)]
"""What is known of the latest exact systems and, apart, of the many that a search passes."""


def _kept(*fields: str, refined: bool = True) -> Callable[[_Derive[Quantity]], _Once[Quantity]]:
    """A quantity that is `shared`. If `refined`, its float64 value is rounded from `precise`."""

    def decorate(derive: _Derive[Quantity]) -> _Once[Quantity]:
        def rounded(derived: "DerivedQuantities") -> Quantity:
            if not refined or derived.numbers is not FLOAT64 or derived.precise is derived:
                return derive(derived)
            from lqgopt.reference.numbers.convert import in_numbers

            value: Quantity = in_numbers(getattr(derived.precise, derive.__name__), FLOAT64)
            return value

        return cached_property(wraps(derive)(lambda derived: derived.shared(rounded, *fields)))

    return decorate


class DerivedQuantities:
    """An instance with the fields of a system and, where they matter, H, d_1, lam and delta.

    The paper lets 𝒮 be any set that holds the system. Here it is the system together with its
    SysId realisation Θ̄, if that is contractible: the least set in which LqgOpt can find it.
    """

    DEFINED_BY: tuple[str, ...] = (*SYSTEM_FIELDS, "lam")

    def __init__(self, instance: Instance, numbers: Arithmetic) -> None:
        self.instance, self.numbers = instance, numbers
        self.rough = instance["A"].dtype != object
        values = (_hashable(instance.get(name, 1)) for name in self.DEFINED_BY)
        self._known = _MEMORIES[self.rough]((type(self), *values))
        if "given" not in self._known:
            self._known["given"] = self._read()
        self.given: System = self._known["given"]
        self.system = self.shared(_converted)

    def _read(self) -> System:
        if not self.rough:
            return make_system(**{name: self.instance[name] for name in SYSTEM_FIELDS})
        system = System(*(self.instance[name] for name in MATRIX_NAMES + SCALE_NAMES)).to(FLOAT64)
        Q, R = (np.linalg.eigvalsh(W) for W in (system.Q, system.R))
        if Q[0] < -_RANK_LEVEL * Q[-1] or R[0] <= 0:
            raise InputError("Q must be positive semidefinite and R positive definite")
        return system

    def shared(self, derive: _Derive[Quantity], *fields: str) -> Quantity:
        """`derive(self)`, which may depend on `DEFINED_BY` and these fields alone.

        Many statements meet each system, so it is kept for them. They must not change it.
        """
        rounding = flint.ctx.prec if self.numbers is BALLS else tuple(np.geterr().values())
        key = derive, self.numbers, rounding, *map(self.instance.get, fields)
        if key not in self._known:
            self._known[key] = derive(self)
        value: Quantity = self._known[key]
        return value

    @property
    def H(self) -> int:
        return int(self.instance["H"])

    def real(self, name: str) -> Scalar:
        return self.numbers.scalar(self.instance[name])

    @_kept()
    def lqg(self) -> LqgSolution:
        return self.float_lqg if self.numbers is FLOAT64 else solve_lqg(self.system)

    @cached_property
    def optimal(self) -> Controller:
        """One object for all runs, by which an engine knows the loop again."""
        return self.lqg.controller

    @_kept()
    def rho_A(self) -> Scalar:
        return spectral_radius(self.system.A)

    @_kept(refined=False)
    def Phi(self) -> Scalar:
        """Φ(A): 1 for a normal A. Else an upper bound, certain in balls; in a search, a guess."""
        A = self.given.A
        if (A @ A.T == A.T @ A).all():
            return self.numbers.scalar(1)
        from .growth import growth_of

        return self.numbers.scalar(growth_of(A, certain=self.numbers is BALLS))

    @_kept()
    def identifiable(self) -> dict[str, bool]:
        """Assumptions 2.1 and 2.2."""
        A, B, C = self.system.A, self.system.B, self.system.C
        stable = bool(self.rho_A < 1) and is_finite(self.Phi)
        minimal = self._reaches(A, B) and self._reaches(A.T, C.T)
        return {
            "Assumption 2.1": stable and minimal,
            "Assumption 2.2": minimal and self._reaches(A, self.lqg.F),
        }

    @_kept()
    def assumptions(self) -> dict[str, bool]:
        """Assumptions 2.1 to 2.3."""
        system, lqg = self.system, self.lqg
        contractible = norm(system.A - system.B @ lqg.K) < 1 and norm(lqg.model.A_bar) < 1
        return {**self.identifiable, "Assumption 2.3": bool(contractible)}

    @_kept("H")
    def M(self) -> Matrix:
        return markov_parameters(self.lqg.model, self.H)

    @property
    def S(self) -> Scalar:
        """‖M‖_F, the least S that Theorem 3.2 allows."""
        return frobenius_norm(self.M)

    @_kept("H", "d_1")
    def realised(self) -> Controller:
        """Θ̄ of Theorem 3.4, with its optimal controller."""
        H, d_1 = self.instance.get("H"), self.instance.get("d_1")
        model = sysid_realisation(self.lqg.model, H, d_1)
        return design_controller(model, self.system.Q, self.system.R)

    @_kept("H", "d_1")
    def hankel(self) -> HankelConstants:
        return hankel_constants(self.lqg.model, self.H, self.instance.get("d_1"))

    @_kept("H", "d_1", "delta")
    def constants(self) -> "Constants":
        return self.constants_for(self.lqg.controller, self.realised)

    @_kept("delta")
    def own_constants(self) -> "Constants":
        """For a statement that does not depend on 𝒮, so that the system alone serves for it."""
        return self.constants_for(self.lqg.controller)

    @_kept("H", refined=False)
    def sigma_o(self) -> Scalar:
        from .resolution import open_loop_excitation

        return open_loop_excitation(self)

    @_kept("H", refined=False)
    def repaired_sigma_o(self) -> Scalar:
        from lqgopt.bounds.repairs.excitation import sigma_o_repaired

        return sigma_o_repaired(self.system, self.H)

    @_kept("H", "d_1", "delta")
    def learner(self) -> "LearnerBasis":
        """The constants of Θ̄ alone, in its own basis."""
        from lqgopt.bounds.repairs.signals import learner_basis

        return learner_basis(self.constants_for(self.realised), self.lqg, self.realised)

    @_kept("H", refined=False)
    def sigma_c(self) -> Scalar:
        from .resolution import closed_loop_excitation

        return closed_loop_excitation(self)

    @cached_property
    def precise(self) -> "DerivedQuantities":
        """The same in rounded numbers with enough digits: this object, if float64 will do."""
        from lqgopt.checks.evidence.scales import enough_digits

        from .resolution import float64_will_do

        if self.numbers is not BALLS and (self.numbers is not FLOAT64 or self.rough):
            return self
        if self.numbers is FLOAT64 and self.shared(float64_will_do):
            return self
        return DerivedQuantities(self.instance, multiprecision(enough_digits(self.instance)))

    @_kept(refined=False)
    def float_lqg(self) -> LqgSolution:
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


def _converted(derived: DerivedQuantities) -> System:
    return derived.given.to(derived.numbers)


def _hashable(value: Any) -> Hashable:
    if not isinstance(value, np.ndarray):
        return value if isinstance(value, float) else exact_value(value).as_integer_ratio()
    exact = value.dtype == object
    return value.shape, tuple(map(_hashable, value.flat)) if exact else value.tobytes()
