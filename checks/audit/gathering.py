"""Gathering the evidence on some claims, and telling a reader what is known on the way."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..formal.prove import FormalProofs
from ..methods.plan import Context, HasFirstLook
from ..methods.proof import Proof
from .budget import warmup_budgets
from .claim import Claim
from .findings import Audit, checks_of, judge_claims
from .schedule import CheckResult, PlanDriver, Progress, Runner

_SECONDS_BETWEEN_REPORTS = 45


class Gathering:
    """`on_partial` gets an audit after the first look, and then now and again if there is news."""

    def __init__(
        self,
        claims: Sequence[Claim],
        context: Context,
        runner: Runner,
        progress: Progress,
        on_partial: Callable[[Audit], None] | None = None,
    ) -> None:
        self._claims, self._context, self._runner = claims, context, runner
        self._driver, self._on_partial = PlanDriver(runner, progress), on_partial
        self._checks = [check for claim in claims for check in checks_of(claim)]
        self._early = [CheckResult(finished=False) for _ in self._checks]
        self._seconds, self._due = 0.0, 0.0
        self._told: tuple[int, str | None] | None = None

    def first_look(self, proofs: FormalProofs) -> None:
        """The derivations and the known instances. A repair's are there to pass, so they wait."""
        started = time.monotonic()
        plans = {
            i: check.first_look(self._context)
            for i, (check, of_repair) in enumerate(self._checks)
            if isinstance(check, HasFirstLook) and (isinstance(check, Proof) or not of_repair)
        }
        for i, found in zip(plans, self._driver.follow(list(plans.values())), strict=True):
            self._early[i] = replace(found, finished=False)
        self._tell(self._early, proofs, time.monotonic() - started)
        self._seconds = time.monotonic() - started

    def finish(self, proofs: FormalProofs) -> Audit:
        started = time.monotonic() - self._seconds
        results = self._driver.follow(
            [check.plan(self._context) for check, _ in self._checks],
            lambda so_far: self._tell(so_far, proofs, time.monotonic() - started),
        )
        wanted = any(claim.shows_budget for claim in self._claims)
        budgets = warmup_budgets(self._context, self._runner) if wanted else []
        findings = judge_claims(self._claims, results, proofs)
        return Audit(self._context, findings, time.monotonic() - started, budgets, proofs)

    def _tell(self, results: list[CheckResult], proofs: FormalProofs, seconds: float) -> None:
        if not self._on_partial or time.monotonic() < self._due:
            return
        news = sum(found.finished for found in results), proofs.coq
        if news != self._told:
            known = (
                x if x.finished else early for x, early in zip(results, self._early, strict=True)
            )
            findings = judge_claims(self._claims, known, proofs)
            self._on_partial(Audit(self._context, findings, seconds, [], proofs, partial=True))
            self._told, self._due = news, time.monotonic() + _SECONDS_BETWEEN_REPORTS
