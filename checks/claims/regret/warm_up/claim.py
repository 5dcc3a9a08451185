"""How long the warm-up is, and what it costs: the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search

from ...common.draws.settings import THEOREM_HYPOTHESES, norm_setting, shortest_history
from ...excitation.lemma_3_2.instances import adaptive_period
from .comment import long_warm_up
from .instances import SIMPLEST_SYSTEM, small_system
from .statement import DEGREE, EXCITATION_CEILING, LINEAR_REGRET, WARM_UP_GROWTH

CLAIMS = (
    Claim(
        id="warmup-regret",
        position=510,
        title="The warm-up's regret is linear in its length",
        place="Section 4, first paragraph",
        statement="The regret of the warm-up is at most linear in its length. We test it with "
        "constants of our own, on the second line: for N steps, with probability 1 − δ, where κ "
        "and v are the stationary excess and long-run variance of the cost.",
        formula=r"\operatorname{REGRET}(T_w) = \mathcal{O}(T_w)"
        "\n"
        r"\sum_t (c_t - J_*) \quad \le \kappa N + \sqrt{v N (1 - \delta)/\delta}",
        hypotheses="A is stable; x₀ ~ N(0, Σ).",
        checks=[Sampled(LINEAR_REGRET, norm_setting, share=0.5)],
        companion=True,
    ),
    Claim(
        id="warmup-length",
        position=570,
        shows_budget=True,
        title="The warm-up is short enough for a regret of √T",
        headline="The warm-up that the theorem asks for grows like a power of T, not of log T, "
        "and until it ends the regret is linear.",
        formula=r"T_w = \operatorname{poly}(H, \log(T), \sigma_o, \sigma_c, \quad "
        r"\upsilon, \zeta, \Gamma, m, n, p, \rho, \Phi(A))"
        "\n"
        r"T_w \ge \max\{T_A, T_B, T_c, T_o, T_u, \quad "
        r"T_{\mathbf{M}}, T_N, T_\alpha, T_\beta, T_\gamma, T_{\mathcal{G}}\}",
        place="T_w in Theorem 3.1, with Section 4 and the eleven terms that open the appendices",
        statement="The warm-up's regret is of order T_w, and eq. (12) has no term for it. So for a "
        "fixed system and λ, T_w must be Õ(√T).",
        hypotheses=THEOREM_HYPOTHESES,
        checks=[Search(WARM_UP_GROWTH, small_system, [SIMPLEST_SYSTEM], effort=0.1)],
        fault="gap in the argument",
        cause="warm-up-length",
        grade="breaks the main theorem",
        repair=Variant(
            "For H > n, σ_min(G^cl) ≤ √(⌊n/p⌋ Σ_{j ≥ H} ‖Ḡ_j‖_F²). Up to a power of H, this falls "
            "at least like r^H for the closed loop's spectral radius r. So, up to logarithms, T_w "
            "grows at least like T^a, with a = 8 log r / log ρ(Ā).",
            [Search(EXCITATION_CEILING, shortest_history, [{**SIMPLEST_SYSTEM, "H": 10}], 30, 0.1)],
            suffices=False,
        ),
        readings=[
            Variant(
                "Only the theorem's formula, with σ_c as an argument of its own: T_w is "
                "polynomial in 1/σ_c.",
                [Search(DEGREE, adaptive_period, effort=0.05)],
            )
        ],
        note="The theorem says that T_w is polynomial in H, log T, σ_c and other constants. That "
        "is so with 1/σ_c, but it gives √T regret only if σ_c does not depend on T, and it does. "
        "No single horizon can break a bound of this kind. The certificate encloses the exponent a "
        "and checks the hypotheses; the step from a to every long horizon is the short argument "
        "of the repair: υ^H ≤ const/T², σ_c ≤ const · H^{2n−1} r^H and T_w ≥ const/σ_c⁴. It "
        "takes λ as fixed; a λ that grows with T would shorten H but lengthen T_M.",
        finding={
            "warmup-length": "A regret of √T allows a warm-up that grows like T^{$right}. On one "
            "plant it grows at least like T^{$left}, up to logarithms, by a written argument."
        },
        correction="We know none that shortens the warm-up. What is true is that, up to "
        "logarithms, T_w grows at least like T^a. Here a = 8 log r / log ρ(A − ALC), and r is the "
        "larger spectral radius of A − BK and A − ALC.",
        comment=long_warm_up,
    ),
)
