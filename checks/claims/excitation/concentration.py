"""From E[φφᵀ] to Σ φφᵀ in Appendix A: Azuma's inequality, T_G and the covering number."""

from functools import partial
from typing import Any

import numpy as np

from ....bounds.repairs.steps import covering_base_repaired
from ....reference.control.system import System
from ...methods.proof import Proof
from ...methods.sampling import Sampled
from ...methods.search import Search
from ...statements.base.instances import scalar_system
from ...statements.excitation import closeness, concentration
from ..boundedness.offsets import farthest_model, no_offsets
from ..record import Claim, Variant
from ..settings import norm_setting, shortest_history

_SIMPLEST = {**scalar_system("0.5", 1, 1), "H": 3}
_FINE_NET = {**_SIMPLEST, "epsilon": "0.01"}
_LONG_MEMORY = {**scalar_system("0.99999999999999", 1, 1), "H": 3, "delta": "0.01", "T_w": "1e45"}
_SMALL_ERRORS = [
    {**scalar_system("0.9", 1, 100, Q="1e-4", sigma_z=100), "H": 3, **no_offsets(), "dB": "4e-5"},
    {**scalar_system("0.9", 100, 100, R="1e8", sigma_z=100), "H": 3, **no_offsets(), "dA": "4e-7"},
]
"""One with an error in B alone, and one whose basis is nearly SysId's own."""


def _gram_setting(system: System) -> dict[str, Any] | None:
    H = 2 * system.n + 1
    fits = H * (system.m + system.p) <= 40
    return {**norm_setting(system), "T_w": 500, "H": H, "lam": 1} if fits else None


