"""The regret study as data for the report. It counts toward no verdict."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...bounds.floors import Floors
from ...bounds.quantities import quantities_of
from ...bounds.reasons import obstacles
from ...bounds.repairs.warmup_growth import warmup_exponent
from ...reference.analysis.constants import DEFAULT_DELTA
from ...reference.control.lqg import idle_controller
from ...reference.control.system import System
from ...reference.numbers.digits import json_reals
from ..evidence.record import Evidence
from ..simulation.asymptotic.study import (
    BENCHMARK_POLICIES,
    DITHER,
    KNOWN_RATES,
    SHORT_LQGOPT,
    STUDY_SYSTEM,
    BenchmarkPolicy,
    Curve,
    fit_curves,
    regret_after,
)
from ..simulation.loop import close_loop
from .plan import Context, Plan, Task
from .rate import calibrated, effort, gather_curves, run_seeds

_SWEEP_RUNS = (1, 3, 9)
_NEAR_BEST = 2
_SHORTEST_DECADE = 4  # The large-sample law needs many samples for each entry of the regressor.


@dataclass(frozen=True)
class Survey:
    """Every contender's regret against T, and at one T the regret against the warm-up."""

    name: str

    def plan(self, context: Context) -> Plan:
        system = context.system or STUDY_SYSTEM
        curves = yield from gather_curves(context, BENCHMARK_POLICIES)
        if DITHER not in curves:
            return []
        last, seeds = (
            curves[DITHER][0].decades[-1],
            run_seeds(context, _SWEEP_RUNS[effort(context)]),
        )
        swept = {"dither": range(_SHORTEST_DECADE, last, 2)}
        if SHORT_LQGOPT in curves:
            swept["lqgopt"] = range(last // 2 - 2 * bool(effort(context)), last, 2)
        points = [(policy, k) for policy, decades in swept.items() for k in decades]
        paper, *regrets = yield [
            Task("regret study paper", _paper, (system, 10**last)),
            *(
                Task(f"regret sweep {policy} {k}", _median, (system, policy, last, k, seeds))
                for policy, k in points
            ),
        ]
        regret = dict(zip(points, regrets, strict=True))
        data = {
            "kind": "regret study",
            "system": system.name,
            "calibrated": calibrated(curves),
            "curves": [_curve(contender, runs) for contender, runs in curves.items()],
            "T": json_reals(10**last, 6),
            "paper": paper,
            "sweeps": [
                _sweep(policy, {k: regret[policy, k] for k in decades}, len(seeds))
                for policy, decades in swept.items()
            ],
        }
        exponents = (f"{c.policy} {fit_curves(runs).describe()}" for c, runs in curves.items())
        summary = f"Exponents of expected regret: {'; '.join(exponents)}."
        evidence = Evidence(
            self.name,
            "asymptotic",
            "screening",
            summary,
            ", ".join(dict.fromkeys(runs[0].precision for runs in curves.values())),
            relaxed=("T_w reaches the eleven terms", "H meets its rule"),
            seed=context.seed,
            sample_size=sum(map(len, curves.values())),
            systems=1,
            data=data,
        )
        return [evidence]


def _curve(contender: BenchmarkPolicy, runs: list[Curve]) -> dict[str, Any]:
    fit, regrets = fit_curves(runs), [run.measures["regret"] for run in runs]
    levels = {"low": 0.1, "median": 0.5, "high": 0.9}
    return {
        "label": contender.label,
        "policy": contender.policy,
        "T_w": json_reals(runs[0].T_w, 6),
        "H": runs[0].H,
        "runs": fit.runs,
        "decades": list(runs[0].decades),
        "quantiles": {
            name: json_reals(np.quantile(regrets, level, axis=0, method="inverted_cdf"), 6)
            for name, level in levels.items()
        },
        "fitted_from": runs[0].fitted_from,
        "exponent": json_reals(fit.exponent, 6),
        "interval": json_reals([fit.low, fit.high], 6),
        "rate": fit.rate,
        "known_rate": KNOWN_RATES.get(contender),
    }


def _median(system: System, policy: str, last: int, warm_up: int, seeds: list[int]) -> float:
    regrets = sorted(regret_after(system, policy, 10**last, 10**warm_up, seed) for seed in seeds)
    return regrets[len(regrets) // 2]


def _sweep(policy: str, regrets: dict[int, float], runs: int) -> dict[str, Any]:
    """`suffices` is the least warm-up tried whose regret is within a factor 2 of the best."""
    best = min(regrets.values())
    return {
        "policy": policy,
        "runs": runs,
        "decades": list(regrets),
        "regret": json_reals(list(regrets.values()), 6),
        "suffices": json_reals(
            10 ** min(k for k, r in regrets.items() if r <= _NEAR_BEST * best), 6
        ),
    }


def _paper(system: System, T: int) -> dict[str, Any]:
    """A floor on the paper's T_w and on its exponent, and the cost of each warm-up step."""
    study = quantities_of(system, DEFAULT_DELTA, 1, 15)
    plant, lqg = system.to(study.numbers), study.lqg(study.numbers)
    cost = close_loop(plant, lqg, idle_controller(plant), plant.sigma_u**2).excess_cost
    if obstacles(study):
        return {"T_w_floor": "inf", "exponent": None, "cost_per_step": json_reals(cost, 6)}
    floors, horizon = Floors(study), study.numbers.scalar(T)
    return {
        "T_w_floor": json_reals(floors.warmup(floors.history(horizon), horizon), 6),
        "exponent": json_reals(warmup_exponent(lqg), 6),
        "cost_per_step": json_reals(cost, 6),
    }
