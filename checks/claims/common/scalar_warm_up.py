"""A scalar system at t = T_w, with the paper's own H and T_w.

That T_w is beyond any simulation. But everything up to it is Gaussian, so the chance that a
bound fails at that one step has a closed form, or a bound by Markov's inequality.
"""

from lqgopt.checks.evidence.instances import Instance
from lqgopt.reference.control.system import System
from lqgopt.reference.errors import InputError
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar
from lqgopt.reference.numbers.linalg import minimum, sqrt

from .derived import DerivedQuantities


def scalar_quantities(instance: Instance, numbers: Arithmetic) -> DerivedQuantities:
    derived = DerivedQuantities(instance, numbers)
    if (derived.system.n, derived.system.m, derived.system.p) != (1, 1, 1):
        raise InputError("this argument is for n = m = p = 1")
    if instance["T_w"] < instance.get("H", 1):
        raise InputError("this argument needs T_w ≥ H")
    return derived


def covariance_limits(system: System) -> tuple[Scalar, Scalar]:
    """μ and κ with μI ⪯ the covariance of any stretch of (y, u) in a scalar warm-up ⪯ κI.

    κ bounds the trace of the spectral density. The map from (y, u) back to (z, u) has norm at
    most 1 + |cb|/(1 − |a|), which gives μ.
    """
    s = system
    a, b, c = abs(s.A[0, 0]), abs(s.B[0, 0]), abs(s.C[0, 0])
    gain = c / (1 - a)
    kappa = s.sigma_u**2 + s.sigma_z**2 + gain**2 * (s.sigma_w**2 + (b * s.sigma_u) ** 2)
    return (minimum(s.sigma_z, s.sigma_u) / (1 + gain * b)) ** 2, kappa


def warm_up_variances(derived: DerivedQuantities) -> tuple[Scalar, Scalar]:
    """Lower bounds on Var x and Var y at T_w, which leave out x₀."""
    s = derived.system
    r, b, c = s.A[0, 0] * s.A[0, 0], s.B[0, 0], s.C[0, 0]
    state = (s.sigma_w**2 + (b * s.sigma_u) ** 2) * (1 - r ** derived.real("T_w")) / (1 - r)
    return state, c**2 * state + s.sigma_z**2


def chance_beyond(bound: Scalar, variance: Scalar) -> Scalar:
    return (bound / sqrt(2 * variance)).erfc()


def chance_of_large_error(derived: DerivedQuantities, epsilon: Scalar) -> Scalar:
    """An upper bound on P(‖M̂ − M‖ > ε) at T_w that uses none of the paper's lemmas.

    There are N regressors of length d = 2H. Each entry of ΦᵀΦ has variance at most 2κ²N, so by
    Chebyshev V ⪰ Nμ/2 except with chance 8d²κ²/(Nμ²). Markov's inequality then applies to the
    noise, the truncation bias and the regulariser, whose sum is V(M̂ − M)ᵀ.
    """
    d, N = 2 * derived.H, derived.real("T_w") - derived.H + 1
    mu, kappa = covariance_limits(derived.system)
    noise = sqrt(N * d * kappa * derived.lqg.Sigma_e[0, 0])
    bias = N * sqrt(d, like=kappa) * kappa * abs(derived.lqg.model.A_bar[0, 0]) ** derived.H
    mean_error = (noise + bias + derived.real("lam") * derived.S) / (N * mu / 2)
    return 8 * (d * kappa / mu) ** 2 / N + mean_error / epsilon
