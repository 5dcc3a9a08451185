"""A candidate against many cases."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from os import PathLike

from ....reference.errors import InputError
from ...inputs.spelling import suggestion
from ...processes import join_command
from ..candidates.protocol import Candidate, Reply
from ..ops.catalogue import OPS, op_named
from ..suite.case import DIGITS, KINDS, VectorCase
from ..suite.files import load_cases
from .compare import judge_reply
from .outcome import CaseOutcome, OracleResult
from .precision import Precision, precision_named

_MOST_OPS_GIVEN_UP = 2
_MOST_BREAKS_IN_A_ROW = 3
_ONLY_IN_COMPANY = (
    ". Asked alone it is right, so the answer depends on earlier requests, as with a cache under "
    "too short a key, or on chance"
)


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
    tolerance: float | None = None,
    strict: bool = False,
) -> OracleResult:
    """Run the published cases, or those in `vectors`, stage by stage; then close the candidate.

    `fail_fast` stops after the first wrong stage. An op is given up after a hang or three
    breakdowns in a row, and the whole check when that has happened twice or from the start.
    `tolerance` replaces 1000 rounding units as the error allowed per unit of sensitivity.
    """
    declared, cases = precision_named(precision, tolerance), select_cases(ops, ids, kinds, vectors)
    outcomes: list[CaseOutcome] = []
    abandoned: list[str] = []
    breaks, answered, wrong_stage = 0, False, None
    source = ["--vectors", str(vectors)] if vectors else []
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
            reply = candidate.ask(case.op, case.document)
            outcome = _judged(case, reply, declared)
            outcomes.append(reproducible(outcome, candidate, declared, "--case", case.id, *source))
            wrong_stage = case.op if outcomes[-1].status == "failed" else wrong_stage
            answered = answered or reply.kind not in ("broke", "hung")
            # Inputs that must be refused come last in an op, so a crash on them delays nothing.
            breaks = breaks + 1 if reply.kind == "broke" and case.kind != "refused" else 0
            if reply.kind == "hung" or breaks == _MOST_BREAKS_IN_A_ROW:
                abandoned.append(case.op)
                breaks = 0
        result = OracleResult(declared.name, tuple(outcomes), tuple(ops), strict, tolerance)
        if (first := result.earliest) and first.mismatch:
            place = outcomes.index(first)
            again = _asked_alone(candidate, cases[place], declared)
            if again.status == "failed":
                outcomes[place] = replace(again, reproduce=first.reproduce)
            else:
                filters = {"--op": ops, "--case": ids, "--kind": kinds}
                words = [word for k, values in filters.items() for v in values for word in (k, v)]
                first = replace(first, message=first.message + _ONLY_IN_COMPANY)
                outcomes[place] = reproducible(first, candidate, declared, *words, *source)
    return replace(result, outcomes=tuple(outcomes))


def _judged(
    case: VectorCase, reply: Reply, precision: Precision, by_row: bool = False
) -> CaseOutcome:
    """The expected value is computed again if the file has too few of its digits or rows."""
    lacking = precision.digits > DIGITS or (by_row and case.summed_rows)
    if lacking and reply.kind == "output" and case.expected is not None:
        case = case.recomputed(OPS[case.op], precision.digits)
    return judge_reply(case, reply, precision)


def _asked_alone(candidate: Candidate, case: VectorCase, precision: Precision) -> CaseOutcome:
    """What the case's own `reproduce` command would find."""
    candidate.close()
    return _judged(case, candidate.ask(case.op, case.document), precision, by_row=True)


def reproducible(
    outcome: CaseOutcome, candidate: Candidate, precision: Precision, *selection: str
) -> CaseOutcome:
    if outcome.status not in ("failed", "imprecise"):
        return outcome
    words = ["lqgopt", "oracle", "check", *candidate.options, *precision.options, *selection]
    return replace(outcome, reproduce=join_command(words))
