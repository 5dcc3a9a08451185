"""Eq. (26) and the bound G: the words and the checks."""

from typing import Any

import numpy as np

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search
from lqgopt.reference.control.system import System

from ...common.draws.models import farthest_model
from ...common.draws.settings import THEOREM_HYPOTHESES
from ..lemma_3_1.instances import HALF_POLE, gram_setting
from . import statement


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
        checks=[Sampled(statement.CLOSED_LOOP_DEVIATION, gram_setting, share=0.2)],
        note="It is tested under the true controller, from a state that no warm-up has enlarged.",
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
        "sets are, and the argument needs no more.",
    ),
)
