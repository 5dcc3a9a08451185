"""One test vector: an input, what is expected, and how sensitive that is to rounding."""

from fractions import Fraction
from itertools import accumulate
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from pydantic import BaseModel, ConfigDict

from ....reference.errors import InputError, NoSolutionError
from ....reference.numbers.arithmetic import Scalar
from ....reference.numbers.linalg import is_finite
from ....reference.numbers.multiprecision import multiprecision
from ..ops.decimals import decimal_array, decimal_text, to_decimal
from ..ops.evaluate import confirmed_outputs, prepared, spare_digits
from ..ops.fields import mapped
from ..ops.record import Op, Quantity, Values, size
from .draw import Draw, seeded

Kind: TypeAlias = Literal["ordinary", "rectangular", "ill-conditioned", "refused"]
KINDS: tuple[Kind, ...] = get_args(Kind)

DIGITS = 34

_PROBES = 3
_PROBE_DIGITS = 25
_RESOLVED_DIGITS = 25


class Case(BaseModel):
    """`expected` and `sensitivity` are None for an input that must be refused.

    `sensitivity` is, for each compared quantity, the absolute error that it may have per unit of
    relative rounding error; for a series there is one figure per row.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    id: str
    op: str
    kind: Kind
    equation: str
    why: str
    input: dict[str, Any]
    expected: dict[str, Any] | None
    sensitivity: dict[str, str | list[str]] | None

    def validate_for(self, op: Op) -> None:
        """Raise `InputError` unless a case from a file has all that a comparison needs."""
        if self.kind == "refused" and self.expected is None:
            return
        try:
            if self.expected is None or self.sensitivity is None:
                raise ValueError("only a case that must be refused may have no expected value")
            values = op.view({q.name: decimal_array(self.expected[q.name]) for q in op.outputs})
            for q in op.compared:
                rows = np.shape(values[q.name])[:1] if q.clock else ()
                if np.shape(decimal_array(self.sensitivity[q.name])) != rows:
                    raise ValueError(f"the sensitivity of {q.name} has the wrong shape")
        except KeyError as error:
            raise InputError(f"{self.id} has no value or sensitivity for {error}") from None
        except ValueError as error:
            raise InputError(f"{self.id}: {error}") from None


def make_case(op: Op, name: str, kind: Kind, why: str, document: Any, digits: int = DIGITS) -> Case:
    """The case for this input. The reference must refuse it exactly if `kind` says so."""
    identity = f"{op.name}/{name}"
    expected = sensitivity = None
    try:
        exact = prepared(op, document, search=False)
        expected = confirmed_outputs(op, exact, digits)
    except (InputError, NoSolutionError):
        if kind != "refused":
            raise
    else:
        if kind == "refused":
            raise InputError(f"{identity} is meant to be refused, but the reference answers it")
        sensitivity = measured_sensitivity(op, exact)
    return Case(
        id=identity,
        op=op.name,
        kind=kind,
        equation=op.equation,
        why=why,
        input=document,
        expected=expected,
        sensitivity=sensitivity,
    )


def measured_sensitivity(op: Op, exact: Values) -> dict[str, str | list[str]]:
    """Each quantity's size, plus its response to the input, plus the op's inner error.

    The response is the largest change, over a few fixed directions, when every entry of the
    input moves by a tiny multiple of the largest entry in its array. Along a series it is the
    largest so far, so the allowance grows only where errors do.
    """
    places = _PROBE_DIGITS + spare_digits(exact)
    numbers, h = multiprecision(places + _RESOLVED_DIGITS), Fraction(1, 10**places)
    values, infinite = op.view(op.compute(exact, numbers)), numbers.scalar(float("inf"))
    response = {q.name: _sizes(q, values[q.name]) for q in op.compared}
    sizes = dict(response)
    for probe in range(_PROBES):
        try:
            moved = op.view(op.compute(_nudged(exact, h, seeded(f"probe {probe}")), numbers))
        except NoSolutionError:
            return {q.name: _texts(q, [infinite] * len(sizes[q.name])) for q in op.compared}
        for q in op.compared:
            before, after = values[q.name], moved[q.name]
            if is_finite(size(before)):
                change = _sizes(q, after - before) * 10**places
            else:
                change = numbers.array([0 if after == before else infinite])
                sizes[q.name] = response[q.name] = change if probe == 0 else response[q.name]
            response[q.name] = np.maximum(response[q.name], sizes[q.name] + change)
    flat = {q.name: response[q.name] if q.clock else response[q.name][0] for q in op.compared}
    inner = op.inner_error(exact, numbers, values, flat)
    return {q.name: _texts(q, response[q.name] + inner.get(q.name, 0)) for q in op.compared}


def _nudged(exact: Values, h: Fraction, draw: Draw) -> Values:
    def nudge(X: Any) -> Any:
        signs = [(2 * draw.integer(0, 1) - 1) * draw.integer(500, 1000) for _ in np.ravel(X)]
        step = np.array(signs, dtype=object).reshape(np.shape(X)) * (h * size(X) / 1000)
        return X + step

    moved: Values = mapped(exact, nudge)
    return moved


def _sizes(quantity: Quantity, X: Any) -> Any:
    rows = X if quantity.clock else [X]
    return np.array(list(accumulate(map(size, rows), max)), dtype=object)


def _texts(quantity: Quantity, figures: list[Scalar]) -> str | list[str]:
    texts = [decimal_text(to_decimal(x, 2)) for x in figures]
    return texts if quantity.clock else texts[0]
