"""What a policy decides at the start of each epoch. Every engine asks the same designer."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...bounds.repairs.excitation import dither_variance
from ...reference.control.admissible import limited_sizes
from ...reference.control.lqg import Controller, LqgSolution, idle_controller, solve_lqg
from ...reference.control.minimality import is_observable
from ...reference.control.system import Model, System
from ...reference.epochs import (
    Epoch,
    LqgOptSettings,
    PriorKnowledge,
    certainty_equivalent,
    epoch_radii,
    optimistic_epoch,
)
from ...reference.errors import NoSolutionError
from ...reference.identification.arx import markov_parameters
from ...reference.identification.hankel import sysid_realisation
from ...reference.identification.least_squares import ArxEstimate
from ...reference.identification.sysid import sysid
from ...reference.lqgopt import switched_state
from ...reference.numbers.arithmetic import Matrix, Scalar, Series, Vector
from ...reference.numbers.linalg import sqrt
from ...reference.solvers.optimism.region import default_admissible_set
from .engines.running import RunningLeastSquares
from .policies import Policy
from .refusals import no_realisation
from .schedule import Schedule

LAMBDA = 1

_EXACT_SUM = 10_000


@dataclass(frozen=True, eq=False)
class ControllerChoice:
    """The controller in force from time `start`.

    `choice` is "warm-up", "optimal", "optimistic", "estimate" or "previous". `arx`, `estimate`
    and σ_min(V_t) are what the learner knew, and `epoch` is LqgOpt's own record, with its radii.
    """

    start: int
    controller: Controller
    choice: str
    arx: ArxEstimate | None = None
    estimate: Model | None = None
    epoch: Epoch | None = None
    sigma_min_V: Scalar | None = None


class ControllerDesigner:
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
    def M(self) -> Matrix:
        return markov_parameters(self.lqg.model, self.schedule.H)

    @cached_property
    def realisation(self) -> Model:
        """The true system in SysId's basis."""
        return sysid_realisation(self.lqg.model, self.schedule.H)

    @cached_property
    def contractible(self) -> bool:
        """Assumption 2.3 for the true system. Without it, 𝒮 limits spectral radii, not norms."""
        sizes = limited_sizes(self.lqg.controller)
        return bool(sizes["rho"] < 1 and sizes["upsilon"] < 1)

    @cached_property
    def settings(self) -> LqgOptSettings:
        is_dither = self.policy.kind == "dither"
        return LqgOptSettings(
            T_w=self.warm_up,
            H=self.schedule.H,
            lam=LAMBDA,
            radius_rule=self.policy.rule,
            radius_scale=self.policy.scale,
            filter_switch="replay-if-stable",
            # The guarantee for dither needs a new filter to have seen at least H samples.
            replay_steps=max(LqgOptSettings.replay_steps, self.schedule.H * is_dither),
            starts=self.starts,
            search_seed=self.seed % 2**64,
        )

    @cached_property
    def known(self) -> PriorKnowledge:
        system, H = self.system, self.schedule.H
        try:
            if not is_observable(system.A, system.C):
                raise NoSolutionError("the Hankel matrix has rank below n")
            admissible = default_admissible_set(
                system, H, contraction="norm" if self.contractible else "radius"
            )
            settings = replace(self.settings, admissible=admissible)
            return PriorKnowledge(system, self.schedule.T, settings)
        except (NoSolutionError, ZeroDivisionError) as error:
            raise no_realisation(system, H, str(error)) from None

    def first(self) -> ControllerChoice:
        if self.policy.learns:
            return ControllerChoice(0, idle_controller(self.system), "warm-up")
        return ControllerChoice(0, self.lqg.controller, "optimal")

    def decide(
        self, arx: ArxEstimate, sigma_min_V: Scalar, previous: Controller
    ) -> ControllerChoice:
        """Lines 7 to 9 of Algorithm 1; for the other policies, the estimate's own controller."""
        system, epoch = self.system, None
        estimate = sysid(arx.M_hat, arx.H, system.n, system.p).model
        if self.policy.kind == "lqgopt":
            radii = epoch_radii(self.known, arx)
            epoch = optimistic_epoch(self.known, arx, estimate, radii, previous)
            controller, choice = epoch.controller, epoch.choice
        else:
            controller, choice = certainty_equivalent(system, estimate, previous, "free-gain")
        return ControllerChoice(arx.t, controller, choice, arx, estimate, epoch, sigma_min_V)

    def new_regression(self) -> RunningLeastSquares:
        system, keep = self.system, LqgOptSettings.replay_steps
        return RunningLeastSquares(system.m, system.p, self.schedule.H, LAMBDA, keep)

    def switch(
        self, regression: RunningLeastSquares, previous: Controller
    ) -> tuple[ControllerChoice, Vector]:
        """The next controller from the samples so far, and x̂_{t|t−1} of its filter."""
        chosen = self.decide(regression.estimate(), regression.sigma_min_V(), previous)
        y, u = np.hsplit(regression.recent, [self.system.m])
        zero = np.zeros(self.system.n)
        return chosen, switched_state(self.settings, chosen.controller, y, u, zero)

    def position(self, t: int) -> str:
        return f"{self.policy.name}: step {t:,} of {self.schedule.T:,}"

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
