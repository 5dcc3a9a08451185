"""Appendix A's claims that G^ol, Ḡ and G^cl have full row rank."""

from functools import partial

import numpy as np

from ....reference.analysis.noise_evolution import G_cl, closed_loop_blocks, open_loop_blocks
from ....reference.control.lqg import (
    Controller,
    control_riccati_map,
    feedback_gain,
    filter_riccati_map,
    kalman_gain,
    solve_lqg,
)
from ....reference.control.system import Model, System
from ....reference.errors import PrecisionError
from ....reference.limits import MAX_ENCLOSED_REGRESSOR
from ....reference.numbers.arithmetic import Arithmetic, Matrix
from ....reference.numbers.balls import BALLS
from ....reference.numbers.linalg import norm, singular_values, spectral_radius
from ....reference.numbers.multiprecision import multiprecision
from ....reference.numbers.rational import RATIONAL, exact_rank, exact_value
from ..base.facts import Facts
from ..base.forms import Inequality, Measurement
from ..base.instances import SYSTEM_FIELDS, Count, Instance

_RESOLVED_UNITS = 450
_LARGEST_DENOMINATOR = 10**20


def rational_controller(system: System) -> Controller:
    """The optimal controller in fractions, for an exact system whose P and Σ are rational.

    They are read off 60 digits, and then shown to be the stabilising solutions exactly.
    """
    lqg, (A, B, C) = solve_lqg(system.to(multiprecision(60))), (system.A, system.B, system.C)
    nearest = np.vectorize(lambda x: exact_value(x).limit_denominator(_LARGEST_DENOMINATOR), "O")
    P, Sigma = nearest(lqg.P), nearest(lqg.Sigma)
    model = Model(A, B, C, kalman_gain(C, Sigma, system.sigma_z))
    K = feedback_gain(A, B, system.R, P)
    if not (
        (control_riccati_map(A, B, C, system.Q, system.R, P) == P).all()
        and (filter_riccati_map(A, C, system.sigma_w, system.sigma_z, Sigma) == Sigma).all()
        and all(spectral_radius(BALLS.array(X)) < 1 for X in (A - B @ K, model.A_bar))
    ):
        raise PrecisionError("the Riccati solutions are not short fractions, so no rank is exact")
    return Controller(model, P, K)


def _has_full_row_rank(X: Matrix, numbers: Arithmetic) -> bool:
    """False means only that these numbers cannot show it."""
    values = singular_values(X)
    level = 0 if numbers is BALLS else _RESOLVED_UNITS * numbers.epsilon * values[0]
    return len(values) == len(X) and bool(values[-1] > level)


def _open_loop(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The (z, u) columns of G^ol hold I + N, with N² = 0 and ‖N‖ ≤ Σ‖CAᵏB‖; I − N inverts it."""
    facts = Facts(instance, numbers)
    p = facts.system.p
    gain = sum(norm(block[:, -p:]) for block in open_loop_blocks(facts.system, facts.H)[1:])
    return Measurement(1 / (1 + gain), facts.sigma_o)


def _closed_loop(summed: bool, instance: Instance, numbers: Arithmetic) -> Measurement:
    """Balls can show that a rank is full. That it is not is shown in fractions."""
    facts = Facts(instance, numbers)
    system, H = facts.system, facts.H
    blocks = closed_loop_blocks(system, facts.lqg.controller, H)
    premise = _has_full_row_rank(np.sum(blocks, axis=0) if summed else np.hstack(blocks), numbers)
    hypotheses = {
        **facts.assumptions,
        "H ≥ 2n + 1": H > 2 * system.n,
        f"{'the sum of the blocks of Ḡ' if summed else 'Ḡ'} has full row rank": premise,
    }
    G = G_cl(system, facts.lqg.controller, H)
    if not premise or _has_full_row_rank(G, numbers):
        return Measurement(len(G), len(G), hypotheses)
    if numbers is not BALLS:
        raise PrecisionError("rounded numbers cannot tell the rank of G^cl")
    exact = facts.given.to(RATIONAL)
    return Measurement(len(G), exact_rank(G_cl(exact, rational_controller(exact), H)), hypotheses)


def _some_history(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The u rows of Ḡ are K times something, so its rank is at most m + n for every H.

    Where that is no obstacle, H = 2n + 1 decides: later blocks add no rank, by Cayley-Hamilton.
    """
    facts = Facts(instance, numbers)
    system = facts.system
    n, m, p = system.n, system.m, system.p
    if p <= n:
        blocks = closed_loop_blocks(system, facts.lqg.controller, 2 * n + 1)
        if not _has_full_row_rank(np.hstack(blocks), numbers):
            raise PrecisionError("these numbers cannot tell the rank of Ḡ")
    return Measurement(m + p, m + min(n, p), facts.assumptions)


_FIELDS = {**SYSTEM_FIELDS, "H": Count(1, 16, regressor=MAX_ENCLOSED_REGRESSOR)}
_ROWS, _RANK = "the number of rows of G^cl", "its rank"

GOL_RANK = Inequality("gol-rank", _FIELDS, _open_loop, "1/(1 + Σ‖CAᵏB‖)", "σ_min(G^ol)")
GCL_RANK = Inequality("gcl-rank", _FIELDS, partial(_closed_loop, False), _ROWS, _RANK)
GCL_RANK_REPAIR = Inequality("gcl-rank/repair", _FIELDS, partial(_closed_loop, True), _ROWS, _RANK)
LONG_HISTORY = Inequality(
    "gcl-rank/long-history",
    SYSTEM_FIELDS,
    _some_history,
    "the number of rows of Ḡ",
    "a bound on its rank at every H",
)

STATEMENTS = (GOL_RANK, GCL_RANK, GCL_RANK_REPAIR, LONG_HISTORY)
