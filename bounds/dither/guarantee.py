"""The guarantee for one system: a choice of H and T_w, the bound, and where it says something."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from ...reference.analysis.constants import DEFAULT_DELTA
from ...reference.control.lqg import design_controller, solve_lqg
from ...reference.control.minimality import why_not_minimal
from ...reference.control.system import System
from ...reference.errors import InputError, NoSolutionError, PrecisionError
from ...reference.identification.hankel import sysid_realisation
from ...reference.limits import shortest_history
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.linalg import identity, infinity, solve_lyapunov, spectral_radius, sqrt
from ...reference.numbers.multiprecision import multiprecision
from ...reference.numbers.reading import read_decimal
from ...reference.solvers.products import with_arb_products
from ..guarantee import exact_horizon
from . import steps
from .gains import history_gains, history_tail, plant_gains
from .theorem import DitherBound, dither_bound

CORRECT_DIGITS = 6
_PRECISIONS = (30, 60, 100, 240, 960)
_LAST_DECADE = 3000


@dataclass(frozen=True)
class DitherGuarantee:
    """With this H and T_w, the policy dither has REGRET(T) ≤ `regret_bound` with chance 1 − δ.

    The bound is infinite if T_w > T. It is `vacuous` if it exceeds `exploring_regret`, the regret
    of the warm-up's policy run throughout. At `least_horizon` it is not, and 1% below that it is.
    The bound grows like √T only from about T = 12T_w², and like T before.
    """

    T: Scalar
    H: int
    T_w: int
    regret_bound: Scalar
    exploring_regret: Scalar
    vacuous: bool
    least_horizon: Scalar
    parts: DitherBound


def dither_guarantee(
    system: System, T: Scalar, *, delta: Scalar = DEFAULT_DELTA
) -> DitherGuarantee:
    """Our guarantee for a stable, minimal plant; any other is an `InputError` that says why.

    The figures have `CORRECT_DIGITS`, which a second precision confirms.
    """
    horizon, chance = exact_horizon("the horizon T", T), read_decimal("δ", delta)
    if not 0 < chance < 1:
        raise InputError(f"δ is a probability and must lie between 0 and 1, not {float(chance):g}")
    if not spectral_radius(multiprecision(_PRECISIONS[1]).array(system.A)) < 1:
        raise InputError("A is not stable")
    if cause := why_not_minimal(system):
        raise InputError(cause)
    before = None
    for digits in _PRECISIONS:
        try:
            tuning = _Tuning(with_arb_products(system.to(multiprecision(digits))), chance)
            H, T_w, parts = tuning.at(horizon)
        except (NoSolutionError, PrecisionError, ZeroDivisionError):
            continue
        if before and abs(parts.regret / before - 1) * 10**CORRECT_DIGITS < 0.1:
            T = tuning.scalar(horizon)
            bound = parts.regret if T_w <= T else infinity(T)
            exploring, vacuous = tuning.excess * (T + 1), not tuning.says_something(horizon)
            least = tuning.least_horizon()
            return DitherGuarantee(T, H, T_w, bound, exploring, vacuous, least, parts)
        before = parts.regret
    raise PrecisionError(f"its constants could not be confirmed with {_PRECISIONS[-1]} digits")


class _Tuning:
    """The theorem holds in any basis, and for any H and T_w that meet its conditions.

    We take the balanced basis, an H that makes the tail of order 1/√T, and the T_w from which the
    first controller's error costs at most a quarter of what exploring does.
    """

    def __init__(self, system: System, delta: Scalar) -> None:
        lqg, self.scalar = solve_lqg(system), system.numbers.scalar
        self.model, self.delta = sysid_realisation(lqg.model, None), self.scalar(delta)
        optimal = design_controller(self.model, system.Q, system.R)
        self.gains = plant_gains(system, optimal, lqg.Sigma_e)
        self.excess = exploring_cost(system) - lqg.J
        self._tail = cache(lambda H: history_tail(self.model, H).tail)
        self._history = cache(lambda H: history_gains(self.model, H))
        self._last = 0

    def at(self, horizon: Scalar) -> tuple[int, int, DitherBound]:
        g, T = self.gains, self.scalar(horizon)
        response = 8 * steps.loop_gains(g)[1] * g.J * g.tau_filter * g.E
        H = _first(lambda H: self._tail(H) * max(sqrt(T), response) <= 1, shortest_history(g.n))
        h = self._history(H)

        @cache
        def bound(T_w: int) -> DitherBound:
            return dither_bound(g, h, self.scalar(T_w), T, self.delta)

        def long_enough(T_w: int) -> bool:
            found = bound(T_w)
            is_cheap = 16 * g.G * (found.Upsilon * found.mu) ** 2 <= self.excess
            return all(found.conditions.values()) and bool(is_cheap)

        # A longer warm-up passes too, so the search may start from the last answer.
        self._last = _first_near(lambda index: long_enough(_rounded(index)), self._last)
        T_w = _rounded(self._last)
        return H, T_w, bound(T_w)

    def says_something(self, T: Scalar) -> bool:
        _, T_w, found = self.at(T)
        return bool(T_w <= T and found.regret <= self.excess * (self.scalar(T) + 1))

    def least_horizon(self) -> Scalar:
        """The warm-up grows so slowly with T that its own cost, iterated, nearly gives this."""
        T = 1
        for _ in range(3):
            T = max(T, int(self.at(T)[2].warm_up / self.excess))
        start = 900 * max(len(str(T)) - 3, 0)
        return self.scalar(_rounded(_first(lambda i: self.says_something(_rounded(i)), start)))


def exploring_cost(system: System) -> Scalar:
    """The stationary cost of a step of the warm-up."""
    A, B, C = system.A, system.B, system.C
    drive = system.sigma_w**2 * identity(system.n, A) + system.sigma_u**2 * B @ B.T
    outputs = C @ solve_lyapunov(A, drive) @ C.T + system.sigma_z**2 * identity(system.m, A)
    return (system.Q @ outputs).trace() + system.sigma_u**2 * system.R.trace()


def _first(holds: Callable[[int], bool], start: int) -> int:
    """A count from `start` on that passes, and whose predecessor fails or lies below `start`."""
    low, high = start - 1, start
    while not holds(high):
        low, high = high, 2 * high - start + 1
        if high > 10**100:
            raise NoSolutionError("no count is large enough")
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


def _first_near(holds: Callable[[int], bool], guess: int) -> int:
    """The least count that passes, if every larger one does."""
    if not holds(guess):
        return _first(holds, guess + 1)
    return guess + 1 - _first(lambda back: back > guess or not holds(guess - back), 1)


def _rounded(index: int) -> int:
    """The whole numbers with three leading digits, in order from 100."""
    if index > 900 * _LAST_DECADE:
        raise NoSolutionError("no count is large enough")
    return int((100 + index % 900) * 10 ** (index // 900))
