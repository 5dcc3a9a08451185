"""Above eq. (46): that the estimation error falls at every step after the warm-up."""

from ....bounds.repairs.estimation import beta_t_repaired
from ....bounds.repairs.steps import lasting_error
from ....reference.algorithm.lqgopt import epoch_starts
from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Arithmetic, Scalar
from ....reference.numbers.linalg import frobenius_norm, maximum, norm, sqrt
from ..base.facts import Facts
from ..base.forms import Event, Inequality, Measurement
from ..base.instances import Count, Instance, Real
from ..base.regime import FULL_WARM_UP, H_RULE, REGIME_FIELDS, practical_terms, regime
from ..base.runs import (
    ARX_FIELDS,
    MAX_STEPS,
    Question,
    Run,
    settled,
    system_experiment,
    worst_pair,
)
from .handover import chance_of_large_error


def _first_step(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The step from T_w to T_w + 1, with the paper's own H and T_w, for a scalar system.

    M̂ moves along V⁻¹φ by the residual e + μ, where e ~ N(0, Σ_e) is new and
    μ = (M − M̂)φ + CĀ^H x. The error is convex along that line, so it rises for one sign of the
    residual, which has a chance of at least 1/2 − |μ|/√(2πΣ_e). Both models of 𝒮 give the same
    input at T_w; its variance is bounded for a filter that starts there or earlier.
    """
    facts = Facts(instance, numbers)
    s, lqg, H, epsilon = facts.system, facts.lqg, facts.H, facts.real("epsilon")
    if (s.n, s.m, s.p) != (1, 1, 1) or instance["T_w"] < H:
        raise InputError("this argument is for n = m = p = 1 and T_w ≥ H")
    found, a, c = regime(facts), s.A[0, 0], s.C[0, 0]
    state = (s.sigma_w**2 + (s.B[0, 0] * s.sigma_u) ** 2) / (1 - a**2)
    output = c**2 * state + s.sigma_z**2
    first_input = lqg.K[0, 0] ** 2 * (4 * state + lqg.L[0, 0] ** 2 * output)
    regressor = sqrt(H * (output + s.sigma_u**2) + first_input)
    shift = epsilon * regressor + abs(c * lqg.model.A_bar[0, 0] ** H) * sqrt(state)
    slope = 1 / sqrt(6 * lqg.Sigma_e[0, 0])  # 6 < 2π.
    chance = numbers.scalar("1/2") - slope * shift - chance_of_large_error(facts, epsilon)
    return Measurement(chance, 3 * facts.real("delta"), found.hypotheses)


def _times(facts: Facts) -> list[int]:
    times = epoch_starts(facts.instance["T_w"], facts.instance["T"])
    if len(times) < 2:
        raise InputError("two estimates need T ≥ 2T_w")
    return times


def _falls_between_epochs(facts: Facts) -> Event:
    times = _times(facts)

    def measure(run: Run) -> tuple[Scalar, Scalar]:
        errors = [norm(run.estimate(t).M_hat - facts.M) for t in times]
        return worst_pair(zip(errors[1:], errors, strict=False))

    return Event(measure, 3 * facts.real("delta"), {**facts.assumptions, FULL_WARM_UP: False})


def _stays_within_first_bound(facts: Facts) -> Event:
    c, times, T = facts.constants, _times(facts), facts.real("T")

    def measure(run: Run) -> tuple[Scalar, Scalar]:
        estimates = [run.estimate(t) for t in times]
        excitation = c.lam + run.engine.least_excitation(*run.samples(times[0]))
        beta = beta_t_repaired(estimates[-1], c.norm_Sigma_e, facts.S, c.delta, T)
        error = maximum(*(frobenius_norm(estimate.M_hat - facts.M) for estimate in estimates))
        return error, lasting_error(beta, excitation)

    H_is_enough = facts.H >= practical_terms(facts).required_H
    return Event(measure, c.delta, {**facts.assumptions, H_RULE: H_is_enough})


FIRST_STEP = Inequality(
    "monotone-errors",
    {**REGIME_FIELDS, "epsilon": Real()},
    _first_step,
    "a lower bound on the chance that ‖M̂_t − M‖ rises at t = T_w + 1",
    "3δ",
)
EPOCH_ERRORS = system_experiment(
    "errors by epoch",
    {**ARX_FIELDS, "T": Count(2, MAX_STEPS)},
    settled,
    {
        "monotone-errors/epochs": Question(
            "‖M̂ − M‖ in one epoch", "that of the epoch before", _falls_between_epochs
        ),
        "monotone-errors/repair": Question(
            "the largest ‖M̂ − M‖_F", "√(β_T/σ_min(V_{T_w}))", _stays_within_first_bound
        ),
    },
)

STATEMENTS = (FIRST_STEP, EPOCH_ERRORS)
