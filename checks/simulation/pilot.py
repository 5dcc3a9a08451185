"""What a policy decides at the start of each epoch. Every engine asks the same pilot."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...bounds.repairs.excitation import dither_variance
from ...reference.control.admissible import limited_sizes
from ...reference.control.assumptions import is_observable, why_not_minimal
from ...reference.control.lqg import Controller, LqgSolution, design_controller, solve_lqg
from ...reference.control.system import Model, System
from ...reference.epochs import Epoch, EpochDesigner, LqgOptSettings
from ...reference.errors import InputError, NoSolutionError
from ...reference.identification.least_squares import ArxEstimate
from ...reference.identification.sysid import sysid
from ...reference.lqgopt import replayed_state
from ...reference.numbers.arithmetic import Scalar, Series, Vector
from ...reference.numbers.linalg import spectral_radius, sqrt
from ...reference.solvers.optimism.region import default_admissible_set
from .loop import idle_controller
from .policies import Policy
from .schedule import Schedule

LAMBDA = 1
REPLAY_STEPS = 500

_EXACT_SUM = 10_000


@dataclass(frozen=True, eq=False)
class Decision:
    """The controller in force from time `start`.

    `choice` is "warm-up", "optimal", "optimistic", "estimate" or "previous". `arx` and `estimate`
    are what the learner knew, and `epoch` is LqgOpt's own record, with its radii.
    """

    start: int
    controller: Controller
    choice: str
    arx: ArxEstimate | None = None
    estimate: Model | None = None
    epoch: Epoch | None = None


class Pilot:
    """One policy on one system, in that system's number type.

    Of the system, ce, dither and commit read only n, m, p, Q, R and σ_u.
    """

    def __init__(
        self, system: System, policy: Policy, schedule: Schedule, seed: int = 0, starts: int = 4
    ) -> None:
        self.system, self.policy, self.schedule = system, policy, schedule
        self.seed, self.starts = seed, starts
        self.warm_up = schedule.warm_up(policy)

    @cached_property
    def lqg(self) -> LqgSolution:
        return solve_lqg(self.system)

    @cached_property
    def contractible(self) -> bool:
        """Assumption 2.3 for the true system. Without it, 𝒮 limits spectral radii, not norms."""
        sizes = limited_sizes(self.lqg.controller)
        return bool(sizes["rho"] < 1 and sizes["upsilon"] < 1)

    @cached_property
    def designer(self) -> EpochDesigner:
        H, policy = self.schedule.H, self.policy
        try:
            if not is_observable(self.system.A, self.system.C):
                raise NoSolutionError("the Hankel matrix has rank below n")
            admissible = default_admissible_set(
                self.system, H, contraction="norm" if self.contractible else "radius"
            )
            settings = LqgOptSettings(
                T_w=self.warm_up,
                H=H,
                lam=LAMBDA,
                radius_rule=policy.rule,
                radius_scale=policy.scale,
                replay_steps=REPLAY_STEPS,
                admissible=admissible,
                starts=self.starts,
                search_seed=self.seed % 2**64,
            )
            return EpochDesigner(self.system, self.schedule.T, settings)
        except (NoSolutionError, ZeroDivisionError) as error:
            cause = why_not_minimal(self.system) or f"at H = {H}, {error}"
            raise InputError(
                f"LqgOpt cannot run on this system: {cause}. Its set 𝒮 and radii need SysId's "
                f"realisation of order n = {self.system.n}, and there is none. The policies ce, "
                "dither, commit and optimal need neither (try --policy ce), and lqgopt bounds "
                "and lqgopt system still work. For LqgOpt, give a minimal realisation"
            ) from None

    def first(self) -> Decision:
        if self.policy.learns:
            return Decision(0, idle_controller(self.system), "warm-up")
        return Decision(0, self.lqg.controller, "optimal")

    def decide(self, arx: ArxEstimate, previous: Decision) -> Decision:
        system = self.system
        if self.policy.kind == "lqgopt":
            epoch = self.designer.design(arx, previous.controller)
            return Decision(arx.t, epoch.controller, epoch.choice, arx, epoch.estimate, epoch)
        estimate = sysid(arx.M_hat, arx.H, system.n, system.p).model
        try:
            controller = design_controller(estimate, system.Q, system.R)
        except NoSolutionError:
            return Decision(arx.t, previous.controller, "previous", arx, estimate)
        return Decision(arx.t, controller, "estimate", arx, estimate)

    def adds_noise(self, t: int) -> bool:
        return t < self.warm_up or self.policy.kind == "dither"

    def noise_scales(self, start: int, end: int) -> Series:
        """The standard deviation of what is added to u, as a column, for times in one epoch."""
        if start < self.warm_up:
            return np.full((end - start, 1), self.system.sigma_u)
        times = np.arange(start, end, dtype=float)[:, np.newaxis]
        return np.asarray(np.sqrt(dither_variance(self.system.sigma_u, times)))

    def mean_variance(self, start: int, end: int) -> Scalar:
        """The average of those variances; over many steps, by the midpoint rule."""
        sigma_u, scalar = self.system.sigma_u, self.system.numbers.scalar
        if start < self.warm_up or not self.adds_noise(start):
            return sigma_u**2 * (start < self.warm_up)
        if end <= _EXACT_SUM:
            return sigma_u**2 * scalar(float(np.mean(np.arange(start, end) ** -0.5)))
        edges: Any = (sqrt(scalar(2 * t - 1) / 2) for t in (start, end))
        return 2 * sigma_u**2 / sum(edges)


def starting_state(controller: Controller, y: Series, u: Series) -> Vector:
    """x̂_{t|t−1} of a new filter, replayed over the latest samples; 0 if it is not stable."""
    if not spectral_radius(controller.model.A_bar) < 1:
        return np.zeros(len(controller.P))
    return replayed_state(controller, y, u, REPLAY_STEPS)
