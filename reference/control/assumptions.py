"""Assumptions 2.1-2.3, for one system."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ..numbers.arithmetic import Scalar
from ..numbers.linalg import is_finite
from ..numbers.rational import RATIONAL
from ..solvers.growth import TransientGrowth, growth_in_basis
from ..solvers.loops import optimal_loops, precise_radius
from .lqg import LqgSolution
from .minimality import is_controllable, is_observable
from .system import System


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
    system: System, digits: int = 15, progress: Callable[[str], None] | None = None
) -> Assumptions:
    """Assumptions 2.1-2.3 for the set that holds this system alone, with its entries as exact.

    Minimal is read as controllable and observable. F is irrational, so (A, F) counts as
    controllable if that does not hang on the digits of F after its 110th; the other ranks are
    exact. `progress` is called with a phrase before each step that may be slow.
    """
    exact = system.to(RATIONAL)
    return check_in_basis(exact, exact, digits, progress or (lambda step: None))


def check_in_basis(
    exact: System, similar: System, digits: int, progress: Callable[[str], None]
) -> Assumptions:
    """The same, with what no basis changes taken from `similar`, whose entries may be shorter."""
    progress("Solving the Riccati equations")
    loops = optimal_loops(exact, digits)
    progress("Scanning the powers of A for Φ(A)")
    Phi = growth_in_basis(exact.A, similar.A, digits)
    return Assumptions(
        rho_A=precise_radius(similar.A, digits),
        Phi=Phi,
        controllable=is_controllable(similar.A, similar.B),
        observable=is_observable(similar.A, similar.C),
        **loops._asdict(),
    )
