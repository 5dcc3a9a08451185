"""The main results: Theorems 3.1 and 4.1, and the steps that set their rate."""

from typing import Any

import numpy as np

from ....reference.control.system import System
from ...asymptotic.study import DITHER, LONG_LQGOPT, SHORT_LQGOPT
from ...methods.full_warm_up import at_full_warm_up
from ...methods.rate import Rate
from ...methods.sampling import Sampled
from ...methods.search import Search
from ...methods.survey import Survey
from ...statements.base.instances import scalar_system, system_fields
from ...statements.base.regime import FULL_WARM_UP, H_RULE
from ...statements.excitation.persistence import DITHERED_EXCITATION, SETTLED_EXCITATION
from ...statements.regret import cumulative, warmup
from ..record import Claim, Variant
from ..settings import (
    FULL_REGIME,
    SHARP_SENSOR,
    norm_setting,
    short_history_setting,
    shortest_history,
)

_SIMPLEST = scalar_system("0.5", 1, 1)
_LONG_AFTER = {**SHARP_SENSOR, **FULL_REGIME, "H": 32, "T_w": "1e125", "T": "1e180"}
_PRACTICAL = (FULL_WARM_UP, H_RULE)
_FULL = "Assumptions 2.1-2.3; σ_c > 0; H meets its rule; T_w reaches the eleven terms."


