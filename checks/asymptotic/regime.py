"""The paper's probability statements on runs with its own H and T_w."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from ...bounds.floors import Floors
from ...bounds.guarantee import Guarantee, solve_guarantee
from ...bounds.history import silent
from ...bounds.study import study_of
from ...reference.analysis import estimation_bounds
from ...reference.analysis.constants import DEFAULT_DELTA
from ...reference.control.system import System
from ...reference.errors import InputError, NoSolutionError, PrecisionError
from ...reference.identification.arx import markov_parameters
from ...reference.identification.hankel import sysid_realisation
from ...reference.identification.membership import confidence_membership
from ...reference.identification.radii import confidence_radii
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.linalg import frobenius_norm, infinity, log, norm, sqrt
from ..runs.loop import close_loop
from ..runs.pilot import LAMBDA, Pilot
from ..runs.policies import parse_policy
from ..runs.run import fly
from ..runs.schedule import Schedule
from .simulator import AsymptoticSimulator, working_numbers

HORIZON = 10**90
"""On the example sharp-sensor, the bounds that fall with t have had time to bind by then."""

_LONGEST_H = 50

Sides: TypeAlias = dict[str, tuple[float, float]]
"""(observed, allowed) by statement. A run fails a statement if observed is larger."""


def applicable_guarantee(system: System) -> Guarantee | None:
    """Theorem 3.1's quantities at `HORIZON`, if its hypotheses hold there with a modest H."""
    if system.n + system.m + system.p > 3:
        return None
    try:
        study = study_of(system, DEFAULT_DELTA, LAMBDA, 15)
        if Floors(study).history(study.numbers.scalar(HORIZON)) > _LONGEST_H:
            return None
        guarantee = solve_guarantee(system, HORIZON)
    except (InputError, NoSolutionError, PrecisionError):
        return None
    return guarantee if guarantee.applies and 4 * guarantee.T_w <= HORIZON else None


def after_warm_up(g: Guarantee, seeds: list[int]) -> list[Sides]:
    """At t = T_w. The radii are as printed, with the true ‖M̂ − M‖."""
    first = _pilot(g, "ce", 0)
    system, lqg, c, T_w = first.system, first.lqg, g.constants, first.warm_up
    loop = close_loop(system, lqg, first.first().controller, system.sigma_u**2)
    M, realised = markov_parameters(lqg.model, g.H), sysid_realisation(lqg.model, g.H)
    floor = estimation_bounds.warmup_excitation(c, g.sigma_o, g.T_w)
    bound = estimation_bounds.warmup_error_bound(
        c, g.H, g.S, g.sigma_o, g.norms["Upsilon_w"], g.T_w, g.T
    )
    found = []
    for seed in seeds:
        simulator = AsymptoticSimulator(_pilot(g, "ce", seed), silent)
        simulator.advance(loop, 0, T_w)
        decision, sigma_min_V = simulator.decide(T_w)
        assert decision.arx
        assert decision.estimate
        assert sigma_min_V
        error = decision.arx.M_hat - M
        radii = confidence_radii(g.hankel, norm(error))
        inside = confidence_membership(decision.estimate, radii, realised)
        pairs = zip("ABCL", inside.distances, radii.values, strict=True)
        sides = {
            "lem-3.1": (floor, sigma_min_V - LAMBDA),
            "thm-3.3/warm-up": (frobenius_norm(error), bound),
            **{f"thm-3.4-{X}": (distance, radius) for X, distance, radius in pairs},
            "lem-4.1-coverage/repair": (inside.ratio, 1),
        }
        found.append(_floats(sides))
    return found


def whole_run(g: Guarantee, seeds: list[int]) -> list[Sides]:
    """Algorithm 1 with Theorem 3.3's radii. Each statement is taken at its worst epoch."""
    return [_whole_run(g, seed) for seed in seeds]


def _whole_run(g: Guarantee, seed: int) -> Sides:
    pilot, c = _pilot(g, "lqgopt", seed), g.constants
    run = fly(pilot, AsymptoticSimulator(pilot, silent))
    Upsilon = max(g.norms["Upsilon_w"], g.norms["Upsilon_c"])
    excitation, errors = [], []
    for epoch in run.epochs[1:]:
        assert epoch.sigma_min_V
        floor = estimation_bounds.adaptive_excitation(c, g.sigma_c, epoch.start - g.T_w)
        excitation.append((floor, epoch.sigma_min_V - LAMBDA))
        bound = estimation_bounds.adaptive_error_bound(
            c, g.H, g.S, g.sigma_o, g.sigma_c, Upsilon, g.T_w, epoch.start, g.T
        )
        errors.append((epoch.error, bound))  # With m = 1 the spectral norm is the Frobenius norm.
    lost = [] if run.stable else [(infinity(g.T), g.T)]
    adaptive = sum(epoch.expected_regret for epoch in run.epochs)
    sides = {
        "lem-3.2-cumulative": max(excitation + lost, key=lambda pair: pair[0] / pair[1]),
        "thm-3.3/adaptive": max(errors + lost, key=lambda pair: pair[0] / pair[1]),
        "thm-4.1": (adaptive, pilot.lqg.J * sqrt(g.T) * log(g.T)),
        "regret": (run.expected_regret, sqrt(g.T)),
    }
    return _floats(sides)


def _pilot(g: Guarantee, policy: str, seed: int) -> Pilot:
    schedule = Schedule(int(g.T), int(g.T_w), g.H)
    return Pilot(g.system.to(working_numbers(schedule.T)), parse_policy(policy), schedule, seed)


def _floats(sides: dict[str, tuple[Scalar, Scalar]]) -> Sides:
    return {name: (float(a), float(b)) for name, (a, b) in sides.items()}


@dataclass(frozen=True)
class RegimeEvent:
    """A statement that may fail with probability `deltas` · δ, and the runs that measure it."""

    runs: Callable[[Guarantee, list[int]], list[Sides]]
    deltas: int
    observed: str
    allowed: str
    remark: str = ""


EVENTS = {
    "lem-3.1": RegimeEvent(after_warm_up, 1, "t σ_o² min σ²/2", "σ_min(Σ φφᵀ)"),
    "thm-3.3/warm-up": RegimeEvent(after_warm_up, 2, "‖M̂₀ − M‖_F", "the warm-up bound"),
    **{
        f"thm-3.4-{X}": RegimeEvent(after_warm_up, 1, f"the error in {X}", f"β_{X}") for X in "ABCL"
    },
    "lem-4.1-coverage/repair": RegimeEvent(
        after_warm_up, 1, "Θ̄'s distance over its radius", "1", "Only t = T_w is looked at."
    ),
    "lem-3.2-cumulative": RegimeEvent(whole_run, 3, "t σ_c² min σ²/16", "σ_min(Σ φφᵀ) since t = 1"),
    "thm-3.3/adaptive": RegimeEvent(whole_run, 4, "‖M̂_t − M‖_F", "the adaptive bound"),
    "thm-4.1": RegimeEvent(
        whole_run,
        5,
        "the expected regret after the warm-up",
        "J* √T log T",
        "The theorem gives no constant, so this bound is ours. Passing it says little of the rate "
        "while T is below T_w², where never updating the model would pass too.",
    ),
}
