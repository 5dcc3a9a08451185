"""Testing a rate: fit the power of T, with a fit that has just told three known rates apart."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from ...reference.control.system import System
from ..evidence.instances import system_fields
from ..evidence.record import Evidence, Outcome
from ..evidence.scales import searchable
from ..simulation.asymptotic.study import (
    KNOWN_RATES,
    STUDY_SYSTEM,
    BenchmarkPolicy,
    Curve,
    fit_curves,
    reachable_decades,
    regret_curve,
)
from ..simulation.rates import BANDS
from ..simulation.seeds import stream
from .climb import UNDEFINED
from .plan import PROFILES, Context, Plan, Task

Curves: TypeAlias = dict[BenchmarkPolicy, list[Curve]]

_RUNS = (6, 6, 25)
_SUBJECTS = {"regret": "expected regret", "terms": "the largest of R₁ to R₁₁"}


def effort(context: Context) -> int:
    """0, 1 or 2, for a profile like quick, standard or deep."""
    return sum(context.profile.starts >= PROFILES[name].starts for name in ("standard", "deep"))


def run_seeds(context: Context, count: int) -> list[int]:
    return [int(stream(context.seed, "regret", i).integers(2**62)) for i in range(count)]


def gather_curves(
    context: Context, contenders: Sequence[BenchmarkPolicy]
) -> Generator[list[Task], list[Any], Curves]:
    """One round of a plan. A contender that the system does not suit is left out."""
    system, seeds = context.system or STUDY_SYSTEM, run_seeds(context, _RUNS[effort(context)])
    contenders = list(dict.fromkeys(contenders))
    found = yield [
        Task(f"regret curve {c} {i}", _curve, (system, c, not effort(context), seed))
        for c in contenders
        for i, seed in enumerate(seeds)
    ]
    rows = (found[i : i + len(seeds)] for i in range(0, len(found), len(seeds)))
    return {c: row for c, row in zip(contenders, rows, strict=True) if all(row)}


def calibrated(curves: Curves) -> bool:
    return all(c in curves and fit_curves(curves[c]).rate == k for c, k in KNOWN_RATES.items())


@dataclass(frozen=True)
class Rate:
    """The statement is that `measure` grows like √T, up to logarithms, under this contender.

    `relaxed` names the statement's hypotheses that the contender does not meet.
    """

    statement: str
    contender: BenchmarkPolicy
    measure: str = "regret"
    relaxed: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return f"{self.statement} (rate of {self.contender.policy})"

    def plan(self, context: Context) -> Plan:
        curves = yield from gather_curves(context, [self.contender, *KNOWN_RATES])
        if self.contender not in curves:
            summary = (
                "This system does not suit the study of rates, which needs a stable A, a filter "
                "that forgets quickly, scales that float64 can hold side by side, and for LqgOpt "
                "n = m = p = 1. Use lqgopt run."
            )
            return [
                Evidence(self.name, "asymptotic", "inconclusive", summary, "none", sample_size=0)
            ]
        first, fit = curves[self.contender][0], fit_curves(curves[self.contender], self.measure)
        summary = (
            f"{self.contender.label}: from T = 1e{first.fitted_from} to 1e{first.decades[-1]}, "
            f"{_SUBJECTS[self.measure]} grows with exponent {fit.describe()}."
        )
        edge = BANDS["√T"][1]
        outcome: Outcome = "supports" if fit.high < edge else "violates"
        if not calibrated(curves):
            outcome = "inconclusive"
            summary += " But on this system the fit did not recognise all three known rates."
        elif fit.low <= edge <= fit.high:
            outcome = "inconclusive"
            summary += " That does not tell √T from a higher power."
        evidence = Evidence(
            self.name,
            "asymptotic",
            outcome,
            summary,
            first.precision,
            relaxed=self.relaxed,
            seed=context.seed,
            sample_size=fit.runs,
            systems=1,
        )
        return [evidence]


def _curve(system: System, contender: BenchmarkPolicy, brief: bool, seed: int) -> Curve | None:
    try:
        last = searchable(system_fields(system)) and reachable_decades(system, contender, brief)
        return regret_curve(system, contender, last, seed) if last else None
    except UNDEFINED:
        if system is STUDY_SYSTEM:
            raise
        return None
