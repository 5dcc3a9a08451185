"""No learner beats √T: the words and the checks."""

from typing import Any

import numpy as np

from lqgopt.checks.audit.claim import Claim
from lqgopt.checks.methods.search import Search
from lqgopt.reference.control.system import System

from ..twins.instances import EXAMPLE, scalar_plant
from .comment import no_better_rate
from .statement import FLOOR


def _close_twin(system: System, rng: np.random.Generator) -> dict[str, Any]:
    """The poles differ by about T^(−1/4), or less."""
    plant, T = scalar_plant(system, rng), int(10 ** rng.uniform(10, 30))
    a_twin = float(plant["A"][0, 0]) * (1 - T**-0.25 * 10 ** rng.uniform(-1, 0.3))
    return {**plant, "a_twin": a_twin, "share": 0.5, "T": T}


CLAIMS = (
    Claim(
        id="lower-bound",
        position=720,
        ours=True,
        title="No learner beats √T",
        place="Ours",
        statement="Take a scalar plant and a twin whose pole differs by a suitable multiple of "
        "T^{−1/4}. Every learner, even one that knows both, has an expected regret of at least "
        "(c − o(1))√T on one of them. The written proof has the floor at each finite T.",
        formula=r"c = \frac{\kappa \Sigma_e (1 - |\overline{A}|)}{8 \sqrt{3}} "
        r"\left| \frac{R K L}{B C G} \right|"
        "\n"
        r"\kappa = \frac{R - G r^2}{1 - r^2}, \quad r = A - BK, \quad G = R + B^2 P",
        hypotheses="Those of twin-plants, with |a| < 1 and x_0 ~ N(0, Σ).",
        depends_on=("twin-plants", "regret-deviation"),
        checks=[
            Search(
                FLOOR,
                _close_twin,
                [{**EXAMPLE, "a_twin": "0.7976", "share": "0.5", "T": 10**12}],
                digits=40,
                effort=0.1,
            )
        ],
        note="The search tries fixed controllers that hedge between the twins, whose expected "
        "regret has a closed form. Ziemann and Sandberg (arXiv 2201.01680) prove this rate for a "
        "class of plants; we claim no novelty for it. This bound is on the "
        "mean and that of dither-regret holds with high probability, so they match in rate only.",
        comment=no_better_rate,
    ),
)
