"""Lemmas 3.2 and A.2: what is asserted, on one instance."""

from dataclasses import replace
from functools import partial

from lqgopt.bounds.repairs.excitation import (
    dither_variance,
    dithered_covariance_floor,
    dithered_excitation,
    dithered_samples,
    dithered_second_moment,
    window_gain,
)
from lqgopt.checks.evidence.decide import worst_pair
from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Count, Fields, Instance, Real
from lqgopt.checks.evidence.statements import Event, Inequality, Measurement, Probability
from lqgopt.reference.analysis import warmup_terms
from lqgopt.reference.analysis.constants import Constants
from lqgopt.reference.analysis.estimation_bounds import adaptive_excitation
from lqgopt.reference.analysis.noise_evolution import G_cl
from lqgopt.reference.analysis.norm_bounds import eta_T
from lqgopt.reference.errors import InputError
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar
from lqgopt.reference.numbers.linalg import (
    frobenius_norm,
    infinity,
    log,
    maximum,
    singular_values,
    sqrt,
)

from ...common.covariance import WINDOW_FIELDS, excitation_at_every_step, least_excitation
from ...common.derived import DerivedQuantities
from ...common.experiments import (
    CONTROL_FIELDS,
    LEARNING,
    SampledRun,
    system_experiment,
    under_true_controller,
)
from ...common.regime import FULL_WARM_UP, REGIME_FIELDS, regime
from ...common.scalar_warm_up import scalar_quantities
from ..lemma_3_1.statement import WEYL_SIDES, WeylBound

_VOLUME = "the d-th root of the fewest balls that have enough volume"
CLOSED_FIELDS: Fields = {
    **SYSTEM_FIELDS,
    "H": Count(1, 1000),
    "delta": Real(0, 1),
    "T": Real(1),
    **dict.fromkeys(("sigma_c", "G", "Upsilon_c"), Real()),
}
_SUM = "σ_min(Σ φφᵀ)"
CONTROLLED_EXCITATION = system_experiment(
    "settled excitation", CONTROL_FIELDS, under_true_controller
)
DITHERED_EXCITATION = system_experiment(
    "dithered excitation", CONTROL_FIELDS, partial(under_true_controller, dither=True)
)


def covering_base_repaired(G_r: Scalar, epsilon: Scalar) -> Scalar:
    """1 + 2G_r/ε. A ball of radius G_r in d dimensions needs at most its d-th power of ε-balls."""
    return 1 + 2 * G_r / epsilon


def _covering(instance: Instance, numbers: Arithmetic) -> Measurement:
    """N balls of radius ε hold one of radius G_r only if N ≥ (G_r/ε)^d, by their volumes.

    The sides are d-th roots, with the paper's own d. G and σ_c are those of the true G^cl.
    """
    derived = DerivedQuantities(instance, numbers)
    G, epsilon = G_cl(derived.system, derived.lqg.controller, derived.H), derived.real("epsilon")
    G_r = warmup_terms.G_r(derived.constants, derived.H, frobenius_norm(G), singular_values(G)[-1])
    return Measurement(G_r / epsilon, G_r + 2 / epsilon, derived.assumptions)


COVERING = Inequality(
    "covering-number", {**WINDOW_FIELDS, "epsilon": Real()}, _covering, _VOLUME, "G_r + 2/ε"
)


def closed_loop_bound(
    c: Constants, H: int, sigma_c: Scalar, G_r: Scalar, Upsilon: Scalar, eta: Scalar, t: Scalar
) -> WeylBound:
    """The display below eq. (27) at the ε that the proof of Lemma A.2 then picks, and eq. (25)."""
    least = sigma_c**2 * c.least_closed_loop_scale**2
    largest = maximum(c.sigma_w**2, c.sigma_z**2)
    sensitivity = H * Upsilon * sqrt(2, eta) * eta + H * eta**2 + largest / 2
    epsilon = least / (16 * sensitivity)
    covering = H**2 * (c.m + c.p) * (c.m + c.n) * log(G_r + 2 / epsilon)
    deviation = 2 * sqrt(2 * t) * Upsilon**2 * H * sqrt(log(H * (c.m + c.p) / c.delta) + covering)
    return WeylBound(t * (least / 4 - 2 * epsilon * sensitivity), deviation, t * least / 16)


