"""Moving an instance toward a violation, and then toward short decimals."""

import math
import warnings
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from ...reference.errors import InputError
from ...reference.numbers.float64 import FLOAT64
from ..evidence.instances import Array, Count, Fields, Instance, Real, read_instance

Score: TypeAlias = Callable[[Instance], float]
"""log₁₀ of observed over allowed; minus infinity where a hypothesis fails."""

UNDEFINED = (ArithmeticError, InputError, np.linalg.LinAlgError)
"""What a statement raises on an instance that it is not about."""

_EXTREME = 1e12
_KEPT_SHARE = 0.5
_ENOUGH = 0.3


def in_floats(fields: Fields, instance: Instance) -> dict[str, Any]:
    def convert(field: Count | Real | Array, value: Any) -> Any:
        if isinstance(field, Array):
            return FLOAT64.array(np.atleast_2d(value))
        return int(value) if isinstance(field, Count) else FLOAT64.scalar(value)

    return {name: convert(field, instance[name]) for name, field in fields.items()}


@contextmanager
def strict_floats() -> Iterator[None]:
    """Overflow and invalid operations raise, where they would only warn."""
    with np.errstate(over="raise", invalid="raise", divide="raise"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


def guarded(score: Score) -> Score:
    """The score, or minus infinity where it is undefined or overflows."""

    def safe(instance: Instance) -> float:
        try:
            with strict_floats():
                value = score(instance)
        except UNDEFINED:
            return -math.inf
        return -math.inf if math.isnan(value) else value

    return safe


def climb(
    fields: Fields,
    start: Instance,
    score: Score,
    rng: np.random.Generator,
    steps: int,
    frozen: Collection[str] = (),
) -> tuple[Instance, float]:
    """A (1+1) evolution strategy on floats, with step sizes drawn over three decades.

    The scores have cliffs at each hypothesis, integer arguments and scales that span many
    orders, which rules out the gradient and box methods of scipy. It stops at a ratio of 2.
    """
    movable = [
        name
        for name, field in fields.items()
        if name not in frozen and not (isinstance(field, Count) and field.shapes)
    ]
    best: Instance = in_floats(fields, start)
    height = score(best)
    for _ in range(steps if movable else 0):
        if height > _ENOUGH:
            break
        size = 10 ** rng.uniform(-2.5, 0.4)
        names = rng.choice(movable, min(len(movable), rng.geometric(0.6)), replace=False)
        moved = {**best, **{str(k): _moved(fields[k], best[k], size, rng) for k in names}}
        if (found := score(moved)) >= height:
            best, height = moved, found
    return best, height


def _moved(field: Count | Real | Array, value: Any, size: float, rng: np.random.Generator) -> Any:
    if isinstance(field, Count):
        step = round(value * math.expm1(size * rng.normal() / 2)) or rng.choice([-1, 1])
        return int(np.clip(value + step, field.low, min(field.high, 2 * value + 1)))
    if isinstance(field, Real):
        jump = size * rng.normal()
        new = value * math.exp(2 * jump) if field.low >= 0 else value + jump * (abs(value) or 1)
        return new if field.low < new < field.high and _within(new, value) else value
    noise = size * rng.standard_normal(value.shape)
    if field.weight:
        turn = math.exp(noise[0, 0]) * np.eye(len(value)) + noise / 4
        new = turn.T @ value @ turn
        new = (new + new.T) / 2
    else:
        scale = np.abs(value).max() or 1
        new = [
            value * math.exp(noise[0, 0]),
            value * np.exp(noise),
            value + scale * noise / 2,
            value + scale * noise * (rng.random(value.shape) < 1 / value.size),
        ][rng.integers(4)]
    return new if _within(np.abs(new).max(), np.abs(value).max()) else value


def _within(new: float, old: float) -> bool:
    """Whether a size stays within 12 decades of 1, or at least within 1 decade of where it was."""
    if 1 / _EXTREME < abs(new) < _EXTREME:
        return True
    return not 1 / _EXTREME < abs(old) < _EXTREME and 0.1 * abs(old) <= abs(new) <= 10 * abs(old)


def shrink(
    fields: Fields, instance: Instance, score: Score, frozen: Collection[str] = ()
) -> dict[str, Any]:
    """An exact instance with small counts and short decimals, nearly as bad as this one.

    A violation keeps half its excess, on a log scale; anything else stays within 1%.
    """
    current = in_floats(fields, instance)
    height = score(current)
    least = _KEPT_SHARE * min(height, _ENOUGH) if height > 0 else height - 0.004
    for name, field in fields.items():
        refused: Any = None
        for simpler in () if name in frozen else _simpler(field, current[name]):
            if np.array_equal(simpler, current[name]):
                break
            if not np.array_equal(simpler, refused) and score({**current, name: simpler}) >= least:
                current[name] = simpler
                break
            refused = simpler
    return read_instance(fields, {name: _spelt(value) for name, value in current.items()})


def _simpler(field: Count | Real | Array, value: Any) -> Iterator[Any]:
    """Replacements for a value, the simplest first."""
    if isinstance(field, Count):
        tries = () if field.shapes else (field.low, value // 4, value // 2, value - 1)
        yield from (k for k in tries if field.low <= k < value)
        return
    if isinstance(field, Array) and field.weight:
        yield np.eye(len(value))
    shortened = np.vectorize(lambda x, digits: float(f"{x:.{digits}g}"), otypes=[float])
    for digits in (0, 1, 2, 3, 5, 8):
        if isinstance(field, Real):
            short = float(shortened(value, digits)) if digits else 1.0
            if field.low < short < field.high:
                yield short
        elif digits:
            visible = np.abs(value) >= np.abs(value).max() * 10.0**-digits / 2
            yield shortened(value * visible, digits)
            yield shortened(value, digits)


def _spelt(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return [_spelt(entry) for entry in value]
    return value if isinstance(value, int) else Fraction(repr(float(value)))
