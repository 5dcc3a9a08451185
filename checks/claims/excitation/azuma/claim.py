"""The use of Azuma's inequality: the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.extremes import Extremes
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search

from ...common.draws.long_history import CLOSED_FORM_DRAWS
from ...common.draws.settings import shortest_history
from . import instances, statement

CLAIMS = (
    Claim(
        id="azuma-use",
        position=110,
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
        checks=[
            Search(
                statement.MARTINGALE, shortest_history, [instances.SHORTEST_HISTORY], effort=0.05
            )
        ],
        fault="gap in the argument",
        cause="no-martingale",
        repair=Variant(
            "At any one time t of the warm-up, with probability 1 − δ, "
            "‖Σ φφᵀ − E[φφᵀ]‖ ≤ 4Hg²(√(tx) + x), where "
            "x = H(m + p) log 9 + log(2/δ) and g = σ_u + σ_z + ‖C‖Φ(A)(‖Σ‖^½ + "
            "σ_u‖B‖)/(1 − ρ(A)). It is a bound for Gaussian quadratic forms, and needs no "
            "martingale. It serves Lemma A.1, but does not reach eqs. (26) and (27).",
            [
                Sampled(
                    statement.DEVIATION_REPAIR,
                    instances.gram_setting,
                    instances.gram_corner,
                    share=0.2,
                ),
                Extremes(statement.TAIL_REPAIR, instances.long_sum, CLOSED_FORM_DRAWS),
            ],
            suffices=False,
        ),
        readings=[
            Variant(
                "Only the conclusion: with probability 1 − δ, λ_max(Σ φφᵀ − E[φφᵀ]) ≤ "
                "2√(2t) Υ_w² H √log(2H(m + p)/δ).",
                [
                    Search(statement.TAIL, known=[instances.LONG_MEMORY]),
                    Sampled(statement.DEVIATION, instances.gram_setting, share=0.2),
                ],
            )
        ],
        note="The verdict is about the premise: successive regressors share H − 1 samples, so the "
        "terms are correlated. The conclusion is judged as a reading. It has room to spare unless "
        "a pole is extremely close to 1, for it takes no account of how long the state remembers.",
        headline="Azuma's inequality is applied to terms that are not martingale differences.",
        finding={
            "azuma-use": "Martingale differences are uncorrelated. On one plant, successive terms "
            "have a correlation of $left."
        },
        correction="In the warm-up, use a bound for Gaussian quadratic forms. It does not reach "
        "eqs. (26) and (27).",
    ),
)