def _after_T_c(instance: Instance, numbers: Arithmetic) -> Measurement:
    """At t = T_c. The step holds for any positive σ_c, G and Υ_c, so these are left free."""
    derived = DerivedQuantities(instance, numbers)
    c, sigma_c = derived.own_constants, derived.real("sigma_c")
    G_r = warmup_terms.G_r(c, derived.H, derived.real("G"), sigma_c)
    arguments = c, derived.H, sigma_c, G_r, derived.real("Upsilon_c"), eta_T(c, derived.real("T"))
    bound = closed_loop_bound(*arguments, warmup_terms.T_c(*arguments))
    return Measurement(bound.deviation, bound.room, derived.assumptions)


AFTER_T_C = Inequality("t-c", CLOSED_FIELDS, _after_T_c, *WEYL_SIDES)


def _singular_in_an_epoch(derived: DerivedQuantities) -> bool:
    """Whether Σ φφᵀ over one epoch is singular on every run, whichever model was chosen.

    A regressor that lies wholly in the epoch is a linear function of its mH outputs and of the
    filter's state at its start. Only H regressors reach further back. So the sum has rank at most
    mH + n + H.
    """
    n, m, p, H = derived.system.n, derived.system.m, derived.system.p, derived.H
    return m * H + n + H < (m + p) * H


