"""Lemma C.2, T_N and eqs. (41)-(43): the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.search import Search

from ...common.draws.perturbations import SPLIT_HYPOTHESES, after_T_A, small_error
from . import statement
from .instances import THREE_POLES, after_T_N, after_T_N_repaired, rank_n_pair

CLAIMS = (
    Claim(
        id="lem-C.2",
        position=310,
        title="Close rank-n matrices have close balanced factors",
        place="Lemma C.2",
        statement="If two matrices of rank n are close, then so are the balanced factors from "
        "their SVDs, up to one orthogonal T.",
        formula=r"{\|\mathbf{U} \Sigma^{1/2} - \hat{\mathbf{U}} \hat{\Sigma}^{1/2} "
        r"\mathbf{T}\|}_F^2 \quad + {\|\mathbf{V} \Sigma^{1/2} - \hat{\mathbf{V}} "
        r"\hat{\Sigma}^{1/2} \mathbf{T}\|}_F^2 \quad \le \frac{5n {\|\mathcal{N} - "
        r"\hat{\mathcal{N}}\|}^2}{\sigma_n(\mathcal{N}) - {\|\mathcal{N} - \hat{\mathcal{N}}\|}}",
        hypotheses="𝒩 = UΣVᵀ and 𝒩̂ = ÛΣ̂V̂ᵀ have rank n; σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖.",
        companion=True,
        checks=[Search(statement.RANK_N_FACTORS, rank_n_pair)],
        note="The best T has a closed form, so the check is exact about 'some T'.",
    ),
    Claim(
        id="t-n",
        position=320,
        title="A warm-up of T_N meets the hypothesis of Lemma C.2",
        place="Proof of Theorem 3.4, above eq. (41)",
        statement="After a warm-up of T_N steps, the error in 𝒩 is at most half of its least "
        "nonzero singular value.",
        formula=r"T_w \ge T_N = T_{\mathbf{M}} \frac{8H}{\sigma_n^2(\mathcal{H})} \quad "
        r"\Rightarrow \sigma_{\min}(\mathcal{N}) \ge 2 {\|\mathcal{N} - \hat{\mathcal{N}}\|}",
        hypotheses=f"{SPLIT_HYPOTHESES}; ‖M̂ − M‖_F² ≤ T_M/T_w, which is all that the step "
        "knows of M̂.",
        depends_on=("lem-C.1",),
        checks=[Search(statement.AFTER_T_N, after_T_N, [THREE_POLES], effort=0.2)],
        fault="wrong constant",
        cause="wrong-singular-value",
        repair=Variant(
            "T_N = 8H T_M/σ_n²(𝒩).",
            [Search(statement.AFTER_T_N_REPAIRED, after_T_N_repaired, effort=0.2)],
        ),
        readings=[
            Variant(
                "The same conclusion from T_w ≥ T_A, which the warm-up must also reach.",
                [Search(statement.AFTER_T_A, after_T_A, effort=0.1)],
            )
        ],
        note="The printed T_N gives 2‖𝒩 − 𝒩̂‖ ≤ σ_n(𝓗). But 𝒩 is 𝓗 without two block columns, so "
        "σ_n(𝒩) is the smaller. The slip does not change T_w: T_A exceeds the repaired T_N, "
        "because ‖𝓗‖ ≥ σ_n(𝒩) and σ_n(Ā) < 1.",
        headline="T_N is built on σ_n(𝓗), where the proof needs the smaller σ_n(𝒩).",
        finding={
            "t-n": "Twice the error in 𝒩 must be at most σ_n(𝒩), which on one plant is $right. For "
            "an estimate that T_N allows, it is $left."
        },
        correction="Take T_N = 8H T_M/σ_n²(𝒩).",
    ),
    Claim(
        id="eq-41",
        position=330,
        title="The observability and controllability factors are close",
        place="Proof of Theorem 3.4, eq. (41)",
        statement="Up to one orthogonal T, the error in 𝒩 bounds the errors in SysId's "
        "observability and controllability factors.",
        formula=r"{\|\hat{\mathbf{O}}_t - \mathbf{O} \mathbf{T}\|}_F^2 \quad + "
        r"{\|[\hat{\mathbf{C}}_{F_t} \; \hat{\mathbf{C}}_{B_t}] - \mathbf{T}^\top [\mathbf{C}_F "
        r"\; \mathbf{C}_B]\|}_F^2 \quad "
        r"\le \frac{10n {\|\mathcal{N} - \hat{\mathcal{N}}_t\|}^2}{\sigma_n(\mathcal{N})}",
        hypotheses=f"{SPLIT_HYPOTHESES}; σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖.",
        depends_on=("lem-C.2",),
        checks=[Search(statement.FACTOR_ERRORS, small_error, effort=0.3)],
        note="Lemma C.2 turns the estimate and eq. (41) turns the truth. The Frobenius norm does "
        "not see the difference: one T is the transpose of the other. O and [C_F C_B] are the "
        "factors that SysId finds from the true M.",
    ),
    Claim(
        id="eq-43",
        position=340,
        title="The factors' pseudo-inverses are close",
        place="Proof of Theorem 3.4, eqs. (42) and (43)",
        statement="With the T of eq. (41), the error in 𝒩 also bounds the error in the "
        "pseudo-inverse of each factor.",
        formula=r"{\|\hat{\mathbf{O}}_t^\dagger - X^\dagger\|}_F, \quad "
        r"{\|[\hat{\mathbf{C}}_{F_t} \; \hat{\mathbf{C}}_{B_t}]^\dagger - Y^\dagger\|}_F \quad "
        r"\le {\|\mathcal{N} - \hat{\mathcal{N}}_t\|} \sqrt{\frac{40n}{\sigma_n^3(\mathcal{N})}}"
        "\n"
        r"X = \mathbf{O} \mathbf{T}, \quad Y = \mathbf{T}^\top [\mathbf{C}_F \; \mathbf{C}_B]",
        hypotheses=f"{SPLIT_HYPOTHESES}; σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖.",
        depends_on=("eq-41",),
        checks=[
            Search(statement.INVERSE_ERRORS, small_error, effort=0.3),
            Search(statement.INVERSE_NORMS, small_error, effort=0.1),
        ],
    ),
)
