"""One test vector: an input, what is expected, and how sensitive that is to rounding."""

from collections.abc import Callable
from decimal import localcontext
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from pydantic import BaseModel, ConfigDict

from ....reference.errors import InputError, NoSolutionError
from ....reference.numbers.digits import wide_context
from ....reference.numbers.linalg import is_finite
from ....reference.numbers.multiprecision import multiprecision
from ..ops.evaluate import confirmed_outputs, prepared, spare_digits
from ..ops.op import Op, OpOutput, Values, running_sizes
from ..ops.rounding import nudged
from ..values.compact import BLOCK, checksums, spelt_out
from ..values.decimals import decimal_array, decimal_text, max_abs, rounded_decimal
from ..values.draw import InputDraw, seeded
from ..values.fields import mapped

CaseKind: TypeAlias = Literal["ordinary", "rectangular", "ill-conditioned", "large", "refused"]
KINDS: tuple[CaseKind, ...] = get_args(CaseKind)

DIGITS = 34

_PROBES = 3
_PROBE_DIGITS = 25
_RESOLVED_DIGITS = 25


class VectorCase(BaseModel):
    """`expected` and `sensitivity` are None for an input that must be refused.

    `sensitivity` is, for each compared quantity, the absolute error that it may have per unit of
    relative rounding error; for a series there is one figure per row. In a large case `input` may
    hold recipes, and a series in `expected` may be its number of `rows` and its `checksums`.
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

    @cached_property
    def document(self) -> Any:
        """The input as a candidate gets it."""
        return spelt_out(self.input)

    @property
    def summed_rows(self) -> dict[str, int]:
        """The length of each series that is stored as checksums."""
        return {k: v["rows"] for k, v in (self.expected or {}).items() if isinstance(v, dict)}

    def expected_values(self, op: Op) -> Values:
        stored = {q.name: (self.expected or {})[q.name] for q in op.outputs}
        return {
            name: decimal_array(value["checksums"] if isinstance(value, dict) else value)
            for name, value in stored.items()
        }

    def recomputed(self, op: Op, digits: int) -> "VectorCase":
        """The same case with so many digits, and with every row of every series."""
        exact = prepared(op, self.document, search=False)
        sensitivity = dict(self.sensitivity or {})
        for name, rows in self.summed_rows.items():
            sensitivity[name] = np.repeat(sensitivity[name], BLOCK)[:rows].tolist()
        expected = confirmed_outputs(op, exact, digits)
        return self.model_copy(update={"expected": expected, "sensitivity": sensitivity})

    def validate_for(self, op: Op) -> None:
        """Raise `InputError` unless a case from a file has all that a comparison needs."""
        if self.kind == "refused" and self.expected is None:
            return
        try:
            if self.expected is None or self.sensitivity is None:
                raise ValueError("only a case that must be refused may have no expected value")
            values = op.view(self.expected_values(op), self.input)
            op.undefined(self.input)
            for q in (q for q in op.compared if q.name in self.sensitivity or not q.fading):
                rows = np.shape(values[q.name])[:1] if q.clock else ()
                if np.shape(decimal_array(self.sensitivity[q.name])) != rows:
                    raise ValueError(f"the sensitivity of {q.name} has the wrong shape")
            for name, count in self.summed_rows.items():
                if len(range(0, count, BLOCK)) != len(values[name]):
                    raise ValueError(f"{name} needs one checksum for every {BLOCK} rows")
        except KeyError as error:
            raise InputError(f"{self.id} has no value or sensitivity for {error}") from None
        except (ValueError, TypeError, ArithmeticError) as error:
            raise InputError(f"{self.id}: {error}") from None


def make_case(op: Op, name: str, kind: CaseKind, why: str, document: Any) -> VectorCase:
    """The case to publish. The reference must refuse it exactly if `kind` says so."""
    identity = {"id": f"{op.name}/{name}", "kind": kind, "why": why}
    try:
        case = answered_case(op, document, prepared(op, spelt_out(document), search=False))
    except (InputError, NoSolutionError):
        if kind != "refused":
            raise
        return _case(op, document, None, None).model_copy(update=identity)
    if kind == "refused":
        raise InputError(f"{identity['id']} is meant to be refused, but the reference answers it")
    return _condensed(case).model_copy(update=identity)


def answered_case(
    op: Op,
    document: Any,
    exact: Values,
    digits: int = DIGITS,
    progress: Callable[[str], None] | None = None,
) -> VectorCase:
    """The case for an input, of which `exact` is the prepared form."""
    expected = confirmed_outputs(op, exact, digits, progress)
    if progress:
        progress(f"Measuring how {op.name} responds to rounding")
    return _case(op, document, expected, measured_sensitivity(op, exact))


def _case(op: Op, document: Any, expected: Any, sensitivity: Any) -> VectorCase:
    return VectorCase(
        id=f"{op.name}/input",
        op=op.name,
        kind="ordinary",
        equation=op.equation,
        why="Given.",
        input=document,
        expected=expected,
        sensitivity=sensitivity,
    )


def _condensed(case: VectorCase) -> VectorCase:
    """Each long series as checksums, and with the sensitivity of each block's last row."""
    expected, sensitivity = dict(case.expected or {}), dict(case.sensitivity or {})
    for name, figures in list(sensitivity.items()):
        if isinstance(figures, list) and (rows := len(figures)) > 2 * BLOCK:
            with localcontext(wide_context(3 * DIGITS)):
                sums = checksums(decimal_array(expected[name]))
            texts = [[decimal_text(wide_context(DIGITS).plus(x)) for x in row] for row in sums]
            expected[name] = {"rows": rows, "checksums": texts}
            sensitivity[name] = [
                figures[min(end, rows) - 1] for end in range(BLOCK, rows + BLOCK, BLOCK)
            ]
    return case.model_copy(update={"expected": expected, "sensitivity": sensitivity})


def measured_sensitivity(op: Op, exact: Values) -> dict[str, str | list[str]]:
    """Each quantity's size, plus its response to the input, plus the op's inner error.

    The response is the largest change, over a few fixed directions, when every entry of the
    input moves by a tiny multiple of the largest entry in its array. Along a series it is the
    largest so far, so the allowance grows only where errors do. It is infinite if so small a
    move leaves the input without an answer.
    """
    places = _PROBE_DIGITS + spare_digits(exact)
    numbers, h = multiprecision(places + _RESOLVED_DIGITS), Fraction(1, 10**places)
    values, infinite = op.view(op.compute(exact, numbers), exact), numbers.scalar(float("inf"))

    def probe(draw: InputDraw) -> Values:
        return op.view(op.compute(mapped(exact, lambda X: nudged(X, h, draw)), numbers), exact)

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
