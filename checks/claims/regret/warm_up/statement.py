"""How long the warm-up is, and what it costs: what is asserted, on one instance."""

import numpy as np

from lqgopt.bounds.repairs.warmup_growth import warmup_exponent
from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Count, Instance
from lqgopt.checks.evidence.statements import Event, Inequality, Measurement, Probability
from lqgopt.checks.simulation.loop import ClosedLoop, close_loop
from lqgopt.reference.analysis.noise_evolution import G_2, G_3, readout
from lqgopt.reference.analysis.norm_bounds import eta_T
from lqgopt.reference.analysis.warmup_terms import T_G, G_r, T_c
from lqgopt.reference.control.lqg import LqgSolution, idle_controller
from lqgopt.reference.errors import NoSolutionError
from lqgopt.reference.limits import MAX_ENCLOSED_REGRESSOR
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar
from lqgopt.reference.numbers.linalg import (
    maximum,
    power,
    singular_values,
    solve_lyapunov,
    spectral_radius,
    sqrt,
)

from ...common.derived import DerivedQuantities
from ...common.experiments import NORM_FIELDS, SampledRun, system_experiment, under_warm_up
from ...excitation.lemma_3_2.statement import CLOSED_FIELDS

WARM_UP_COST = system_experiment("warm-up cost", NORM_FIELDS, under_warm_up)


def excitation_ceiling(lqg: LqgSolution, H: int) -> Scalar:
    """σ_min(G^cl) ≤ √(⌊n/p⌋ Σ_{j ≥ H} ‖Ḡ_j‖_F²). `Floors.sigma_c_ceiling` gives the argument."""
    plant, controller = lqg.model, lqg.controller
    step, entry = G_2(plant, controller, controller), G_3(plant, controller)
    reach = readout(plant, controller) @ power(step, H)
    tail = np.trace(reach @ solve_lyapunov(step, entry @ entry.T) @ reach.T)
    return sqrt(plant.B.shape[0] // plant.B.shape[1] * abs(tail))


def _warm_up_loop(derived: DerivedQuantities) -> ClosedLoop:
    system = derived.system
    return close_loop(system, derived.lqg, idle_controller(system), system.sigma_u**2)


def _linear_regret(derived: DerivedQuantities) -> Event:
    """Cantelli's inequality. From Σ, mean and variance stay below their stationary values."""
    system, loop, delta = derived.system, _warm_up_loop(derived), derived.real("delta")
    steps = derived.instance["T_w"] + 1
    bound = steps * loop.excess_cost + sqrt(steps * loop.cost_variance * (1 - delta) / delta)

    def measure(run: SampledRun) -> tuple[Scalar, Scalar]:
        y, u = run.path.y, run.path.u
        return (y @ system.Q * y).sum() + (u @ system.R * u).sum() - steps * derived.lqg.J, bound

    return Event(measure, delta, {"A is stable": bool(derived.rho_A < 1)})


LINEAR_REGRET = Probability(
    "warmup-regret", WARM_UP_COST, _linear_regret, "the warm-up's regret", "the linear bound"
)


def growth_hypotheses(derived: DerivedQuantities) -> dict[str, bool]:
    if not spectral_radius(derived.lqg.model.A_bar) > 0:
        raise NoSolutionError("Ā has no pole that can be told from 0")
    full_rank = derived.system.p <= derived.system.n and singular_values(derived.lqg.K)[-1] > 0
    return {**derived.assumptions, "K has rank p": bool(full_rank)}


def _growth(instance: Instance, numbers: Arithmetic) -> Measurement:
    derived = DerivedQuantities(instance, numbers)
    hypotheses = growth_hypotheses(derived)
    return Measurement(warmup_exponent(derived.lqg), numbers.scalar("1/2"), hypotheses)


def _degree(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Only T_c and T_G hold σ_c. T_G has the degree 2, and T_c has 4 and a logarithm."""
    derived = DerivedQuantities(instance, numbers)
    c, H, Upsilon = derived.own_constants, derived.H, derived.real("Upsilon_c")

    def terms(sigma_c: Scalar) -> tuple[Scalar, Scalar]:
        radius, eta = G_r(c, H, derived.real("G"), sigma_c), eta_T(c, derived.real("T"))
        return T_c(c, H, sigma_c, radius, Upsilon, eta), T_G(c, H, sigma_c, 1 + 0 * sigma_c)

    before, after = (terms(derived.real("sigma_c") / k) for k in (1, 10))
    growth = maximum(*(later / earlier for earlier, later in zip(before, after, strict=True)))
    return Measurement(growth, 10**5, {**derived.assumptions, "σ_c ≤ 1": instance["sigma_c"] <= 1})


def _ceiling(instance: Instance, numbers: Arithmetic) -> Measurement:
    derived = DerivedQuantities(instance, numbers)
    system = derived.system
    hypotheses = {**derived.identifiable, "p ≤ n < H": system.p <= system.n < derived.H}
    return Measurement(derived.sigma_c, excitation_ceiling(derived.lqg, derived.H), hypotheses)


WARM_UP_GROWTH = Inequality(
    "warmup-length",
    SYSTEM_FIELDS,
    _growth,
    "a lower bound on the power of T at which T_w grows",
    "the power in eq. (12)",
)
DEGREE = Inequality(
    "warmup-length/degree",
    CLOSED_FIELDS,
    _degree,
    "the factor by which T_c or T_G grows when σ_c falls tenfold",
    "that of degree 5",
)
EXCITATION_CEILING = Inequality(
    "warmup-length/repair",
    {**SYSTEM_FIELDS, "H": Count(3, 100, regressor=MAX_ENCLOSED_REGRESSOR)},
    _ceiling,
    "σ_min(G^cl)",
    "its ceiling",
)
