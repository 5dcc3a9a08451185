"""Eq. (26) and the bound G: what is asserted, on one instance."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lqgopt.bounds.repairs.steps import loop_gain
from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Instance, Real
from lqgopt.checks.evidence.statements import Event, Inequality, Measurement, Probability
from lqgopt.reference.analysis.constants import Constants
from lqgopt.reference.analysis.noise_evolution import G_cl
from lqgopt.reference.analysis.norm_bounds import Upsilon_c
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar
from lqgopt.reference.numbers.linalg import frobenius_norm, infinity, log, sqrt

from ...common.covariance import WINDOW_FIELDS
from ...common.derived import DerivedQuantities
from ...common.experiments import ARX_FIELDS, SampledRun, system_experiment, under_controller
from ...common.mismatch import MISMATCH_FIELDS, Mismatch
from ...common.regime import FULL_WARM_UP, REGIME_FIELDS, regime
from ...common.scalar_warm_up import scalar_quantities
from ..azuma.statement import GRAM_DEVIATION, stays_near_mean

if TYPE_CHECKING:
    from lqgopt.checks.simulation.engines.literal import Engine


def _under_control(
    derived: DerivedQuantities, engine: "Engine", rng: np.random.Generator
) -> SampledRun:
    """The true controller from t = 0. Here T_w is only the number of steps."""
    steps = derived.instance["T_w"]
    return under_controller(derived, engine, rng, derived.optimal, T_w=0, T=steps)


def deviation_bound(c: Constants, H: int, t: Scalar, Upsilon: Scalar) -> Scalar:
    """The right side of eq. (26)."""
    return 2 * sqrt(2 * t) * Upsilon**2 * H * sqrt(log(H * (c.m + c.p) / c.delta))


def _after_warm_up(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Over the first T_c steps, for a scalar system under the true filter and controller.

    λ_max is at least the diagonal entry of the oldest input. Its first H terms are warm-up inputs,
    and add σ_u²(χ²_H − H). The rest are Gaussian with u = −Kx̂ and x̂⁺ = (A − BK)x̂ + Le, so their
    covariance has a Frobenius norm of at most `spread`. By Chebyshev's inequality they take away
    less than √20 times that, but for the chance 1/10.
    """
    derived = scalar_quantities(instance, numbers)
    s, lqg, H, found = derived.system, derived.lqg, derived.H, regime(derived)
    A, B, K, L = (X[0, 0] for X in (s.A, s.B, lqg.K, lqg.L))
    t, rate = (found.terms.components["T_c"] + H).upper().ceil(), abs(A - B * K)
    inherited = (s.sigma_w**2 + B * B * s.sigma_u**2) / (1 - A * A) / (1 - rate * rate)
    spread = K * K * (inherited + sqrt(t) * L * L * lqg.Sigma_e[0, 0] / (1 - rate) ** 2)
    half = numbers.scalar(H) / 2
    chance = (half + 1).gamma_upper(half, regularized=1) - numbers.scalar("1/10")  # χ²_H > H + 2.
    hypotheses = {
        **found.hypotheses,
        "t lies in the first epoch": bool(t <= derived.real("T_w")),
        "the level is passed in more than 3δ of all runs": bool(chance > 3 * derived.real("delta")),
    }
    allowed = deviation_bound(derived.constants, H, t, found.terms.norms["Upsilon_c"])
    return Measurement(2 * s.sigma_u**2 - sqrt(20 * spread**2), allowed, hypotheses)


AFTER_WARM_UP = Inequality(
    "eq-26",
    REGIME_FIELDS,
    _after_warm_up,
    "a level that λ_max passes in more than 3δ of all runs",
    "eq. (26)",
)


def _deviation(derived: DerivedQuantities) -> Event:
    """Δ̄ = 0, T = t and an 𝒮 of the system alone give the least Υ_c."""
    c, t = derived.own_constants, derived.real("T_w")
    allowed = deviation_bound(c, derived.H, t, Upsilon_c(c, 0 * t, t))
    event = stays_near_mean(allowed, derived, derived.lqg.controller)
    return replace(event, hypotheses={**event.hypotheses, FULL_WARM_UP: False})


CLOSED_LOOP_DEVIATION = Probability(
    "eq-26/from-rest",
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
