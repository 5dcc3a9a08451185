"""Eq. (40): what is asserted, on one instance."""

from functools import partial

import numpy as np

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Array, Count, Instance, Real
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.analysis.estimation_bounds import c_H, required_H
from lqgopt.reference.errors import InputError
from lqgopt.reference.identification.arx import truncation_bias
from lqgopt.reference.identification.least_squares import design_matrix
from lqgopt.reference.limits import MAX_SIDE
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar
from lqgopt.reference.numbers.linalg import frobenius_norm, maximum, require_shape, solve, sqrt

from ...common.derived import DerivedQuantities
from ...common.long_history import LONG_FIELDS, LongHistory
from ...common.regime import meets_rule


def bias_level(derived: LongHistory, t: Scalar) -> tuple[Scalar, Scalar]:
    """A level that eq. (40)'s left side passes at time t of the warm-up, and the chance it may not.

    The left side is the largest |vᵀΦᵀN|/√(vᵀVv). Let v pick the oldest output: it is then at least
    |CĀ^H| |Σ x_j y_j|/√(λ + Σ y_j²), over N = t − H + 1 terms. Whether x is the plant's state or
    the predictor's, E x_j y_j is at least C times the predictor's variance. By Chebyshev's
    inequality the upper sum reaches half its mean, since its variance is at most 2N κ_x κ_y, where
    κ is the peak of a spectrum. By Markov's, the lower one is within 4 times its mean, but for 1/4.
    """
    s, a, c, N = derived.system, derived.a, derived.c, t - derived.H + 1
    pushed, F = (derived.b * s.sigma_u) ** 2, derived.lqg.F[0, 0]
    predictor = (pushed + F * F * derived.lqg.Sigma_e[0, 0]) / (1 - a * a)
    mean = c * predictor * maximum(N - 1 / (1 - a * a), 0 * N)
    output = c * c * (pushed + s.sigma_w**2) / (1 - a * a) + s.sigma_z**2
    kappa_x = (pushed + s.sigma_w**2) / (1 - a) ** 2
    doubt = 8 * N * kappa_x * (c * c * kappa_x + s.sigma_z**2) / mean**2 + derived.numbers.scalar(
        "1/4"
    )
    bias = abs(truncation_bias(derived.lqg.model, derived.H, np.array([mean / 2]))[0])
    return bias / sqrt(derived.real("lam") + 4 * N * output), doubt


def _in_warm_up(repaired: bool, instance: Instance, numbers: Arithmetic) -> Measurement:
    """The bounds on the signals cost δ/2 + 2δ, and eq. (40) is granted 3δ."""
    derived = LongHistory(instance, numbers)
    t, T = derived.real("t"), derived.real("T")
    level, doubt = bias_level(derived, t)
    hypotheses = {
        **derived.assumptions,
        **meets_rule(derived, repaired),
        "H ≤ t ≤ T_w": derived.H <= instance["t"] <= instance["T_w"] and instance["t"] % 1 == 0,
        "the level is passed in more than 3δ of all runs": bool(
            1 - doubt > 3 * derived.real("delta")
        ),
    }
    return Measurement(level, t * sqrt(derived.H, like=t) / T**2, hypotheses)


OWN_CONSTANTS, REPAIRED_CONSTANTS = (
    Inequality(
        f"truncation-bias/{name}",
        {**LONG_FIELDS, "t": Real()},
        partial(_in_warm_up, repaired),
        "a level that √tr(NᵀΦV_t⁻¹ΦᵀN) passes in more than 3δ of all runs",
        "t√H/T²",
    )
    for name, repaired in [("own-constants", False), ("repair", True)]
)


def _bias(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The rows of `Phi` and `x` are any φ_i and x_{i−H}, for i = H to t.

    Υ and X are the least that bound them, and T is the longest horizon for which H meets its
    rule. Larger bounds or a shorter horizon would only allow more.
    """
    derived = DerivedQuantities(instance, numbers)
    c, H, one = derived.constants, derived.H, numbers.scalar(1)
    Phi, x = numbers.array(instance["Phi"]), numbers.array(instance["x"])
    require_shape("Phi", Phi, (len(Phi), (c.m + c.p) * H))
    require_shape("x", x, (len(Phi), c.n))
    Upsilon = maximum(*map(frobenius_norm, Phi)) / sqrt(H, like=one)
    product = Upsilon * maximum(*map(frobenius_norm, x))
    if not (0 < c.upsilon < 1 and product > 0):
        raise InputError("the rule for H needs 0 < υ < 1 and signals that are not zero")
    T_squared = c.upsilon ** (required_H(c, one, c_H(c, product, product)) - H)
    N = np.asarray(truncation_bias(derived.lqg.model, H, x.T)).T
    moment, t = Phi.T @ N, H + len(Phi) - 1
    observed = sqrt(abs((moment.T @ solve(design_matrix(Phi, c.lam), moment)).trace()))
    return Measurement(observed, t * sqrt(H, like=one) / T_squared, derived.assumptions)


TRUNCATION = Inequality(
    "truncation-bias",
    {
        **SYSTEM_FIELDS,
        "H": Count(3, 40, shapes=True, sysid=True, regressor=MAX_SIDE),
        "lam": Real(),
        "Phi": Array(),
        "x": Array(),
    },
    _bias,
    "√tr(NᵀΦV_t⁻¹ΦᵀN)",
    "t√H/T²",
)
