"""Eq. (40): the step from bounded signals, with a wrong variant."""

import sympy

from lqgopt.checks.methods.blocks import any_model, same, vectors
from lqgopt.reference.analysis.estimation_bounds import c_H, required_H
from lqgopt.reference.identification.arx import truncation_bias

from ...common.symbols import constants_with


def _row_of_N(H: int) -> bool:
    model, (x,) = any_model(), vectors("x")
    pushed = x
    for _ in range(H):
        pushed = (model.A - model.A @ model.L @ model.C) @ pushed
    return same(truncation_bias(model, H, x), model.C @ pushed)


def derive_truncation(power_of_T: int = 2) -> dict[str, bool]:
    k, lam, m, norm_C, product, T, s = sympy.symbols("k lambda m C P T s", positive=True)
    c = constants_with(upsilon=1 / (1 + k), lam=lam, m=m, norm_C=norm_C)
    H = required_H(c, T, c_H(c, product, product))
    each = sympy.sqrt(m / lam) * norm_C * product * sympy.exp(sympy.expand(-H * sympy.log(1 + k)))
    return {
        "a row of N_t is C times H factors A − ALC times a state, for H ≤ 3": all(
            map(_row_of_N, (1, 2, 3))
        ),
        "V_t⁻¹ ⪯ I/λ": bool(sympy.factor(1 / lam - 1 / (lam + s**2)).is_nonnegative),
        "the rule's H gives √(m/λ)‖C‖υ^H ΥX = 1/T²": sympy.simplify(each * T**power_of_T) == 1,
    }
