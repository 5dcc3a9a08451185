"""Running policies on a system."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

from ...bounds.history import silent
from ...reference.errors import InputError
from ...reference.limits import MAX_ENGINE_STEPS, MAX_STARTS, check_count
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.digits import short
from ...reference.numbers.float64 import FLOAT64
from ...reference.numbers.linalg import is_finite
from ..inputs.spelling import suggestion
from ..inputs.systems.convert import as_system
from .designer import ControllerChoice, ControllerDesigner
from .loop import ClosedLoop, close_loop
from .policies import parse_policy
from .records import EpochRecord, PolicyComparison, PolicyRun, record_epoch
from .refusals import require_stable
from .schedule import Length, Progress, make_schedule, whole_number
from .simulators.asymptotic import AsymptoticSimulator, working_numbers
from .simulators.fast import FastSimulator
from .simulators.literal import LiteralSimulator


class Simulator(Protocol):
    """An engine in the middle of one run. Calls alternate, and the first is `decide(0)`."""

    def decide(self, t: int) -> ControllerChoice:
        """The controller from time t."""

    def advance(self, loop: ClosedLoop, start: int, end: int) -> Scalar:
        """Apply it at times start to end − 1, and return their realised regret."""


ENGINES: dict[str, Callable[[ControllerDesigner, Progress], Simulator]] = {
    "literal": LiteralSimulator,
    "fast": FastSimulator,
    "asymptotic": AsymptoticSimulator,
}


def run_policies(
    system: Any,
    horizon: Length,
    policies: str | Sequence[str] = "lqgopt",
    *,
    warmup: Length | None = None,
    H: Length | None = None,
    engine: str = "fast",
    seed: int = 0,
    starts: int = 4,
    progress: Progress | None = None,
) -> PolicyComparison:
    """Each policy from t = 0 to the horizon, on the same noise.

    `system` is anything that `as_system` takes.
    `warmup` and `H` are whole numbers, "paper" for Theorem 3.1's, or None for practical defaults.
    `starts` is the number of local searches in each optimistic step. `progress` is called often,
    with a phrase.
    """
    system = as_system(system, allow_unstable=True)
    chosen = [
        parse_policy(name) for name in ([policies] if isinstance(policies, str) else policies)
    ]
    if not chosen:
        raise InputError("a run needs at least one policy")
    check_count("starts", starts, MAX_STARTS)
    if engine not in ENGINES:
        raise InputError(
            f"there is no engine {engine!r}{suggestion(engine, ENGINES)} "
            f"The engines are {', '.join(ENGINES)}."
        )
    T = whole_number("the horizon", horizon)
    if T > MAX_ENGINE_STEPS.get(engine, T):
        raise InputError(
            f"the {engine} engine takes every step, and stops at T = "
            f"{short(MAX_ENGINE_STEPS[engine])}; the asymptotic engine reaches T = {short(T)}"
        )
    if any(policy.learns for policy in chosen):
        require_stable(system)
    progress = progress or silent
    schedule = make_schedule(system, T, warmup, H, progress)
    numbers = working_numbers(T) if engine == "asymptotic" else FLOAT64
    plant, runs = system.to(numbers), {}
    for name, policy in {policy.name: policy for policy in chosen}.items():
        designer = ControllerDesigner(plant, policy, schedule, seed, starts)
        runs[name] = simulate(designer, ENGINES[engine](designer, progress), progress)
    return PolicyComparison(system, schedule, engine, numbers.name, seed, designer.lqg.J, runs)


def simulate(
    designer: ControllerDesigner, simulator: Simulator, progress: Progress = silent
) -> PolicyRun:
    """One policy in one engine, until the horizon or until a controller fails to stabilise."""
    schedule, policy = designer.schedule, designer.policy
    phases: list[EpochRecord] = []
    start = 0
    while start <= schedule.T and (not phases or phases[-1].stable):
        end = min(schedule.next_change(policy, start) or schedule.T + 1, schedule.T + 1)
        progress(f"{policy.name}: choosing a controller at t = {short(start)}")
        decision = simulator.decide(start)
        variance = designer.mean_variance(start, end)
        loop = close_loop(designer.system, designer.lqg, decision.controller, variance)
        regret = simulator.advance(loop, start, end) if loop.radius < 1 else None
        phases.append(record_epoch(designer, decision, loop, end, regret))
        start = end
    warm_up = phases.pop(0) if policy.learns else None
    return PolicyRun(policy, warm_up, tuple(phases), tuple(_notes(designer, phases)))


def _notes(designer: ControllerDesigner, epochs: list[EpochRecord]) -> list[str]:
    notes = []
    if epochs and not epochs[-1].stable:
        notes.append(
            f"The controller chosen at t = {short(epochs[-1].start)} does not stabilise the plant: "
            f"the loop's spectral radius is {short(epochs[-1].loop_radius)}. The run ends there."
        )
    if designer.policy.kind != "lqgopt" or not epochs:
        return notes
    if not designer.contractible:
        notes.append("The system fails Assumption 2.3, so 𝒮 limits spectral radii, not norms.")
    if designer.known.admissible.sigma_c == 0:
        notes.append("σ_c = 0, so 𝒮 has no floor on σ_min(G^cl) and the paper's T_w is infinite.")
    if not all(is_finite(r) for epoch in epochs if epoch.radii for r in epoch.radii.values):
        notes.append("A radius is infinite, so 𝒮 alone limits that matrix. lqgopt bounds says why.")
    local = sum(epoch.optimality == "local" for epoch in epochs)
    if local and (designer.system.n, designer.system.m, designer.system.p) != (1, 1, 1):
        notes.append(
            f"In {local} of {len(epochs)} epochs the minimum of eq. (16) is only local: it is the "
            "cheapest model that a search with a fixed budget met, and may be more than 1/T above "
            "the infimum. More starts buy a larger budget."
        )
    if fallbacks := sum(epoch.choice != "optimistic" for epoch in epochs):
        notes.append(
            f"In {fallbacks} of {len(epochs)} epochs no model was found in both the confidence "
            "sets and 𝒮. The estimate's own controller, or else the previous one, took its place."
        )
    return notes
