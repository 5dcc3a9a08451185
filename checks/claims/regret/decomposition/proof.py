"""Appendix E: symbolic derivations, each with a wrong variant."""

from dataclasses import replace
from functools import partial

import sympy

from lqgopt.checks.methods.blocks import (
    all_same,
    any_controller,
    any_model,
    any_system,
    matrices,
    mean,
    riccati_controller,
    same,
    vectors,
)
from lqgopt.checks.methods.proof import Proof
from lqgopt.reference.control import lqg
from lqgopt.reference.control.forms import measurement_update
from lqgopt.reference.control.lqg import Controller, LqgSolution
from lqgopt.reference.numbers.arithmetic import Matrix, Scalar

from ...model.lqg_control.proof import kalman_model, next_covariance
from ..decomposition.statement import gain_term
from .statement import RegretStep, one_step_sides

_SCOPE = (
    "for all n, m and p, at each step and across a change of model, when P̃ and Σ solve their "
    "Riccati equations"
)


def _one_step(filters_agree: bool = False) -> dict[str, bool]:
    true, now = any_controller(), any_controller("_m")
    x, predicted, x_true, y, w, z = vectors("x x_model x_true y w z")
    x_model = measurement_update(now.model, predicted, y)
    sides = one_step_sides(true, now, (x, x_model, x_true), w, z)
    if filters_agree:
        wrong = one_step_sides(true, now, (x, x_model, x_model), w, z)
        sides = {step: (left, wrong[step][1]) for step, (left, _) in sides.items()}
    update = predicted + now.model.L @ (y - now.model.C @ predicted)
    return {"eq. (52) is the model's measurement update": same(x_model, update), **all_same(sides)}


ONE_STEP_PROOF = Proof(
    "one-step/symbolic",
    "for all n, m and p, and any gains",
    _one_step,
    partial(_one_step, filters_agree=True),
)


def _any_step() -> tuple[RegretStep, Matrix, Scalar]:
    """A step with a free gain, belief and Σ̃_e; that Σ̃_e; and c_t − J(Θ̃).

    The last has the defect of the model's control Riccati equation taken off, which is 0.
    """
    system, (Sigma, belief, Sigma_e) = any_system(), matrices("Sigma Pi Sigma_e", symmetric=True)
    now, R = riccati_controller(any_model("_m"))
    system, unused = replace(system, R=R), any_controller("_true")
    innovation = lqg.innovation_covariance(system.C, next_covariance(system, Sigma), system.sigma_z)
    true = LqgSolution(
        kalman_model(system, Sigma), unused.P, unused.K, Sigma, innovation, sympy.Symbol("J")
    )
    x_model, d, y = vectors("x_model d y")
    step = RegretStep(system, true, now, any_controller("_next"), x_model, x_model + d, y, belief)
    A, B, C, _ = now.model.matrices
    defect = lqg.control_riccati_map(A, B, C, system.Q, R, now.P) - now.P
    J = lqg.average_cost(now.model, system.Q, now.P, Sigma_e)
    return step, Sigma_e, step.cost - J - x_model @ defect @ x_model


def _riccati_gain() -> dict[str, bool]:
    system, (Sigma,) = any_system(), matrices("Sigma", symmetric=True)
    model, free = kalman_model(system, Sigma), any_controller()
    C, L, sigma_z = model.C, model.L, system.sigma_z
    Sigma_e = lqg.innovation_covariance(C, Sigma, sigma_z)
    next_Sigma_e = lqg.innovation_covariance(C, next_covariance(system, Sigma), sigma_z)
    term = gain_term(system, Controller(model, free.P, free.K), Sigma - L @ C @ Sigma, next_Sigma_e)
    return {
        "for the Riccati gain, σ_z²(I − C̃L̃)⁻¹ is the innovation covariance": same(
            Sigma_e - C @ L @ Sigma_e, lqg.innovation_covariance(C, 0 * Sigma, sigma_z)
        ),
        "and the gain term is 0": same(term, sympy.S.Zero),
    }


def _repaired(cross_term: bool = True) -> dict[str, bool]:
    step, Sigma_e, excess = _any_step()
    closed, defined = step.terms, step.terms_under(step.believed_law, step.true_law, mean)
    missing = step.missing(Sigma_e)
    if not cross_term:
        missing = gain_term(step.system, step.now, step.belief, Sigma_e)
    return {
        "the reference's R₁, R₂, R₉, R₁₀ and R_update are the printed expectations": all(
            same(getattr(closed, name), getattr(defined, name))
            for name in ("R_1", "R_2", "R_9", "R_10", "R_update")
        ),
        "c_t − J(Θ̃) is the printed right side plus the cross term and the gain term": same(
            excess, closed.right_side + missing
        ),
        **_riccati_gain(),
    }


def _believed(centred: bool = True) -> dict[str, bool]:
    step, Sigma_e, excess = _any_step()
    elsewhere = step.believed_law if centred else step.true_law
    terms = step.terms_under(step.believed_law, elsewhere, mean)
    gain = gain_term(step.system, step.now, step.belief, Sigma_e)
    return {
        "c_t − J(Θ̃) is the printed right side plus the gain term": same(
            excess, terms.right_side + gain
        ),
        **_riccati_gain(),
    }


DECOMPOSITION_PROOF = Proof(
    "regret-identity/symbolic", _SCOPE, _repaired, partial(_repaired, False)
)
BELIEVED_DECOMPOSITION_PROOF = Proof(
    "regret-identity/believed-symbolic", _SCOPE, _believed, partial(_believed, False)
)
_OPTIMISM = f"{_SCOPE}. The inequality is their sum over t, with J(Θ̃) replaced by its upper bound"
REGRET_BOUND_PROOF = replace(
    DECOMPOSITION_PROOF, name="regret-inequality/symbolic", scope=_OPTIMISM
)
BELIEVED_BOUND_PROOF = replace(
    BELIEVED_DECOMPOSITION_PROOF, name="regret-inequality/believed-symbolic", scope=_OPTIMISM
)
