"""An audit: gather the evidence on each claim, and judge it."""

import time
from collections.abc import Iterable, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import joblib

from ...reference.errors import InputError
from ...reference.limits import MAX_JOBS, MAX_SEED
from ..evidence.dependencies import ProofNode, ProofState, proof_state
from ..evidence.verdict import Judgement, judge
from ..formal.coq import CoqMissingError
from ..formal.prove import FormalProofs, check_proofs, read_proofs
from ..inputs.spelling import suggestion
from ..inputs.systems.convert import as_system
from ..methods.plan import PROFILES, Check, Context
from .budget import warmup_budgets
from .catalogue import all_claims
from .claim import Claim
from .cluster import cluster_runner
from .fingerprint import work_fingerprint
from .formal import coq_result
from .saved import SavedWork
from .schedule import CheckResult, Progress, Runner, run_checks
from .workers import run_locally


@dataclass(frozen=True)
class Finding:
    """The verdicts on a claim as printed, on its repair, and on its other readings."""

    claim: Claim
    printed: Judgement
    repair: Judgement | None
    readings: tuple[Judgement, ...]
    proof: ProofState

    @property
    def judgements(self) -> list[Judgement]:
        """Those of the printed claim, its repair and its other readings, in that order."""
        return [self.printed, *([self.repair] if self.repair else []), *self.readings]


@dataclass(frozen=True)
class Audit:
    """The findings by claim id, in the paper's order, and the report's data on T_w."""

    context: Context
    findings: dict[str, Finding]
    seconds: float
    warmup_budgets: list[dict[str, Any]]
    proofs: FormalProofs = field(default_factory=FormalProofs)

    @property
    def crashed(self) -> list[str]:
        """The claims with a check that ended in an error."""
        findings = self.findings.items()
        return [id for id, f in findings if any(j.errors for j in f.judgements)]


def run_audit(
    claims: Iterable[str] | None = None,
    *,
    system: object = None,
    profile: str = "standard",
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    saved: SavedWork | None = None,
    progress: Progress | None = None,
    coq: bool = True,
    coq_progress: Progress | None = None,
) -> Audit:
    """Judge these claims, or all of them, on the profile's systems or on the one given.

    The work runs on `jobs` local processes, by default one for each core, or on the Dask
    `scheduler` at that address. With `saved`, an interrupted audit resumes. The result depends on
    the seed, but on none of these, nor on which other claims are audited. If Coq is installed it
    checks the claims' theorems first, on this machine, unless `coq` is false.
    """
    if profile not in PROFILES:
        raise InputError(f"the profile must be one of {', '.join(PROFILES)}, not {profile!r}")
    if not 0 <= seed <= MAX_SEED:
        raise InputError(f"the seed must be from 0 to 2^63 − 1, not {seed}")
    workers = _workers(jobs)
    if jobs is not None and scheduler is not None:
        raise InputError("give jobs or a scheduler, not both: a cluster has its own workers")
    context = Context(PROFILES[profile], seed, None if system is None else as_system(system))
    chosen = select_claims(claims)
    local: Runner = partial(run_locally, jobs=workers)
    with nullcontext(local) if scheduler is None else cluster_runner(scheduler) as runner:
        saving = saved.around(runner, work_fingerprint(context)) if saved else runner
        proofs = read_proofs([claim.id for claim in chosen])
        if coq and proofs.theorems:
            with suppress(CoqMissingError):
                proofs = check_proofs(proofs, workers, coq_progress or _silent)
        return audit_claims(chosen, context, saving, progress or _silent, proofs)


def prove(
    claims: Iterable[str] | None = None,
    *,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> FormalProofs:
    """Have Coq check the theorems about these claims and their repairs, or all of them.

    It raises `CoqMissingError`, an `InputError`, if Coq or a library that it needs is absent.
    """
    ids = None if claims is None else [claim.id for claim in select_claims(claims)]
    return check_proofs(read_proofs(ids), _workers(jobs), progress or _silent)


def _workers(jobs: int | None) -> int:
    if jobs is not None and not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"jobs must be from 1 to {MAX_JOBS}, not {jobs}")
    return jobs or int(joblib.cpu_count())


def _silent(done: int, total: int) -> None:
    """Shows no progress."""


def select_claims(ids: Iterable[str] | None) -> list[Claim]:
    """The claims with these ids, in any letter case; an id may end in `*`."""
    catalogue = all_claims()
    if ids is None:
        return list(catalogue.values())
    chosen: set[str] = set()
    for wanted in [ids] if isinstance(ids, str) else ids:
        pattern = wanted.strip().lower()
        matches = {
            id
            for id in catalogue
            if id.lower() == pattern
            or (pattern[-1:] == "*" and id.lower().startswith(pattern[:-1]))
        }
        if not matches:
            raise InputError(f"there is no claim {wanted!r}{suggestion(wanted, catalogue)}")
        chosen |= matches
    if not chosen:
        raise InputError("no claim was chosen")
    return [claim for id, claim in catalogue.items() if id in chosen]


def audit_claims(
    claims: Sequence[Claim],
    context: Context,
    runner: Runner,
    progress: Progress,
    proofs: FormalProofs | None = None,
) -> Audit:
    started, proofs = time.monotonic(), proofs or FormalProofs()
    groups = [group for claim in claims for group in _check_groups(claim)]
    checks = [check for group in groups for check in group]
    outcomes = iter(run_checks(checks, context, runner, progress))

    def judged(checks: Sequence[Check], *from_coq: CheckResult) -> Judgement:
        named = [(check.name, next(outcomes)) for check in checks]
        return _judged([*(("Coq", result) for result in from_coq), *named])

    verdicts = [
        (
            judged(claim.checks, coq_result(proofs, claim.id, False)),
            judged(claim.repair.checks, coq_result(proofs, claim.id, True))
            if claim.repair
            else None,
            tuple(judged(reading.checks) for reading in claim.readings),
        )
        for claim in claims
    ]
    steps = {
        claim.id: ProofNode(claim.depends_on, printed.verdict, _mends(claim, repair))
        for claim, (printed, repair, _) in zip(claims, verdicts, strict=True)
    }
    findings = {
        claim.id: Finding(claim, *found, proof_state(claim.id, steps))
        for claim, found in zip(claims, verdicts, strict=True)
    }
    budgets = warmup_budgets(context, runner) if any(claim.shows_budget for claim in claims) else []
    return Audit(context, findings, time.monotonic() - started, budgets, proofs)


def _check_groups(claim: Claim) -> list[Sequence[Check]]:
    variants = [*([claim.repair] if claim.repair else []), *claim.readings]
    return [claim.checks, *(variant.checks for variant in variants)]


def _judged(results: Sequence[tuple[str, CheckResult]]) -> Judgement:
    errors = dict.fromkeys(f"{name}: {error}" for name, found in results for error in found.errors)
    return judge([e for _, found in results for e in found.evidence], list(errors))


def _mends(claim: Claim, repair: Judgement | None) -> bool:
    holds = repair is not None and repair.verdict in ("proved", "supported")
    return holds and claim.repair is not None and claim.repair.suffices
