"""Assumptions 2.1-2.3, for one system."""

from dataclasses import dataclass

from ..errors import NoSolutionError
from ..numbers.arithmetic import Scalar
from ..numbers.linalg import is_finite, norm, numerical_rank
from ..numbers.multiprecision import multiprecision
from ..numbers.rational import RATIONAL
from ..solvers.growth import TransientGrowth, transient_growth
from .lqg import solve_lqg
from .minimality import controllability_matrix, is_controllable, is_observable
from .system import System

_DIGITS = 120
_HIDDEN_DIGITS = 15


@dataclass(frozen=True)
class Assumptions:
    """The numbers behind Assumptions 2.1-2.3.

    `control_norm` is ‖A − BK‖ and `filter_norm` is ‖A − ALC‖, in the system's own basis. Both
    are None if a Riccati equation has no stabilising solution.
    """

    rho_A: Scalar
    Phi: TransientGrowth
    controllable: bool
    observable: bool
    noise_controllable: bool
    control_norm: Scalar | None
    filter_norm: Scalar | None

    @property
    def stable(self) -> bool:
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
        return not any(self.failures.values())


def check_assumptions(system: System, digits: int = 15) -> Assumptions:
    """Assumptions 2.1-2.3 for the set that holds this system alone.

    Minimal is read as controllable and observable. F is irrational, so the rank for (A, F) is
    numerical, at 120 digits or more; the other ranks are exact.
    """
    exact = system.to(RATIONAL)
    precise = exact.to(multiprecision(_DIGITS + digits))
    A, B = precise.A, precise.B
    try:
        lqg = solve_lqg(precise)
    except NoSolutionError:
        noise_controllable, control_norm, filter_norm = False, None, None
    else:
        reached = controllability_matrix(A, lqg.F, system.n)
        noise_controllable = numerical_rank(multiprecision(_DIGITS - 20).array(reached)) == system.n
        control_norm, filter_norm = norm(A - B @ lqg.K), norm(lqg.model.A_bar)
    # Rounding hides the last digits, so that a pole exactly on the unit circle has modulus 1.
    rho_A = multiprecision(_DIGITS + digits - _HIDDEN_DIGITS).scalar(
        precise.numbers.spectral_radius(exact.A)
    )
    return Assumptions(
        rho_A=rho_A,
        Phi=transient_growth(exact.A, digits),
        controllable=is_controllable(exact.A, exact.B),
        observable=is_observable(exact.A, exact.C),
        noise_controllable=noise_controllable,
        control_norm=control_norm,
        filter_norm=filter_norm,
    )
