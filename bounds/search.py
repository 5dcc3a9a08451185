"""Two searches for the least integer with a property. They know nothing of the paper."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

from ..reference.errors import PrecisionError
from ..reference.numbers.arithmetic import Scalar

_MAX_STEPS = 2000
_UNRESOLVED_BITS = 24
_SCAN_BUDGET = 2500
_SETUP_COST = 40


def least_integer(shortfall: Callable[[Scalar], Scalar], start: Scalar) -> Scalar:
    """The least integer t ≥ start with shortfall(t) ≤ 0, for a shortfall that changes sign once.

    `start` is a positive mpmath number and sets the precision. The result always has
    shortfall ≤ 0. It is exactly the least if that precision can tell t from t − 1, and otherwise
    within 2²⁴ rounding units of it. The method is regula falsi in log t, with the Illinois rule.
    """
    mp = start.context
    low = high = mp.ceil(start)
    at_low = at_high = shortfall(low)
    stride = mp.mpf(1)
    while at_high > 0:
        low, at_low = high, at_high
        high = mp.ceil(high * mp.exp(at_high + stride))
        at_high, stride = shortfall(high), 2 * stride
        if stride > 2**40:
            raise PrecisionError("no integer was found that is large enough")

    moved = None
    for _ in range(_MAX_STEPS):
        resolution = max(1, mp.ceil(mp.ldexp(low, _UNRESOLVED_BITS - mp.prec)))
        if high - low < 2 * resolution:
            return high
        guess = mp.ceil(low * (high / low) ** (at_low / (at_low - at_high)))
        t = max(min(guess, high - resolution), low + resolution)
        if t == high:
            t = mp.ceil(mp.sqrt(low * high))
        value = shortfall(t)
        if value > 0:
            low, at_low, at_high = t, value, at_high / 2 if moved == "low" else at_high
        else:
            high, at_high, at_low = t, value, at_low / 2 if moved == "high" else at_low
        moved = "low" if value > 0 else "high"
    raise PrecisionError(f"a root was not resolved in {_MAX_STEPS} steps")


@dataclass(frozen=True)
class Scan:
    """`found` is an integer with the property whose predecessor lacks it, or None.

    Every integer from the start up to, but not including, `tried_below` lacks the property.
    """

    found: int | None
    tried_below: int


def first_index(shortfall: Callable[[int], Scalar], start: int, stop: int, width: int) -> Scan:
    """The first H in [start, stop] with shortfall(H) ≤ 0, where a try costs about width · H.

    Each H is tried in turn while that is cheap. Beyond, the search takes strides and then
    narrows the bracket, which finds the first only if the sign changes once. `shortfall` should
    estimate how many more steps are needed.
    """
    H, spent = start, 0
    while H <= stop:
        at_low = shortfall(H)
        if at_low <= 0:
            return Scan(H, H)
        cost = _SETUP_COST + width * H
        spent += cost
        if spent + min(at_low, stop - H) * cost > _SCAN_BUDGET:
            failed = {H}
            found = _stride(shortfall, H, at_low, stop, failed)
            return Scan(found, next(k for k in count(H) if k not in failed))
        H += 1
    return Scan(None, H)


def _stride(
    shortfall: Callable[[int], Scalar], low: int, at_low: Scalar, stop: int, failed: set[int]
) -> int | None:
    """Strides from `low`, then regula falsi. Each H that fails is added to `failed`."""
    reach = 1
    while low < stop:
        high = low + int(min(reach * (at_low + 1), stop - low))
        at_high = shortfall(high)
        if at_high <= 0:
            break
        low, at_low, reach = high, at_high, 2 * reach
        failed.add(low)
    else:
        return None
    while high - low > 1:
        guess = low + int((high - low) * at_low / (at_low - at_high)) + 1
        H = min(guess, high - 1)
        value = shortfall(H)
        if value > 0:
            low, at_low = H, value
            failed.add(low)
        else:
            high, at_high = H, value
    return high
