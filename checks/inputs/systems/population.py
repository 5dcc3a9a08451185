"""The systems of an audit: the shipped examples, then random ones."""

from fractions import Fraction
from functools import lru_cache

from ....reference.control.system import System, make_system
from ...simulation.seeds import stream
from .files import example_names, load_example
from .generator import EdgeCase, random_system

_ROTATION: tuple[EdgeCase, ...] = (
    "ordinary",
    "slow poles",
    "ordinary",
    "tiny poles",
    "weak observability",
)


@lru_cache(maxsize=768)
def population_member(seed: int, index: int) -> System:
    """System number `index`. It does not depend on how many systems the audit has."""
    names = example_names()
    if index < len(names):
        return load_example(names[index])
    edge = _ROTATION[index % len(_ROTATION)]
    return random_system(stream(seed, "system", index), edge, f"random {index} ({edge})")


@lru_cache(maxsize=512)
def extreme_member(seed: int, index: int) -> System:
    """A small system in round numbers: scales from 1e-15 to 1e15, and poles near 0 or ±1.

    Every fourth has two states, and the others one.
    """
    rng = stream(seed, "extreme system", index)

    def scale() -> Fraction:
        return Fraction(10) ** (int(rng.integers(-15, 16)) if rng.random() < 0.5 else 0)

    def pole() -> Fraction:
        near_1, near_0 = (Fraction(1, 10 ** int(rng.integers(1, most))) for most in (7, 16))
        return [1 - near_1, near_1 - 1, near_0, near_0, Fraction(1, 2)][rng.integers(5)]

    a, b, c = pole(), scale(), scale()
    others = {name: scale() for name in ("Q", "R", "sigma_w", "sigma_z", "sigma_u")}
    A, B, C = [[a]], [[b]], [[c]]
    if index % 4 == 3:
        A, B, C = [[a, 0 * a], [0 * a, -a / 2]], [[b], [b / 2]], [[c, c]]
    return make_system(A=A, B=B, C=C, **others, name=f"extreme {index}")
