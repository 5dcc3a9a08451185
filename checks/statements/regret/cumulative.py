"""Lemma 3.2 with its sum taken from t = 1, when 𝒮 leaves LqgOpt one controller to choose."""

from ....reference.analysis.estimation_bounds import adaptive_excitation
from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Arithmetic, Scalar
from ....reference.numbers.linalg import sqrt
from ..base.facts import Facts
from ..base.forms import Inequality, Measurement
from ..base.instances import Instance
from ..base.regime import REGIME_FIELDS, regime


def tie_second_moment(facts: Facts) -> Scalar:
    """A bound on E r_t² for t ≤ T_w, where r_t = u_t − g u_{t−1} + KL y_t, g = (1 − LC)(A − BK).

    Until T_w, the state and its estimates have at most the warm-up's stationary variance. At T_w,
    r_t is −g u_{t−1} − K(1 − LC) x̂_{t|t−1}. Minkowski's inequality covers both cases.
    """
    system, lqg = facts.system, facts.lqg
    A, B, C, K, L = (X[0, 0] for X in (system.A, system.B, system.C, lqg.K, lqg.L))
    x_variance = (system.sigma_w**2 + B * B * system.sigma_u**2) / (1 - A * A)
    return (
        (1 + abs((1 - L * C) * (A - B * K))) * system.sigma_u
        + abs(K * L) * sqrt(C * C * x_variance + system.sigma_z**2)
        + abs(K * (1 - L * C)) * sqrt(x_variance)
    ) ** 2


def _one_controller(instance: Instance, numbers: Arithmetic) -> Measurement:
    """𝒮 holds Θ and SysId's realisation of it, so every epoch applies the true optimal controller.

    Then r_t = 0 for every t > T_w. It is vᵀφ_{t+1} for a fixed v with ‖v‖ ≥ 1, so σ_min of the sum
    is at most Σ_{t ≤ T_w} r_t². By Markov's inequality that is below twice its mean in at least
    half of all runs, and the lemma lets only 3δ of them miss its floor.
    """
    facts = Facts(instance, numbers)
    if (facts.system.n, facts.system.m, facts.system.p) != (1, 1, 1):
        raise InputError("this argument is for n = m = p = 1")
    found = regime(facts)
    floor = adaptive_excitation(facts.constants, found.sigma_c, facts.real("T") - facts.real("T_w"))
    ceiling = 2 * (facts.real("T_w") + 1) * tie_second_moment(facts)
    hypotheses = {**found.hypotheses, "3δ < 1/2": bool(6 * facts.real("delta") < 1)}
    return Measurement(floor, ceiling, hypotheses)


ONE_CONTROLLER = Inequality(
    "lem-3.2-cumulative/one-controller",
    REGIME_FIELDS,
    _one_controller,
    "the floor of eq. (25) at T",
    "a ceiling on the median of σ_min(Σ φφᵀ)",
)

STATEMENTS = (ONE_CONTROLLER,)
