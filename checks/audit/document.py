"""An audit as the JSON document `report.json`, and the certificate files that it names."""

import hashlib
import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, get_args

from ...reference.numbers.digits import json_reals
from ..evidence.record import Evidence
from ..evidence.verdict import Judgement, Verdict
from ..formal.prove import FormalProofs
from ..inputs.systems.files import system_to_json
from ..methods.batches import thinned
from .catalogue import all_claims
from .claim import Claim, Variant
from .faults import group_faults
from .findings import Audit, Finding
from .fingerprint import code_fingerprint, versions
from .formal import proof_entries
from .passages import finding_sentence, passage_entries

SCHEMA = "lqgopt.report/1"
_MOST_POINTS = 600

PAPER = {
    "title": "Adaptive Control and Regret Minimization in Linear Quadratic Gaussian (LQG) Setting",
    "authors": "Lale, Azizzadenesheli, Hassibi and Anandkumar",
    "arxiv": "2003.05999",
    "source_sha256": "3395d8ea5759681b8ea35a4cc486f6b53047d8f5c360aedd78be4668444f1e40",
}


def report_document(audit: Audit) -> dict[str, Any]:
    """Everything that the report shows. Reals are decimal strings."""
    context = audit.context
    printed = (finding.printed for finding in audit.findings.values())
    verdicts = Counter("pending" if j.pending else j.verdict or "error" for j in printed)
    words = [*get_args(Verdict), "error", *["pending"] * audit.partial]
    return {
        "schema": SCHEMA,
        "partial": audit.partial,
        "paper": PAPER,
        "settings": {
            "profile": context.profile.name,
            "seed": context.seed,
            "systems": context.systems,
            "system": context.system and system_to_json(context.system),
            "known_claims": len(all_claims()),
        },
        "provenance": {
            "versions": versions() | ({"coq": audit.proofs.coq} if audit.proofs.coq else {}),
            "code_sha256": code_fingerprint(),
            "seconds": f"{audit.seconds:.1f}",
        },
        "counts": {word: verdicts[word] for word in words},
        "claims": [_claim(finding, audit.proofs) for finding in audit.findings.values()],
        "faults": group_faults(
            f.claim for f in audit.findings.values() if f.printed.verdict == "refuted"
        ),
        "warmup_budgets": audit.warmup_budgets,
    }


def certificate_files(audit: Audit) -> dict[str, dict[str, Any]]:
    """Each certificate by its path, relative to the report."""
    return {
        _certificate_path(evidence): dict(evidence.certificate)
        for finding in audit.findings.values()
        for judgement in finding.judgements
        for evidence in judgement.evidence
        if evidence.certificate
    }


def _claim(finding: Finding, proofs: FormalProofs) -> dict[str, Any]:
    claim, printed = finding.claim, finding.printed
    refuted, undecided = printed.verdict == "refuted", printed.verdict == "undecided"
    repair = claim.repair and finding.repair and _variant(claim.repair, finding.repair)
    entry = {
        "id": claim.id,
        "section": claim.section,
        "title": claim.title,
        "place": claim.place,
        "statement": claim.statement,
        "formula": claim.formula,
        "hypotheses": claim.hypotheses,
        "companion": claim.companion,
        "ours": claim.ours,
        "note": claim.note,
        **_judgement(printed),
        **proof_entries(proofs, claim.id, of_repair=False),
        "would_decide": claim.would_decide if undecided and not printed.pending else None,
        "fault": claim.fault if refuted else None,
        "depends_on": list(claim.depends_on),
        "proof": json.loads(json.dumps(asdict(finding.proof))),
        "repair": repair and repair | proof_entries(proofs, claim.id, of_repair=True),
        "no_repair": claim.no_repair or None,
        "readings": list(map(_variant, claim.readings, finding.readings)),
    }
    return entry | _words(claim, entry)


def _words(claim: Claim, entry: Mapping[str, Any]) -> dict[str, Any]:
    """The claim's own words about its verdicts, as far as this audit reached those verdicts."""
    refuted = entry["verdict"] == "refuted"
    return {
        "headline": claim.headline if refuted and claim.headline else None,
        "finding": finding_sentence(claim.finding, entry) if refuted else None,
        "correction": claim.correction or None,
        "comment": passage_entries(claim.comment(), entry),
    }


def _variant(variant: Variant, judgement: Judgement) -> dict[str, Any]:
    return {"statement": variant.statement, "suffices": variant.suffices, **_judgement(judgement)}


def _judgement(judgement: Judgement) -> dict[str, Any]:
    return {
        "verdict": judgement.verdict,
        "pending": judgement.pending,
        "reason": judgement.reason,
        "relaxed": judgement.relaxed,
        "approximate": judgement.approximate,
        "loose": judgement.loose,
        "errors": list(judgement.errors),
        "evidence": list(map(_evidence, judgement.evidence)),
    }


def _evidence(evidence: Evidence) -> dict[str, Any]:
    comparison = evidence.comparison
    return {
        "check": evidence.check,
        "method": evidence.method,
        "outcome": evidence.outcome,
        "summary": evidence.summary,
        "hypotheses": "relaxed" if evidence.relaxed else "met",
        "unmet": list(evidence.relaxed),
        "seed": evidence.seed,
        "precision": evidence.precision,
        "sample_size": evidence.sample_size,
        "systems": evidence.systems,
        "tightness": json_reals(evidence.tightness, None),
        "loose": evidence.loose,
        "instance": evidence.instance,
        "data": evidence.data,
        "certificate": _certificate_path(evidence) if evidence.certificate else None,
        "comparison": comparison
        and {
            "observed": comparison.observed,
            "allowed": comparison.allowed,
            "points": json_reals(thinned(comparison.points, _MOST_POINTS), None),
        },
    }


def _certificate_path(evidence: Evidence) -> str:
    assert evidence.certificate
    content = json.dumps(evidence.certificate, sort_keys=True).encode()
    stem = evidence.certificate["statement"].replace("/", ".")
    return f"certificates/{stem}-{hashlib.sha256(content).hexdigest()[:8]}.json"