def _control_excites(derived: DerivedQuantities, cumulative: bool) -> Event:
    c, T_w, T = derived.own_constants, derived.instance["T_w"], derived.instance["T"]
    first = derived.H if cumulative else T_w
    times = range((T_w + T) // 2, T + 1)  # T_c is out of reach, so the second half stands in.

    def floor(t: int) -> Scalar:
        return adaptive_excitation(c, derived.sigma_c, t if cumulative else t - T_w + 1)

    def measure(run: SampledRun) -> tuple[Scalar, Scalar]:
        if not cumulative and len(run.epochs) <= 1 and _singular_in_an_epoch(derived):
            return floor(T), 0
        return worst_pair(excitation_at_every_step(run, first, times, floor))

    return Event(
        measure,
        3 * c.delta,
        {**derived.assumptions, "σ_c > 0": derived.sigma_c > 0, FULL_WARM_UP: False},
    )


def _dither_excites(derived: DerivedQuantities) -> Event:
    system, H, T_w, T = derived.system, derived.H, derived.instance["T_w"], derived.instance["T"]
    c, gain = derived.own_constants, window_gain(system, derived.lqg.controller, H)
    floor = dithered_excitation(system, gain, H, T_w, T)
    each = dithered_covariance_floor(system.sigma_z, dither_variance(system.sigma_u, T), gain)
    needed = dithered_samples(c, H, each, dithered_second_moment(c, H))
    return Event(
        lambda run: (floor, least_excitation(run, T_w + H, T)),
        derived.real("delta"),
        {**derived.assumptions, "N reaches its threshold": bool(T - T_w - H + 1 >= needed)},
    )


def _first_epoch(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Eq. (25) over the first epoch, whose T_w ≥ T_c steps have one controller of order n.

    Where the count of dimensions does not make the sum singular, it sets no ceiling.
    """
    derived = DerivedQuantities(instance, numbers)
    found, singular = regime(derived), _singular_in_an_epoch(derived)
    floor = adaptive_excitation(derived.constants, found.sigma_c, derived.real("T_w"))
    hypotheses = {**found.hypotheses, "3δ < 1": bool(3 * derived.real("delta") < 1)}
    return Measurement(floor, 0 if singular else infinity(floor), hypotheses)


ADAPTIVE_SUM = Probability(
    "lem-3.2",
    CONTROLLED_EXCITATION,
    partial(_control_excites, cumulative=False),
    "t σ_c² min σ²/16",
    f"{_SUM} since T_w",
)
ADAPTIVE_SUM_UNDER_LQGOPT = replace(ADAPTIVE_SUM, experiment=LEARNING)
DITHERED_SUM = Probability(
    "lem-3.2/repair", DITHERED_EXCITATION, _dither_excites, "the floor with dither", _SUM
)
FIRST_EPOCH = Inequality(
    "lem-3.2/first-epoch",
    REGIME_FIELDS,
    _first_epoch,
    "the floor of eq. (25)",
    f"{_SUM} over the first epoch of any run",
)
CUMULATIVE_SUM = Probability(
    "lem-3.2-cumulative",
    CONTROLLED_EXCITATION,
    partial(_control_excites, cumulative=True),
    "t σ_c² min σ²/16",
    f"{_SUM} since t = 1",
)


def tie_second_moment(derived: DerivedQuantities) -> Scalar:
    """A bound on E r_t² for t ≤ T_w, where r_t = u_t − g u_{t−1} + KL y_t, g = (1 − LC)(A − BK).

    Until T_w, the state and its estimates have at most the warm-up's stationary variance. At T_w,
    r_t is −g u_{t−1} − K(1 − LC) x̂_{t|t−1}. Minkowski's inequality covers both cases.
    """
    system, lqg = derived.system, derived.lqg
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
    derived = DerivedQuantities(instance, numbers)
    if (derived.system.n, derived.system.m, derived.system.p) != (1, 1, 1):
        raise InputError("this argument is for n = m = p = 1")
    found = regime(derived)
    floor = adaptive_excitation(
        derived.constants, found.sigma_c, derived.real("T") - derived.real("T_w")
    )
    ceiling = 2 * (derived.real("T_w") + 1) * tie_second_moment(derived)
    hypotheses = {**found.hypotheses, "3δ < 1/2": bool(6 * derived.real("delta") < 1)}
    return Measurement(floor, ceiling, hypotheses)


ONE_CONTROLLER = Inequality(
    "lem-3.2-cumulative/one-controller",
    REGIME_FIELDS,
    _one_controller,
    "the floor of eq. (25) at T",
    "a ceiling on the median of σ_min(Σ φφᵀ)",
)


def _one_input(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Eq. (25) over the first epoch, for n = m = p = 1 and whichever model of 𝒮 is chosen.

    With that model's g, K and L, r_t = u_t − g u_{t−1} + KL y_t is 0 for every t > T_w. So σ_min is
    at most the sum of (r_t/‖(1, g, KL)‖)² at T_w − 1 and T_w, which by Cauchy-Schwarz is at most
    the sum of the squares of six signals. Five belong to the warm-up. The sixth, u at T_w, has a
    deviation of at most (Γζ√(Var y) + σ_u)/(1 − υ), wherever the filter was started. By Markov's
    inequality σ_min is below twice the mean in half of all runs. The regressors that reach into
    the warm-up make the sum nonsingular, so this holds as well of its least nonzero singular value.
    """
    derived = scalar_quantities(instance, numbers)
    found, s, c = regime(derived), derived.system, derived.constants
    A, B, C = s.A[0, 0], s.B[0, 0], s.C[0, 0]
    output = C * C * (s.sigma_w**2 + B * B * s.sigma_u**2) / (1 - A * A) + s.sigma_z**2
    first_input = (c.Gamma * c.zeta * sqrt(output) + s.sigma_u) / (1 - c.upsilon)
    ceiling = 2 * (first_input**2 + 3 * s.sigma_u**2 + 2 * output)
    hypotheses = {**found.hypotheses, "3δ < 1/2": bool(6 * c.delta < 1)}
    return Measurement(
        adaptive_excitation(c, found.sigma_c, derived.real("T_w")), ceiling, hypotheses
    )


ONE_INPUT = Inequality(
    "lem-3.2/one-input",
    REGIME_FIELDS,
    _one_input,
    "the floor of eq. (25) over the first epoch",
    f"a ceiling on the median of {_SUM}",
)
