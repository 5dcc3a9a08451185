"""An audit: gather the evidence on each claim, and judge it."""

from collections.abc import Callable, Iterable
from contextlib import nullcontext, suppress
from functools import partial

import joblib

from ...reference.errors import InputError
from ...reference.limits import MAX_JOBS, MAX_SEED
from ..formal.coq import CoqMissingError
from ..formal.prove import FormalProofs, check_proofs, read_proofs
from ..inputs.spelling import suggestion
from ..inputs.systems.convert import as_system
from ..methods.plan import PROFILES, Context
from .catalogue import all_claims
from .claim import Claim
from .cluster import cluster_runner
from .findings import Audit
from .fingerprint import work_fingerprint
from .gathering import Gathering
from .saved import SavedWork
from .schedule import Progress, Runner
from .workers import run_locally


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
    on_partial: Callable[[Audit], None] | None = None,
) -> Audit:
    """Judge these claims, or all of them, on the profile's systems or on the one given.

    The work runs on `jobs` local processes, by default one for each core, or on the Dask
    `scheduler` at that address. With `saved`, an interrupted audit resumes. The result depends on
    the seed, but on none of these, nor on which other claims are audited. If Coq is installed it
    checks the claims' theorems first, on this machine, unless `coq` is false.

    `on_partial` is given a partial audit from the derivations and the known counterexamples, before
    Coq and the sampling start, and then newer ones as checks finish.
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
        gathering = Gathering(chosen, context, saving, progress or _silent, on_partial)
        if on_partial:
            gathering.first_look(proofs)
        if coq and proofs.theorems:
            with suppress(CoqMissingError):
                proofs = check_proofs(proofs, workers, coq_progress or _silent)
        return gathering.finish(proofs)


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
