"""The claims of the paper and what tests them. The names in `__all__` are public."""

from .audit.compare import Change, compare_reports
from .audit.document import certificate_files, report_document
from .audit.run import Audit, Finding, run_audit
from .audit.saved import SavedWork
from .audit.schema import read_report, report_schema
from .audit.workers import WorkerLostError
from .certificates.verify import Verification, verify_certificate
from .claims.catalogue import all_claims
from .claims.record import Claim
from .evidence.record import Evidence
from .evidence.verdict import Judgement
from .records.identify import Identification, identify
from .records.reading.files import read_record
from .records.record import Record, make_record
from .runs.document import run_document
from .runs.learner import Learner
from .runs.rates import fit_rate
from .runs.run import run_policies
from .systems.convert import as_system, to_control
from .systems.files import example_names, load_system, save_system, system_to_json
from .systems.generator import random_system

__all__ = [
    "Audit",
    "Change",
    "Claim",
    "Evidence",
    "Finding",
    "Identification",
    "Judgement",
    "Learner",
    "Record",
    "SavedWork",
    "Verification",
    "WorkerLostError",
    "all_claims",
    "as_system",
    "certificate_files",
    "compare_reports",
    "example_names",
    "fit_rate",
    "identify",
    "load_system",
    "make_record",
    "random_system",
    "read_record",
    "read_report",
    "report_document",
    "report_schema",
    "run_audit",
    "run_document",
    "run_policies",
    "save_system",
    "system_to_json",
    "to_control",
    "verify_certificate",
]
