"""Eq. (45) and T_u: symbolic derivations, each with a wrong variant."""

from functools import partial
from typing import Any

import numpy as np

from lqgopt.checks.methods.blocks import all_same, any_controller, any_system, vectors
from lqgopt.checks.methods.proof import Proof
from lqgopt.reference.control.lqg import Controller
from lqgopt.reference.control.system import Model

from ...common.symbols import constants_with
from .statement import ConstantsTerm, estimate_dynamics, recursion_sides


def _recursion(ignoring_the_switch: bool = False) -> dict[str, bool]:
    system, before, now = any_system(), any_controller("_0"), any_controller("_1")
    x, x_model, x_true, z = vectors("x x_model x_true z")
    sides = recursion_sides(system, before, now, (x, x_model, x_true), z)
    if ignoring_the_switch:
        wrong = recursion_sides(system, now, now, (x, x_model, x_true), z)
        sides = {step: (left, wrong[step][1]) for step, (left, _) in sides.items()}
    return all_same(sides)


RECURSION_PROOF = Proof(
    "estimate-recursion/symbolic",
    "for all n, m and p, and any two successive controllers",
    _recursion,
    partial(_recursion, ignoring_the_switch=True),
)


def derive_contraction(term: ConstantsTerm) -> dict[str, bool]:
    import sympy

    def block(name: str) -> Any:
        return np.array([[sympy.Symbol(name, commutative=False)]])

    def controller(t: str) -> Controller:
        return Controller(Model(*(block(X + t) for X in "ABCL")), block("P" + t), block("K" + t))

    C, now, before = block("C"), controller("_now"), controller("_before")
    loop = before.model.A - before.model.B @ before.K
    factored = loop - now.model.L @ (now.model.C - C) @ loop
    difference = (estimate_dynamics(C, now, before) - factored)[0, 0]
    zeta, k = sympy.symbols("zeta k", positive=True)
    rho = 1 / (1 + k)
    c = constants_with(zeta=zeta, rho=rho)
    apart = 2 / sympy.sqrt(sympy.simplify(term(c, sympy.Integer(1))))
    slack = sympy.simplify((1 + rho) / 2 - (1 + zeta * apart) * rho)
    return {
        "N_t = (I − L̃(C̃ − C))(Ã − B̃K̃)": sympy.expand(difference) == 0,
        "(1 + 2ζβ_C)ρ ≤ (1 + ρ)/2": bool(slack.is_nonnegative),
    }
