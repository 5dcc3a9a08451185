"""Lemma 4.1 and eqs. (37)-(39) at t = T_w, with the paper's own H and T_w, for scalar systems.

That T_w is beyond any simulation. But everything up to it is Gaussian, so the chance that a
bound fails at that one step has a closed form, or a bound by Markov's inequality.
"""

from functools import partial

import numpy as np
from flint import arb

from ....reference.control.system import System
from ....reference.errors import InputError
from ....reference.identification.radii import confidence_radii
from ....reference.identification.sysid import sysid
from ....reference.numbers.arithmetic import Arithmetic, Scalar
from ....reference.numbers.linalg import maximum, minimum, sqrt
from ..base.facts import Facts
from ..base.forms import Inequality, Measurement
from ..base.instances import Instance, Real
from ..base.regime import REGIME_FIELDS, regime

_REMEMBERED_STEPS = 50


def scalar_facts(instance: Instance, numbers: Arithmetic) -> Facts:
    facts = Facts(instance, numbers)
    if (facts.system.n, facts.system.m, facts.system.p) != (1, 1, 1):
        raise InputError("this argument is for n = m = p = 1")
    if instance["T_w"] < max(_REMEMBERED_STEPS, facts.H):
        raise InputError(f"this argument needs T_w ≥ {_REMEMBERED_STEPS} and T_w ≥ H")
    return facts


def warm_up_variances(facts: Facts) -> tuple[Scalar, Scalar]:
    """Lower bounds on Var x and Var y at T_w, from the last 50 steps of the warm-up."""
    s = facts.system
    a, b, c = s.A[0, 0], s.B[0, 0], s.C[0, 0]
    state = (s.sigma_w**2 + (b * s.sigma_u) ** 2) * sum(
        a ** (2 * k) for k in range(_REMEMBERED_STEPS)
    )
    return state, c**2 * state + s.sigma_z**2


def chance_beyond(bound: Scalar, variance: Scalar) -> Scalar:
    return (bound / sqrt(2 * variance)).erfc()


def _output(deltas: int, instance: Instance, numbers: Arithmetic) -> Measurement:
    """y at T_w is fixed before the first adaptive input, so no controller can help."""
    facts = scalar_facts(instance, numbers)
    found = regime(facts)
    chance = chance_beyond(found.terms.norms["Y_tilde"], warm_up_variances(facts)[1])
    return Measurement(chance, deltas * facts.real("delta"), found.hypotheses)


def _state(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The least chance over both models of 𝒮, and over both ways of starting the filter.

    From a zero prediction x̂ = Ly. A filter that ran through the warm-up has Var x̂ ≥ Var x − Σ.
    In Θ̄'s basis x̂ is scaled by L̄/L.
    """
    facts = scalar_facts(instance, numbers)
    found, (state, output) = regime(facts), warm_up_variances(facts)
    L = facts.lqg.L[0, 0]
    variance = minimum(L**2 * output, state - facts.lqg.Sigma[0, 0])
    variance = variance * minimum(numbers.scalar(1), (facts.realised.model.L[0, 0] / L) ** 2)
    chance = chance_beyond(found.terms.norms["X_tilde"], variance) if variance > 0 else 0
    return Measurement(chance, 3 * facts.real("delta"), found.hypotheses)


def covariance_limits(system: System) -> tuple[Scalar, Scalar]:
    """μ and κ with μI ⪯ the covariance of any stretch of (y, u) in a scalar warm-up ⪯ κI.

    κ bounds the trace of the spectral density. The map from (y, u) back to (z, u) has norm at
    most 1 + |cb|/(1 − |a|), which gives μ.
    """
    s = system
    a, b, c = abs(s.A[0, 0]), abs(s.B[0, 0]), abs(s.C[0, 0])
    gain = c / (1 - a)
    kappa = s.sigma_u**2 + s.sigma_z**2 + gain**2 * (s.sigma_w**2 + (b * s.sigma_u) ** 2)
    return (minimum(s.sigma_z, s.sigma_u) / (1 + gain * b)) ** 2, kappa


def chance_of_large_error(facts: Facts, epsilon: Scalar) -> Scalar:
    """An upper bound on P(‖M̂ − M‖ > ε) at T_w that uses none of the paper's lemmas.

    There are N regressors of length d = 2H. Each entry of ΦᵀΦ has variance at most 2κ²N, so by
    Chebyshev V ⪰ Nμ/2 except with chance 8d²κ²/(Nμ²). Markov's inequality then applies to the
    noise, the truncation bias and the regulariser, whose sum is V(M̂ − M)ᵀ.
    """
    d, N = 2 * facts.H, facts.real("T_w") - facts.H + 1
    mu, kappa = covariance_limits(facts.system)
    noise = sqrt(N * d * kappa * facts.lqg.Sigma_e[0, 0])
    bias = N * sqrt(d, like=kappa) * kappa * abs(facts.lqg.model.A_bar[0, 0]) ** facts.H
    mean_error = (noise + bias + facts.real("lam") * facts.S) / (N * mu / 2)
    return 8 * (d * kappa / mu) ** 2 / N + mean_error / epsilon


def _coverage(instance: Instance, numbers: Arithmetic) -> Measurement:
    """SysId runs on a ball that holds every M̂ within ε of M, and Ĉ stays beyond β_C from ±C.

    The radius is taken at the larger of ε and Theorem 3.3's bound, which covers both readings.
    """
    facts = scalar_facts(instance, numbers)
    found, epsilon = regime(facts), facts.real("epsilon")
    nearby = facts.M + np.full(facts.M.shape, arb(0, epsilon.upper()), dtype=object)
    C_hat = sysid(nearby, facts.H, 1, 1).model.C[0, 0]
    radius = confidence_radii(facts.hankel, maximum(epsilon, found.terms.error)).beta_C
    outside = abs(abs(C_hat) - abs(facts.system.C[0, 0])) > radius
    chance = 1 - chance_of_large_error(facts, epsilon) if outside else 0
    return Measurement(chance, 3 * facts.real("delta"), found.hypotheses)


_Y_FAILS = "the chance that ‖y‖ > Ỹ at t = T_w"
ADAPTIVE_AT_HANDOVER = Inequality(
    "adaptive-norms/handover", REGIME_FIELDS, partial(_output, 2), _Y_FAILS, "2δ"
)
OUTPUT_AT_HANDOVER = Inequality(
    "lem-4.1-output/handover", REGIME_FIELDS, partial(_output, 3), _Y_FAILS, "3δ"
)
STATE_AT_HANDOVER = Inequality(
    "lem-4.1-state/handover", REGIME_FIELDS, _state, "the chance that ‖x̂‖ > X̃ at t = T_w", "3δ"
)
COVERAGE_AT_HANDOVER = Inequality(
    "lem-4.1-coverage/handover",
    {**REGIME_FIELDS, "epsilon": Real()},
    _coverage,
    "a lower bound on the chance that Θ is outside C_t at t = T_w",
    "3δ",
)

STATEMENTS = (ADAPTIVE_AT_HANDOVER, OUTPUT_AT_HANDOVER, STATE_AT_HANDOVER, COVERAGE_AT_HANDOVER)
