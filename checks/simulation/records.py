"""What a run reports, epoch by epoch."""

from dataclasses import dataclass
from functools import cached_property

from ...reference.control.lqg import Controller, model_cost
from ...reference.control.system import Model, System
from ...reference.epochs import Epoch
from ...reference.errors import NoSolutionError
from ...reference.identification.arx import markov_parameters
from ...reference.identification.hankel import sysid_realisation
from ...reference.identification.radii import Radii
from ...reference.numbers.arithmetic import Matrix, Scalar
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


class EpochRecorder:
    """Measures each choice of controller against the true system."""

    def __init__(self, designer: ControllerDesigner) -> None:
        self._designer = designer

    def record(
        self, decision: ControllerChoice, end: int, loop: ClosedLoop, regret: Scalar | None
    ) -> EpochRecord:
        """`regret` is None if the loop is unstable."""
        designer, arx, epoch = self._designer, decision.arx, decision.epoch
        J, steps = self._promised_cost(decision), end - decision.start
        excess = infinity(designer.lqg.J) if regret is None else loop.excess_cost
        if decision.choice == "optimal":
            excess = 0 * excess  # It is rounding error.
        return EpochRecord(
            start=decision.start,
            steps=steps,
            choice=decision.choice,
            error=arx and norm(arx.M_hat - self._M),
            sigma_min_V=decision.sigma_min_V,
            radii=epoch.radii if epoch else None,
            coverage=self._coverage(epoch) if epoch else None,
            J=J,
            optimistic=None if J is None else bool((J - designer.lqg.J) * designer.schedule.T <= 1),
            optimality=epoch.optimality if epoch else None,
            gap=epoch and epoch.gap,
            loop_radius=loop.radius,
            excess_cost=excess,
            regret=excess if regret is None else regret,
            expected_regret=steps * excess,
            controller=decision.controller,
        )

    def _promised_cost(self, decision: ControllerChoice) -> Scalar | None:
        system = self._designer.system
        if decision.choice == "optimal":
            return self._designer.lqg.J
        try:
            learnt = decision.choice != "warm-up"
            return model_cost(decision.controller, system.Q, system.sigma_z) if learnt else None
        except NoSolutionError:
            return None

    def _coverage(self, epoch: Epoch) -> str:
        return confidence_membership(epoch.estimate, epoch.radii, self._realisation).status

    @cached_property
    def _M(self) -> Matrix:
        return markov_parameters(self._designer.lqg.model, self._designer.schedule.H)

    @cached_property
    def _realisation(self) -> Model:
        return sysid_realisation(self._designer.lqg.model, self._designer.schedule.H)