def _small_system(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    return system_fields(system) if system.n <= 12 else None


CLAIMS = (
    Claim(
        id="lem-3.2-cumulative",
        title="The excitation since t = 1 grows linearly",
        place="Lemmas 3.2 and A.2, eqs. (14) and (25)",
        statement="With probability 1 − 3δ, after T_c steps of adaptive control, the least "
        "singular value of the sum of φφᵀ grows linearly in t. We read i = 1 as the start of the "
        "warm-up.",
        formula=r"\sigma_{\min} \left( \sum_{i=1}^{t} \phi_i \phi_i^\top \right) \quad "
        r"\ge t \frac{\sigma_c^2 \min\{\sigma_w^2, \sigma_z^2\}}{16}",
        hypotheses=_FULL,
        depends_on=("gcl-covariance", "adaptive-norms", "azuma-use", "covering-number", "t-c"),
        checks=[
            Search(cumulative.ONE_CONTROLLER, known=[_LONG_AFTER]),
            Sampled(SETTLED_EXCITATION, "lem-3.2-cumulative", short_history_setting, share=0.25),
            at_full_warm_up("lem-3.2-cumulative"),
        ],
        readings=[
            Variant(
                "The same, where 𝒮 also holds every model near the true one, so that optimism has "
                "a choice to make.",
                [at_full_warm_up("lem-3.2-cumulative")],
            )
        ],
        fault="gap in the argument",
        repair=Variant(
            "With the dither that repairs lem-3.2, the sum grows like √t.",
            [Sampled(DITHERED_EXCITATION, "lem-3.2/repair", short_history_setting, share=0.25)],
            suffices=False,
        ),
        would_decide="A bound on how much the changes of controller between epochs can excite.",
        note="The certificate takes the least 𝒮 that the assumptions allow, Θ and SysId's "
        "realisation of it, so that the controller never changes. That is within the lemma's "
        "hypotheses, and its proof makes no use of a larger 𝒮, but it is not a learner that anyone "
        "would build. The other reading is the fair test of the idea.",
    ),
    Claim(
        id="warmup-regret",
        title="The warm-up's regret is linear in its length",
        place="Section 4, first paragraph",
        statement="The regret of the warm-up is at most linear in its length. We test it with "
        "constants of our own, on the second line: for N steps, with probability 1 − δ, where κ "
        "and v are the stationary excess and long-run variance of the cost.",
        formula=r"\operatorname{REGRET}(T_w) = \mathcal{O}(T_w)"
        "\n"
        r"\sum_t (c_t - J_*) \quad \le \kappa N + \sqrt{v N (1 - \delta)/\delta}",
        hypotheses="A is stable; x₀ ~ N(0, Σ).",
        checks=[Sampled(warmup.WARM_UP_COST, "warmup-regret", norm_setting, share=0.5)],
        companion=True,
    ),
    Claim(
        id="regret-terms",
        title="Each term of the regret is of order √T",
        place="Appendix F",
        statement="With probability 1 − 5δ, each of R₁ to R₁₁ is Õ(√T). For all but R₂, the "
        "reason given is that an epoch of length t adds Õ(√t).",
        formula=r"R_i = \tilde{\mathcal{O}} \bigg( \frac{T_w}{\sqrt{T_w}} + \frac{2 T_w}{\sqrt{2 "
        r"T_w}} \quad + \frac{4 T_w}{\sqrt{4 T_w}} + \ldots \bigg) \quad "
        r"\text{for } i = 1, 3, \ldots, 11"
        "\n"
        r"R_2 = \tilde{\mathcal{O}}(\sqrt{T - T_w}), \quad R_i = \tilde{\mathcal{O}}(\sqrt{T})",
        hypotheses=_FULL,
        depends_on=(
            *("thm-3.3", "lem-4.1-coverage", "lem-4.1-state", "lem-4.1-output", "delta-bar"),
            "lem-H.2",
        ),
        checks=[Rate("regret-terms", LONG_LQGOPT, "terms", _PRACTICAL)],
        companion=True,
        would_decide="A proof that the model's error does, or does not, fall like 1/√t under "
        "optimism. No finite run can break a bound whose constant is not given.",
        note="Most terms are of first order in the model's error, and the regret is of second "
        "order. So the terms can outgrow √T while the regret does not. They are measured by their "
        "means in each epoch, with the model turned into the true system's basis.",
    ),
    Claim(
        id="warmup-length",
        title="The warm-up is polylogarithmic in T",
        headline="The warm-up grows like a power of T, and can outlast the horizon.",
        formula=r"T_w = \operatorname{poly}(H, \log(T), \sigma_o, \sigma_c, \quad "
        r"\upsilon, \zeta, \Gamma, m, n, p, \rho, \Phi(A))"
        "\n"
        r"T_w \ge \max\{T_A, T_B, T_c, T_o, T_u, \quad "
        r"T_{\mathbf{M}}, T_N, T_\alpha, T_\beta, T_\gamma, T_{\mathcal{G}}\}",
        place="Theorem 3.1, with the eleven terms that open the appendices",
        statement="For a fixed system, T_w is at most a power of log T. This is our reading of "
        "the theorem's polynomial, and what its √T rate needs.",
        hypotheses=_FULL,
        checks=[Search(warmup.WARM_UP_GROWTH, _small_system, [_SIMPLEST], effort=0.1)],
        fault="gap in the argument",
        repair=Variant(
            "σ_min(G^cl) ≤ √(⌊n/p⌋ Σ_{j ≥ H} ‖Ḡ_j‖_F²), which falls like r^H for the closed loop's "
            "spectral radius r. So T_w grows at least like T^a, with a = 8 log r / log ρ(Ā).",
            [
                Search(
                    warmup.EXCITATION_CEILING, shortest_history, [{**_SIMPLEST, "H": 10}], 30, 0.1
                )
            ],
            suffices=False,
        ),
        note="The theorem says that T_w is polynomial in H, log T, σ_c and other constants. That "
        "is so with 1/σ_c, but it gives √T regret only if σ_c does not depend on T, and it does. "
        "No single horizon can break a bound of this kind. The certificate encloses the exponent a "
        "and checks the hypotheses; the step from a to every long horizon is the short argument "
        "of the repair: υ^H ≤ const/T², σ_c ≤ const · r^H and T_w ≥ const/σ_c⁴.",
    ),
    Claim(
        id="thm-3.1",
        title="LqgOpt has √T regret",
        formula=r"\operatorname{REGRET}(T) = \sum_{t=0}^{T} (c_t - J_*(\Theta)) \quad "
        r"= \tilde{\mathcal{O}}(\sqrt{T})",
        place="Theorem 3.1, eq. (12)",
        statement="With high probability, the regret of LqgOpt with the paper's warm-up grows "
        "like √T, up to logarithms and powers of the constants in T_w.",
        hypotheses=_FULL,
        depends_on=("warmup-regret", "warmup-length", "thm-4.1"),
        checks=[
            Rate("thm-3.1", LONG_LQGOPT, relaxed=_PRACTICAL),
            Rate("thm-3.1/any", SHORT_LQGOPT, relaxed=_PRACTICAL),
            Survey(),
        ],
        readings=[
            Variant(
                "For a fixed system as T grows, with T_w from the eleven terms and nothing hidden "
                "in Õ that depends on T.",
                [Search(warmup.REGRET_EXPONENT, _small_system, [_SIMPLEST], effort=0.1)],
            ),
            Variant(
                "The same with any short warm-up, of about 50 steps for each entry of the "
                "regressor, and the radii of Theorem 3.3.",
                [Rate("thm-3.1/short", SHORT_LQGOPT)],
            ),
            Variant(
                "The same with a long warm-up that does not grow with T, and the true ‖M̂ − M‖ in "
                "the radii, as eq. (15) prints them.",
                [Rate("thm-3.1/long", LONG_LQGOPT)],
            ),
        ],
        fault="gap in the argument",
        repair=Variant(
            "After a short warm-up, control by certainty equivalence and add Gaussian dither of "
            "variance σ_u²/√t. The regret is then Õ(√T). This is another algorithm, and its rate "
            "is measured here, not proved.",
            [Rate("thm-3.1/repair", DITHER)],
            suffices=False,
        ),
        would_decide="A proof of Theorem 4.1, or a counterexample to it.",
        note="If Õ may hide powers of 1/σ_c, the theorem is open, but says nothing on most "
        "systems. If it may not, the warm-up alone breaks it: T_w grows at least like T^a (see "
        "warmup-length), and each warm-up step costs a fixed amount more than J*. For a > 1 the "
        "warm-up outlasts every long horizon and the regret is linear. That argument leaves open "
        "the systems with a ≤ 1/2, whose filter is far faster than their loop.",
    ),
    Claim(
        id="thm-4.1",
        title="Adaptive control has √T regret",
        place="Theorem 4.1, eq. (17)",
        statement="With high probability, the regret after the warm-up grows like √T, up to "
        "logarithms and constants that depend on the problem.",
        formula=r"\operatorname{REGRET}(T) = \tilde{\mathcal{O}}(\sqrt{T})",
        hypotheses=_FULL,
        depends_on=("regret-inequality", "regret-terms"),
        checks=[at_full_warm_up("thm-4.1"), Rate("thm-4.1", LONG_LQGOPT, relaxed=_PRACTICAL)],
        would_decide="A proof that the changes of controller between epochs excite the system "
        "enough, or many runs with the paper's warm-up to horizons far beyond T_w².",
        note="Under one controller some direction of M is never excited, so the error stalls and "
        "regret grows linearly for a while. Once an epoch is long enough, the small change of "
        "controller at its start reveals that direction, and the error drops. Any √T rate comes "
        "from this cycle, which the proof does not describe.",
    ),
)
