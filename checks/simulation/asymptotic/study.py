"""The regret of several policies over many decades of T, on one system."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....reference.control.lqg import solve_lqg
from ....reference.control.system import System, make_system
from ....reference.errors import NoSolutionError
from ....reference.numbers.float64 import FLOAT64
from ....reference.numbers.linalg import norm, power, spectral_radius
from ..rates import RateFit, fit_rate
from ..records import PolicyRun
from ..run import run_policies
from ..schedule import make_schedule
from ..simulators.asymptotic import working_numbers
from .terms import in_true_basis, mean_regret_terms

STUDY_SYSTEM = make_system("0.8", 1, 1, name="(A, B, C) = (0.8, 1, 1)")

_LONGEST_REGRESSOR = 80
_FEWEST_DECADES = 4


@dataclass(frozen=True)
class BenchmarkPolicy:
    """A policy with a warm-up (None for the practical default), run to T = 10^decades.

    A brief study stops at 10^brief_decades.
    """

    label: str
    policy: str
    warmup: int | None = None
    decades: int = 20
    brief_decades: int = 20


SHORT_LQGOPT = BenchmarkPolicy("LqgOpt, short warm-up", "lqgopt", brief_decades=8)
LONG_LQGOPT = BenchmarkPolicy("LqgOpt, warm-up 1e8, true-error radii", "lqgopt:oracle", 10**8, 32)
CERTAINTY = BenchmarkPolicy("Certainty equivalence", "ce")
DITHER = BenchmarkPolicy("Certainty equivalence with dither", "dither")
COMMIT_LATE = BenchmarkPolicy("Commit after T^{2/3} steps", "commit:2/3")
COMMIT_EARLY = BenchmarkPolicy("Commit after a short warm-up", "commit")

BENCHMARK_POLICIES = (SHORT_LQGOPT, LONG_LQGOPT, CERTAINTY, DITHER, COMMIT_LATE, COMMIT_EARLY)

KNOWN_RATES = {DITHER: "√T", COMMIT_LATE: "T^{2/3}", COMMIT_EARLY: "T"}
"""The fit must tell these apart. Dither costs √T, and a model error ε costs ε² in each step."""


@dataclass(frozen=True)
class Curve:
    """One run's measures at T = 10^decade. "regret" is expected regret."""

    T_w: int
    H: int
    precision: str
    decades: tuple[int, ...]
    measures: dict[str, list[float]]

    @property
    def fitted_from(self) -> int:
        """The later half of the adaptive period, on a log scale."""
        return (self.decades[0] + self.decades[-1]) // 2


def reachable_decades(system: System, benchmark: BenchmarkPolicy, brief: bool) -> int | None:
    """How far a modest H keeps the truncation bias harmless; None if the system does not suit.

    The optimistic step is quick enough only for n = m = p = 1.
    """
    plant, H = system.to(FLOAT64), _LONGEST_REGRESSOR // (system.m + system.p)
    slow = benchmark.policy.startswith("lqgopt") and system.n + system.m + system.p > 3
    if slow or H <= 2 * system.n or not spectral_radius(plant.A) < 1:
        return None
    try:
        left = max(norm(power(solve_lqg(plant).model.A_bar, H)), 1e-100)
    except NoSolutionError:
        return None
    decades = min(benchmark.brief_decades if brief else benchmark.decades, -2 * math.log10(left))
    return int(decades) if decades >= _first_decade(benchmark) + _FEWEST_DECADES else None


def regret_curve(system: System, benchmark: BenchmarkPolicy, last: int, seed: int) -> Curve:
    """One run to 10^last, read at each decade; or one to each, if the warm-up depends on T."""
    decades, policy = range(_first_decade(benchmark), last + 1), benchmark.policy
    horizons = decades if policy.startswith("commit:") else [last]
    results = [
        run_policies(
            system, 10**k, policy, warmup=benchmark.warmup, engine="asymptotic", seed=seed, starts=1
        )
        for k in horizons
    ]
    runs = [result.runs[policy] for result in results] * (len(decades) // len(horizons))
    regrets = [float(r.expected_regret_before(10**k)) for r, k in zip(runs, decades, strict=True)]
    measures = {"regret": regrets}
    if benchmark.policy.startswith("lqgopt"):
        plant = system.to(working_numbers(10**last))
        measures["terms"] = _largest_term(plant, runs[0], decades)
    schedule = results[-1].schedule
    T_w = schedule.warm_up(runs[-1].policy)
    return Curve(T_w, schedule.H, results[-1].precision, tuple(decades), measures)


def fit_curves(curves: Sequence[Curve], measure: str = "regret") -> RateFit:
    skip = curves[0].fitted_from - curves[0].decades[0]
    horizons = [10.0**k for k in curves[0].decades[skip:]]
    return fit_rate(horizons, [curve.measures[measure][skip:] for curve in curves])


def regret_after(system: System, policy: str, T: int, warmup: int, seed: int) -> float:
    """The expected regret at T with this warm-up, and the H that goes with the default one."""
    H = make_schedule(system, T).H
    found = run_policies(
        system, T, policy, warmup=warmup, H=H, engine="asymptotic", seed=seed, starts=1
    )
    return float(found.runs[policy].expected_regret)


def _first_decade(benchmark: BenchmarkPolicy) -> int:
    return round(math.log10(benchmark.warmup or 10**4))


def _largest_term(system: System, run: PolicyRun, decades: Sequence[int]) -> list[float]:
    """max_i Σ_epochs |E R_i| before each time, from 1. Appendix F bounds each epoch's share."""
    lqg, totals = solve_lqg(system), np.ones((len(decades), 11))
    for epoch in run.epochs:
        steps = np.array([float(min(max(10**k - epoch.start, 0), epoch.steps)) for k in decades])
        if not epoch.stable:
            totals[steps > 0] = math.inf
        elif epoch.choice != "previous":
            terms = mean_regret_terms(system, lqg, in_true_basis(system, epoch.controller.model))
            totals += np.outer(steps, [abs(float(term)) for term in terms.values()])
    return [float(total) for total in totals.max(axis=1)]
