"""Appendix E: the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.search import Search

from ...common.draws.identities import light_search
from ...model.lqg_control.proof import BELLMAN_PROOF
from . import proof, statement
from .instances import NEARLY_TRUE, ONE_OPTIMISTIC_STEP, OPTIMISTIC, barely_optimistic

_HYPOTHESES = (
    "The system and the model Θ̃ meet Assumptions 2.1-2.3; L̃ is the model's Riccati gain; "
    "J(Θ̃) ≤ J*. Expectations are conditional on the past under the true system, except that the "
    "first halves of R₉ and R₁₀ use the model's own belief about x_t."
)
_BELIEVED = (
    "It holds if every expectation takes x_t to be centred on the model's estimate x̃, with the "
    "model's covariance. Those are not the true conditional expectations, so R₁ and R₂ are then "
    "no longer martingale sums up to their end terms."
)

CLAIMS = (
    Claim(
        id="lem-E.1",
        position=520,
        title="The Bellman equation of LQG control",
        place="Lemma E.1, eq. (51)",
        statement="The optimal average cost and a quadratic value in the state estimate and the "
        "output satisfy the Bellman equation. The optimal controller attains its minimum.",
        formula=r"J_*(\Theta) + \hat{x}_{t|t}^\top (P - C^\top Q C) \hat{x}_{t|t} \quad "
        r"+ y_t^\top Q y_t \quad = \min_u \{ y_t^\top Q y_t + u^\top R u \quad "
        r"+ \mathbb{E} [ \hat{x}_{t+1|t+1}^{u \top} (P - C^\top Q C) \hat{x}_{t+1|t+1}^u \quad "
        r"+ y_{t+1}^{u \top} Q y_{t+1}^u ] \}",
        hypotheses="A is stable; P and Σ are the stabilising solutions of their Riccati equations; "
        "x̂_{t|t−1} is the steady Kalman filter's prediction, so that given the past "
        "x_t ~ N(x̂_{t|t}, (I − LC)Σ); J* is the closed form that lqg-cost gives.",
        depends_on=("lqg-cost",),
        checks=[BELLMAN_PROOF, light_search(statement.BELLMAN)],
        companion=True,
    ),
    Claim(
        id="one-step",
        position=530,
        title="One step under the model and under the true system",
        place="Appendix E, eqs. (52)-(59)",
        statement="The printed expressions give the next output and the next state estimate under "
        "the model's feedback on its own estimate. They do so both if the model were the plant, "
        "and for the true plant with its own filter.",
        formula=r"\hat{x}_{t|t,\tilde{\Theta}} = (I - \tilde{L}_t \tilde{C}_t) \hat{x}_{t|t-1} + "
        r"\tilde{L}_t y_t"
        "\n"
        r"y_{t+1,\tilde{\Theta}} = \tilde{C}_t (\tilde{A}_t - \tilde{B}_t \tilde{K}_t) "
        r"\hat{x}_{t|t,\tilde{\Theta}} \quad "
        r"+ \tilde{C}_t \tilde{A}_t (x_t - \hat{x}_{t|t,\tilde{\Theta}}) \quad "
        r"+ \tilde{C}_t w_t + z_{t+1}"
        "\n"
        r"\hat{x}_{t+1|t+1,\tilde{\Theta}} = (\tilde{A}_t - \tilde{B}_t \tilde{K}_t) "
        r"\hat{x}_{t|t,\tilde{\Theta}} \quad "
        r"+ \tilde{L}_t \tilde{C}_t \tilde{A}_t (x_t - \hat{x}_{t|t,\tilde{\Theta}}) \quad "
        r"+ \tilde{L}_t \tilde{C}_t w_t + \tilde{L}_t z_{t+1}"
        "\n"
        r"y_{t+1,\Theta} = CA \hat{x}_{t|t,\tilde{\Theta}} - CB \tilde{K}_t "
        r"\hat{x}_{t|t,\tilde{\Theta}} \quad "
        r"+ C w_t + CA (x_t - \hat{x}_{t|t,\tilde{\Theta}}) + z_{t+1}"
        "\n"
        r"\hat{x}_{t+1|t+1,\Theta} = (A - B \tilde{K}_t) \hat{x}_{t|t,\tilde{\Theta}} \quad "
        r"+ LC w_t + LCA (x_t - \hat{x}_{t|t,\tilde{\Theta}}) \quad "
        r"+ (I - LC) A (\hat{x}_{t|t,\Theta} - \hat{x}_{t|t,\tilde{\Theta}}) \quad + L z_{t+1}",
        hypotheses="Both steps start from the same x_t and have the same noise.",
        checks=[proof.ONE_STEP_PROOF, light_search(statement.ONE_STEP)],
    ),
    Claim(
        id="regret-identity",
        position=540,
        title="The cost splits into J(Θ̃) and twelve terms",
        place="Appendix E, eq. (60), first line",
        statement="The total cost equals the optimistic models' average costs, summed over time, "
        "plus the twelve terms R₁ to R₁₁ and R_update with their printed signs. The paper writes "
        "the model as Θ̂ here.",
        formula=r"\sum_{t=1}^{T} (y_t^\top Q y_t + u_t^\top R u_t) \quad "
        r"= \sum_{t=1}^{T} J_*(\hat{\Theta}) + R_1 + R_2 \quad "
        r"- R_3 - \cdots - R_{11} - R_{\text{update}}",
        hypotheses=_HYPOTHESES,
        depends_on=("lem-E.1", "one-step"),
        checks=[light_search(statement.DECOMPOSITION, ONE_OPTIMISTIC_STEP)],
        fault="gap in the argument",
        cause="cross-terms",
        repair=Variant(
            "It is exact after adding, at each step, 2x̃ᵀGᵀ(S̃LC + CᵀQC)Ad + 2dᵀAᵀ(I − LC)ᵀS̃LCAd, "
            "where d = x̂ − x̃, G = A − BK̃ and S̃ = P̃ − C̃ᵀQC̃. A free L̃ also needs "
            "tr((L̃ᵀS̃L̃ + Q)(C̃(ÃΠ̃Ãᵀ + σ_w²I)C̃ᵀ + σ_z²I − Σ̃_e)), where Π̃ is the covariance in the "
            "first halves of R₉ and R₁₀, and Σ̃_e that of the innovation in J(Θ̃).",
            [proof.DECOMPOSITION_PROOF, light_search(statement.DECOMPOSITION_REPAIR)],
        ),
        readings=[
            Variant(
                _BELIEVED, [proof.BELIEVED_DECOMPOSITION_PROOF, light_search(statement.BELIEVED)]
            ),
            Variant(
                "It holds if every expectation, the first halves of R₉ and R₁₀ included, is "
                "conditional on the past under the true system.",
                [light_search(statement.ONE_LAW, ONE_OPTIMISTIC_STEP)],
            ),
        ],
        companion=True,
        note="Given the past, x_t − x̃ has mean d, and the decomposition treats it as centred. The "
        "missing terms are of first order in d, like R₅, so they need no new kind of bound.",
        headline="The decomposition of the regret lacks its cross terms.",
        finding={
            "regret-identity": "The two sides of eq. (60) should be equal. On one step they differ "
            "by $left."
        },
        correction="Add them, and a trace term if L̃ is chosen freely.",
    ),
    Claim(
        id="regret-inequality",
        position=550,
        title="The twelve terms bound the regret",
        place="Appendix E, eq. (60), second line, and eq. (61)",
        statement="By optimism the models' average costs are at most J*, so the twelve terms of "
        "eq. (60) bound the regret of the adaptive period.",
        formula=r"\operatorname{REGRET}(T) \le R_1 + R_2 \quad "
        r"- R_3 - \cdots - R_{11} - R_{\text{update}}",
        hypotheses=_HYPOTHESES,
        depends_on=("regret-identity", "lem-4.1-coverage"),
        checks=[
            Search(statement.REGRET_BOUND, barely_optimistic, [OPTIMISTIC, NEARLY_TRUE], effort=0.1)
        ],
        fault="gap in the argument",
        cause="cross-terms",
        repair=Variant(
            "It holds at every step once the terms missing from eq. (60) are added. If 𝒞 ∩ 𝒮 holds "
            "a realisation of the system, eq. (16) gives only J(Θ̃) ≤ J* + 1/T, which adds a "
            "further 1 to the sum.",
            [proof.REGRET_BOUND_PROOF, light_search(statement.REGRET_BOUND_REPAIR)],
        ),
        readings=[Variant(_BELIEVED, [proof.BELIEVED_BOUND_PROOF])],
        note="The two sides are compared by their means per step under one model, so the gap "
        "grows with the length of the epoch. Of the choice of Θ̃ the argument uses only "
        "J(Θ̃) ≤ J*, and such a Θ̃ is the minimiser of eq. (16) when 𝒮 holds just it and the "
        "system. One known instance has Θ̃ very near the truth, so small confidence sets do not "
        "help. For the minimiser over a larger 𝒮, the slack J* − J(Θ̃) can cover the missing "
        "terms; that case is not judged here, and the paper does not argue it.",
        finding={
            "regret-inequality": "Under one optimistic model, the terms add up to $right a step on "
            "average. The regret that they should bound is $left a step."
        },
    ),
)
