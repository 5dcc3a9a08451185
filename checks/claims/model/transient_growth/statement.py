"""The remark below Assumption 2.1: what is asserted, on one instance."""

from lqgopt.checks.evidence.instances import Array, Instance, Real
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.errors import InputError
from lqgopt.reference.limits import MAX_GROWTH_ORDER
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar
from lqgopt.reference.numbers.linalg import (
    identity,
    is_finite,
    maximum,
    norm,
    require_shape,
    solve_lyapunov,
    spectral_radius,
    sqrt,
)
from lqgopt.reference.solvers.growth import transient_growth

_POWERS = 24


def growth_bound(A: Matrix, rate: Scalar) -> Scalar:
    """A bound on sup_τ ‖A^τ‖/rate^τ for rate > ρ(A): ‖Σ_τ (A^τ)ᵀA^τ/rate^{2τ}‖^½.

    By Parseval's identity it is at most the H∞ norm of x⁺ = (A/rate)x + w.
    """
    return sqrt(norm(solve_lyapunov(A.T / rate, identity(len(A), A))))


def power_norms(A: Matrix) -> list[Scalar]:
    """‖A‖, ‖A²‖, …, for the first 24 powers."""
    powers = [A]
    while len(powers) < _POWERS:
        powers.append(powers[-1] @ A)
    return [norm(X) for X in powers]


def growth_floor(norms: list[Scalar], rate: Scalar) -> Scalar:
    """max_τ ‖A^τ‖/rate^τ over these powers and τ = 0: a lower bound on the supremum."""
    return maximum(1 + 0 * rate, *(size / rate**tau for tau, size in enumerate(norms, 1)))


def h_infinity_ceiling(norms: list[Scalar]) -> Scalar:
    """An upper bound on Σ_τ ‖A^τ‖, and so on ‖(zI − A)⁻¹‖ over the unit circle."""
    if not norms[-1] < 1:
        raise InputError(f"this bound on the H∞ norm needs ‖A^{len(norms)}‖ < 1")
    return (1 + sum(norms[:-1])) / (1 - norms[-1])


def _matrix(instance: Instance, numbers: Arithmetic) -> tuple[Matrix, Scalar]:
    A = numbers.array(instance["A"])
    require_shape("A", A, (len(A), len(A)))
    return A, spectral_radius(A)


def _printed(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Φ(A) is taken from below and the norm from above. A rounded A is not asked for finite Φ."""
    A, rho = _matrix(instance, numbers)
    if not rho > 0:
        raise InputError("Φ(A) divides by ρ(A)")
    finite = instance["A"].dtype != object or is_finite(transient_growth(instance["A"], 3).upper)
    norms = power_norms(A)
    hypotheses = {"ρ(A) < 1": bool(rho < 1), "Φ(A) is finite": finite}
    return Measurement(growth_floor(norms, rho), h_infinity_ceiling(norms), hypotheses)


def _repaired(instance: Instance, numbers: Arithmetic) -> Measurement:
    A, rho = _matrix(instance, numbers)
    rate = numbers.scalar(instance["rate"])
    if not rho < rate:
        raise InputError("the rate must exceed ρ(A)")
    return Measurement(growth_floor(power_norms(A), rate), growth_bound(A, rate))


PHI = Inequality(
    "phi-hinf",
    {"A": Array(side=MAX_GROWTH_ORDER)},
    _printed,
    "a lower bound on Φ(A)",
    "an upper bound on the H∞ norm",
)
PHI_REPAIR = Inequality(
    "phi-hinf/repair",
    {"A": Array(side=MAX_GROWTH_ORDER), "rate": Real()},
    _repaired,
    f"the largest ‖A^τ‖/r^τ for τ ≤ {_POWERS}",
    "a lower bound on the H∞ norm of A/r",
)
