"""What an op is."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, TypeAlias

import numpy as np

from ....reference.numbers.multiprecision import Multiprecision
from ..values.fields import Object, mapped, with_rows

Values: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class OpOutput:
    """One result, and where the paper defines it.

    `clock` marks a series, and gives the time of a row from the input and the row's index.
    An `optional` result is an intermediate, compared only if the candidate gives it.
    A `fading` series looks again at another result, each row against the largest from there on.
    It is compared where the precision allows, and where a case has a sensitivity for it.
    A `least_value` is a least singular value, of which a Gram matrix may leave no digit.
    """

    name: str
    equation: str
    clock: Callable[[Values, int], int] | None = None
    optional: bool = False
    fading: bool = False
    least_value: bool = False


def each_step(_: Values, row: int) -> int:
    return row


@dataclass(frozen=True)
class Op:
    """One stage of LqgOpt. `outputs` are in the order in which they depend on each other.

    check: raises `InputError` for an exact input that has no answer.
    compute: the outputs, from the exact input, in the given arithmetic.
    invariants, view: what is compared in place of the outputs, and how to get it from them and
        the input.
    undefined: the outputs that the paper does not define for this input. They are not compared.
    inner_error: from the input, the arithmetic and the compared values: the error that rounding
        inside the usual method can add to each, in units of the rounding error.
    """

    name: str
    equation: str
    inputs: Object
    outputs: tuple[OpOutput, ...]
    compute: Callable[[Values, Multiprecision], Values]
    check: Callable[[Values], None] = lambda _: None
    invariants: tuple[OpOutput, ...] = ()
    view: Callable[[Values, Values], Values] = lambda outputs, given: outputs
    undefined: Callable[[Values], tuple[str, ...]] = lambda _: ()
    inner_error: Callable[[Values, Multiprecision, Values], Values] = lambda *_: {}

    @property
    def compared(self) -> tuple[OpOutput, ...]:
        return self.invariants or self.outputs

    def read(self, document: Any) -> Values:
        """The exact input, or `InputError`."""
        exact: Values = self.inputs.read(with_rows(document), "")
        self.check(exact)
        return exact


def rounded(exact: Values, numbers: Multiprecision) -> Values:
    """An exact input in another arithmetic."""
    result: Values = mapped(
        exact, lambda x: numbers.array(x) if isinstance(x, np.ndarray) else numbers.scalar(x)
    )
    return result


def running_sizes(quantity: OpOutput, X: Any) -> Any:
    """For each row of a series, the largest entry so far; for anything else, one figure."""
    way = -1 if quantity.fading else 1
    rows = np.reshape(X, (len(X) if quantity.clock else 1, -1))[::way].tolist()
    sizes = accumulate((max(map(abs, row)) for row in rows), max)
    return np.array(list(sizes), dtype=object)[::way]
