"""From the factors to Â, L̂ and the radii: the second half of Appendix C."""

from ...methods.search import Search
from ...statements.perturbation import parameters, radii
from ..record import Claim, Variant
from . import draws
from .known import FIFTEEN_POLES, HALVED_POLES, NUDGED_POLES, ONE_POLE

_SPLIT = "Assumptions 2.1 and 2.2; any d₁, d₂ ≥ n with d₁ + d₂ + 1 = H"
_POLES = [HALVED_POLES, NUDGED_POLES]

CLAIMS = (
    Claim(
        id="a-perturbation",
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
        hypotheses=f"{_SPLIT}; σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖, or for the last part ‖M̂ − M‖_F² ≤ T_M/T_w.",
        depends_on=("lem-C.1", "eq-41", "eq-43"),
        checks=[
            Search(parameters.PREDICTOR_ERROR, draws.small_error, effort=0.2),
            Search(parameters.A_ERROR, draws.small_error, effort=0.2),
            Search(parameters.STAYS_INVERTIBLE, draws.after_T_A, effort=0.2),
        ],
        note="T_A needs σ_n(Ā) > 0. Minimality, which the paper cites, does not give that, but "
        "Assumption 2.2 does: (A, AL) is controllable only if A is invertible.",
    ),
    Claim(
        id="inverse-perturbation",
        title="The error in the inverse of Â",
        place="Proof of Theorem 3.4, last paragraph",
        statement="The error in the pseudo-inverse of Â, in the Frobenius norm, is bounded by the "
        "error in Â, in the spectral norm.",
        formula=r"{\|\hat{A}_t^\dagger - \mathbf{T}^\top \overline{A}^\dagger \mathbf{T}\|}_F "
        r"\quad \le \frac{2}{\sigma_n^2(\overline{A})} {\|\hat{A}_t - \mathbf{T}^\top "
        r"\overline{A} \mathbf{T}\|}",
        hypotheses="Ā is stable and invertible; ‖Â − TᵀĀT‖ ≤ σ_n(Ā)/2.",
        checks=[Search(parameters.INVERSE_ERROR, draws.invertible_pair, _POLES, effort=0.5)],
        fault="misprint",
        repair=Variant(
            "The norm on the right is the Frobenius norm. The proof has already bounded that one.",
            [Search(parameters.INVERSE_REPAIRED, draws.invertible_pair, _POLES, effort=0.5)],
        ),
        note="With Ā and the error both multiples of I, the left side gains a factor √n. From five "
        "states on, the printed bound then fails however small the error is.",
    ),
    Claim(
        id="l-perturbation",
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
        hypotheses=f"{_SPLIT}; σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖; Â is invertible.",
        depends_on=("eq-41", "eq-43", "a-perturbation"),
        checks=[Search(parameters.L_ERROR, draws.small_error, effort=0.3)],
        note="The proof equates the error in L̂ with that in all of Â†Ô†𝓗̂⁻, of which L̂ is only the "
        "first block. The check bounds the whole, so it covers both.",
    ),
    Claim(
        id="radius-step",
        title="The proof's bounds give the printed radii",
        place="Eq. (15), against its proof below eq. (41)",
        statement="The proof derives its bounds with σ_n(𝒩), and takes them to give the radii of "
        "eq. (15), which have σ_n(𝓗). So for every M̂ that Theorem 3.3 allows, some orthogonal T "
        "must bring B̂ and Ĉ within the printed radii.",
        formula=r"{\|\hat{B}_t - \mathbf{T}^\top \overline{B}\|}, {\|\hat{C}_t - \overline{C} "
        r"\mathbf{T}\|} \quad \le \frac{\sqrt{20nH} {\|\hat{\mathbf{M}}_t - "
        r"\mathbf{M}\|}}{\sqrt{\sigma_n(\mathcal{N})}}"
        "\n"
        r"\beta_B(t) = \beta_C \quad "
        r"= \sqrt{\frac{20nH}{\sigma_n(\mathcal{H})}} {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}",
        hypotheses=f"{_SPLIT}; ‖M̂ − M‖_F² ≤ T_M/T_w, with T_w ≥ T_A.",
        depends_on=("lem-C.1", "eq-41"),
        checks=[
            Search(radii.PRINTED, draws.after_T_A, [FIFTEEN_POLES], effort=0.2),
            Search(radii.ORDER, known=[ONE_POLE]),
        ],
        fault="wrong constant",
        repair=Variant(
            "Put σ_n(𝒩) for σ_n(𝓗) in all four radii and in T_B.",
            [Search(radii.REPAIRED, draws.after_T_A, [FIFTEEN_POLES], effort=0.2)],
        ),
        readings=[
            Variant(
                "Eq. (15) as printed, where σ_n(𝓗) ≤ 2σ_n(𝒩). That holds once d₂ is so large "
                "that the last block columns of 𝓗 have died away.",
                [Search(radii.CLOSE_VALUES, draws.after_T_A, effort=0.1)],
            )
        ],
        note="σ_n(𝒩) ≤ σ_n(𝓗), so the step goes the wrong way already with one state. The ratio "
        "is at most √binom(2n, n), so it takes many states and a short d₂ to use up the slack in "
        "the radius. The instances choose M̂, and their H does not meet its rule: they are about "
        "this step, and do not refute Theorem 3.4, whose M̂ is estimated.",
    ),
)
