"""Whether float64 resolves what is derived from a system, and what to do where it does not."""

import numpy as np

from lqgopt.checks.evidence.scales import ordinary
from lqgopt.reference.analysis.noise_evolution import G_cl, G_ol
from lqgopt.reference.control.minimality import controllability_matrix
from lqgopt.reference.numbers.arithmetic import Scalar
from lqgopt.reference.numbers.balls import BALLS
from lqgopt.reference.numbers.float64 import FLOAT64
from lqgopt.reference.numbers.linalg import singular_values

from .derived import DerivedQuantities

_WEAK_STATE = 1e-7


def float64_will_do(derived: DerivedQuantities) -> bool:
    """Whether the scales are ordinary, and the weakest state shows in the Hankel matrix."""
    if not ordinary(derived.instance):
        return False
    model, n = derived.float_lqg.model, derived.system.n
    seen = controllability_matrix(model.A_bar.T, model.C.T, n).T
    reached = controllability_matrix(model.A_bar, np.hstack([model.F, model.B]), n)
    values = singular_values(seen @ reached)
    return bool(values[n - 1] >= _WEAK_STATE * values[0])


def open_loop_excitation(derived: DerivedQuantities) -> Scalar:
    """σ_min(G^ol)."""
    values = singular_values(G_ol(derived.system, derived.H))
    if derived.numbers is FLOAT64 and not derived.rough:
        from lqgopt.reference.solvers import excitation

        if not excitation.resolves_in_float64(values):
            return float(excitation.sigma_min_open_loop(derived.given, derived.H))
    return values[-1]


def closed_loop_excitation(derived: DerivedQuantities) -> Scalar:
    """σ_min(G^cl). It can be below 1e-16, so rounded numbers may need a high precision."""
    system, numbers, H = derived.system, derived.numbers, derived.H
    if numbers is BALLS:
        return singular_values(G_cl(system, derived.lqg.controller, H))[-1]
    from lqgopt.reference.solvers.excitation import resolves_in_float64, sigma_min_closed_loop

    if numbers is FLOAT64 and derived.precise is derived and system.p <= system.n:
        values = singular_values(G_cl(system, derived.lqg.controller, H))
        if resolves_in_float64(values):
            return float(values[-1])
    return numbers.scalar(sigma_min_closed_loop(derived.given, H, getattr(numbers, "digits", 6)))
