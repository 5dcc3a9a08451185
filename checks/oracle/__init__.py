"""The regression oracle: test another implementation against the reference, stage by stage."""

from .candidates.kinds import CommandCandidate, ModuleCandidate, ObjectCandidate, OctaveCandidate
from .judging.outcome import CaseOutcome, OracleResult
from .judging.own_input import check_input
from .judging.run import check_candidate
from .judging.shrink import fuzz_candidate
from .ops.evaluate import evaluate_op
from .suite.files import export_vectors

Outcome = CaseOutcome

__all__ = [
    "CommandCandidate",
    "ModuleCandidate",
    "ObjectCandidate",
    "OctaveCandidate",
    "OracleResult",
    "Outcome",
    "check_candidate",
    "check_input",
    "evaluate_op",
    "export_vectors",
    "fuzz_candidate",
]
