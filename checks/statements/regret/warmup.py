"""How long the paper's warm-up is, and what a warm-up costs."""

from ....bounds.repairs.warmup_growth import excitation_ceiling, warmup_exponent
from ....reference.errors import NoSolutionError
from ....reference.limits import MAX_ENCLOSED_REGRESSOR
from ....reference.numbers.arithmetic import Arithmetic, Scalar
from ....reference.numbers.linalg import minimum, singular_values, spectral_radius, sqrt
from ...runs.loop import Loop, close_loop, idle_controller
from ..base.facts import Facts
from ..base.forms import Event, Inequality, Measurement
from ..base.instances import SYSTEM_FIELDS, Count, Instance
from ..base.runs import NORM_FIELDS, Question, Run, system_experiment, warm_up


def _warm_up_loop(facts: Facts) -> Loop:
    system = facts.system
    return close_loop(system, facts.lqg, idle_controller(system), system.sigma_u**2)


def _growth_hypotheses(facts: Facts) -> dict[str, bool]:
    if not spectral_radius(facts.lqg.model.A_bar) > 0:
        raise NoSolutionError("Ā has no pole that can be told from 0")
    full_rank = facts.system.p <= facts.system.n and singular_values(facts.lqg.K)[-1] > 0
    return {**facts.assumptions, "K has rank p": bool(full_rank)}


def _growth_per_decade(instance: Instance, numbers: Arithmetic) -> Measurement:
    """liminf T_w^(1/log₁₀ T), which is 1 for every power of log T."""
    facts = Facts(instance, numbers)
    hypotheses = _growth_hypotheses(facts)
    return Measurement(numbers.scalar(10) ** warmup_exponent(facts.lqg), 1, hypotheses)


def _regret_exponent(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The warm-up lasts min{T_w, T} steps, and each costs at least σ_u² tr R more than J*.

    By Lemma E.1 no later policy wins that back, beyond fluctuations of order √T.
    """
    facts = Facts(instance, numbers)
    hypotheses, one = _growth_hypotheses(facts), numbers.scalar(1)
    return Measurement(minimum(warmup_exponent(facts.lqg), one), one / 2, hypotheses)


def _ceiling(instance: Instance, numbers: Arithmetic) -> Measurement:
    facts = Facts(instance, numbers)
    system = facts.system
    hypotheses = {**facts.identifiable, "p ≤ n < H": system.p <= system.n < facts.H}
    return Measurement(facts.sigma_c, excitation_ceiling(facts.lqg, facts.H), hypotheses)


def _linear_regret(facts: Facts) -> Event:
    """Cantelli's inequality. From Σ, mean and variance stay below their stationary values."""
    system, loop, delta = facts.system, _warm_up_loop(facts), facts.real("delta")
    steps = facts.instance["T_w"] + 1
    bound = steps * loop.excess_cost + sqrt(steps * loop.cost_variance * (1 - delta) / delta)

    def measure(run: Run) -> tuple[Scalar, Scalar]:
        y, u = run.path.y, run.path.u
        return (y @ system.Q * y).sum() + (u @ system.R * u).sum() - steps * facts.lqg.J, bound

    return Event(measure, delta, {"A is stable": bool(facts.rho_A < 1)})


WARM_UP_GROWTH = Inequality(
    "warmup-length",
    SYSTEM_FIELDS,
    _growth_per_decade,
    "the least factor by which a tenfold T multiplies T_w in the long run",
    "1",
)
REGRET_EXPONENT = Inequality(
    "thm-3.1/warm-up",
    SYSTEM_FIELDS,
    _regret_exponent,
    "the power of T that the paper's warm-up alone costs",
    "the theorem's",
)
EXCITATION_CEILING = Inequality(
    "warmup-length/repair",
    {**SYSTEM_FIELDS, "H": Count(3, 100, regressor=MAX_ENCLOSED_REGRESSOR)},
    _ceiling,
    "σ_min(G^cl)",
    "its ceiling",
)
WARM_UP_COST = system_experiment(
    "warm-up cost",
    NORM_FIELDS,
    warm_up,
    {"warmup-regret": Question("the warm-up's regret", "the linear bound", _linear_regret)},
)

STATEMENTS = (WARM_UP_GROWTH, REGRET_EXPONENT, EXCITATION_CEILING, WARM_UP_COST)
