"""Appendix A.2: the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.search import Search

from ...common.draws.identities import light_search
from ...common.draws.settings import shortest_history
from . import instances, statement
from .comment import no_excitation
from .proof import GCL_EXPANSION_PROOF, NULL_VECTOR

CLAIMS = (
    Claim(
        id="gcl-expansion",
        position=140,
        title="G^cl expands the closed-loop regressor in past noise",
        place="Appendix A.2, eqs. (22)-(24)",
        statement="Under adaptive control, the regressor is G^cl_t times the last 2H noises, plus "
        "residuals. Each row's residual is the effect of noise older than that row's.",
        formula=r"\overline{\phi}_t = \mathcal{G}_t^{cl} [w_{t-2}^\top, z_{t-1}^\top, \ldots, "
        r"\quad w_{t-2H-1}^\top, z_{t-2H}^\top]^\top \quad "
        r"+ [\mathbf{r}_{t-1}^{c \top}, \ldots, \mathbf{r}_{t-H}^{c \top}]^\top",
        hypotheses="u_t = −K̃_t x̂_{t|t}; the filter's state is carried over when the model changes.",
        checks=[GCL_EXPANSION_PROOF, light_search(statement.GCL_EXPANSION, series=True)],
        note="Products of G̃₂ have the latest factor first. Ḡ_t is listed with H + 1 blocks but "
        "sized for H; either is right with its own residual. The residual of one row is not "
        "independent of the noise in older rows.",
    ),
    Claim(
        id="gcl-rank",
        position=150,
        title="G^cl has full row rank if Ḡ has",
        place="Below eq. (24)",
        statement="If the block row Ḡ has full row rank, then so has the closed-loop noise "
        "evolution G^cl, and a positive σ_c exists.",
        formula=r"\operatorname{rank}(\overline{\mathbf{G}}) = m + p \quad "
        r"\Rightarrow \sigma_{\min}(\mathcal{G}^{cl}) > \sigma_c > 0"
        "\n"
        r"\overline{\mathbf{G}} = [\mathbf{G}_1, \Gamma \mathbf{G}_2 \mathbf{G}_3, \Gamma "
        r"\mathbf{G}_2^2 \mathbf{G}_3, \quad \ldots, \Gamma \mathbf{G}_2^{H-1} \mathbf{G}_3]",
        hypotheses="Assumptions 2.1-2.3; H ≥ 2n + 1; Ḡ has full row rank.",
        depends_on=("gol-rank",),
        checks=[Search(statement.GCL_RANK, shortest_history, [instances.RESONANT], effort=0.1)],
        fault="gap in the argument",
        cause="closed-loop-rank",
        grade="misprint or aside",
        repair=Variant(
            "G^cl has full row rank if the sum of the blocks of Ḡ has. A left null vector of G^cl "
            "is a polynomial that annihilates Σ Ḡ_k zᵏ, so that matrix loses rank at every z. "
            "This is a further assumption on the system and on H.",
            [Search(statement.GCL_RANK_REPAIR, shortest_history, effort=0.1)],
            suffices=False,
        ),
        readings=[
            Variant(
                "Section 3 assumes an H long enough to give Ḡ full row rank. Read as a claim: "
                "every system has such an H.",
                [
                    Search(
                        statement.LONG_HISTORY,
                        instances.system,
                        [instances.TWO_INPUTS],
                        effort=0.05,
                    )
                ],
            )
        ],
        would_decide="A system with p ≤ n whose σ_min(G^cl) float64 can resolve.",
        note="The verdict is about the implication. The open-loop argument needs a first block of "
        "full row rank, and G₁ has rank m. The conclusion does hold on typical systems with "
        "p ≤ n, through truncation alone; the counterexample has closed-loop poles whose H-th "
        "powers agree. With p > n the premise fails at every H, and σ_c = 0.",
        headline="G^cl can lose row rank although its block row Ḡ has full row rank.",
        finding={
            "gcl-rank": "On one plant Ḡ has full row rank, while G^cl has $left rows and rank "
            "$right."
        },
        correction="Assume that the sum of the blocks of Ḡ has full row rank.",
    ),
    Claim(
        id="gcl-perturbation",
        position=160,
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
        checks=[
            Search(statement.CLOSENESS, instances.within_T_G, instances.SMALL_ERRORS, effort=0.1)
        ],
        fault="wrong constant",
        cause="closed-loop-distance",
        repair=Variant(
            "Under one controller, it holds if σ_c ≤ g and the model's A, B and C are within "
            "σ_c/(8g²) of the true ones. Here g bounds the summed impulse response of a model's "
            "closed loop by ρ, υ, Γ, ζ, ‖B‖ and ‖C‖. If the radii are at most √(T₁/T_w), with "
            "T₁ = max{T_B, T_A σ_n²(Ā)/4}, then T_G = T₁(16g²/σ_c)² brings the model that close.",
            [Search(statement.CLOSENESS_REPAIR, instances.within_repaired_T_G, effort=0.1)],
        ),
        would_decide="A system whose σ_c is positive and large enough for float64 to resolve.",
        note="T_G has no factor ‖B‖ or ‖C‖, which multiply each error on its way to the output, "
        "and it says nothing of the error in A. The verdict is about this step: T_c grows as "
        "σ_c⁻⁴ and is usually larger than the repaired T_G.",
        headline="T_G is too short to bring the loop's G^cl within σ_c/2 of the model's.",
        finding={
            "gcl-perturbation": "The step promises that the two matrices are within $right of each "
            "other. For one model that T_G allows, they are $left apart."
        },
        correction="Lengthen T_G, to allow for ‖B‖, ‖C‖ and the error in A.",
    ),
    Claim(
        id="controller-null-vector",
        position=170,
        title="A fixed controller confines the regressor to a subspace",
        place="Not in the paper; it bears on Lemmas 3.2 and A.2",
        statement="While one controller with n states is in force, φ_t lies in a fixed subspace "
        "of dimension at most mH + n. So any sum of φφᵀ over that time is singular once pH > n.",
        formula=r"\operatorname{rank} \left( \sum_i \phi_i \phi_i^\top \right) \le mH + n"
        "\n"
        r"\text{for } n = 1, \quad u_t + K L y_t \quad = (1 - LC)(A - BK) u_{t-1}",
        hypotheses="The controller is that of eqs. (3) and (4) for any model and gains, with no "
        "dither, and has been in force for the last H steps.",
        checks=[NULL_VECTOR, light_search(statement.SPAN, series=True)],
        note="This statement is the audit's own. The paper requires H ≥ 2n + 1, so pH > n always.",
    ),
    Claim(
        id="gcl-covariance",
        position=180,
        title="G^cl bounds the closed-loop covariance from below",
        place="Proof of Lemma A.2, below eq. (25)",
        statement="Under adaptive control, the regressor's covariance is at least that of the "
        "part which G^cl_t explains. So σ_c and the weaker noise give a floor for it.",
        formula=r"\mathbb{E}[\overline{\phi}_t \overline{\phi}_t^\top] \; \succeq \; "
        r"\mathcal{G}_t^{cl} \Sigma_{w,z} \mathcal{G}_t^{cl \top}"
        "\n"
        r"\sigma_{\min}(\mathbb{E}[\overline{\phi}_t \overline{\phi}_t^\top]) \quad "
        r"\ge \frac{\sigma_c^2}{4} \min\{\sigma_w^2, \sigma_z^2\}",
        hypotheses="Assumptions 2.1-2.3; σ_min(G^cl_t) ≥ σ_c/2 > 0.",
        depends_on=("gcl-expansion", "gcl-rank", "gcl-perturbation"),
        checks=[
            Search(
                statement.GCL_FLOOR, shortest_history, [instances.SIMPLEST], digits=50, effort=0.2
            )
        ],
        fault="gap in the argument",
        cause="closed-loop-excitation",
        grade="breaks the main theorem",
        repair=Variant(
            "Under one fixed controller, add white Gaussian dither of variance σ_d² to u, and give "
            "the filter the whole input. Then λ_min(E[φφᵀ]) ≥ min{σ_z², σ_d²}/g², "
            "where g is 1 plus the summed impulse responses of plant and controller. Without "
            "dither no positive floor exists.",
            [Search(statement.GCL_REPAIR, shortest_history, [instances.SIMPLEST])],
            suffices=False,
        ),
        note="A controller with n states makes u a function of y and of those states, so E[φφᵀ] "
        "has rank at most mH + n and is singular once pH > n. σ_min(G^cl) is positive only "
        "because G^cl is truncated.",
        finding={
            "gcl-covariance": "On one plant, the step promises a variance of at least $left in "
            "every direction. In one direction it is $right."
        },
        correction="Add white Gaussian noise of variance σ_d², or dither, to the input, and tell "
        "the filter. Under a fixed controller, every direction then has a variance of at least a "
        "multiple of min{σ_z², σ_d²}.",
        comment=no_excitation,
    ),
)
