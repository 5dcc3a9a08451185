"""The guarantee with dither, steps 1 to 3: what is asserted, on one instance."""

import numpy as np

from lqgopt.bounds.dither import steps
from lqgopt.bounds.dither.gains import history_gains, history_tail, predictor_inputs
from lqgopt.checks.evidence.decide import worst_pair
from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Array, Count, Instance
from lqgopt.checks.evidence.statements import Event, Inequality, Measurement, Probability
from lqgopt.reference.control.minimality import observability_matrix
from lqgopt.reference.identification.least_squares import weighted_error
from lqgopt.reference.identification.sysid import sysid
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar
from lqgopt.reference.numbers.linalg import frobenius_norm, inverse, log, norm, pseudo_inverse, sqrt

from ...common.derived import DerivedQuantities
from ...common.experiments import DITHERED, SampledRun
from ...common.identities import IdentityInstance
from ...common.plant_gains import gains_of, level, stable


def _ellipsoid(derived: DerivedQuantities) -> Event:
    """At t = T, with the least Υ that the run allows."""
    g, h, T = gains_of(derived), history_tail(derived.lqg.model, derived.H), derived.instance["T"]
    x = -log(derived.real("delta"))

    def measure(run: SampledRun) -> tuple[Scalar, Scalar]:
        radius = steps.ellipsoid_radius(g, h, level(T, run.path.y, run.path.u), T, x)
        return sqrt(weighted_error(run.estimate(T), derived.M)), radius

    hypotheses = {**stable(derived), "λ = 1": derived.instance["lam"] == 1}
    return Event(measure, derived.real("delta"), hypotheses)


def stretch_constants(derived: DerivedQuantities) -> tuple[Scalar, Scalar]:
    """The floor ν for the dither at T, and the length that the stretch needs."""
    g, x = gains_of(derived), -log(derived.real("delta"))
    floor = steps.window_floor(g, g.sigma_u**2 / sqrt(derived.real("T") + 1))
    Upsilon = steps.signal_level(g, *steps.noise_levels(g, derived.real("T_w"), x))
    return floor, steps.exciting_length(g, derived.H, floor, Upsilon, x)


def _excitation(derived: DerivedQuantities) -> Event:
    """The stretch runs from T_w + 1 to T − 1. A run fails whether or not it is too loud."""
    T_w, T = derived.instance["T_w"], derived.instance["T"]
    floor, needed = stretch_constants(derived)

    def measure(run: SampledRun) -> tuple[Scalar, Scalar]:
        return (T - T_w) * floor / 8, run.engine.least_excitation(*run.samples(T, T_w + 1))

    hypotheses = {
        **stable(derived),
        "x ≥ 1": bool(log(derived.real("delta")) <= -1),
        "the stretch is long enough": bool(T - T_w >= needed),
    }
    return Event(measure, derived.real("delta"), hypotheses)


def _realisation(instance: Instance, numbers: Arithmetic) -> Measurement:
    """M̂ is M plus `dM` times the largest error allowed. The basis is that of the proof, Ô†O."""
    given = IdentityInstance(instance, numbers)
    model, H, s = given.lqg.model, given.H, given.system
    g, h = gains_of(given), history_gains(model, H)
    offset = given.matrix("dM", s.m, (s.m + s.p) * H)
    found = sysid(given.M + offset * steps.sysid_reach(h), H, s.n, s.p)
    basis = pseudo_inverse(found.observability) @ observability_matrix(model.A_bar, model.C, h.d_1)
    back, size = inverse(basis), frobenius_norm(offset)
    allowed = steps.model_errors(g, h, size * steps.sysid_reach(h))
    sides = [
        (norm(back @ found.A_bar @ basis - model.A_bar), allowed.A_bar),
        (norm(back @ np.hstack([found.F, found.model.B]) - predictor_inputs(model)), allowed.E),
        (norm(found.model.C @ basis - model.C), allowed.C),
    ]
    return Measurement(*worst_pair(sides), {"√d₁ ‖M̂ − M‖_F ≤ σ_n(O)σ_n(𝒞)/10": bool(size <= 1)})


ELLIPSOID = Probability("dither-ellipsoid", DITHERED, _ellipsoid, "‖(M̂ − M)V_t^½‖_F", "b(t)")
EXCITATION = Probability("dither-excitation", DITHERED, _excitation, "tν/8", "σ_min(Σ φφᵀ)")
REALISATION = Inequality(
    "dither-sysid",
    {**SYSTEM_FIELDS, "H": Count(3, 40, shapes=True, sysid=True), "dM": Array()},
    _realisation,
    "the error of Ā, E or C",
    "its bound",
)
