"""A candidate against many cases."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from os import PathLike
from typing import Any

from ....reference.errors import InputError
from ...inputs.spelling import suggestion
from ...processes import join_command
from ..candidates.protocol import Candidate, Reply, json_line
from ..ops.catalogue import OPS, op_named
from ..ops.evaluate import confirmed_outputs, prepared
from ..suite.case import DIGITS, KINDS, VectorCase, make_case
from ..suite.files import load_cases
from ..values.published import as_published
from .compare import judge_reply
from .outcome import CaseOutcome, OracleResult
from .precision import Precision, precision_named

_MOST_OPS_GIVEN_UP = 2
_MOST_BREAKS_IN_A_ROW = 3


def select_cases(
    ops: Sequence[str] = (),
    ids: Sequence[str] = (),
    kinds: Sequence[str] = (),
    vectors: str | PathLike[str] | None = None,
) -> list[VectorCase]:
    """The cases that meet every filter given. An id may hold `*`."""
    names = [op_named(name).name for name in ops]
    cases = load_cases(vectors)
    for kind in kinds:
        if kind not in KINDS:
            raise InputError(f"there is no kind {kind!r}; choose from {', '.join(KINDS)}")
    for pattern in ids:
        if not any(fnmatchcase(case.id, pattern) for case in cases):
            nearest = suggestion(pattern, [case.id for case in cases])
            raise InputError(f"no case has the id {pattern!r}{nearest}")
    chosen = [
        case
        for case in cases
        if (not names or case.op in names)
        and (not kinds or case.kind in kinds)
        and (not ids or any(fnmatchcase(case.id, pattern) for pattern in ids))
    ]
    if not chosen:
        raise InputError("no case meets all of these filters")
    return chosen


def check_candidate(
    candidate: Candidate,
    *,
    ops: Sequence[str] = (),
    ids: Sequence[str] = (),
    kinds: Sequence[str] = (),
    precision: str | int = "float64",
    vectors: str | PathLike[str] | None = None,
    fail_fast: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> OracleResult:
    """Run the published cases, or those in `vectors`, stage by stage; then close the candidate.

    `fail_fast` stops after the first wrong stage. An op is given up after a hang or three
    breakdowns in a row, and the whole check when that has happened twice or from the start.
    """
    declared, cases = precision_named(precision), select_cases(ops, ids, kinds, vectors)
    outcomes: list[CaseOutcome] = []
    abandoned: list[str] = []
    breaks, answered, wrong_stage = 0, False, None
    with candidate:
        for case in cases:
            if progress:
                progress(len(outcomes), len(cases))
            hopeless = len(abandoned) >= (_MOST_OPS_GIVEN_UP if answered else 1)
            broken = hopeless or case.op in abandoned
            if broken or (fail_fast and wrong_stage not in (None, case.op)):
                reason = "the candidate broke down" if broken else "an earlier stage is wrong"
                outcomes.append(CaseOutcome(case.id, case.op, "not run", reason))
                continue
            reply = candidate.ask(case.op, case.input)
            outcomes.append(check_reply(candidate, case, reply, declared, vectors))
            wrong_stage = case.op if outcomes[-1].status == "failed" else wrong_stage
            answered = answered or reply.kind not in ("broke", "hung")
            # Inputs that must be refused come last in an op, so a crash on them delays nothing.
            breaks = breaks + 1 if reply.kind == "broke" and case.kind != "refused" else 0
            if reply.kind == "hung" or breaks == _MOST_BREAKS_IN_A_ROW:
                abandoned.append(case.op)
                breaks = 0
    return OracleResult(declared.name, tuple(outcomes), tuple(ops))


def check_reply(
    candidate: Candidate,
    case: VectorCase,
    reply: Reply,
    precision: Precision,
    vectors: str | PathLike[str] | None = None,
) -> CaseOutcome:
    """Judge a published case, with more digits computed if the precision needs them."""
    if precision.digits > DIGITS and reply.kind == "output" and case.expected is not None:
        op = OPS[case.op]
        expected = confirmed_outputs(op, prepared(op, case.input, search=False), precision.digits)
        case = case.model_copy(update={"expected": expected})
    selection = ["--case", case.id, *(["--vectors", str(vectors)] if vectors else [])]
    return _reproducible(judge_reply(case, reply, precision), candidate, precision, selection)


def check_input(
    candidate: Candidate, op: str, document: Any, *, precision: str | int = "float64"
) -> CaseOutcome:
    """Compare on one input of the caller's own. The candidate stays open.

    It may be in any form that `evaluate_op` reads; the candidate gets it in the vectors' form.
    """
    declared, chosen = precision_named(precision), op_named(op)
    document = as_published(chosen.read(document), document)
    case = make_case(chosen, "input", "ordinary", "Given.", document, declared.digits)
    reply = candidate.ask(op, document)
    selection = ["--op", op, "--input", json_line(document)]
    return _reproducible(judge_reply(case, reply, declared), candidate, declared, selection)


def _reproducible(
    outcome: CaseOutcome, candidate: Candidate, precision: Precision, selection: list[str]
) -> CaseOutcome:
    if outcome.status != "failed":
        return outcome
    declared = [] if precision.name == "float64" else ["--precision", precision.name]
    words = ["lqgopt", "oracle", "check", *candidate.options, *declared, *selection]
    return replace(outcome, reproduce=join_command(words))