def _gram_corner(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    setting = _gram_setting(system)
    return setting and {**setting, "T_w": setting["H"] + int(10 ** rng.uniform(0, 2.5))}


def _net(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    setting = shortest_history(system, rng)
    return setting and {**setting, "epsilon": 10 ** rng.uniform(-6, 0)}


def _within_T_G(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    setting = shortest_history(system, rng)
    return setting and farthest_model(system, rng, closeness.printed_reach, {"H": setting["H"]})


def _within_repaired_T_G(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    setting = shortest_history(system, rng)
    return setting and farthest_model(
        system, rng, closeness.repaired_reach, {"H": setting["H"], "sigma_c": 0.5}
    )


def _derive_packing(shrunk: int = 1) -> dict[str, bool]:
    """A largest ε-separated set is an ε-net, and the ε/2-balls around its points are disjoint."""
    import sympy

    G_r, epsilon = sympy.symbols("G_r epsilon", positive=True)
    room = (G_r + epsilon / 2) / (epsilon / 2)
    slack = sympy.simplify(covering_base_repaired(G_r / shrunk, epsilon) - room)
    return {"at most (1 + 2G_r/ε)^d such balls fit in radius G_r + ε/2": bool(slack.is_nonnegative)}


CLAIMS = (
    Claim(
        id="azuma-use",
        title="Azuma's inequality applies to Σ φφᵀ",
        place="Proof of Lemma A.1, and eq. (26)",
        statement="The proofs apply Theorem H.1 to the terms φ_iφ_iᵀ − E[φ_iφ_iᵀ], so these must "
        "be martingale differences. The first line is that premise, and the second what the "
        "warm-up's proof draws from it.",
        formula=r"\mathbb{E}_{i-1} \left[ \phi_i \phi_i^\top - \mathbb{E}[\phi_i \phi_i^\top] "
        r"\right] = 0"
        "\n"
        r"\lambda_{\max} \left( \sum_{i=1}^{t} \phi_i \phi_i^\top - \mathbb{E}[\phi_i "
        r"\phi_i^\top] \right) \quad "
        r"\le 2 \sqrt{2t} \Upsilon_w^2 H \sqrt{\log \left( \frac{2H(m+p)}{\delta} \right)}",
        hypotheses="Assumptions 2.1-2.3; Gaussian inputs.",
        depends_on=("thm-H.1", "warmup-norms"),
        checks=[Search(concentration.MARTINGALE, shortest_history, [_SIMPLEST], effort=0.05)],
        fault="gap in the argument",
        repair=Variant(
            "In the warm-up, with probability 1 − δ, ‖Σ φφᵀ − E[φφᵀ]‖ ≤ 4Hg²(√(tx) + x), where "
            "x = H(m + p) log 9 + log(2/δ) and g = σ_u + σ_z + ‖C‖Φ(A)(‖Σ‖^½ + "
            "σ_u‖B‖)/(1 − ρ(A)). It is a bound for Gaussian quadratic forms, and needs no "
            "martingale. For eq. (26), g would have to bound each epoch's closed loop.",
            [
                Sampled(
                    concentration.GRAM, "azuma-use/repair", _gram_setting, _gram_corner, share=0.2
                )
            ],
        ),
        readings=[
            Variant(
                "Only the conclusion: with probability 1 − δ, λ_max(Σ φφᵀ − E[φφᵀ]) ≤ "
                "2√(2t) Υ_w² H √log(2H(m + p)/δ).",
                [
                    Search(concentration.TAIL, known=[_LONG_MEMORY]),
                    Sampled(concentration.GRAM, "azuma-use/deviation", _gram_setting, share=0.2),
                ],
            )
        ],
        note="The verdict is about the premise: successive regressors share H − 1 samples, so the "
        "terms are correlated. The conclusion is judged as a reading. It has room to spare unless "
        "a pole is extremely close to 1, for it takes no account of how long the state remembers.",
    ),
    Claim(
        id="gcl-perturbation",
        title="T_G brings G^cl_t close to the model's G̃^cl",
        place="Proof of Lemma A.2, below eq. (25)",
        statement="After a warm-up of T_G steps, the noise evolution of the actual closed loop is "
        "within σ_c/2 of the one that the optimistic model predicts.",
        formula=r"T_w \ge T_{\mathcal{G}} \Rightarrow {\|\mathcal{G}_t^{cl} - "
        r"\tilde{\mathcal{G}}^{cl}\|} \le \frac{\sigma_c}{2}"
        "\n"
        r"T_{\mathcal{G}} = T_B \quad "
        r"\times \left( \frac{2H + 2H \Gamma \zeta + 2H(H-1) \Gamma \zeta}{\sigma_c} \right)^2",
        hypotheses="Assumptions 2.1-2.3; σ_c > 0; in one basis, each matrix of Θ̃ is within the "
        "radius β_B that T_G gives of the true one.",
        depends_on=("gcl-expansion", "thm-3.4-B", "thm-3.4-C", "same-basis"),
        checks=[Search(closeness.CLOSENESS, _within_T_G, _SMALL_ERRORS, effort=0.1)],
        fault="wrong constant",
        repair=Variant(
            "Under one controller, it holds with T_G = max{T_B, T_A σ_n²(Ā)/4} (16g²/σ_c)², where "
            "g bounds the summed impulse response of a model's closed loop by ρ, υ, Γ, ζ, ‖B‖ "
            "and ‖C‖.",
            [Search(closeness.CLOSENESS_REPAIR, _within_repaired_T_G, effort=0.1)],
        ),
        would_decide="A system whose σ_c is positive and large enough for float64 to resolve.",
        note="T_G has no factor ‖B‖ or ‖C‖, which multiply each error on its way to the output, "
        "and it says nothing of the error in A. The verdict is about this step: T_c grows as "
        "σ_c⁻⁴ and is usually larger than the repaired T_G.",
    ),
    Claim(
        id="covering-number",
        title="The covering number of a ball of matrices",
        place="Above eq. (27)",
        statement="The Frobenius ball of radius G_r can be covered by (G_r + 2/ε)^d balls of "
        "radius ε, where d = (m + p)(n + m)H².",
        formula=r"\mathcal{N}(B(G_r), {\|\cdot\|}_F, \epsilon) \quad "
        r"\le \left( G_r + \frac{2}{\epsilon} \right)^{(m+p)(n+m)H^2}",
        hypotheses="G_r = G + σ_c√(H(m + p))/2; ε > 0.",
        checks=[Search(concentration.COVERING, _net, [_FINE_NET], effort=0.05)],
        fault="misprint",
        repair=Variant(
            "The same with (1 + 2G_r/ε)^d. In T_c this changes only the argument of a logarithm.",
            [
                Proof(
                    "covering-number/repair packing",
                    "for every d, by the textbook volume argument: a largest ε-separated set is "
                    "an ε-net",
                    _derive_packing,
                    partial(_derive_packing, shrunk=2),
                ),
            ],
        ),
        note="Volume alone demands (G_r/ε)^d balls, which is more as soon as G_r > 2 and ε is "
        "small. The ball is given the paper's d, the number of entries in the band of G^cl.",
    ),
)
