"""A candidate against one input that is not among the vectors."""

import tempfile
from collections.abc import Callable
from os import PathLike
from typing import Any

from ..candidates.protocol import Candidate, json_line
from ..ops.catalogue import op_named
from ..ops.evaluate import prepared
from ..suite.case import answered_case
from ..values.published import as_published
from .compare import judge_reply
from .outcome import CaseOutcome
from .precision import Precision, precision_named
from .run import reproducible

_LONGEST_QUOTED = 300


def check_input(
    candidate: Candidate,
    op: str,
    document: Any,
    *,
    precision: str | int = "float64",
    tolerance: float | None = None,
    path: str | PathLike[str] | None = None,
    progress: Callable[[str], None] | None = None,
) -> CaseOutcome:
    """Compare on one input of the caller's own. The candidate stays open.

    It may be in any form that `evaluate_op` reads; the candidate gets it in the vectors' form.
    `reproduce` names `path`, the file that it came from; without one, a long input is saved to a
    temporary file.
    """
    declared = precision_named(precision, tolerance)
    outcome, sent = judged_input(candidate, op, document, declared, progress)
    return with_input(outcome, candidate, declared, sent, path)


def judged_input(
    candidate: Candidate,
    op: str,
    document: Any,
    precision: Precision,
    progress: Callable[[str], None] | None = None,
) -> tuple[CaseOutcome, Any]:
    """The outcome, and the input as the candidate got it."""
    chosen = op_named(op)
    exact = prepared(chosen, document, search=False)
    sent = as_published(exact, document)
    case = answered_case(chosen, sent, exact, precision.digits, progress)
    return judge_reply(case, candidate.ask(op, sent), precision), sent


def with_input(
    outcome: CaseOutcome,
    candidate: Candidate,
    precision: Precision,
    sent: Any,
    path: str | PathLike[str] | None = None,
) -> CaseOutcome:
    if outcome.status not in ("failed", "imprecise"):
        return outcome
    source = json_line(sent) if path is None else str(path)
    if path is None and len(source) > _LONGEST_QUOTED:
        with tempfile.NamedTemporaryFile(
            "w", prefix=f"lqgopt-{outcome.op}-", suffix=".json", delete=False
        ) as file:
            file.write(source)
        source = file.name
    return reproducible(outcome, candidate, precision, "--op", outcome.op, "--input", source)
