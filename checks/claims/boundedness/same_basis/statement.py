"""The opening of Appendix D: what is asserted, on one instance."""

from dataclasses import replace

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Array, Count, Fields, Instance
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.control.admissible import limited_sizes
from lqgopt.reference.control.lqg import model_cost, solve_lqg
from lqgopt.reference.control.minimality import observability_matrix
from lqgopt.reference.control.system import Model, System
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar
from lqgopt.reference.numbers.linalg import (
    identity,
    maximum,
    over,
    pseudo_inverse,
    require_shape,
    singular_values,
    solve,
)

from ...common.derived import DerivedQuantities

_RATES = ("rho", "upsilon")
_FIELDS: Fields = {**SYSTEM_FIELDS, "H": Count(3, 60, sysid=True)}


def contraction_in_basis(rate: Scalar, S: Matrix) -> Scalar:
    """‖S‖ ‖S⁻¹‖ · rate: all that ‖X‖ ≤ rate says of ‖S⁻¹XS‖."""
    values = singular_values(S)
    return over(values[0] * rate, values[-1])


def _mismatch(a: Scalar, b: Scalar) -> Scalar:
    """The larger of two positive numbers over the smaller."""
    return maximum(a / b, b / a)


def _with_dynamics(system: System, model: Model) -> System:
    """The system with these A, B and C, and process noise σ_w²I in their basis."""
    return replace(system, A=model.A, B=model.B, C=model.C)


def _contraction(instance: Instance, numbers: Arithmetic) -> Measurement:
    derived = DerivedQuantities(instance, numbers)
    sizes = limited_sizes(derived.realised)
    return Measurement(maximum(*(sizes[name] for name in _RATES)), 1, derived.assumptions)


def _riccati_cost(instance: Instance, numbers: Arithmetic) -> Measurement:
    derived = DerivedQuantities(instance, numbers)
    J = solve_lqg(_with_dynamics(derived.system, derived.realised.model)).J
    return Measurement(_mismatch(J, derived.lqg.J), 1, derived.assumptions)


def _carried_contraction(instance: Instance, numbers: Arithmetic) -> Measurement:
    """S, with Θ̄ = (S⁻¹AS, S⁻¹B, CS, S⁻¹L), comes from the two observability matrices."""
    derived = DerivedQuantities(instance, numbers)
    own, realised = derived.lqg.controller, derived.realised
    O, O_bar = (
        observability_matrix(c.model.A_bar, c.model.C, derived.system.n) for c in (own, realised)
    )
    S, before, after = pseudo_inverse(O) @ O_bar, limited_sizes(own), limited_sizes(realised)
    ratios = (after[name] / contraction_in_basis(before[name], S) for name in _RATES)
    return Measurement(maximum(*ratios), 1, derived.assumptions)


def _carried_cost(instance: Instance, numbers: Arithmetic) -> Measurement:
    derived = DerivedQuantities(instance, numbers)
    J = model_cost(derived.realised, derived.system.Q, derived.system.sigma_z)
    return Measurement(_mismatch(J, derived.lqg.J), 1, derived.assumptions)


def _orthogonal(instance: Instance, numbers: Arithmetic) -> Measurement:
    """T is the Cayley transform of W − Wᵀ, and both Riccati equations are solved afresh."""
    derived, W = DerivedQuantities(instance, numbers), numbers.array(instance["W"])
    require_shape("W", W, derived.system.A.shape)
    I = identity(len(W), W)
    T = solve(I + W - W.T, I - W + W.T)
    own, turned = (
        derived.lqg,
        solve_lqg(_with_dynamics(derived.system, derived.lqg.model.in_basis(T))),
    )
    before, after = ([lqg.J, *limited_sizes(lqg.controller).values()] for lqg in (own, turned))
    return Measurement(maximum(*map(_mismatch, before, after)), 1, derived.assumptions)


CONTRACTION = Inequality(
    "same-basis", _FIELDS, _contraction, "max{‖A − BK‖, ‖A − ALC‖} in SysId's basis", "1"
)
RICCATI_COST = Inequality(
    "same-basis/cost", _FIELDS, _riccati_cost, "the factor between J(Ā, B̄, C̄) and J*", "1"
)
CARRIED_CONTRACTION = Inequality(
    "same-basis/repair",
    _FIELDS,
    _carried_contraction,
    "the growth of ρ or υ over the condition number of S",
    "1",
)
CARRIED_COST = Inequality(
    "same-basis/repair-cost", _FIELDS, _carried_cost, "the factor between J(Ā, B̄, C̄, L̄) and J*", "1"
)
ORTHOGONAL = Inequality(
    "same-basis/orthogonal",
    {**SYSTEM_FIELDS, "W": Array()},
    _orthogonal,
    "the largest factor by which J*, ρ, υ, D, Γ or ζ changes",
    "1",
)
