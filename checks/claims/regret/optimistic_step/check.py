"""Eq. (16): the regions that the step is tried on."""

import math
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from lqgopt.checks.evidence.instances import system_fields
from lqgopt.checks.evidence.record import ComparedSides, Evidence, Outcome, ratio, to_decimal
from lqgopt.checks.evidence.scales import ordinary
from lqgopt.checks.methods.plan import Context, Plan, Task
from lqgopt.checks.simulation.seeds import stream
from lqgopt.reference.control.lqg import solve_lqg
from lqgopt.reference.control.system import System, make_system
from lqgopt.reference.errors import NoSolutionError
from lqgopt.reference.identification.arx import markov_parameters
from lqgopt.reference.identification.hankel import hankel_constants
from lqgopt.reference.identification.radii import confidence_radii
from lqgopt.reference.identification.sysid import sysid
from lqgopt.reference.numbers.float64 import FLOAT64
from lqgopt.reference.numbers.linalg import norm
from lqgopt.reference.numbers.multiprecision import multiprecision
from lqgopt.reference.solvers.optimism.region import SearchRegion, default_admissible_set
from lqgopt.reference.solvers.optimism.search import optimistic_model

from .statement import Accuracy, OptimisticStep, step_accuracy

_FAR_DIGITS = 130
_BOXES = 1000


def _scalar_system(rng: np.random.Generator) -> System:
    A = rng.choice([-1, 1]) * rng.uniform(0.1, 0.95)
    B, C = rng.choice([-1, 1], 2) * 10 ** rng.uniform(-0.5, 0.5, 2)
    return make_system(*(f"{x:.2g}" for x in (A, B, C, *10 ** rng.uniform(-0.5, 0.5, 4))))


def _region(system: System, H: int, error: float, rng: np.random.Generator) -> SearchRegion:
    """SysId's estimate and the radii of eq. (15), for an M̂ that is `error` away from M."""
    truth, numbers = solve_lqg(system).model, system.numbers
    direction, size = numbers.array(rng.standard_normal((1, 2 * H))), numbers.scalar(error)
    estimate = sysid(markov_parameters(truth, H) + direction * size / norm(direction), H, 1, 1)
    radii = confidence_radii(hankel_constants(truth, H), size)
    return SearchRegion(system, estimate.model, radii, default_admissible_set(system, H), H)


@dataclass(frozen=True)
class Bracketed:
    """Runs `step` on scalar regions and brackets each infimum. A miss is never a violation."""

    step: OptimisticStep = optimistic_model
    name: str = "optimistic-step"

    def plan(self, context: Context) -> Plan:
        system = context.system
        if system and (system.n, system.m, system.p) != (1, 1, 1):
            summary = "The infimum can be bracketed only for n = m = p = 1."
            return [Evidence(self.name, "ball", "inconclusive", summary, "none", sample_size=0)]
        if system and not ordinary(system_fields(system)):
            summary = "Our step searches in float64, which this system's scales are too wide for."
            return [Evidence(self.name, "ball", "inconclusive", summary, "none", sample_size=0)]
        count = 3 * math.ceil(math.sqrt(context.profile.systems) / 2 + context.profile.systems / 40)
        results = yield [Task(f"{self.name} {i}", self._one, (context, i)) for i in range(count)]
        return [self._evidence(context, [result for result in results if result])]

    def _one(self, context: Context, index: int) -> tuple[int, Accuracy] | None:
        """Every third region has a horizon that only high precision reaches."""
        rng = stream(context.seed, self.name, index)
        system = context.system or _scalar_system(rng)
        if index % 3 == 2:
            decades, H = int(rng.integers(20, 51)), int(rng.integers(20, 41))
            system, T, error = system.to(multiprecision(_FAR_DIGITS)), 100**decades, 10.0**-decades
        else:
            system, T, H = (
                system.to(FLOAT64),
                int(rng.integers(1000, 20_001)),
                int(rng.integers(3, 11)),
            )
            error = 10 ** rng.uniform(-6, -2)
        try:
            region = _region(system, H, error, rng)
        except NoSolutionError:
            if context.system is None:
                raise
            return None
        return T, step_accuracy(region, T, self.step(region, rng), _BOXES)

    def _evidence(self, context: Context, results: list[tuple[int, Accuracy]]) -> Evidence:
        counts: Counter[str] = Counter(found.status for _, found in results)
        summary = (
            f"On {len(results)} scalar regions, J was proved to be within 1/T of the infimum in "
            f"{counts['met']}, and 𝒞 ∩ 𝒮 to be empty in {counts['empty']}."
        )
        for status, lead in [("open", "The bracket stayed open"), ("missed", "Our step failed")]:
            if reasons := sorted({found.why for _, found in results if found.status == status}):
                summary += f" {lead} in {counts[status]}: {'; '.join(reasons)}."
        points = tuple(
            (to_decimal(found.excess), Decimal(1) / T) for T, found in results if found.excess
        )
        outcome: Outcome = "supports" if counts["met"] and not counts["missed"] else "inconclusive"
        return Evidence(
            self.name,
            "ball",
            outcome,
            summary,
            "ball arithmetic",
            seed=context.seed,
            sample_size=len(results),
            systems=1 if context.system else len(results),
            tightness=max((ratio(*point) for point in points), default=None),
            comparison=ComparedSides("the proved bound on J − inf J", "1/T", points),
        )
