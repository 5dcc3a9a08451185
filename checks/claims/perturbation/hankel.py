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
        statement="‖𝓗 − 𝓗̂‖ ≤ √min{d₁, d₂ + 1} ‖M̂ − M‖, which also bounds the errors in 𝓗⁺ and "
        "𝓗⁻; and ‖𝒩 − 𝒩̂‖ ≤ 2‖𝓗⁻ − 𝓗̂⁻‖ ≤ 2√min{d₁, d₂} ‖M̂ − M‖.",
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
        statement="For some orthogonal T, ‖UΣ^½ − ÛΣ̂^½T‖_F² + ‖VΣ^½ − V̂Σ̂^½T‖_F² ≤ "
        "5n‖𝒩 − 𝒩̂‖²/(σ_n(𝒩) − ‖𝒩 − 𝒩̂‖).",
        hypotheses="𝒩 = UΣVᵀ and 𝒩̂ = ÛΣ̂V̂ᵀ have rank n; σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖.",
        companion=True,
        checks=[Search(factors.RANK_N_FACTORS, draws.rank_n_pair)],
        note="The best T has a closed form, so the check is exact about 'some T'.",
    ),
    Claim(
        id="t-n",
        title="A warm-up of T_N meets the hypothesis of Lemma C.2",
        place="Proof of Theorem 3.4, above eq. (41)",
        statement="If T_w ≥ T_N = 8H T_M/σ_n²(𝓗), then σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖.",
        hypotheses=f"{_SPLIT}; ‖M̂ − M‖_F² ≤ T_M/T_w, which is all that the step knows of M̂.",
        depends_on=("thm-3.3", "lem-C.1"),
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
        statement="For some orthogonal T, ‖Ô − OT‖_F² + ‖[Ĉ_F Ĉ_B] − Tᵀ[C_F C_B]‖_F² ≤ "
        "10n‖𝒩 − 𝒩̂‖²/σ_n(𝒩).",
        hypotheses=f"{_SPLIT}; σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖.",
        depends_on=("lem-C.2", "t-n"),
        checks=[Search(factors.FACTOR_ERRORS, draws.small_error, effort=0.3)],
        note="Lemma C.2 turns the estimate and eq. (41) turns the truth. The Frobenius norm does "
        "not see the difference: one T is the transpose of the other. O and [C_F C_B] are the "
        "factors that SysId finds from the true M.",
    ),
    Claim(
        id="eq-43",
        title="The factors' pseudo-inverses are close",
        place="Proof of Theorem 3.4, eqs. (42) and (43)",
        statement="With the T of eq. (41), the pseudo-inverse of each factor is in error by at "
        "most ‖𝒩 − 𝒩̂‖ √(40n/σ_n³(𝒩)) in Frobenius norm.",
        hypotheses=f"{_SPLIT}; σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖.",
        depends_on=("eq-41",),
        checks=[Search(factors.INVERSE_ERRORS, draws.small_error, effort=0.3)],
    ),
)
