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
        place="Proof of Theorem 3.4, from eq. (43) to eq. (44)",
        statement="With σ = σ_n(𝒩), e = ‖M̂ − M‖ and the T of eq. (41), the predictor matrix is in "
        "error by at most 31√n ‖𝓗⁺‖ ‖𝒩 − 𝒩̂‖/(2σ²) + 13√n ‖𝓗̂⁺ − 𝓗⁺‖/(2σ), and ‖Â − TᵀĀT‖_F ≤ "
        "31√(2nH) ‖𝓗‖e/(2σ²) + 13√(nH) e/(2√2σ) + 20nHe²/σ + (‖F̄‖ + ‖C̄‖) √(20nH/σ) e. "
        "If T_w ≥ T_A, then ‖Â − TᵀĀT‖ ≤ σ_n(Ā)/2.",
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
        statement="‖Â† − TᵀĀ†T‖_F ≤ 2‖Â − TᵀĀT‖/σ_n²(Ā), with the spectral norm on the right.",
        hypotheses="Ā is stable and invertible; ‖Â − TᵀĀT‖ ≤ σ_n(Ā)/2.",
        depends_on=("a-perturbation",),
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
        statement="With σ = σ_n(𝒩) and the T of eq. (41), ‖L̂ − TᵀL̄‖_F ≤ (√(2/σ) ‖Â† − TᵀĀ†T‖_F + "
        "√(40n/σ³) ‖𝒩 − 𝒩̂‖ ‖Ā†‖)(‖𝓗⁻‖ + ‖𝓗̂⁻ − 𝓗⁻‖) + √(n/σ) ‖Ā†‖ ‖𝓗̂⁻ − 𝓗⁻‖.",
        hypotheses=f"{_SPLIT}; σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖; Â is invertible.",
        depends_on=("eq-41", "eq-43", "a-perturbation"),
        checks=[Search(parameters.L_ERROR, draws.small_error, effort=0.3)],
        note="The proof equates the error in L̂ with that in all of Â†Ô†𝓗̂⁻, of which L̂ is only the "
        "first block. The check bounds the whole, so it covers both.",
    ),
    Claim(
        id="radius-step",
        title="The proof's bounds give the printed radii",
        place="Proof of Theorem 3.4, below eq. (41), against eq. (15)",
        statement="The bounds that the proof derives, with σ_n(𝒩), imply eq. (15), which has "
        "σ_n(𝓗). So for every M̂ that Theorem 3.3 allows, some orthogonal T brings B̂ and Ĉ within "
        "√(20nH/σ_n(𝓗)) ‖M̂ − M‖ of TᵀB̄ and C̄T.",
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
