"""Eq. (26) and the bound G: what is asserted, on one instance."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lqgopt.bounds.repairs.steps import loop_gain
from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Instance, Real
from lqgopt.checks.evidence.statements import Event, Inequality, Measurement, Probability
from lqgopt.reference.analysis.noise_evolution import G_cl
from lqgopt.reference.analysis.norm_bounds import Upsilon_c
from lqgopt.reference.numbers.arithmetic import Arithmetic
from lqgopt.reference.numbers.linalg import frobenius_norm, infinity, log, sqrt

from ...common.covariance import WINDOW_FIELDS
from ...common.derived import DerivedQuantities
from ...common.experiments import ARX_FIELDS, SampledRun, scaled_noise, system_experiment
from ...common.mismatch import MISMATCH_FIELDS, Mismatch
from ...common.regime import FULL_WARM_UP
from ...common.scalar_warm_up import scalar_quantities
from ..lemma_3_1.statement import GRAM_DEVIATION, stays_near_mean

if TYPE_CHECKING:
    from lqgopt.checks.simulation.engines.literal import Engine


def _under_control(
    derived: DerivedQuantities, engine: "Engine", rng: np.random.Generator
) -> SampledRun:
    """The true controller from t = 0. Here T_w is only the number of steps."""
    noise = scaled_noise(derived, derived.instance["T_w"], rng)
    path = engine.hand_over(derived.system, derived.lqg.controller, 0, noise, 0 * noise.u)
    return SampledRun(derived, engine, noise, path)


def _deviation(derived: DerivedQuantities) -> Event:
    """Δ̄ = 0, T = t and an 𝒮 of the system alone give the least Υ_c."""
    c, H, t = derived.own_constants, derived.H, derived.real("T_w")
    level = log(H * (c.m + c.p) / c.delta)
    allowed = 2 * sqrt(2 * t) * Upsilon_c(c, 0 * t, t) ** 2 * H * sqrt(level)
    event = stays_near_mean(allowed, derived, derived.lqg.controller)
    return replace(event, hypotheses={**event.hypotheses, FULL_WARM_UP: False})


CLOSED_LOOP_DEVIATION = Probability(
    "eq-26",
    system_experiment("closed-loop Gram matrix", ARX_FIELDS, _under_control),
    _deviation,
    GRAM_DEVIATION,
    "eq. (26)",
)


def _near_model(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Each of the H(m + p) rows of G̃^cl has a norm of at most `loop_gain`."""
    pair = Mismatch(instance, numbers)
    c, H = pair.constants, pair.derived.H
    size = frobenius_norm(G_cl(pair.controller.model, pair.controller, H))
    allowed = sqrt(H * (c.m + c.p), like=size) * loop_gain(c)
    return Measurement(size, allowed, pair.hypotheses(numbers.scalar(1), "4T_B"))


NEAR_MODEL = Inequality(
    "bounded-set",
    {**MISMATCH_FIELDS, "H": WINDOW_FIELDS["H"]},
    _near_model,
    "‖G̃^cl‖_F",
    "g√(H(m + p))",
)


def _stronger_inputs(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Whether every (A, b, C) with b ≥ `least` keeps the ρ, υ, D, Γ and ζ of a scalar system.

    L and Ā do not depend on b. By eq. (2), QC² ≤ P ≤ QC² + R(A/b)², so |K| ≤ |A|/b and
    |A − bK| ≤ |A|R/(R + b²QC²). All three bounds fall as b grows.
    """
    derived = scalar_quantities({**instance, "T_w": 1}, numbers)
    s, c, b = derived.system, derived.own_constants, derived.real("least")
    A, R, weight = abs(s.A[0, 0]), s.R[0, 0], s.Q[0, 0] * s.C[0, 0] * s.C[0, 0]
    kept = (
        weight + R * (A / b) ** 2 <= c.D
        and A / b <= c.Gamma
        and A * R / (R + b * b * weight) <= c.rho
    )
    return Measurement(infinity(b) if kept else c.norm_B, c.norm_B + b, derived.assumptions)


STRONGER_INPUTS = Inequality(
    "bounded-set/from-assumptions",
    {**SYSTEM_FIELDS, "least": Real()},
    _stronger_inputs,
    "the supremum of ‖B‖ over an 𝒮 with this system's constants",
    "a finite number",
)
