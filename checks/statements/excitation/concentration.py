"""How Appendix A concentrates Σ φφᵀ: the use of Theorem H.1, and the covering number."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ....bounds.repairs.steps import gram_deviation
from ....reference.analysis import norm_bounds, warmup_terms
from ....reference.analysis.constants import Constants
from ....reference.analysis.noise_evolution import G_cl
from ....reference.errors import InputError
from ....reference.identification.arx import interleaving
from ....reference.limits import MAX_ENCLOSED_REGRESSOR
from ....reference.numbers.arithmetic import Arithmetic, Matrix, Scalar
from ....reference.numbers.linalg import (
    frobenius_norm,
    identity,
    log,
    maximum,
    power,
    singular_values,
    solve_lyapunov,
    sqrt,
    symmetric_eigenvalues,
    zeros,
)
from ..base.facts import Facts
from ..base.forms import Event, Inequality, Measurement
from ..base.instances import SYSTEM_FIELDS, Count, Instance, Real
from ..base.runs import ARX_FIELDS, Question, Run, system_experiment, warm_up
from .covariance import regressor_covariance


def _successive_terms(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The correlation of tr X_t and tr X_{t+1}, X = φφᵀ − E[φφᵀ], in its limit as t grows.

    Martingale differences are uncorrelated, whatever the filtration. For jointly Gaussian a and
    b with zero mean, Cov(‖a‖², ‖b‖²) = 2‖E[abᵀ]‖_F².
    """
    facts = Facts(instance, numbers)
    system = facts.system
    step = system.m + system.p
    both = regressor_covariance(system, None, facts.H + 1, True, system.sigma_u)
    correlation = (frobenius_norm(both[:-step, step:]) / frobenius_norm(both[step:, step:])) ** 2
    return Measurement(correlation, 0, facts.assumptions)


def printed_deviation(c: Constants, H: int, t: Scalar) -> Scalar:
    """2√(2t) Υ_w² H √log(2H(m + p)/δ), from the proof of Lemma A.1, at t = T_w."""
    level = log(2 * H * (c.m + c.p) / c.delta)
    return 2 * norm_bounds.Upsilon_w(c, t) ** 2 * H * sqrt(2 * t * level)


def energy_variance_floor(facts: Facts, t: Scalar) -> Scalar:
    """A lower bound on Var Σ y_i² over one entry of φ up to time t, for a scalar system.

    The variance is 2 Σ Cov(y_i, y_j)². Only N = t/4 successive steps after time N are counted;
    there Var x is at least its limit times 1 − r^N, where r = A² and r^N ≤ 1/(1 + N(1 − r)).
    """
    s, N = facts.system, t / 4
    r = s.A[0, 0] ** 2
    limit = (s.sigma_w**2 + (s.B[0, 0] * s.sigma_u) ** 2) / (1 - r)
    variance = s.C[0, 0] ** 2 * limit * (1 - 1 / (1 + N * (1 - r)))
    return 2 * variance**2 * maximum(N, N * (1 + r) / (1 - r) - 2 * r / (1 - r) ** 2)


def _tail(instance: Instance, numbers: Arithmetic) -> Measurement:
    """λ_max is at least the diagonal entry S = Σ y_i² − E y_i², a centred Gaussian quadratic form.

    So E S⁴ ≤ 15 (Var S)², Hölder's inequality gives E S⁺ ≥ √(Var S/60), and Cauchy-Schwarz gives
    P(S > b) ≥ (1/√60 − b/√Var S)².
    """
    facts = Facts(instance, numbers)
    system, c, H, t = facts.system, facts.constants, facts.H, facts.real("T_w")
    if (system.n, system.m, system.p) != (1, 1, 1) or instance["T_w"] % 4 or t < 4 * H:
        raise InputError("this argument needs n = m = p = 1, and T_w ≥ 4H a multiple of 4")
    reach = printed_deviation(c, H, t) / sqrt(energy_variance_floor(facts, t))
    chance = maximum(1 / sqrt(60, like=t) - reach, 0 * t) ** 2
    forms = warmup_terms.T_o_statement, warmup_terms.T_o_proof
    T_o = maximum(*(form(c, H, facts.sigma_o, norm_bounds.Upsilon_w(c, t)) for form in forms))
    return Measurement(chance, c.delta, {**facts.assumptions, "t ≥ T_o": bool(t >= T_o)})


