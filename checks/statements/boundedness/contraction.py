"""Below eq. (45): T_w ≥ T_u makes the recursion of the state estimate a contraction."""

from collections.abc import Callable
from functools import partial

from ....bounds.repairs.steps import T_u_repaired
from ....reference.analysis.constants import Constants
from ....reference.analysis.warmup_terms import T_u
from ....reference.control.lqg import Controller
from ....reference.numbers.arithmetic import Arithmetic, Matrix, Scalar
from ....reference.numbers.linalg import norm
from ..base.forms import Inequality, Measurement
from ..base.instances import Instance
from .mismatch import MISMATCH_FIELDS, Mismatch, radius_at

Term = Callable[[Constants, Scalar], Scalar]


def estimate_dynamics(C: Matrix, now: Controller, before: Controller) -> Matrix:
    """N_t = Ã − B̃K̃ − L̃_t(C̃_tÃ − C̃_tB̃K̃ − CÃ + CB̃K̃), where Ã, B̃ and K̃ are those of t − 1."""
    A, BK, C_t = before.model.A, before.model.B @ before.K, now.model.C
    N: Matrix = A - BK - now.model.L @ (C_t @ A - C_t @ BK - C @ A + C @ BK)
    return N


def reach(term: Term, pair: Mismatch) -> Scalar:
    """Θ and Θ̃ lie in one confidence set, so they can be two radii apart."""
    return 2 * radius_at(term(pair.constants, pair.facts.numbers.scalar(1)))


def _contracts(term: Term, instance: Instance, numbers: Arithmetic) -> Measurement:
    pair = Mismatch(instance, numbers)
    N = estimate_dynamics(pair.facts.system.C, pair.controller, pair.controller)
    hypotheses = pair.hypotheses(reach(term, pair), "T_u")
    return Measurement(norm(N), (1 + pair.constants.rho) / 2, hypotheses)


CONTRACTION, CONTRACTION_REPAIR = (
    Inequality(name, MISMATCH_FIELDS, partial(_contracts, term), "‖N_t‖", "(1 + ρ)/2")
    for name, term in [("t-u", T_u), ("t-u/repair", T_u_repaired)]
)

STATEMENTS = (CONTRACTION, CONTRACTION_REPAIR)
