from .audit.catalogue import all_claims
from .audit.claim import Claim
from .audit.compare import Change, compare_reports
from .audit.document import certificate_files, report_document
from .audit.findings import Audit, Finding
from .audit.run import prove, run_audit
from .audit.saved import SavedWork
from .audit.schema import read_report, report_schema
from .audit.workers import WorkerLostError
from .evidence.record import Evidence
from .evidence.verdict import Judgement
from .evidence.verify import Verification, verify_certificate
from .formal.coq import CoqMissingError
from .formal.prove import FormalProofs
from .identification.identify import Identification, identify
from .inputs.records.files import read_record
from .inputs.records.record import Record, make_record
from .inputs.systems.convert import as_system, to_control
from .inputs.systems.files import (
    LoadedSystem,
    example_names,
    load_system,
    read_system,
    save_system,
    system_to_json,
)
from .inputs.systems.generator import random_system
from .simulation.document import run_document
from .simulation.learner import Learner
from .simulation.rates import fit_rate
from .simulation.run import run_policies

__all__ = [
    "Audit",
    "Change",
    "Claim",
    "CoqMissingError",
    "Evidence",
    "Finding",
    "FormalProofs",
    "Identification",
    "Judgement",
    "Learner",
    "LoadedSystem",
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
    "prove",
    "random_system",
    "read_record",
    "read_report",
    "read_system",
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
