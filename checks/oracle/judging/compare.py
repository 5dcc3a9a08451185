"""One reply against one case."""

from dataclasses import replace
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
from ..values.compact import checksums
from ..values.decimals import decimal_array, decimal_text, rounded_decimal
from .outcome import CaseOutcome, CaseStatus, WrongEntry
from .pieces import Piece, pieces_of
from .precision import LEAST_DIGITS, Precision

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
        expected = case.expected_values(op)
        if reply.kind == "error":
            pieces = pieces_of(op, case, expected, expected, precision)
            if all(piece.is_judged(precision) for piece in pieces):
                weak = case.kind == "ill-conditioned" and not precision.tolerance
                message = f"the candidate refused a valid input: {reply.content}"
                return outcome("imprecise" if weak else "failed", message)
            return outcome("unjudged", f"too ill-conditioned, and refused: {reply.content}")
        try:
            found = _read_output(op, reply.content, expected, case.summed_rows)
        except ValueError as error:
            return outcome("failed", str(error))
        if op is OPTIMISTIC:
            return _judge_optimism(case, found, expected["J"], precision)
        return _judge_pieces(case, list(pieces_of(op, case, expected, found, precision)), precision)


def _read_output(op: Op, output: Any, expected: Values, summed_rows: dict[str, int]) -> Values:
    if not isinstance(output, dict):
        names = ", ".join(q.name for q in op.outputs if not q.optional)
        raise ValueError(f"the output must be an object with the keys {names}")
    if missing := [q.name for q in op.outputs if q.name not in output and not q.optional]:
        raise ValueError(f"the output lacks {', '.join(missing)}")
    found = {}
    for name in (q.name for q in op.outputs if q.name in output):
        try:
            X = decimal_array(output[name])
        except (ValueError, RuntimeError) as error:
            raise ValueError(f"{name} cannot be read: {error}") from None
        shape = np.shape(expected[name])
        if name in summed_rows:
            found[name] = checksums(_shaped(name, X, (summed_rows[name], *shape[1:])))
        else:
            found[name] = _shaped(name, X, shape)
    return found


def _shaped(name: str, X: Any, shape: tuple[int, ...]) -> Any:
    """Axes of length 1 may be left out, as MATLAB's `jsonencode` does, but none may be moved."""
    given = np.shape(X)
    long, given_long = ([size for size in sizes if size != 1] for sizes in (shape, given))
    if given == shape or (len(given) < len(shape) and long == given_long):
        return np.reshape(np.array(X, dtype=object), shape)[()]
    wanted, is_ = (" × ".join(map(str, sizes)) or "one number" for sizes in (shape, given))
    raise ValueError(f"{name} must be {wanted}, but is {is_}")


def _judge_pieces(case: VectorCase, pieces: list[Piece], precision: Precision) -> CaseOutcome:
    pieces.sort(key=lambda piece: piece.order)
    judged, most = [piece for piece in pieces if piece.is_judged(precision)], precision.digits
    if off := [piece for piece in judged if piece.error > piece.allowed]:
        hard = case.kind == "ill-conditioned"
        wrong = [piece for piece in off if not piece.is_merely_imprecise(precision, hard)]
        firsts: dict[str, Piece] = {}
        for piece in wrong or off:
            firsts.setdefault(piece.quantity.name, piece)
        first, *others = (piece.worst_entry(most) for piece in firsts.values())
        status: CaseStatus = "failed" if wrong else "imprecise"
        return CaseOutcome(
            case.id, case.op, status, first.message, first.digits, first, also_wrong=tuple(others)
        )
    worst = max((p for p in judged if p.scale), key=lambda p: p.error / p.scale, default=None)
    least = worst.digits(worst.error, most) if worst else None
    if beyond := next((piece for piece in pieces if not piece.is_judged(precision)), None):
        rest = "; the rest agrees" if worst else ""
        rows = beyond.summed[:1] if beyond.summed else beyond.row
        what = beyond.quantity.name + "".join(f" from row {row}" for row in rows)
        tight = beyond.allowed * 10**LEAST_DIGITS <= beyond.scale
        reason = "beyond the range of" if tight else "too ill-conditioned to judge at"
        return CaseOutcome(
            case.id, case.op, "unjudged", f"{what} is {reason} this precision{rest}", least
        )
    return CaseOutcome(case.id, case.op, "passed", digits=float(most) if least is None else least)


def _judge_optimism(
    case: VectorCase, found: Values, bound: Decimal, precision: Precision
) -> CaseOutcome:
    """The model must lie in 𝒞 ∩ 𝒮, cost what the candidate says, and be as cheap as the witness.

    A constrained optimiser stops at about the root of the rounding error, so that is the slack.
    """

    def failed(quantity: str, place: int, expected: str, given: str, message: str) -> CaseOutcome:
        equation, order = OPTIMISTIC.equation, (-1, place)
        mismatch = WrongEntry(quantity, equation, quantity, expected, given, order, message)
        return CaseOutcome(case.id, case.op, "failed", message, mismatch=mismatch)

    exact, slack = OPTIMISTIC.read(case.input), precision.allowance.sqrt()
    if bad := [name for name, X in found.items() if not all(x.is_finite() for x in np.ravel(X))]:
        return failed(bad[0], 0, "finite", "not finite", f"{bad[0]} holds NaN or an infinity")
    model = Model(*(np.vectorize(Fraction, otypes=[object])(found[name]) for name in "ABCL"))
    if broken := broken_conditions(
        exact, model, Fraction(wide_context(2).plus(slack)), closure=True
    ):
        reasons = ", ".join(_CONDITIONS.get(name, name) for name in broken)
        return failed("model", 0, "a member of 𝒞 ∩ 𝒮", reasons, f"the model breaks {reasons}")
    J = rounded_decimal(cost(exact, model, multiprecision(precision.digits + 20)), precision.digits)
    if J > bound + 1 / decimal_array(case.input["T"]) + slack * bound:
        given, known = (decimal_text(wide_context(9).plus(x)) for x in (J, bound))
        message = f"the model costs {given}, more than 1/T above a known member that costs {known}"
        return failed("cost", 1, f"at most {known} + 1/T", given, message)
    reported = OpOutput("J", "J of eq. (16), for the model returned")
    piece = Piece(reported, (-1, 2), (), J, found["J"], abs(J), min(slack, Decimal("0.01")) * J)
    # That allowance is no sensitivity, so nothing beyond it is merely imprecise.
    return _judge_pieces(case, [piece], replace(precision, tolerance=precision.allowance))
