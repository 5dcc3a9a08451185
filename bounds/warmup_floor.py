"""What is known of T_w before σ_c is computed, which is slow for a large system and a long H."""

from dataclasses import dataclass

from ..reference.control.assumptions import Assumptions
from ..reference.control.system import System
from ..reference.numbers.arithmetic import Scalar
from ..reference.numbers.linalg import infinity, is_finite
from .floors import Floors
from .guarantee import exact_horizon
from .quantities import quantities_of
from .reasons import obstacles

_SLOW_WORK = 70_000
"""Of n²(m + p)H. The search for H takes about five seconds there."""


@dataclass(frozen=True)
class WarmupFloor:
    """Lower bounds on the least H and its T_w. `T_w` is infinite if a term is, at every H.

    `vacuous` says that this floor exceeds T, `is_slow` that the values themselves take long, and
    `is_out_of_reach` that H is past our limit.
    """

    H: int
    T_w: Scalar
    vacuous: bool
    assumptions: Assumptions
    obstacles: list[str]
    is_slow: bool
    is_out_of_reach: bool


def warmup_floor(system: System, T: Scalar, delta: Scalar, digits: int, H: int = 0) -> WarmupFloor:
    """`H` is a floor that a search has shown."""
    quantities = quantities_of(system, delta, 1, digits)
    horizon = quantities.numbers.scalar(exact_horizon("the horizon T", T))
    floors, c = Floors(quantities), quantities.constants(quantities.numbers)
    H = max(H, floors.history(horizon))
    has_rank = quantities.full_rank_hankel and quantities.full_rank_gain
    finite = has_rank and not quantities.singular_A and c.sigma < 1 and is_finite(c.Phi)
    T_w = floors.warmup(H, horizon) if finite else infinity(horizon)
    return WarmupFloor(
        H=H,
        T_w=T_w,
        vacuous=bool(T_w > horizon),
        assumptions=quantities.assumptions,
        obstacles=obstacles(quantities),
        is_slow=system.n**2 * (system.m + system.p) * H > _SLOW_WORK,
        is_out_of_reach=H > quantities.longest_H,
    )
