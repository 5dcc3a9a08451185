"""Lemmas 3.2 and A.2: symbolic derivations, each with a wrong variant."""

from functools import partial

import sympy

from lqgopt.checks.methods.proof import Proof
from lqgopt.reference.analysis import warmup_terms
from lqgopt.reference.numbers.arithmetic import Scalar

from ..lemma_3_1.proof import WEYL_SCOPE, positive_symbols, suffices, symbolic_constants
from ..lemma_3_2.statement import covering_base_repaired
from .statement import closed_loop_bound


def derive_packing(shrunk: int = 1) -> dict[str, bool]:
    """A largest ε-separated set is an ε-net, and the ε/2-balls around its points are disjoint."""
    import sympy

    G_r, epsilon = sympy.symbols("G_r epsilon", positive=True)
    room = (G_r + epsilon / 2) / (epsilon / 2)
    slack = sympy.simplify(covering_base_repaired(G_r / shrunk, epsilon) - room)
    return {"at most (1 + 2G_r/ε)^d such balls fit in radius G_r + ε/2": bool(slack.is_nonnegative)}


def _closed_loop(share: Scalar = 1) -> dict[str, bool]:
    H, sigma_c, G_r, Upsilon, eta, k = positive_symbols("H sigma_c G_r Upsilon eta k")
    arguments = symbolic_constants(), H, sigma_c, G_r, Upsilon, eta
    t = k * share * warmup_terms.T_c(*arguments)
    return suffices("T_c", closed_loop_bound(*arguments, t), k)


T_C_SUFFICES = Proof(
    "t-c/symbolic", WEYL_SCOPE, _closed_loop, partial(_closed_loop, sympy.Rational(1, 4))
)
