"""One test vector: an input, what is expected, and how sensitive that is to rounding."""

from fractions import Fraction
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from pydantic import BaseModel, ConfigDict

from ....reference.errors import InputError, NoSolutionError
from ....reference.numbers.linalg import is_finite
from ....reference.numbers.multiprecision import multiprecision
from ..ops.evaluate import confirmed_outputs, prepared, spare_digits
from ..ops.op import Op, OpOutput, Values, running_sizes
from ..ops.rounding import nudged
from ..values.decimals import decimal_array, decimal_text, max_abs, rounded_decimal
from ..values.draw import InputDraw, seeded
from ..values.fields import mapped

CaseKind: TypeAlias = Literal["ordinary", "rectangular", "ill-conditioned", "refused"]
KINDS: tuple[CaseKind, ...] = get_args(CaseKind)

DIGITS = 34

_PROBES = 3
_PROBE_DIGITS = 25
_RESOLVED_DIGITS = 25


class VectorCase(BaseModel):
    """`expected` and `sensitivity` are None for an input that must be refused.

    `sensitivity` is, for each compared quantity, the absolute error that it may have per unit of
    relative rounding error; for a series there is one figure per row.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    id: str
    op: str
    kind: CaseKind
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


def make_case(
    op: Op, name: str, kind: CaseKind, why: str, document: Any, digits: int = DIGITS
) -> VectorCase:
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
    return VectorCase(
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
    largest so far, so the allowance grows only where errors do. It is infinite if so small a
    move leaves the input without an answer.
    """
    places = _PROBE_DIGITS + spare_digits(exact)
    numbers, h = multiprecision(places + _RESOLVED_DIGITS), Fraction(1, 10**places)
    values, infinite = op.view(op.compute(exact, numbers)), numbers.scalar(float("inf"))

    def probe(draw: InputDraw) -> Values:
        return op.view(op.compute(mapped(exact, lambda X: nudged(X, h, draw)), numbers))

    try:
        probes = [probe(seeded(f"probe {number}")) for number in range(_PROBES)]
        inner = op.inner_error(exact, numbers, values)
    except NoSolutionError:
        probes, inner = [values], dict.fromkeys(values, infinite)

    def figures(q: OpOutput) -> Any:
        value = values[q.name]
        if not is_finite(max_abs(value)):
            return [0 if all(moved[q.name] == value for moved in probes) else infinite]
        changes = [running_sizes(q, moved[q.name] - value) * 10**places for moved in probes]
        return running_sizes(q, value) + np.max(changes, axis=0) + inner.get(q.name, 0)

    texts = {q: [decimal_text(rounded_decimal(x, 2)) for x in figures(q)] for q in op.compared}
    return {q.name: rows if q.clock else rows[0] for q, rows in texts.items()}