def expected_gram(facts: Facts, t: int) -> Matrix:
    """Σ_{i=H}^{t} E[φ̄_i φ̄_iᵀ] in the warm-up, from x₀ ~ N(0, Σ)."""
    s, H, count = facts.system, facts.H, t - facts.H + 1
    limit = solve_lyapunov(s.A, s.sigma_w**2 * identity(s.n, s.A) + s.sigma_u**2 * s.B @ s.B.T)
    start, decay = facts.lqg.Sigma - limit, power(s.A, count)
    states = count * limit + solve_lyapunov(s.A, start - decay @ start @ decay.T)
    readout = np.vstack([s.C, zeros(s.p, s.n, s.A)])
    reach = np.vstack([readout @ power(s.A, k) for k in reversed(range(H))])
    from_noise = regressor_covariance(s, None, H, False, s.sigma_u)
    return np.asarray(count * from_noise + reach @ states @ reach.T)


def _stays_near_mean(bound: Callable[[Constants, int, int], Scalar], facts: Facts) -> Event:
    """Both ends of the spectrum count: the paper writes λ_max, and its next line needs λ_min."""
    c, H, t = facts.own_constants, facts.H, facts.instance["T_w"]
    mean, order, allowed = expected_gram(facts, t), interleaving(c.m, c.p, H), bound(c, H, t)

    def measure(run: Run) -> tuple[Scalar, Scalar]:
        gram = run.engine.gram(run.path.y, run.path.u[:t], H)[np.ix_(order, order)]
        return maximum(*abs(symmetric_eigenvalues(gram - mean))), allowed

    return Event(measure, c.delta, facts.assumptions)


def _covering(instance: Instance, numbers: Arithmetic) -> Measurement:
    """N balls of radius ε hold one of radius G_r only if N ≥ (G_r/ε)^d, by their volumes.

    The sides are d-th roots, with the paper's own d. G and σ_c are those of the true G^cl.
    """
    facts = Facts(instance, numbers)
    G, epsilon = G_cl(facts.system, facts.lqg.controller, facts.H), facts.real("epsilon")
    G_r = warmup_terms.G_r(facts.constants, facts.H, frobenius_norm(G), singular_values(G)[-1])
    return Measurement(G_r / epsilon, G_r + 2 / epsilon, facts.assumptions)


_FIELDS = {**SYSTEM_FIELDS, "H": Count(3, 16, regressor=MAX_ENCLOSED_REGRESSOR)}
_DEVIATION = "‖Σ φφᵀ − E[φφᵀ]‖"
_VOLUME = "the d-th root of the fewest balls that have enough volume"

MARTINGALE = Inequality(
    "azuma-use", _FIELDS, _successive_terms, "the correlation of successive terms", "0"
)
TAIL = Inequality(
    "azuma-use/tail",
    {**_FIELDS, "delta": Real(0, 1), "T_w": Real()},
    _tail,
    "a lower bound on the chance that λ_max passes its bound",
    "δ",
)
GRAM = system_experiment(
    "warm-up Gram matrix",
    ARX_FIELDS,
    warm_up,
    {
        "azuma-use/deviation": Question(
            _DEVIATION, "the printed bound", partial(_stays_near_mean, printed_deviation)
        ),
        "azuma-use/repair": Question(
            _DEVIATION, "the repaired bound", partial(_stays_near_mean, gram_deviation)
        ),
    },
)
COVERING = Inequality(
    "covering-number", {**_FIELDS, "epsilon": Real()}, _covering, _VOLUME, "G_r + 2/ε"
)

STATEMENTS = (MARTINGALE, TAIL, GRAM, COVERING)
