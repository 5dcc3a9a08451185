"""Eq. (26) and the bound G: the words and the checks."""

from typing import Any

import numpy as np

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search
from lqgopt.reference.control.system import System

from ...common.draws.models import farthest_model
from ...common.draws.settings import FULL_REGIME, SHARP_SENSOR, THEOREM_HYPOTHESES
from ..azuma.instances import gram_setting
from ..lemma_3_1.instances import HALF_POLE
from . import statement

_LOUD_WARM_UP = {
    **SHARP_SENSOR,
    **FULL_REGIME,
    "sigma_u": "1e35",
    "H": 40,
    "T_w": "1e185",
    "T": "1e190",
}


def _within_1(system: System, rng: np.random.Generator) -> Any:
    return farthest_model(system, rng, lambda _: 1.0, {"H": 3})


CLAIMS = (
    Claim(
        id="eq-26",
        position=183,
        title="Under one controller, Σ φφᵀ stays near its mean",
        place="Eq. (26)",
        statement="For one given model, with probability 1 − δ, the closed loop's sum of φφᵀ is "
        "within a multiple of √t of its mean.",
        formula=r"\lambda_{\max} \left( \sum_{i=1}^{t} \phi_i \phi_i^\top - \mathbb{E}[\phi_i "
        r"\phi_i^\top] \right) \quad "
        r"\le 2 \sqrt{2t} \Upsilon_c^2 H \sqrt{\log \left( \frac{H(m+p)}{\delta} \right)}",
        hypotheses=THEOREM_HYPOTHESES,
        depends_on=("azuma-use", "adaptive-norms"),
        checks=[Search(statement.AFTER_WARM_UP, known=[_LOUD_WARM_UP])],
        fault="wrong constant",
        cause="inherited-state",
        no_repair="Its only argument is Azuma's inequality, whose use is refuted, and Lemma A.2 "
        "would fail even with it.",
        readings=[
            Variant(
                "With no warm-up before it, so that the signals are as small as Υ_c takes them to "
                "be.",
                [Sampled(statement.CLOSED_LOOP_DEVIATION, gram_setting, share=0.2)],
            )
        ],
        would_decide="A closed form at the paper's own T_w, as there is for scalar systems.",
        note="The paper states eq. (26) given the bounds on the signals, ‖φ_t‖ ≤ Υ_c√H, which it "
        "says hold with probability 1 − 2δ. On the certificate's instance those bounds themselves "
        "fail: Υ_c is about 541, but the first regressors hold inputs of the warm-up, and "
        "σ_u = 1e35. So what is refuted is eq. (26) together with those bounds, not eq. (26) on "
        "the runs where they hold. The certificate sums from T_w and grants 3δ in all: δ for "
        "eq. (26) and 2δ for the bounds.",
        finding={
            "eq-26": "On one plant, eq. (26) allows a deviation of $right. The deviation passes "
            "$left in more runs than the proof allows."
        },
    ),
    Claim(
        id="bounded-set",
        position=186,
        title="G^cl is bounded over the models that can be chosen",
        place="Below eq. (24)",
        statement="The covering argument needs a G that bounds ‖G̃^cl‖_F, and the paper takes it "
        "from the boundedness of 𝒮. We read this of the models in 𝒞_t ∩ 𝒮, and test a G of our "
        "own, where g is the gain in the repair of T_G.",
        formula=r"{\|\tilde{\mathcal{G}}^{cl}\|}_F \le G = g \sqrt{H(m+p)}",
        hypotheses="Assumptions 2.1-2.3; the model's matrices are within 1 of the system's.",
        checks=[Search(statement.NEAR_MODEL, _within_1, effort=0.1)],
        readings=[
            Variant(
                "To the letter: Assumptions 2.2 and 2.3 make 𝒮 itself bounded.",
                [Search(statement.STRONGER_INPUTS, known=[{**HALF_POLE, "least": 10}])],
            )
        ],
        note="The paper never assumes that 𝒮 is bounded, and it need not be. But the confidence "
        "sets are, and the argument needs no more. Here g = (1 + c)(e + ρf) + Γf + 1, with "
        "c = ‖C‖ + 1, e = (1 + ζρ + ζΓ(‖B‖ + 1))/(1 − υ) and f = ζ(ce + 1)/(1 − ρ).",
    ),
)
