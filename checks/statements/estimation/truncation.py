"""Eq. (40): with the paper's H, the truncation adds at most t√H/T² to the estimation error."""

import numpy as np

from ....reference.analysis.estimation_bounds import c_H, required_H
from ....reference.errors import InputError
from ....reference.identification.arx import truncation_bias
from ....reference.identification.least_squares import design_matrix
from ....reference.limits import MAX_SIDE
from ....reference.numbers.arithmetic import Arithmetic
from ....reference.numbers.linalg import frobenius_norm, maximum, require_shape, solve, sqrt
from ..base.facts import Facts
from ..base.forms import Inequality, Measurement
from ..base.instances import SYSTEM_FIELDS, Array, Count, Instance, Real


def _bias(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The rows of `Phi` and `x` are any φ_i and x_{i−H}, for i = H to t.

    Υ and X are the least that bound them, and T is the longest horizon for which H meets its
    rule. Larger bounds or a shorter horizon would only allow more.
    """
    facts = Facts(instance, numbers)
    c, H, one = facts.constants, facts.H, numbers.scalar(1)
    Phi, x = numbers.array(instance["Phi"]), numbers.array(instance["x"])
    require_shape("Phi", Phi, (len(Phi), (c.m + c.p) * H))
    require_shape("x", x, (len(Phi), c.n))
    Upsilon = maximum(*map(frobenius_norm, Phi)) / sqrt(H, like=one)
    product = Upsilon * maximum(*map(frobenius_norm, x))
    if not (0 < c.upsilon < 1 and product > 0):
        raise InputError("the rule for H needs 0 < υ < 1 and signals that are not zero")
    T_squared = c.upsilon ** (required_H(c, one, c_H(c, product, product)) - H)
    N = np.asarray(truncation_bias(facts.lqg.model, H, x.T)).T
    moment, t = Phi.T @ N, H + len(Phi) - 1
    observed = sqrt(abs((moment.T @ solve(design_matrix(Phi, c.lam), moment)).trace()))
    return Measurement(observed, t * sqrt(H, like=one) / T_squared, facts.assumptions)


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

STATEMENTS = (TRUNCATION,)
