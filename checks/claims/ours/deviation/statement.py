"""Regret as a sum of squared deviations: what is asserted, on one record and on one run."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS
from lqgopt.checks.evidence.statements import Event, Probability
from lqgopt.reference.analysis.regret_terms import value_matrix
from lqgopt.reference.control.forms import kalman_filter
from lqgopt.reference.control.lqg import LqgSolution, regret
from lqgopt.reference.control.system import Model, System
from lqgopt.reference.numbers.arithmetic import Matrix, Scalar, Series

from ...common.derived import DerivedQuantities
from ...common.experiments import DITHERED, LEARNING, SampledRun
from ...common.identities import Equations, IdentityInstance, agreement, arrays

_Filter: TypeAlias = Callable[[Model, Series, Series], tuple[Series, Series]]
_ROUNDING = 10**-9


@dataclass(frozen=True)
class RegretParts:
    """Σ dᵀGd, the sum of the martingale's steps, and v_{T+1}ᵀPv_{T+1}."""

    deviations: Scalar
    martingale: Scalar
    boundary: Scalar

    @property
    def total(self) -> Scalar:
        return self.deviations + self.martingale - self.boundary


def regret_parts(
    system: System, lqg: LqgSolution, y: Series, u: Series, run_filter: _Filter = kalman_filter
) -> RegretParts:
    """For any record at all, from the true filter's estimates."""
    predicted, filtered = run_filter(lqg.model, y, u)
    v, last, B, C, L = predicted[:-1], predicted[-1], system.B, system.C, lqg.L
    e, d, S = y - v @ C.T, u + filtered @ lqg.K.T, value_matrix(lqg.controller, system.Q)

    def summed(left: Series, W: Matrix, right: Series) -> Scalar:
        return np.sum(left @ W * right)

    noise = 2 * summed(v, C.T @ system.Q + S @ L, e) + summed(e, system.Q + L.T @ S @ L, e)
    deviations = summed(d, system.R + B.T @ lqg.P @ B, d)
    return RegretParts(deviations, noise - len(y) * lqg.J, last @ lqg.P @ last)


def _on_any_record(given: IdentityInstance) -> Equations:
    """(T + 1)J* is added to both sides, so that neither is a small difference."""
    system, lqg = given.system, given.lqg
    y, u = given.signals(1, y=system.m, u=system.p)
    parts = regret_parts(system, lqg, y, u)
    return {"the cost": (regret(system.Q, system.R, y, u, 0), parts.total + len(y) * lqg.J)}


def _on_a_run(derived: DerivedQuantities) -> Event:
    """The residual is set against what float64 can resolve of the cost."""
    system, lqg = derived.system, derived.lqg

    def measure(run: SampledRun) -> tuple[Scalar, Scalar]:
        y, u = run.path.y, run.path.u
        cost, expected = run.engine.cost(system, y, u), len(y) * lqg.J
        parts = regret_parts(system, lqg, y, u, run.engine.kalman_filter)
        return abs(cost - expected - parts.total), _ROUNDING * (cost + expected + parts.deviations)

    return Event(measure, derived.real("delta"), {})


DEVIATIONS = agreement("regret-deviation", {**SYSTEM_FIELDS, **arrays("y u")}, _on_any_record)
UNDER_DITHER = Probability(
    "regret-deviation/run", DITHERED, _on_a_run, "the residual", "1e-9 of the cost"
)
UNDER_LQGOPT = replace(UNDER_DITHER, experiment=LEARNING)
