"""What a run reports, epoch by epoch."""

from contextlib import suppress
from dataclasses import dataclass

from ...reference.control.lqg import Controller, model_cost
from ...reference.control.system import Model, System
from ...reference.errors import NoSolutionError
from ...reference.identification.radii import Radii
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.linalg import infinity, norm
from ...reference.solvers.membership import confidence_membership
from .designer import ControllerChoice, ControllerDesigner
from .loop import ClosedLoop
from .policies import Policy
from .schedule import Schedule


@dataclass(frozen=True, eq=False)
class EpochRecord:
    """Times `start` to `start + steps − 1`, under one controller. None marks what does not apply.

    error: ‖M̂ − M‖ at the start.
    coverage: whether SysId's realisation of the true system is "inside" the confidence sets,
        "outside" them, or "unknown".
    J: the cost that the chosen `model` promises. `optimistic` is J ≤ J* + 1/T.
    optimality, gap: what is known of J against the infimum of eq. (16); see `Optimality`.
    loop_radius: the spectral radius of the true plant under the controller.
    excess_cost: the stationary cost of that loop less J*; `expected_regret` is `steps` times it.
    """

    start: int
    steps: int
    choice: str
    error: Scalar | None
    sigma_min_V: Scalar | None
    radii: Radii | None
    coverage: str | None
    J: Scalar | None
    optimistic: bool | None
    optimality: str | None
    gap: Scalar | None
    loop_radius: Scalar
    excess_cost: Scalar
    regret: Scalar
    expected_regret: Scalar
    controller: Controller

    @property
    def model(self) -> Model | None:
        return None if self.choice == "warm-up" else self.controller.model

    @property
    def stable(self) -> bool:
        return bool(self.loop_radius < 1)

    @property
    def end(self) -> int:
        return self.start + self.steps


@dataclass(frozen=True, eq=False)
class PolicyRun:
    """One policy from t = 0 to T. An unstable epoch ends it, with infinite regret."""

    policy: Policy
    warm_up: EpochRecord | None
    epochs: tuple[EpochRecord, ...]
    notes: tuple[str, ...]

    @property
    def phases(self) -> tuple[EpochRecord, ...]:
        return (self.warm_up, *self.epochs) if self.warm_up else self.epochs

    @property
    def stable(self) -> bool:
        return self.phases[-1].stable

    @property
    def regret(self) -> Scalar:
        return sum(phase.regret for phase in self.phases)

    @property
    def expected_regret(self) -> Scalar:
        return sum(phase.expected_regret for phase in self.phases)

    def expected_regret_before(self, t: int, warm_up: bool = True) -> Scalar:
        """Over times 0 to t − 1, with or without the warm-up's share."""
        phases = self.phases if warm_up else self.epochs
        return sum((min(t, e.end) - e.start) * e.excess_cost for e in phases if e.start < t)


@dataclass(frozen=True, eq=False)
class PolicyComparison:
    """Policies on one system, with the same noise. `runs` is by the policy's name."""

    system: System
    schedule: Schedule
    engine: str
    precision: str
    seed: int
    J_star: Scalar
    runs: dict[str, PolicyRun]

    @property
    def approximate(self) -> bool:
        return self.engine == "asymptotic"


def record_epoch(
    designer: ControllerDesigner,
    chosen: ControllerChoice,
    loop: ClosedLoop,
    end: int,
    regret: Scalar | None,
) -> EpochRecord:
    """A choice of controller, measured against the true system. An unstable loop has no regret."""
    system, lqg, epoch, steps = designer.system, designer.lqg, chosen.epoch, end - chosen.start
    J, excess = None, infinity(lqg.J) if regret is None else loop.excess_cost
    if chosen.choice == "optimal":
        J, excess = lqg.J, 0 * excess  # It is rounding error.
    elif chosen.choice != "warm-up":
        with suppress(NoSolutionError):
            J = model_cost(chosen.controller, system.Q, system.sigma_z)
    sets = epoch and confidence_membership(epoch.estimate, epoch.radii, designer.realisation)
    return EpochRecord(
        start=chosen.start,
        steps=steps,
        choice=chosen.choice,
        error=chosen.arx and norm(chosen.arx.M_hat - designer.M),
        sigma_min_V=chosen.sigma_min_V,
        radii=epoch.radii if epoch else None,
        coverage=sets.status if sets else None,
        J=J,
        optimistic=None if J is None else bool((J - lqg.J) * designer.schedule.T <= 1),
        optimality=epoch.optimality if epoch else None,
        gap=epoch and epoch.gap,
        loop_radius=loop.radius,
        excess_cost=excess,
        regret=excess if regret is None else regret,
        expected_regret=steps * excess,
        controller=chosen.controller,
    )
