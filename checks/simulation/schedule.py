"""The horizon, the history H and the warm-up of a run: given, practical, or the paper's own."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ...bounds.guarantee import solve_guarantee
from ...bounds.history import checked_history, silent
from ...reference.control.lqg import solve_lqg
from ...reference.control.system import System
from ...reference.errors import InputError
from ...reference.limits import MAX_HORIZON, shortest_history
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.digits import short
from ...reference.numbers.float64 import FLOAT64
from ...reference.numbers.linalg import is_finite, norm
from ...reference.numbers.multiprecision import multiprecision
from ...reference.numbers.reading import read_decimal
from .policies import Policy

Progress: TypeAlias = Callable[[str], None]
Length: TypeAlias = int | float | str

PAPER = "paper"

_PRACTICAL_REGRESSOR = 160
_LEAST_WARM_UP = 1000
_SAMPLES_PER_ENTRY = 50
_FEWEST_SAMPLES_PER_ENTRY = 10


@dataclass(frozen=True)
class Schedule:
    """Times run from 0 to T. `notes` say how H and T_w were chosen, where they were not given."""

    T: int
    T_w: int
    H: int
    notes: tuple[str, ...] = ()

    def warm_up(self, policy: Policy) -> int:
        """The time at which this policy first has a controller."""
        if not policy.learns:
            return 0
        if policy.exponent is None:
            return self.T_w
        numbers = multiprecision(len(str(self.T)) + 10)
        return max(self.H, int(numbers.context.nint(self.T ** numbers.scalar(policy.exponent))))

    def next_change(self, policy: Policy, t: int) -> int | None:
        """When the controller that is in force from t is replaced; None if it never is."""
        if t < self.warm_up(policy):
            return self.warm_up(policy)
        return None if policy.kind in ("commit", "optimal") else 2 * t


def make_schedule(
    system: System,
    horizon: Length,
    warmup: Length | None = None,
    H: Length | None = None,
    progress: Progress = silent,
) -> Schedule:
    """`warmup` and `H` are whole numbers, "paper" for Theorem 3.1's, or None for practical ones.

    The paper's warm-up brings the paper's H with it, unless H is given.
    """
    T, width = whole_number("the horizon", horizon), system.m + system.p
    T_w = None if warmup is None or warmup == PAPER else whole_number("the warm-up", warmup)
    history = None if H is None or H == PAPER else checked_history(system, whole_number("H", H))
    notes = []
    if PAPER in (warmup, H):
        found = solve_guarantee(system, T, H=history, progress=progress)
        if not (is_finite(found.T_w) if warmup == PAPER else is_finite(found.required_H)):
            what = "warm-up" if warmup == PAPER else "H"
            raise InputError(f"the paper's {what} is infinite here. {' '.join(found.reasons)}")
        if history is None:
            history = found.H
            notes.append(f"H = {history} is the least that the paper's rule allows.")
        if warmup == PAPER:
            T_w = int(found.T_w)
            notes.append(f"T_w = {short(T_w)} is the paper's, set by {found.dominant}.")
    if history is None:
        history, why = _practical_history(system, T, T_w or T // 4)
        checked_history(system, history)  # Even 2n + 1 may be too long for so many channels.
        notes.append(f"H = {history} is a practical default: {why}.")
    if T_w is None:
        T_w = max(history, min(T // 4, max(_LEAST_WARM_UP, _SAMPLES_PER_ENTRY * width * history)))
        notes.append(
            f"T_w = {T_w} is a practical default: {_SAMPLES_PER_ENTRY} steps for each entry of "
            f"the regressor, at least {_LEAST_WARM_UP}, and at most a quarter of the horizon."
        )
    if T_w < history:
        raise InputError(f"a warm-up of {T_w} steps cannot fill a regressor with H = {history}")
    if T_w > T:
        notes.append("The warm-up is longer than the horizon, so adaptive control never starts.")
    return Schedule(T, T_w, history, tuple(notes))


def whole_number(name: str, value: Scalar) -> int:
    """A count, which may be written as 1e6."""
    number = read_decimal(name, value)
    if number.denominator != 1 or not 1 <= number <= MAX_HORIZON:
        raise InputError(f"{name} must be a whole number from 1 to 1e300, not {short(number)}")
    return int(number)


def _practical_history(system: System, T: int, samples: int) -> tuple[int, str]:
    """A truncation bias of 1/√T costs O(1) regret, since cost is quadratic in the model's error."""
    A_bar, width = solve_lqg(system.to(FLOAT64)).model.A_bar, system.m + system.p
    H = shortest_history(system.n)
    longest = min(_PRACTICAL_REGRESSOR, samples // _FEWEST_SAMPLES_PER_ENTRY) // width
    while (left := norm(np.linalg.matrix_power(A_bar, H))) > T**-0.5:
        if H >= longest:
            return H, f"cut short to keep the regression small, which leaves ‖Ā^H‖ = {left:.2g}"
        H += 1
    return H, "the least H ≥ 2n + 1 with ‖Ā^H‖ ≤ 1/√T"
