"""One step at a time. For LqgOpt this is the reference; other policies are a `Learner`."""

from collections.abc import Iterator
from typing import TypeAlias

from ....reference.control.forms import output, state_space_step
from ....reference.control.lqg import stage_cost
from ....reference.errors import InputError, NoSolutionError, PrecisionError
from ....reference.limits import MAX_LITERAL_ENTRIES
from ....reference.lqgopt import lqgopt_steps
from ....reference.noise import Noise
from ....reference.numbers.arithmetic import Scalar, Vector
from ..designer import ControllerChoice, ControllerDesigner
from ..engines.regression import least_eigenvalue, well_conditioned
from ..learner import Learner
from ..loop import ClosedLoop
from ..noise import InputNoise, PlantNoise
from ..schedule import Progress

_Steps: TypeAlias = Iterator[tuple[ControllerChoice, Vector, Vector]]
"""The controller in force, y_t and u_t, from t = 0."""

_STEPS_PER_MESSAGE = 8192
_SINGULAR = (
    "V_t is too nearly singular for float64 to solve eq. (11) as printed, which the literal "
    "engine does. The fast engine has a square-root form that goes further"
)


class LiteralSimulator:
    def __init__(self, designer: ControllerDesigner, progress: Progress) -> None:
        self._designer, self._progress = designer, progress
        adapts = designer.policy.kind == "lqgopt" and designer.warm_up <= designer.schedule.T
        noise = PlantNoise(designer.system, designer.lqg.Sigma, designer.seed)
        self._steps = (_reference_steps if adapts else _learner_steps)(designer, noise)

    def decide(self, t: int) -> ControllerChoice:
        chosen, *self._signals = next(self._steps)
        return chosen

    def advance(self, loop: ClosedLoop, start: int, end: int) -> Scalar:
        regret = 0.0
        for t in range(start, end):
            y, u = self._signals if t == start else next(self._steps)[1:]
            regret += float(stage_cost(loop.system.Q, loop.system.R, y, u) - loop.lqg.J)
            if t % _STEPS_PER_MESSAGE == 0:
                self._progress(self._designer.position(t))
        return regret


def _reference_steps(designer: ControllerDesigner, plant: PlantNoise) -> _Steps:
    system, T, chosen = designer.system, designer.schedule.T, designer.first()
    if T > (longest := MAX_LITERAL_ENTRIES // ((system.m + system.p) * designer.schedule.H)):
        raise InputError(
            f"the literal engine holds all of LqgOpt's regressors in memory, and at this H stops "
            f"at T = {longest:,}; the fast engine gives the same run"
        )
    inputs = system.sigma_u * InputNoise(system.p, designer.seed).draw(designer.warm_up)
    noise = Noise(plant.x_0, plant.w(T + 1), plant.z(T + 1), inputs)
    try:
        for path, epochs in lqgopt_steps(designer.known, noise):
            if epochs and (e := epochs[-1]) is not chosen.epoch:
                if not well_conditioned(e.arx.V):
                    raise PrecisionError(_SINGULAR)
                learnt = e.arx, e.estimate, e, least_eigenvalue(e.arx.V)
                chosen = ControllerChoice(e.start, e.controller, e.choice, *learnt)
            yield chosen, path.y[-1], path.u[-1]
    except NoSolutionError as error:
        raise PrecisionError(f"{error}. It may be that {_SINGULAR}") from None


def _learner_steps(designer: ControllerDesigner, noise: PlantNoise) -> _Steps:
    system, plan, x = designer.system, designer.schedule, noise.x_0
    T_w, name = min(plan.T_w, max(plan.T + 1, plan.H)), designer.policy.name
    learner = Learner(system, plan.T, name, warmup=T_w, H=plan.H, seed=designer.seed)
    while True:
        y = output(system, x, noise.z(1)[0])
        u = learner.step(y)
        yield learner.decisions[-1], y, u
        x = state_space_step(system, x, u, noise.w(1)[0])
