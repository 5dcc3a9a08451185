"""The end of Appendix C: the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.search import Search

from ...common.draws.perturbations import SPLIT_HYPOTHESES, after_T_A, small_error
from . import statement
from .instances import POLES, invertible_pair

CLAIMS = (
    Claim(
        id="a-perturbation",
        position=350,
        title="The error in Â, and T_A",
        place="Proof of Theorem 3.4, eq. (44) and the displays above it",
        statement="With the T of eq. (41), the error in M bounds the error in SysId's predictor "
        "matrix, and then that in Â. After a warm-up of T_A steps, the latter is at most half of "
        "σ_n(Ā).",
        formula=r"{\|\hat{\overline{A}}_t - \mathbf{T}^\top \overline{\overline{A}} "
        r"\mathbf{T}\|}_F \quad \le \frac{31 \sqrt{n} {\|\mathcal{H}^+\|}}{2 "
        r"\sigma_n^2(\mathcal{N})} {\|\mathcal{N} - \hat{\mathcal{N}}_t\|} \quad + \frac{13 "
        r"\sqrt{n}}{2 \sigma_n(\mathcal{N})} {\|\hat{\mathcal{H}}_t^+ - \mathcal{H}^+\|}"
        "\n"
        r"{\|\hat{A}_t - \mathbf{T}^\top \overline{A} \mathbf{T}\|}_F \quad \le \frac{31 "
        r"\sqrt{2nH} {\|\mathcal{H}\|}}{2 \sigma_n^2(\mathcal{N})} {\|\hat{\mathbf{M}}_t - "
        r"\mathbf{M}\|} \quad + \frac{13 \sqrt{nH}}{2 \sqrt{2} \sigma_n(\mathcal{N})} "
        r"{\|\hat{\mathbf{M}}_t - \mathbf{M}\|} \quad "
        r"+ \frac{20nH {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}^2}{\sigma_n(\mathcal{N})} \quad + "
        r"({\|\overline{F}\|} + {\|\overline{C}\|}) {\|\hat{\mathbf{M}}_t - \mathbf{M}\|} "
        r"\sqrt{\frac{20nH}{\sigma_n(\mathcal{N})}}"
        "\n"
        r"T_A = \frac{T_{\mathbf{M}}}{\sigma_n^2(\overline{A})} \bigg( \frac{62 \sqrt{2nH} "
        r"{\|\mathcal{H}\|}}{2 \sigma_n^2(\mathcal{N})} \quad "
        r"+ \frac{26 \sqrt{nH}}{2 \sqrt{2} \sigma_n(\mathcal{N})} \quad + ({\|\overline{F}\|} + "
        r"{\|\overline{C}\|}) \sqrt{\frac{80nH}{\sigma_n(\mathcal{N})}} \quad "
        r"+ \sqrt{\frac{40nH \sigma_n(\overline{A})}{\sigma_n(\mathcal{N})}} {\bigg)}^2"
        "\n"
        r"T_w \ge T_A \quad \Rightarrow {\|\hat{A}_t - \mathbf{T}^\top \overline{A} \mathbf{T}\|} "
        r"\le \sigma_n(\overline{A})/2",
        hypotheses=f"{SPLIT_HYPOTHESES}; σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖, or for the last part "
        "‖M̂ − M‖_F² ≤ T_M/T_w.",
        depends_on=("lem-C.1", "eq-41", "eq-43"),
        checks=[
            Search(statement.PREDICTOR_ERROR, small_error, effort=0.2),
            Search(statement.A_ERROR, small_error, effort=0.2),
            Search(statement.STAYS_INVERTIBLE, after_T_A, effort=0.2),
        ],
        note="T_A needs σ_n(Ā) > 0. Minimality, which the paper cites, does not give that, but "
        "Assumption 2.2 does: (A, AL) is controllable only if A is invertible.",
    ),
    Claim(
        id="inverse-perturbation",
        position=360,
        title="The error in the inverse of Â",
        place="Proof of Theorem 3.4, last paragraph",
        statement="The error in the pseudo-inverse of Â, in the Frobenius norm, is bounded by the "
        "error in Â, in the spectral norm.",
        formula=r"{\|\hat{A}_t^\dagger - \mathbf{T}^\top \overline{A}^\dagger \mathbf{T}\|}_F "
        r"\quad \le \frac{2}{\sigma_n^2(\overline{A})} {\|\hat{A}_t - \mathbf{T}^\top "
        r"\overline{A} \mathbf{T}\|}",
        hypotheses="Ā is stable and invertible; ‖Â − TᵀĀT‖ ≤ σ_n(Ā)/2.",
        checks=[Search(statement.INVERSE_ERROR, invertible_pair, POLES, effort=0.5)],
        fault="misprint",
        cause="inverse-norm",
        repair=Variant(
            "The norm on the right is the Frobenius norm. The proof has already bounded that one.",
            [Search(statement.INVERSE_REPAIRED, invertible_pair, POLES, effort=0.5)],
        ),
        note="With Ā and the error both multiples of I, the left side gains a factor √n. From five "
        "states on, the printed bound then fails however small the error is.",
        headline="The bound on the error in the inverse of Â mixes two norms.",
        finding={
            "inverse-perturbation": "For one pair of matrices, the step allows an error of $right "
            "in the inverse. It is $left."
        },
        correction="Use the Frobenius norm on both sides.",
    ),
    Claim(
        id="l-perturbation",
        position=370,
        title="The error in L̂",
        place="Proof of Theorem 3.4, below eq. (44)",
        statement="With the T of eq. (41), the errors in the pseudo-inverse of Â, in 𝒩 and in 𝓗⁻ "
        "bound the error in L̂.",
        formula=r"{\|\hat{L}_t - \mathbf{T}^\top \overline{L}\|}_F \quad \le \bigg( "
        r"{\|\hat{A}_t^\dagger - \mathbf{T}^\top \overline{A}^\dagger \mathbf{T}\|}_F "
        r"\sqrt{\frac{2}{\sigma_n(\mathcal{N})}} \quad + {\|\mathcal{N} - \hat{\mathcal{N}}_t\|} "
        r"\sqrt{\frac{40n}{\sigma_n^3(\mathcal{N})}} {\|\overline{A}^\dagger\|} \bigg) \quad "
        r"\times ({\|\mathcal{H}^-\|} + {\|\hat{\mathcal{H}}_t^- - \mathcal{H}^-\|}) \quad + "
        r"\frac{\sqrt{n} {\|\overline{A}^\dagger\|}}{\sqrt{\sigma_n(\mathcal{N})}} "
        r"{\|\hat{\mathcal{H}}_t^- - \mathcal{H}^-\|}",
        hypotheses=f"{SPLIT_HYPOTHESES}; σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖; Â is invertible.",
        depends_on=("eq-41", "eq-43", "a-perturbation"),
        checks=[Search(statement.L_ERROR, small_error, effort=0.3)],
        note="The proof equates the error in L̂ with that in all of Â†Ô†𝓗̂⁻, of which L̂ is only the "
        "first block. The check bounds the whole, so it covers both.",
    ),
)
