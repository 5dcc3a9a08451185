"""The algebra that ends the proofs of Lemmas A.1 and A.2, with every size a symbol."""

from dataclasses import fields
from functools import partial

import sympy

from ...reference.analysis import warmup_terms
from ...reference.analysis.constants import Constants
from ...reference.numbers.arithmetic import Scalar
from ..methods.proof import Proof
from ..statements.identities.thresholds import (
    Threshold,
    WeylBound,
    closed_loop_bound,
    open_loop_bound,
)


def _positive(names: str) -> list[Scalar]:
    return [sympy.Symbol(name, positive=True) for name in names.split()]


def _constants() -> Constants:
    return Constants(*_positive(" ".join(field.name for field in fields(Constants))))


def _is_one(ratio: Scalar) -> bool:
    ratio = ratio.replace(sympy.log, lambda argument: sympy.log(sympy.expand(argument)))
    return bool(sympy.factor_terms(ratio) == 1 or sympy.cancel(ratio) == 1)


def _suffices(name: str, bound: WeylBound, k: Scalar) -> dict[str, bool]:
    """`bound` is at t = k times the threshold."""
    return {
        "the mean term is twice the floor": _is_one(bound.mean / (2 * bound.floor)),
        f"at t = k·{name} the deviation term is the floor over √k, so the bound reaches the floor "
        "exactly when k ≥ 1": _is_one(k * bound.deviation**2 / bound.floor**2),
    }


def _open_loop(threshold: Threshold) -> dict[str, bool]:
    H, sigma_o, Upsilon, k = _positive("H sigma_o Upsilon k")
    arguments = _constants(), H, sigma_o, Upsilon
    return _suffices("T_o", open_loop_bound(*arguments, k * threshold(*arguments)), k)


def _closed_loop(share: Scalar = 1) -> dict[str, bool]:
    H, sigma_c, G_r, Upsilon, eta, k = _positive("H sigma_c G_r Upsilon eta k")
    arguments = _constants(), H, sigma_c, G_r, Upsilon, eta
    t = k * share * warmup_terms.T_c(*arguments)
    return _suffices("T_c", closed_loop_bound(*arguments, t), k)


_SCOPE = "for all dimensions, all H and all positive values of the constants"

T_O = Proof(
    "t-o/symbolic",
    _SCOPE,
    partial(_open_loop, warmup_terms.T_o_proof),
    partial(_open_loop, warmup_terms.T_o_statement),
)
T_C = Proof("t-c/symbolic", _SCOPE, _closed_loop, partial(_closed_loop, sympy.Rational(1, 4)))
