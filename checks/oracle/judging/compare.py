"""One reply against one case."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import Any

import numpy as np

from ....reference.control.system import Model
from ....reference.numbers.digits import wide_context
from ....reference.numbers.multiprecision import multiprecision
from ..candidates.protocol import Reply
from ..ops.catalogue import OPS
from ..ops.op import Op, OpOutput, Values
from ..ops.optimism import OPTIMISTIC, broken_conditions, cost
from ..suite.case import VectorCase
from ..values.decimals import decimal_array, decimal_text, max_abs, rounded_decimal
from .outcome import CaseOutcome, CaseStatus, WrongEntry
from .precision import LEAST_DIGITS, SLACK, Precision

_CONDITIONS = {
    "rho": "the limit ρ on A − BK",
    "upsilon": "the limit υ on A − ALC",
    "D": "the limit D on ‖P‖",
    "Gamma": "the limit Γ on ‖K‖",
    "zeta": "the limit ζ on ‖L‖",
    "Sigma_e": "Σ_e ⪰ σ_z²I",
    "sigma_c": "the floor σ_c",
    **{f"beta_{name}": f"the radius β_{name}" for name in "ABCL"},
}


@dataclass(frozen=True)
class _Piece:
    """A quantity, or one row of a series. `scale` is its size, or the largest so far."""

    quantity: OpOutput
    order: tuple[float, int]
    row: tuple[int, ...]
    expected: Any
    found: Any
    scale: Decimal
    allowed: Decimal

    @property
    def judged(self) -> bool:
        wide = self.scale and self.allowed * 10**LEAST_DIGITS > self.scale
        return self.allowed.is_finite() and not wide

    @property
    def errors(self) -> list[Decimal]:
        pairs = zip(np.ravel(self.expected), np.ravel(self.found), strict=True)
        errors = (Decimal(0) if a == b else abs(a - b) for a, b in pairs)
        return [Decimal("inf") if error.is_nan() else error for error in errors]

    def digits(self, error: Decimal, most: int) -> float:
        """Where the expected value is 0, they are counted against its sensitivity."""
        if not error:
            return float(most)
        ratio = error / (self.scale or self.allowed)
        if not ratio.is_finite() or ratio >= 1:
            return 0.0
        return min(float(-wide_context(6).log10(ratio)), most)


def judge_reply(case: VectorCase, reply: Reply, precision: Precision) -> CaseOutcome:
    def outcome(status: CaseStatus, message: str = "") -> CaseOutcome:
        return CaseOutcome(case.id, case.op, status, message)

    if reply.kind == "unsupported":
        return outcome("unsupported")
    if reply.kind in ("broke", "hung"):
        return outcome("failed", f"the candidate {reply.content}")
    if case.expected is None:
        if reply.kind == "error":
            return outcome("passed")
        return outcome("failed", f"the candidate answered an input that it must refuse. {case.why}")

    op = OPS[case.op]
    with localcontext(wide_context(precision.digits + 10)):
        expected = {q.name: decimal_array(case.expected[q.name]) for q in op.outputs}
        if reply.kind == "error":
            if all(piece.judged for piece in _pieces(op, case, expected, expected, precision)):
                return outcome("failed", f"the candidate refused a valid input: {reply.content}")
            return outcome("unjudged", f"too ill-conditioned, and refused: {reply.content}")
        try:
            found = _read_output(op, reply.content, expected)
        except ValueError as error:
            return outcome("failed", str(error))
        if op is OPTIMISTIC:
            return _judge_optimism(case, found, expected["J"], precision)
        return _judge_pieces(case, list(_pieces(op, case, expected, found, precision)), precision)


def _read_output(op: Op, output: Any, expected: Values) -> Values:
    if not isinstance(output, dict):
        names = ", ".join(q.name for q in op.outputs if not q.optional)
        raise ValueError(f"the output must be an object with the keys {names}")
    if missing := [q.name for q in op.outputs if q.name not in output and not q.optional]:
        raise ValueError(f"the output lacks {', '.join(missing)}")
    found = {}
    for name in (q.name for q in op.outputs if q.name in output):
        try:
            found[name] = decimal_array(output[name])
        except (ValueError, RuntimeError) as error:
            raise ValueError(f"{name} cannot be read: {error}") from None
        shapes = np.shape(expected[name]), np.shape(found[name])
        if shapes[0] != shapes[1]:
            wanted, given = (" × ".join(map(str, shape)) or "one number" for shape in shapes)
            raise ValueError(f"{name} must be {wanted}, but is {given}")
    return found


def _pieces(
    op: Op, case: VectorCase, expected: Values, found: Values, precision: Precision
) -> Iterator[_Piece]:
    expected, found = op.view(expected), op.view(found)
    time = -1.0  # What is listed before the series comes first, and what follows them last.
    for place, q in enumerate(op.compared):
        if q.name not in found or case.sensitivity is None:
            continue
        a, b = expected[q.name], found[q.name]
        allowed = decimal_array(case.sensitivity[q.name]) * (SLACK * precision.unit)
        if q.clock is None:
            yield _Piece(q, (time, place), (), a, b, max_abs(a), allowed)
            continue
        time, scale = math.inf, Decimal(0)
        for row in range(len(a)):
            scale, order = max(scale, max_abs(a[row])), (q.clock(case.input, row), place)
            yield _Piece(q, order, (row,), a[row], b[row], scale, allowed[row])


def _judge_pieces(case: VectorCase, pieces: list[_Piece], precision: Precision) -> CaseOutcome:
    pieces.sort(key=lambda piece: piece.order)
    digits = []
    for piece in (piece for piece in pieces if piece.judged):
        errors = piece.errors
        worst = max(errors)
        if worst > piece.allowed:
            return _failure(case, piece, errors.index(worst), precision)
        if piece.scale:
            digits.append(piece.digits(worst, precision.digits))
    least = min(digits, default=None)
    if beyond := next((piece for piece in pieces if not piece.judged), None):
        rest = "; the rest agrees" if digits else ""
        what = beyond.quantity.name + "".join(f" from row {row}" for row in beyond.row)
        message = f"{what} is too ill-conditioned to judge at this precision{rest}"
        return CaseOutcome(case.id, case.op, "unjudged", message, least)
    return CaseOutcome(
        case.id, case.op, "passed", digits=float(precision.digits) if least is None else least
    )


def _failure(case: VectorCase, piece: _Piece, position: int, precision: Precision) -> CaseOutcome:
    index = (*piece.row, *np.unravel_index(position, np.shape(piece.expected)))
    name = piece.quantity.name
    entry = (f"({name})" if "·" in name else name) + "".join(f"[{i}]" for i in index)
    digits = piece.digits(piece.errors[position], precision.digits) if piece.scale else 0.0
    shown = wide_context(int(digits) + 7)
    expected, found = (
        decimal_text(shown.plus(np.ravel(X)[position])) for X in (piece.expected, piece.found)
    )
    message = f"{entry} is {found.replace('nan', 'NaN')} and should be {expected}"
    if piece.scale and piece.scale.is_finite():
        needed = piece.digits(piece.allowed, precision.digits)
        message += f": {digits:.1f} correct digits, where {needed:.1f} are needed"
    mismatch = WrongEntry(name, piece.quantity.equation, entry, expected, found, piece.order)
    return CaseOutcome(case.id, case.op, "failed", message, digits, mismatch)


def _judge_optimism(
    case: VectorCase, found: Values, bound: Decimal, precision: Precision
) -> CaseOutcome:
    """The model must lie in 𝒞 ∩ 𝒮, cost what the candidate says, and be as cheap as the witness.

    A constrained optimiser stops at about the root of the rounding error, so that is the slack.
    """

    def failed(quantity: str, place: int, expected: str, given: str, message: str) -> CaseOutcome:
        mismatch = WrongEntry(quantity, OPTIMISTIC.equation, quantity, expected, given, (-1, place))
        return CaseOutcome(case.id, case.op, "failed", message, mismatch=mismatch)

    exact, slack = OPTIMISTIC.read(case.input), (SLACK * precision.unit).sqrt()
    if bad := [name for name, X in found.items() if not all(x.is_finite() for x in np.ravel(X))]:
        return failed(bad[0], 0, "finite", "not finite", f"{bad[0]} holds NaN or an infinity")
    model = Model(*(np.vectorize(Fraction, otypes=[object])(found[name]) for name in "ABCL"))
    if broken := broken_conditions(exact, model, Fraction(wide_context(2).plus(slack))):
        reasons = ", ".join(_CONDITIONS.get(name, name) for name in broken)
        return failed("model", 0, "a member of 𝒞 ∩ 𝒮", reasons, f"the model breaks {reasons}")
    J = rounded_decimal(cost(exact, model, multiprecision(precision.digits + 20)), precision.digits)
    if J > bound + 1 / decimal_array(case.input["T"]) + slack * bound:
        given, known = (decimal_text(wide_context(9).plus(x)) for x in (J, bound))
        message = f"the model costs {given}, more than 1/T above a known member that costs {known}"
        return failed("cost", 1, f"at most {known} + 1/T", given, message)
    reported = OpOutput("J", "J of eq. (16), for the model returned")
    piece = _Piece(reported, (-1, 2), (), J, found["J"], abs(J), min(slack, Decimal("0.01")) * J)
    return _judge_pieces(case, [piece], precision)
