"""The two forms of a statement: an inequality, and an event with a claimed probability.

A statement's name is its claim's id, with "/" and a word after it if the claim has several.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ...reference.numbers.arithmetic import Arithmetic, Scalar
from .instances import Fields, Instance

if TYPE_CHECKING:
    from ..simulation.engines.literal import Engine

Hypotheses: TypeAlias = Mapping[str, bool]
"""Each hypothesis in a few words, and whether it holds. With balls, True means certainly."""


def unmet(hypotheses: Hypotheses) -> tuple[str, ...]:
    return tuple(name for name, holds in hypotheses.items() if not holds)


@dataclass(frozen=True)
class Measurement:
    """The statement is that left ≤ right whenever the hypotheses hold."""

    left: Scalar
    right: Scalar
    hypotheses: Hypotheses = field(default_factory=dict)


@dataclass(frozen=True)
class Inequality:
    """A statement without chance. `left` and `right` name its two sides.

    `measure` converts the instance to the numbers that it is given: floats to search, and
    balls to certify. It raises `InputError` or an `ArithmeticError` where it is not defined.
    """

    name: str
    fields: Fields
    measure: Callable[[Instance, Arithmetic], Measurement]
    left: str
    right: str


@dataclass(frozen=True)
class Event:
    """On one run's data, `measure` gives (left, right); the run fails if left is larger.

    The statement is that runs fail with probability at most `delta`. Where rounding may have
    spoilt the sides, `measure` raises `PrecisionError`.
    """

    measure: Callable[[Any], tuple[Scalar, Scalar]]
    delta: Scalar
    hypotheses: Hypotheses


@dataclass(frozen=True)
class Experiment:
    """One kind of random run, which several statements may share.

    `prepare` sets it up on an instance: in floats to sample, and in balls to certify. `simulate`
    makes one run from that set-up. `unmet` names hypotheses that no such run can be shown to meet.
    """

    name: str
    fields: Fields
    prepare: Callable[[Instance, Arithmetic], Any]
    simulate: Callable[[Any, "Engine", np.random.Generator], Any]
    unmet: tuple[str, ...] = ()


@dataclass(frozen=True)
class Probability:
    """A statement about an experiment's runs. `event` is given the experiment's set-up.

    `left` and `right` name the two sides.
    """

    name: str
    experiment: Experiment
    event: Callable[[Any], Event]
    left: str
    right: str


def claim_of(statement: str) -> str:
    return statement.partition("/")[0]
