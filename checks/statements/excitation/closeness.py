"""In the proof of Lemma A.2: T_w ≥ T_G brings G^cl_t within σ_c/2 of the model's own G̃^cl."""

from ....bounds.repairs.steps import T_G_repaired
from ....reference.analysis.noise_evolution import G_cl
from ....reference.analysis.warmup_terms import T_G
from ....reference.errors import PrecisionError
from ....reference.limits import MAX_ENCLOSED_REGRESSOR
from ....reference.numbers.arithmetic import Arithmetic, Scalar
from ....reference.numbers.balls import BALLS
from ....reference.numbers.linalg import minimum, norm, singular_values
from ..base.forms import Inequality, Measurement
from ..base.instances import Count, Instance, Real
from ..boundedness.mismatch import MISMATCH_FIELDS, Mismatch, radius_at

_RESOLVED = 1e-11


def _gap(pair: Mismatch) -> Scalar:
    """‖G^cl_t − G̃^cl‖ once the model's controller has run for 2H steps."""
    controller, H = pair.controller, pair.facts.H
    return norm(G_cl(pair.facts.system, controller, H) - G_cl(controller.model, controller, H))


def least_excitation(pair: Mismatch) -> Scalar:
    """σ_c: the lesser σ_min(G^cl) of the two models, each under its own controller."""
    facts = pair.facts
    both = facts.lqg.controller, pair.controller
    own, model = (singular_values(G_cl(c.model, c, facts.H)) for c in both)
    if facts.numbers is not BALLS and not own[-1] > _RESOLVED * own[0]:
        raise PrecisionError("float64 cannot resolve σ_c")
    return minimum(own[-1], model[-1])


def printed_reach(pair: Mismatch, sigma_c: Scalar | None = None) -> Scalar:
    """One radius only, and that of B and C for A too: both favour the paper."""
    sigma_c = least_excitation(pair) if sigma_c is None else sigma_c
    return radius_at(T_G(pair.constants, pair.facts.H, sigma_c, 1 + 0 * sigma_c))


def repaired_reach(pair: Mismatch) -> Scalar:
    """Two radii. The repair holds for any σ_c below 1, so the instance names one."""
    return 2 * radius_at(T_G_repaired(pair.constants, pair.facts.H, pair.facts.real("sigma_c"), 1))


def _printed(instance: Instance, numbers: Arithmetic) -> Measurement:
    pair = Mismatch(instance, numbers)
    sigma_c = least_excitation(pair)
    if not sigma_c > 0:
        raise PrecisionError("σ_c cannot be shown to be positive")
    hypotheses = pair.hypotheses(printed_reach(pair, sigma_c), "T_G")
    hypotheses["H ≥ 2n + 1"] = pair.facts.H > 2 * pair.facts.system.n
    return Measurement(_gap(pair), sigma_c / 2, hypotheses)


def _repaired(instance: Instance, numbers: Arithmetic) -> Measurement:
    pair = Mismatch(instance, numbers)
    hypotheses = pair.hypotheses(repaired_reach(pair), "T_G")
    return Measurement(_gap(pair), pair.facts.real("sigma_c") / 2, hypotheses)


_FIELDS, _GAP = (
    {**MISMATCH_FIELDS, "H": Count(3, 16, regressor=MAX_ENCLOSED_REGRESSOR)},
    "‖G^cl_t − G̃^cl‖",
)

CLOSENESS = Inequality("gcl-perturbation", _FIELDS, _printed, _GAP, "σ_c/2")
CLOSENESS_REPAIR = Inequality(
    "gcl-perturbation/repair", {**_FIELDS, "sigma_c": Real(1e-6, 1)}, _repaired, _GAP, "σ_c/2"
)

STATEMENTS = (CLOSENESS, CLOSENESS_REPAIR)
