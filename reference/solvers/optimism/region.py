"""The set that the optimistic step searches: 𝒞 ∩ 𝒮, and its membership test."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeAlias

from ...control.admissible import (
    DEFAULT_MARGIN,
    AdmissibleSet,
    Contraction,
    enclosing_set,
    limited_sizes,
)
from ...control.lqg import Controller, design_controller, implied_innovation_covariance, solve_lqg
from ...control.minimality import controllability_matrix
from ...control.system import Model, System
from ...identification.hankel import sysid_realisation
from ...identification.radii import Radii
from ...numbers.arithmetic import Scalar
from ...numbers.linalg import (
    arithmetic_of,
    norm,
    numerical_rank,
    spectral_radius,
    symmetric_eigenvalues,
)
from ..excitation import model_excitation

CostReading: TypeAlias = Literal["free-gain", "riccati"]
"""Whether a model's L is a free parameter, or the Kalman gain of its A and C."""

Optimality: TypeAlias = Literal["global", "first-order", "local"]
"""What is known of a model's J against the infimum over 𝒞 ∩ 𝒮.

global: J is within `gap` of it, as ball arithmetic proves.
first-order: the balls are small, and the tangent of J falls by only `gap` within them. That
    estimates the distance, and is no proof.
local: the best of some local minima. Nothing is known of the distance, and `gap` is None.
"""

ROUNDING_UNITS = 1024
_CLEARANCE_UNITS = 16


def default_admissible_set(
    system: System,
    H: int,
    margin: Scalar = DEFAULT_MARGIN,
    contraction: Contraction = "norm",
    d_1: int | None = None,
) -> AdmissibleSet:
    """𝒮 around the true system, in its own basis and in SysId's.

    σ_min(G^cl) falls like r^H with the closed loop's rate r, so σ_c is the smaller of the two
    true values divided by (1 + margin)^H. That leaves r the same room as the other constants.
    """
    own = solve_lqg(system).controller
    realised = design_controller(sysid_realisation(own.model, H, d_1), system.Q, system.R)
    scalar = system.numbers.scalar
    least = min(scalar(model_excitation(system, c, H)) for c in (own, realised))
    admissible = enclosing_set([own, realised], margin, contraction)
    return replace(admissible, sigma_c=least / (1 + scalar(margin)) ** H)


def admissibility_failures(
    system: System, admissible: AdmissibleSet, controller: Controller, H: int
) -> list[str]:
    """The conditions of 𝒮 that a model breaks; none if it is a member.

    Besides Assumptions 2.2 and 2.3 and the floor σ_c, a member has Σ_e ⪰ σ_z²I to rounding
    error, as every Kalman gain does. Of `system`, only Q, R, σ_z and the dimensions are read.
    """
    model, n = controller.model, system.n
    sizes = limited_sizes(controller, admissible.contraction)
    failures = [name for name, limit in admissible.limits.items() if not sizes[name] <= limit]
    if not spectral_radius(model.A) < 1:
        failures.append("stability")
    for name, A, X in [
        ("(A, B) controllability", model.A, model.B),
        ("(A, C) observability", model.A.T, model.C.T),
        ("(A, F) controllability", model.A, model.F),
    ]:
        if numerical_rank(controllability_matrix(A, X, n)) < n:
            failures.append(name)
    levels = symmetric_eigenvalues(implied_innovation_covariance(model, system.sigma_z))
    rounding = ROUNDING_UNITS * arithmetic_of(levels).epsilon * abs(levels).max()
    if not levels[-1] >= system.sigma_z**2 - rounding:
        failures.append("Sigma_e")
    if admissible.sigma_c > 0 and not model_excitation(system, controller, H) >= admissible.sigma_c:
        failures.append("sigma_c")
    return failures


@dataclass(frozen=True, eq=False)
class SearchRegion:
    """𝒞 ∩ 𝒮 of eq. (16). J does not depend on the basis, so the search takes T = I."""

    system: System
    estimate: Model
    radii: Radii
    admissible: AdmissibleSet
    H: int
    reading: CostReading = "free-gain"

    @cached_property
    def inner_radii(self) -> list[Scalar]:
        """The radii less what rounding can add to the distance between X̂ and X̂ + Δ."""
        numbers = self.system.numbers
        level = _CLEARANCE_UNITS * numbers.epsilon
        return [
            max(numbers.scalar(radius) * (1 - 4 * level) - level * abs(X).sum(), 0 * level)
            for X, radius in zip(self.estimate.matrices, self.radii.values, strict=True)
        ]

    def failures(self, controller: Controller) -> list[str]:
        """The conditions that a model breaks; none if it lies in the region."""
        pairs = zip(self.estimate.matrices, controller.model.matrices, strict=True)
        outside = [
            f"beta_{name}"
            for name, (X_hat, X), radius in zip("ABCL", pairs, self.radii.values, strict=True)
            if not norm(X_hat - X) <= radius
        ]
        return outside + admissibility_failures(self.system, self.admissible, controller, self.H)
