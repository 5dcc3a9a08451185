"""Runs with the paper's own H and T_w."""

from dataclasses import dataclass

from ....bounds.floors import Floors
from ....bounds.guarantee import Guarantee, solve_guarantee
from ....bounds.history import silent
from ....bounds.quantities import quantities_of
from ....reference.analysis.constants import DEFAULT_DELTA
from ....reference.control.system import System
from ....reference.errors import InputError, NoSolutionError, PrecisionError
from ....reference.identification.radii import confidence_radii
from ....reference.numbers.arithmetic import Scalar
from ....reference.numbers.linalg import frobenius_norm, norm
from ....reference.solvers.membership import confidence_membership
from ..designer import LAMBDA, ControllerDesigner
from ..loop import close_loop
from ..policies import parse_policy
from ..run import simulate
from ..schedule import Schedule
from ..simulators.asymptotic import AsymptoticSimulator, working_numbers

HORIZON = 10**90
"""On the example sharp-sensor, the bounds that fall with t have had time to bind by then."""

_LONGEST_H = 50


@dataclass(frozen=True)
class FirstEstimate:
    """What the learner has at t = T_w. The radii are as printed, with the true ‖M̂ − M‖.

    `error` is ‖M̂ − M‖_F. `distances` and `ratio` are those of SysId's realisation of the system.
    """

    least_excitation: Scalar
    error: Scalar
    radii: tuple[Scalar, ...]
    distances: tuple[Scalar, ...]
    ratio: Scalar


@dataclass(frozen=True)
class LaterEpochs:
    """A whole run of Algorithm 1. The lists are by epoch, from the second on; m = 1."""

    starts: list[int]
    least_excitations: list[Scalar]
    errors: list[Scalar]
    stable: bool
    adaptive_regret: Scalar
    regret: Scalar
    J_star: Scalar


def applicable_guarantee(system: System) -> Guarantee | None:
    """Theorem 3.1's quantities at `HORIZON`, if its hypotheses hold there with a modest H."""
    if system.n + system.m + system.p > 3:
        return None
    try:
        study = quantities_of(system, DEFAULT_DELTA, LAMBDA, 15)
        if Floors(study).history(study.numbers.scalar(HORIZON)) > _LONGEST_H:
            return None
        guarantee = solve_guarantee(system, HORIZON)
    except (InputError, NoSolutionError, PrecisionError):
        return None
    return guarantee if guarantee.applies and 4 * guarantee.T_w <= HORIZON else None


def first_estimates(g: Guarantee, seeds: list[int]) -> list[FirstEstimate]:
    first = _designer(g, "ce", 0)
    system, lqg, T_w = first.system, first.lqg, first.warm_up
    loop = close_loop(system, lqg, first.first().controller, system.sigma_u**2)
    found = []
    for seed in seeds:
        simulator = AsymptoticSimulator(_designer(g, "ce", seed), silent)
        simulator.advance(loop, 0, T_w)
        decision = simulator.decide(T_w)
        assert decision.arx
        assert decision.estimate
        assert decision.sigma_min_V
        error = decision.arx.M_hat - first.M
        radii = confidence_radii(g.hankel, norm(error))
        inside = confidence_membership(decision.estimate, radii, first.realisation)
        sizes = decision.sigma_min_V - LAMBDA, frobenius_norm(error), radii.values
        found.append(FirstEstimate(*sizes, inside.distances, inside.ratio))
    return found


def whole_runs(g: Guarantee, seeds: list[int]) -> list[LaterEpochs]:
    """Algorithm 1 with Theorem 3.3's radii."""
    return [_whole_run(g, seed) for seed in seeds]


def _whole_run(g: Guarantee, seed: int) -> LaterEpochs:
    designer = _designer(g, "lqgopt", seed)
    run = simulate(designer, AsymptoticSimulator(designer, silent))
    later = run.epochs[1:]
    return LaterEpochs(
        [epoch.start for epoch in later],
        [(epoch.sigma_min_V or 0) - LAMBDA for epoch in later],
        [epoch.error for epoch in later],
        run.stable,
        sum(epoch.expected_regret for epoch in run.epochs),
        run.expected_regret,
        designer.lqg.J,
    )


def _designer(g: Guarantee, policy: str, seed: int) -> ControllerDesigner:
    schedule = Schedule(int(g.T), int(g.T_w), g.H)
    plant = g.system.to(working_numbers(schedule.T))
    return ControllerDesigner(plant, parse_policy(policy), schedule, seed)
