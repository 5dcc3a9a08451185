"""The format of `report.json`, and reading one back."""

import json
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from ...reference.errors import prefixed
from ..evidence.dependencies import ProofStatus
from ..evidence.record import Method, Outcome
from ..evidence.verdict import Verdict
from ..formal.prove import Status
from ..formal.theorems import Role
from ..inputs.formats.documents import read_json
from ..inputs.formats.validation import validating
from .claim import Fault, Grade
from .passages import PassageRole

Real = Annotated[str, Field(pattern=r"^-?(inf|[0-9]+\.?[0-9]*(e[+-]?[0-9]{1,6})?)$")]
Id = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9.-]*$")]


class _Record(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class ComparisonEntry(_Record):
    observed: str
    allowed: str
    points: list[tuple[Real, Real]]
    """(observed, allowed); the statement holds where observed ≤ allowed."""


class EvidenceEntry(_Record):
    check: str
    method: Method
    outcome: Outcome
    summary: str
    hypotheses: Literal["met", "relaxed"]
    unmet: list[str]
    seed: int | None
    precision: str
    sample_size: int
    systems: int
    tightness: Real | None
    """The largest observed over allowed."""
    loose: bool
    instance: dict[str, int | str | list[list[str]]] | None
    certificate: str | None
    """A path relative to the report."""
    comparison: ComparisonEntry | None
    data: dict[str, Any] | None = None
    """Further figures of a study, such as the regret curves."""


class JudgementEntry(_Record):
    verdict: Verdict | None
    """Null if a check crashed, and no proof or counterexample settles the statement."""
    pending: bool = False
    """Whether it is undecided only because its checks have not finished."""
    reason: str
    relaxed: bool
    approximate: bool
    loose: bool
    errors: list[str] = []
    """How checks crashed."""
    evidence: list[EvidenceEntry]


class TheoremEntry(_Record):
    """A Coq theorem about a claim or a repair."""

    name: str
    role: Role
    status: Status
    """It is unchecked if Coq was not run."""
    words: str
    statement: str
    definitions: list[str]
    """Our own definitions that the statement uses."""
    exported: list[str]
    """The names of those that are exported from the Python code."""
    file: str
    """A path relative to the report."""


class ProofsEntry(_Record):
    machine_checked: list[str] = []
    """The names of the theorems that Coq accepted in this audit."""
    theorems: list[TheoremEntry] = []
    written_proof: bool = False
    written_text: str | None = None
    """Paragraphs. An indented one is a displayed formula."""


class VariantEntry(JudgementEntry):
    """Another reading."""

    statement: str
    suffices: bool


class RepairEntry(VariantEntry, ProofsEntry):
    """The nearest true statement that we know."""


class ProofEntry(_Record):
    """What has become of the paper's proof of a claim."""

    status: ProofStatus
    paths: list[list[Id]]
    unmended: list[Id]
    unchecked: list[Id]
    circular: bool


class PanelEntry(_Record):
    title: str
    x_label: str
    series: Annotated[dict[str, list[Real]], Field(min_length=1, max_length=2)]
    """Each line's values at 0, 1, 2, …, by its label."""


class PassageEntry(_Record):
    """A paragraph of errata.html. It is present only if this audit's verdict bears it out."""

    role: PassageRole
    text: str
    formula: str
    """LaTeX to follow the text, or empty."""
    panels: Annotated[list[PanelEntry], Field(max_length=4)]
    """If there are any, the text is their caption."""


class ClaimEntry(JudgementEntry, ProofsEntry):
    id: Id
    section: str
    title: str
    place: str
    statement: str
    formula: str
    """LaTeX, or empty."""
    hypotheses: str
    companion: bool
    ours: bool = False
    """A result of this project, not of the paper."""
    note: str
    would_decide: str | None
    headline: str | None
    finding: str | None = None
    """The counterexample, in plain words."""
    correction: str | None = None
    """The repair, in a few words."""
    comment: list[PassageEntry] = []
    fault: Fault | None
    depends_on: list[Id]
    proof: ProofEntry
    repair: RepairEntry | None
    no_repair: str | None
    readings: list[VariantEntry]


class FaultEntry(_Record):
    """Refuted claims that share a cause."""

    id: Id
    title: str
    claims: list[Id]
    grade: Grade
    script: Annotated[str, Field(pattern=r"^counterexamples/[A-Za-z0-9-]+\.py$")] | None
    """A path relative to the report."""


class Paper(_Record):
    title: str
    authors: str
    arxiv: str
    source_sha256: str


class SystemEntry(BaseModel):
    """A system file's content."""

    model_config = ConfigDict(extra="allow")
    name: str


class Settings(_Record):
    profile: str
    seed: int
    systems: int
    system: SystemEntry | None
    known_claims: int | None = None
    """How many claims a whole audit has."""


class Provenance(_Record):
    versions: dict[str, str]
    code_sha256: str
    seconds: Real


class Horizon(_Record):
    T: Real
    H: int | None
    T_w: Real | None
    components: dict[str, Real]
    reason: str | None
    """Why there are no figures."""


class WarmupBudget(_Record):
    system: str
    horizons: Annotated[list[Horizon], Field(min_length=1)]


class Report(_Record):
    """The result of `lqgopt audit`. Reals are decimal strings."""

    version: Literal["lqgopt.report/1"] = Field(alias="schema")
    partial: bool = False
    """Whether the audit was still running."""
    paper: Paper
    settings: Settings
    provenance: Provenance
    counts: dict[Verdict | Literal["error", "pending"], int]
    claims: list[ClaimEntry]
    faults: list[FaultEntry] = []
    warmup_budgets: list[WarmupBudget]


def report_schema() -> dict[str, Any]:
    """The JSON Schema of `report.json`."""
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Report.model_json_schema()}


def read_report(source: str | PathLike[str]) -> dict[str, Any]:
    """A checked report document, from `report.json` or from the folder that holds it."""
    path = Path(source, "report.json") if Path(source).is_dir() else Path(source)
    with prefixed(f"{path}:"), validating("report"):
        text = json.dumps(read_json(path), default=float)
        Report.model_validate_json(text, strict=True)
    document: dict[str, Any] = json.loads(text)
    return document
