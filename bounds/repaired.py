"""A guarantee's quantities with every repair applied, to set beside the printed ones."""

from dataclasses import replace

from ..reference.control.lqg import design_controller, solve_lqg
from ..reference.control.system import System
from ..reference.errors import NoSolutionError
from ..reference.identification.hankel import sysid_realisation
from ..reference.numbers.arithmetic import Scalar
from ..reference.numbers.float64 import FLOAT64
from ..reference.numbers.linalg import arithmetic_of, infinity
from ..reference.solvers.excitation import open_loop_response
from ..reference.solvers.products import with_arb_products
from ..reference.solvers.toeplitz_float import triangular_sigma_min
from .guarantee import Guarantee
from .repairs import signals
from .repairs.chain import repaired_chain
from .repairs.excitation import sigma_o_repaired
from .terms import HistoryConstants

REPAIRED_DIGITS = 6
"""σ_o comes from a float64 decomposition, so no more digits than these are claimed."""
_MOST_DENSE_ROWS = 400


def repaired_values(guarantee: Guarantee) -> dict[str, Scalar]:
    """By the names of `Guarantee`, at its H and T_w. Each takes the repaired values before it.

    T_c is absent, and so is T_w: without dither no length of time makes eq. (25) true.
    """
    g, numbers = guarantee, arithmetic_of(guarantee.T)
    system = with_arb_products(g.system.to(numbers))
    try:
        lqg = solve_lqg(system)
        realised = design_controller(sysid_realisation(lqg.model, g.H), system.Q, system.R)
        learner = signals.learner_basis(g.constants, lqg, realised)
    except NoSolutionError:  # SysId has no basis, so nothing bounds the learner's state.
        learner = signals.LearnerBasis(replace(g.constants, Phi=infinity(g.T)), infinity(g.T))
    sigma_o = numbers.scalar(_sigma_o(g.system.to(FLOAT64), g.H))
    history = HistoryConstants(g.H, g.hankel, g.S, sigma_o, g.sigma_c, g.G)
    return repaired_chain(g.constants, learner, history, g.T, g.evaluated_at)


def _sigma_o(system: System, H: int) -> Scalar:
    """`sigma_o_repaired`, in O(H) steps if its matrix is large."""
    if (system.m + system.p) * H <= _MOST_DENSE_ROWS:
        return sigma_o_repaired(system, H)
    r = open_loop_response(system)
    return triangular_sigma_min(r.D, r.Gamma, r.F, r.E, H) or sigma_o_repaired(system, H)
