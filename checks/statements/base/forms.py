"""The two forms of a statement: an inequality, and an event with a claimed probability.

A statement's name is its claim's id, with "/" and a word after it if the claim has several.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from ....reference.numbers.arithmetic import Arithmetic, Scalar
from ...engine.literal import Engine
from .instances import Fields, Instance

Hypotheses: TypeAlias = Mapping[str, bool]
"""Each hypothesis in a few words, and whether it holds. With balls, True means certainly."""


def unmet(hypotheses: Hypotheses) -> tuple[str, ...]:
    return tuple(name for name, holds in hypotheses.items() if not holds)


@dataclass(frozen=True)
class Measurement:
    """The statement is that observed ≤ allowed whenever the hypotheses hold.

    For a lower bound, `observed` is the bound and `allowed` the quantity that must reach it.
    """

    observed: Scalar
    allowed: Scalar
    hypotheses: Hypotheses = field(default_factory=dict)


@dataclass(frozen=True)
class Inequality:
    """A statement without chance. `observed` and `allowed` name its two sides.

    `measure` converts the instance to the numbers that it is given: floats to search, and
    balls to certify. It raises `InputError` or an `ArithmeticError` where it is not defined.
    """

    name: str
    fields: Fields
    measure: Callable[[Instance, Arithmetic], Measurement]
    observed: str
    allowed: str


@dataclass(frozen=True)
class Event:
    """On one run's data, `measure` gives (observed, allowed); the run fails if observed is larger.

    The statement is that runs fail with probability at most `delta`.
    """

    measure: Callable[[Any], tuple[float, float]]
    delta: float
    hypotheses: Hypotheses


@dataclass(frozen=True)
class Trial:
    """An experiment set up on one instance. Each event is built only when it is asked for."""

    simulate: Callable[[Engine, np.random.Generator], Any]
    event: Callable[[str], Event]


@dataclass(frozen=True)
class Experiment:
    """One kind of random run, shared by several statements.

    `events` maps the name of each to the names of its two sides. An `optimistic` experiment
    solves eq. (16) in each epoch, which costs far more than its steps do.
    """

    name: str
    fields: Fields
    prepare: Callable[[Instance], Trial]
    events: Mapping[str, tuple[str, str]]
    optimistic: bool = False


def claim_of(statement: str) -> str:
    return statement.partition("/")[0]
