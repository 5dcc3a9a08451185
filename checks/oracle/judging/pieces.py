"""A quantity, or one row of it: how far off it may be, and how far off it is."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from ....reference.numbers.digits import wide_context
from ..ops.op import Op, OpOutput, Values, running_sizes
from ..suite.case import VectorCase
from ..values.compact import BLOCK
from ..values.decimals import decimal_array, decimal_text
from .outcome import WrongEntry
from .precision import LEAST_DIGITS, SLACK, Precision


@dataclass(frozen=True)
class Piece:
    """`scale` is its size, or the largest so far. `summed` are the rows that a checksum covers."""

    quantity: OpOutput
    order: tuple[float, int]
    row: tuple[int, ...]
    expected: Any
    found: Any
    scale: Decimal
    allowed: Decimal
    summed: range | None = None

    def is_judged(self, precision: Precision) -> bool:
        if not self.scale or not self.scale.is_finite():
            return self.allowed.is_finite()
        in_range = 1 / (precision.largest * precision.unit) < self.scale < precision.largest
        return in_range and self.allowed * 10**LEAST_DIGITS <= self.scale

    @cached_property
    def errors(self) -> list[Decimal]:
        pairs = zip(np.ravel(self.expected), np.ravel(self.found), strict=True)
        errors = (Decimal(0) if a == b else abs(a - b) for a, b in pairs)
        return [Decimal("inf") if error.is_nan() else error for error in errors]

    @property
    def error(self) -> Decimal:
        return max(self.errors)

    def is_merely_imprecise(self, precision: Precision, ill_conditioned: bool) -> bool:
        """Whether a weaker method, right in exact arithmetic, would explain the error."""
        if precision.tolerance or not self.error.is_finite():
            return False
        if not self.scale:
            return self.error <= SLACK * self.allowed
        condition = self.allowed / (precision.allowance * self.scale)
        few_digits = min(SLACK * self.allowed, precision.unit.sqrt() * self.scale)
        squared = condition * self.allowed if condition > SLACK else 0
        if self.error * 10**LEAST_DIGITS > self.scale:
            return self.quantity.least_value and self.error <= squared
        return ill_conditioned or self.error <= max(few_digits, squared)

    def digits(self, error: Decimal, most: int) -> float:
        """Where the expected value is 0, they are counted against its sensitivity."""
        if not error:
            return float(most)
        ratio = error / (self.scale or self.allowed)
        if not ratio.is_finite() or ratio >= 1:
            return 0.0
        return min(float(-wide_context(6).log10(ratio)), most)

    def worst_entry(self, most: int) -> WrongEntry:
        position = self.errors.index(self.error)
        within = np.unravel_index(position, np.shape(self.expected))
        rows = (f"{self.summed[0]} to {self.summed[-1]}",) if self.summed else self.row
        name = self.quantity.name
        entry = (f"({name})" if "·" in name else name) + "".join(f"[{i}]" for i in (*rows, *within))
        digits = self.digits(self.error, most) if self.scale else 0.0
        shown = wide_context(int(digits) + 7)
        expected, found = (
            decimal_text(shown.plus(np.ravel(X)[position])) for X in (self.expected, self.found)
        )
        message = f"{entry} is {found.replace('nan', 'NaN')} and should be {expected}"
        if self.scale and self.scale.is_finite():
            needed = self.digits(self.allowed, most)
            message += f": {digits:.1f} correct digits, where {needed:.1f} are needed"
        message = "the checksum of " * bool(self.summed) + message
        equation = self.quantity.equation
        return WrongEntry(name, equation, entry, expected, found, self.order, message, digits)


def pieces_of(
    op: Op, case: VectorCase, expected: Values, found: Values, precision: Precision
) -> Iterator[Piece]:
    """All that is compared. A series that the case holds as checksums is given as checksums."""
    expected, found = op.view(expected, case.input), op.view(found, case.input)
    sensitivity, undefined = case.sensitivity or {}, op.undefined(case.input)
    time = -1.0  # What is listed before the series comes first, and what follows them last.
    for place, q in enumerate(op.compared):
        if q.name not in found or q.name not in sensitivity or q.name in undefined:
            continue
        a, b, scales = expected[q.name], found[q.name], running_sizes(q, expected[q.name])
        allowed = decimal_array(sensitivity[q.name]) * precision.allowance
        if q.clock is None:
            yield Piece(q, (time, place), (), a, b, scales[0], allowed)
            continue
        time, steps = math.inf, range(case.summed_rows.get(q.name, 0))
        for row in range(len(a)):
            summed = steps[row * BLOCK : (row + 1) * BLOCK] or None
            order = q.clock(case.input, summed[-1] if summed else row), place
            piece = Piece(q, order, (row,), a[row], b[row], scales[row], allowed[row], summed)
            if not q.fading or (piece.scale and piece.is_judged(precision)):
                yield piece
