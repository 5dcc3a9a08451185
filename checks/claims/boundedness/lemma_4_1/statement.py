"""Lemma 4.1: what is asserted, on one instance."""

from functools import partial

import numpy as np
from flint import arb

from lqgopt.checks.evidence.instances import Instance, Real
from lqgopt.checks.evidence.statements import Event, Inequality, Measurement, Probability
from lqgopt.reference.identification.radii import confidence_radii
from lqgopt.reference.identification.sysid import sysid
from lqgopt.reference.numbers.arithmetic import Arithmetic
from lqgopt.reference.numbers.linalg import maximum, minimum
from lqgopt.reference.solvers.membership import ratio_floor

from ...common.derived import DerivedQuantities
from ...common.regime import FULL_WARM_UP, REGIME_FIELDS, regime
from ...common.scalar_warm_up import (
    chance_beyond,
    chance_of_large_error,
    scalar_quantities,
    warm_up_variances,
)
from ...estimation.signal_norms.statement import (
    OUTPUT_FAILS,
    controlled_norms,
    output_at_handover,
    repaired_at_handover,
)
from ...estimation.theorem_3_4.statement import COVERAGE, confidence_sets, realisation_membership


def _coverage(instance: Instance, numbers: Arithmetic) -> Measurement:
    """SysId runs on a ball that holds every M̂ within ε of M, and Ĉ stays beyond β_C from ±C.

    The radius is taken at the larger of ε and Theorem 3.3's bound, which covers both readings.
    """
    derived = scalar_quantities(instance, numbers)
    found, epsilon = regime(derived), derived.real("epsilon")
    nearby = derived.M + np.full(derived.M.shape, arb(0, epsilon.upper()), dtype=object)
    C_hat = sysid(nearby, derived.H, 1, 1).model.C[0, 0]
    radius = confidence_radii(derived.hankel, maximum(epsilon, found.terms.error)).beta_C
    outside = abs(abs(C_hat) - abs(derived.system.C[0, 0])) > radius
    chance = 1 - chance_of_large_error(derived, epsilon) if outside else 0
    return Measurement(chance, 3 * derived.real("delta"), found.hypotheses)


COVERAGE_AT_HANDOVER = Inequality(
    "lem-4.1-coverage/handover",
    {**REGIME_FIELDS, "epsilon": Real()},
    _coverage,
    "a lower bound on the chance that Θ is outside C_t at t = T_w",
    "3δ",
)


def _true_system(derived: DerivedQuantities) -> Event:
    """A run fails only if no orthogonal T at all brings Θ inside."""
    return Event(
        lambda run: (ratio_floor(*confidence_sets(run), derived.precise.lqg.model), 1),
        3 * derived.real("delta"),
        {**derived.assumptions, FULL_WARM_UP: False},
    )


def _realisation(derived: DerivedQuantities) -> Event:
    """A run fails unless an orthogonal T is found that brings Θ̄ inside."""
    return Event(
        lambda run: (realisation_membership(run).ratio, 1),
        derived.real("delta"),
        {**derived.assumptions, FULL_WARM_UP: False},
    )


HOLDS_SYSTEM = Probability(
    "lem-4.1-coverage", COVERAGE, _true_system, "Θ's distance over its radius", "1"
)
HOLDS_REALISATION = Probability(
    "lem-4.1-coverage/repair", COVERAGE, _realisation, "Θ̄'s distance over its radius", "1"
)


def _state(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The least chance over both models of 𝒮, and over both ways of starting the filter.

    From a zero prediction x̂ = Ly. A filter that ran through the warm-up has Var x̂ ≥ Var x − Σ.
    In Θ̄'s basis x̂ is scaled by L̄/L.
    """
    derived = scalar_quantities(instance, numbers)
    found, (state, output) = regime(derived), warm_up_variances(derived)
    L = derived.lqg.L[0, 0]
    variance = minimum(L**2 * output, state - derived.lqg.Sigma[0, 0])
    variance = variance * minimum(numbers.scalar(1), (derived.realised.model.L[0, 0] / L) ** 2)
    chance = chance_beyond(found.terms.norms["X_tilde"], variance) if variance > 0 else 0
    return Measurement(chance, 3 * derived.real("delta"), found.hypotheses)


STATE_AT_HANDOVER = Inequality(
    "lem-4.1-state/handover", REGIME_FIELDS, _state, "the chance that ‖x̂‖ > X̃ at t = T_w", "3δ"
)
STATE, STATE_UNDER_LQGOPT, STATE_REPAIR = controlled_norms(
    "lem-4.1-state", ("x_hat",), 3, "max ‖x̂_{t|t}‖", "X̃"
)
OUTPUT_AT_HANDOVER = Inequality(
    "lem-4.1-output/handover", REGIME_FIELDS, partial(output_at_handover, 3), OUTPUT_FAILS, "3δ"
)
OUTPUT, OUTPUT_UNDER_LQGOPT, OUTPUT_REPAIR = controlled_norms(
    "lem-4.1-output", ("y",), 3, "max ‖y_t‖", "Ỹ"
)
STATE_REPAIR_AT_HANDOVER = repaired_at_handover("lem-4.1-state", ("x_hat",), 3)
OUTPUT_REPAIR_AT_HANDOVER = repaired_at_handover("lem-4.1-output", ("y",), 3)
