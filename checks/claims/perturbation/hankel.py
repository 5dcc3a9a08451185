"""From the error in M to the error in the two factors: Lemmas C.1 and C.2, T_N, eqs. (41)-(43)."""

from ...methods.search import Search
from ...statements.perturbation import factors, hankel
from ..record import Claim, Variant
from . import draws
from .known import THREE_POLES, stacked_outputs

_STACKED = [stacked_outputs(3), stacked_outputs(5)]
_SPLIT = "Assumptions 2.1 and 2.2; any d₁, d₂ ≥ n with d₁ + d₂ + 1 = H"

CLAIMS = (
    Claim(
        id="lem-C.1",
        title="The error in M bounds the errors in the Hankel matrices",
        place="Lemma C.1",
        statement="The error in M, times the root of a number of blocks, bounds the errors in the "
        "Hankel matrices and in their rank-n approximation 𝒩.",
        formula=r"\max\{{\|\mathcal{H}^+ - \hat{\mathcal{H}}_t^+\|}, {\|\mathcal{H}^- - "
        r"\hat{\mathcal{H}}_t^-\|}\} \quad \le {\|\mathcal{H} - \hat{\mathcal{H}}_t\|} \quad "
        r"\le \sqrt{\min\{d_1, d_2 + 1\}} {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}"
        "\n"
        r"{\|\mathcal{N} - \hat{\mathcal{N}}_t\|} \le 2 {\|\mathcal{H}^- - "
        r"\hat{\mathcal{H}}_t^-\|} \quad "
        r"\le 2 \sqrt{\min\{d_1, d_2\}} {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}",
        hypotheses=f"{_SPLIT}; any M̂.",
        depends_on=("sysid-exact",),
        companion=True,
        checks=[
            Search(hankel.WHOLE, draws.any_error, _STACKED[:1], effort=0.2),
            Search(hankel.RANK_N, known=_STACKED[1:]),
        ],
        fault="wrong constant",
        repair=Variant(
            "The two factors are √min{d₁, m(d₂ + 1)} and √min{d₁, md₂}.",
            [Search(hankel.REPAIRED, draws.any_error, _STACKED, effort=0.2)],
        ),
        readings=[
            Variant(
                "The lemma as printed, for d₁ ≤ d₂ only.",
                [Search(hankel.WIDE, draws.any_error, effort=0.2)],
            ),
            Variant(
                "The lemma for every split, with ‖M̂ − M‖_F on the right. That is the norm which "
                "the proof of Theorem 3.3 bounds.",
                [Search(hankel.FROBENIUS, draws.any_error, _STACKED, effort=0.2)],
            ),
        ],
        note="Each block row of the two Hankel matrices is part of M, but a block column stacks "
        "blocks that lie side by side in M, and that can raise the norm by √m. So the lemma is at "
        "risk only with several outputs and d₁ > d₂. The proof of Theorem 3.4 then asks for "
        "d₁, d₂ ≥ H/2, which d₁ + d₂ + 1 = H forbids; what it needs is min{d₁, d₂} ≤ H/2, which "
        "always holds.",
    ),
    Claim(
        id="lem-C.2",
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
        checks=[Search(factors.RANK_N_FACTORS, draws.rank_n_pair)],
        note="The best T has a closed form, so the check is exact about 'some T'.",
    ),
    Claim(
        id="t-n",
        title="A warm-up of T_N meets the hypothesis of Lemma C.2",
        place="Proof of Theorem 3.4, above eq. (41)",
        statement="After a warm-up of T_N steps, the error in 𝒩 is at most half of its least "
        "nonzero singular value.",
        formula=r"T_w \ge T_N = T_{\mathbf{M}} \frac{8H}{\sigma_n^2(\mathcal{H})} \quad "
        r"\Rightarrow \sigma_{\min}(\mathcal{N}) \ge 2 {\|\mathcal{N} - \hat{\mathcal{N}}\|}",
        hypotheses=f"{_SPLIT}; ‖M̂ − M‖_F² ≤ T_M/T_w, which is all that the step knows of M̂.",
        depends_on=("lem-C.1",),
        checks=[Search(hankel.AFTER_T_N, draws.after_T_N, [THREE_POLES], effort=0.2)],
        fault="wrong constant",
        repair=Variant(
            "T_N = 8H T_M/σ_n²(𝒩).",
            [Search(hankel.AFTER_T_N_REPAIRED, draws.after_T_N_repaired, effort=0.2)],
        ),
        readings=[
            Variant(
                "The same conclusion from T_w ≥ T_A, which the warm-up must also reach.",
                [Search(hankel.AFTER_T_A, draws.after_T_A, effort=0.1)],
            )
        ],
        note="The printed T_N gives 2‖𝒩 − 𝒩̂‖ ≤ σ_n(𝓗). But 𝒩 is 𝓗 without two block columns, so "
        "σ_n(𝒩) is the smaller. The slip does not change T_w: T_A exceeds the repaired T_N, "
        "because ‖𝓗‖ ≥ σ_n(𝒩) and σ_n(Ā) < 1.",
    ),
    Claim(
        id="eq-41",
        title="The observability and controllability factors are close",
        place="Proof of Theorem 3.4, eq. (41)",
        statement="Up to one orthogonal T, the error in 𝒩 bounds the errors in SysId's "
        "observability and controllability factors.",
        formula=r"{\|\hat{\mathbf{O}}_t - \mathbf{O} \mathbf{T}\|}_F^2 \quad + "
        r"{\|[\hat{\mathbf{C}}_{F_t} \; \hat{\mathbf{C}}_{B_t}] - \mathbf{T}^\top [\mathbf{C}_F "
        r"\; \mathbf{C}_B]\|}_F^2 \quad "
        r"\le \frac{10n {\|\mathcal{N} - \hat{\mathcal{N}}_t\|}^2}{\sigma_n(\mathcal{N})}",
        hypotheses=f"{_SPLIT}; σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖.",
        depends_on=("lem-C.2",),
        checks=[Search(factors.FACTOR_ERRORS, draws.small_error, effort=0.3)],
        note="Lemma C.2 turns the estimate and eq. (41) turns the truth. The Frobenius norm does "
        "not see the difference: one T is the transpose of the other. O and [C_F C_B] are the "
        "factors that SysId finds from the true M.",
    ),
    Claim(
        id="eq-43",
        title="The factors' pseudo-inverses are close",
        place="Proof of Theorem 3.4, eqs. (42) and (43)",
        statement="With the T of eq. (41), the error in 𝒩 also bounds the error in the "
        "pseudo-inverse of each factor.",
        formula=r"{\|\hat{\mathbf{O}}_t^\dagger - X^\dagger\|}_F, \quad "
        r"{\|[\hat{\mathbf{C}}_{F_t} \; \hat{\mathbf{C}}_{B_t}]^\dagger - Y^\dagger\|}_F \quad "
        r"\le {\|\mathcal{N} - \hat{\mathcal{N}}_t\|} \sqrt{\frac{40n}{\sigma_n^3(\mathcal{N})}}"
        "\n"
        r"X = \mathbf{O} \mathbf{T}, \quad Y = \mathbf{T}^\top [\mathbf{C}_F \; \mathbf{C}_B]",
        hypotheses=f"{_SPLIT}; σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖.",
        depends_on=("eq-41",),
        checks=[Search(factors.INVERSE_ERRORS, draws.small_error, effort=0.3)],
    ),
)
