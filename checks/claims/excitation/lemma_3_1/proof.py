"""Lemmas 3.1 and A.1: symbolic derivations, each with a wrong variant."""

from dataclasses import fields
from functools import partial

import sympy

from lqgopt.checks.methods.proof import Proof
from lqgopt.reference.analysis import warmup_terms
from lqgopt.reference.analysis.constants import Constants
from lqgopt.reference.numbers.arithmetic import Scalar

from .statement import Threshold, WeylBound, open_loop_bound

WEYL_SCOPE = "for all dimensions, all H and all positive values of the constants"


def positive_symbols(names: str) -> list[Scalar]:
    return [sympy.Symbol(name, positive=True) for name in names.split()]


def symbolic_constants() -> Constants:
    return Constants(*positive_symbols(" ".join(field.name for field in fields(Constants))))


def _is_one(ratio: Scalar) -> bool:
    ratio = ratio.replace(sympy.log, lambda argument: sympy.log(sympy.expand(argument)))
    return bool(sympy.factor_terms(ratio) == 1 or sympy.cancel(ratio) == 1)


def suffices(name: str, bound: WeylBound, k: Scalar) -> dict[str, bool]:
    """`bound` is at t = k times the threshold."""
    return {
        "the mean term is twice the floor": _is_one(bound.mean / (2 * bound.floor)),
        f"at t = k·{name} the deviation term is the floor over √k, so the bound reaches the floor "
        "exactly when k ≥ 1": _is_one(k * bound.deviation**2 / bound.floor**2),
    }


def _open_loop(threshold: Threshold) -> dict[str, bool]:
    H, sigma_o, Upsilon, k = positive_symbols("H sigma_o Upsilon k")
    arguments = symbolic_constants(), H, sigma_o, Upsilon
    return suffices("T_o", open_loop_bound(*arguments, k * threshold(*arguments)), k)


T_O_SUFFICES = Proof(
    "t-o/symbolic",
    WEYL_SCOPE,
    partial(_open_loop, warmup_terms.T_o_proof),
    partial(_open_loop, warmup_terms.T_o_statement),
)
