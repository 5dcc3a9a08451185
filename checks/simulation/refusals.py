"""Why a policy cannot run on a system."""

import numpy as np

from ...bounds.doubts import against_one, doubts_about, why_not_clearly_stable
from ...bounds.weakness import strengths
from ...reference.control.lqg import solve_lqg
from ...reference.control.minimality import (
    controllability_matrix,
    observability_matrix,
    why_not_minimal,
)
from ...reference.control.system import System
from ...reference.errors import InputError, NoSolutionError
from ...reference.identification.sysid import hankel_split
from ...reference.numbers.float64 import FLOAT64
from ...reference.numbers.linalg import numerical_rank, spectral_radius
from ...reference.solvers.loops import precise_radius

_PLAINLY_STABLE = 0.999
_ONLY_OPTIMAL = "Only the policy optimal can run on this system"


def require_stable(system: System) -> None:
    """The warm-up runs without feedback. The exact system decides, as in the other commands."""
    if cause := why_not_clearly_stable(system):
        raise InputError(f"{cause}. {_ONLY_OPTIMAL}")
    rounded = spectral_radius(FLOAT64.array(system.A))
    if rounded < _PLAINLY_STABLE:
        return
    radius = precise_radius(system.A)
    if not radius < 1:
        raise InputError(
            f"A has spectral radius {against_one(radius, 6)}, but the warm-up runs without "
            f"feedback and needs it below 1 (Assumption 2.1). {_ONLY_OPTIMAL}"
        )
    if not rounded < 1:
        raise InputError(
            f"A is stable, with spectral radius {against_one(radius, 6)}, but not once it is "
            f"rounded to float64, in which a run is set up. {_ONLY_OPTIMAL}"
        )


def no_realisation(system: System, H: int, failure: str) -> InputError:
    """LqgOpt's refusal. It tells a rank that is lost from one that is in doubt, or only weak."""
    cause, advice = why_not_minimal(system), "give a minimal realisation"
    if not cause:
        ranks = [d for d in doubts_about(system) if d.field in ("controllable", "observable")]
        cause = " ".join(doubt.sentence for doubt in ranks).removesuffix(".")
    if not cause:
        cause, advice = _weakness(system, H, failure)
    return InputError(
        f"LqgOpt cannot run on this system: {cause}. Its set 𝒮 and radii need SysId's "
        f"realisation of order n = {system.n}. The policies ce, dither, commit and optimal need "
        "neither (try --policy ce), and lqgopt bounds and lqgopt system still work. For LqgOpt, "
        f"{advice}"
    )


def _weakness(system: System, H: int, failure: str) -> tuple[str, str]:
    """The cause and the advice for a system that is minimal."""
    try:
        model = solve_lqg(system).model
    except NoSolutionError:
        return failure, "give a stable system"
    (d_1, d_2), inputs = hankel_split(H, system.n), np.hstack([model.F, model.B])
    seen = observability_matrix(model.A_bar, model.C, d_1)
    rank = numerical_rank(seen @ controllability_matrix(model.A_bar, inputs, d_2))
    if rank == system.n:
        return f"it is minimal, but at H = {H}, {failure}", "try another H, or rescale the states"
    parts = found.weak_parts if (found := strengths(system)) else ""
    return (
        f"it is minimal, but weakly so{': ' * bool(parts)}{parts}. At H = {H}, "
        f"{system.numbers.name} arithmetic tells only {rank} of its Hankel matrix's {system.n} "
        "singular values from 0",
        "drop the weak states by balanced truncation (balred)",
    )
