"""The guarantee with dither, and its step 6: the words and the checks."""

from typing import Any

import numpy as np

from lqgopt.checks.audit.claim import Claim
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search
from lqgopt.reference.control.system import System

from ...common.draws.settings import horizon_setting
from ..twins.instances import EXAMPLE
from .check import AtItsWarmUp
from .comment import guarantee
from .statement import EPOCHS, FLUCTUATION

_STEPS = ("ellipsoid", "excitation", "sysid", "controller", "boundedness", "sum")
_SHORT_RUN = {**EXAMPLE, "delta": "0.05", "H": 3, "lam": 1, "T_w": 20, "T": 60}


def _any_levels(system: System, rng: np.random.Generator) -> dict[str, Any]:
    levels = dict(zip(EPOCHS.fields, 10 ** rng.uniform(-15, 15, 4), strict=False))
    T_w = int(10 ** rng.uniform(0, 12))
    return {**levels, "T_w": T_w, "T": T_w << int(rng.integers(0, 80))}


CLAIMS = (
    Claim(
        id="dither-regret",
        position=730,
        ours=True,
        title="Certainty equivalence with dither has √T regret",
        place="Ours, in place of Theorem 3.1",
        statement="Explore for T_w steps. Then, in epochs that double, apply the optimal "
        "controller of SysId's estimate, and add white noise of variance σ_u²/√t. With "
        "probability 1 − δ the regret obeys the bound below, whose constants the written proof "
        "defines. For a fixed plant and large T it allows H of order log T and T_w of order "
        "log³(T/δ), and is then of order √T log³(T/δ).",
        formula=r"\operatorname{REGRET}(T) \le {\|G\|} (D_w^2 T_w + D_a^2) \quad "
        r"+ 4 {\|Z\|} \overline{\tau} {\|E\|} \Upsilon \sqrt{{\|\Sigma_e\|} x T} \quad "
        r"+ 2 J_* (\sqrt{(T + 1) x} + x)"
        "\n"
        r"D_a = \overline{u} \sqrt{7 \sqrt{T}/2} \quad "
        r"+ \Upsilon \left( \mu \sqrt{\min\{4T, 14 T_w \sqrt{T}\}} + 2 \theta \sqrt{T} \right)",
        hypotheses="The plant is stable and minimal, with any n, m and p, and x_0 ~ N(0, Σ). H ≥ "
        "2n + 1 and T_w ≤ T meet three explicit conditions, which lqgopt bounds solves. No set 𝒮 "
        "and no Assumption 2.3 is needed.",
        depends_on=tuple(f"dither-{step}" for step in _STEPS),
        checks=[AtItsWarmUp()],
        note="This is the policy dither of lqgopt run, when given such an H and T_w, and wherever "
        "the estimate of A is invertible. Like the paper's, they depend on the unknown plant. The "
        "bound's √T branch begins only at T of about 12T_w², so the runs here test its linear "
        "branch. Athrey, Mazhar, Guo, De Schutter and Shi analyse this scheme as LQG-NAIVE (ECC "
        "2024, arXiv 2311.02679). We claim no novelty, only explicit constants.",
        would_decide="A system whose warm-up and regressor the asymptotic engine can run.",
        comment=guarantee,
    ),
    Claim(
        id="dither-sum",
        position=790,
        ours=True,
        title="Step 6: the epochs add up to √T",
        place="Ours, in place of Appendix F",
        statement="With probability 1 − 2e^{−x}, either (y, u) has a sum of squares above 2TΥ², "
        "or the regret exceeds Σ dᵀGd by at most the last two terms of the theorem's bound. And if "
        "the controllers improve as the dither promises, Σ ‖d_t‖² after the warm-up is at most "
        "D_a².",
        formula=r"\operatorname{REGRET}(T) - \sum_t d_t^\top G d_t \quad "
        r"\le 4 {\|Z\|} \overline{\tau} {\|E\|} \Upsilon \sqrt{{\|\Sigma_e\|} x T} \quad "
        r"+ 2 J_* (\sqrt{(T + 1) x} + x)",
        hypotheses="x_0 ~ N(0, Σ). For the second part, the root of Σ ‖d_t‖² over epoch i is at "
        "most "
        "ū t_i^{1/4} + (μ_i + θ)Υ√(2t_i), with μ_i² ≤ μ² min{1, 2T_w/√t_i}.",
        depends_on=("regret-deviation",),
        checks=[
            Sampled(FLUCTUATION, horizon_setting, known=[_SHORT_RUN], share=0.1),
            Search(EPOCHS, _any_levels, effort=0.1),
        ],
    ),
)
