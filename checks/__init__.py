"""The claims of the paper and what tests them. The names in `__all__` are public."""

from .audit.document import certificate_files, report_document
from .audit.run import Audit, Finding, run_audit
from .audit.saved import SavedWork
from .audit.workers import WorkerLostError
from .certificates.verify import Verification, verify_certificate
from .claims.catalogue import all_claims
from .claims.record import Claim
from .evidence.record import Evidence
from .evidence.verdict import Judgement
from .systems.files import example_names, load_system, system_to_json
from .systems.generator import random_system

__all__ = [
    "Audit",
    "Claim",
    "Evidence",
    "Finding",
    "Judgement",
    "SavedWork",
    "Verification",
    "WorkerLostError",
    "all_claims",
    "certificate_files",
    "example_names",
    "load_system",
    "random_system",
    "report_document",
    "run_audit",
    "system_to_json",
    "verify_certificate",
]
