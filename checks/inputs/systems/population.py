"""The systems of an audit: the shipped examples, then random ones."""

from functools import lru_cache

from ....reference.control.system import System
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


@lru_cache(maxsize=4096)
def population_member(seed: int, index: int) -> System:
    """System number `index`. It does not depend on how many systems the audit has."""
    names = example_names()
    if index < len(names):
        return load_example(names[index])
    edge = _ROTATION[index % len(_ROTATION)]
    return random_system(stream(seed, "system", index), edge, f"random {index} ({edge})")
