"""The LQG solution, the ARX model, least squares and SysId."""

from ...methods.search import Search
from ...proofs import arx, realisation
from ...proofs import control as derived
from ...statements.identities import control, identification
from ..record import Claim
from . import draws
from .draws import search

CLAIMS = (
    Claim(
        id="lqg-cost",
        title="The LQG controller is optimal",
        place="Section 2, eqs. (2)-(5)",
        statement="u_t = −K x̂_{t|t}, with K from eq. (2) and the filter of eqs. (3)-(5), has the "
        "least average cost, and that cost is J* = tr((P − CᵀQC) L Σ_e Lᵀ) + tr(Q Σ_e).",
        hypotheses="P and Σ are the stabilising solutions of their Riccati equations; "
        "x_0 ~ N(0, Σ).",
        checks=[derived.COST, search(control.COST), search(control.OPTIMALITY)],
        note="The paper defines J* as a limit and prints no formula. Σ_e is CΣCᵀ + σ_z²I.",
    ),
    Claim(
        id="equivalent-forms",
        title="The three system forms agree",
        place="Section 2, eqs. (1), (6) and (7)",
        statement="With F = AL and x_t read as x̂_{t|t−1}, the innovations and predictor forms "
        "give the outputs of the state-space form, and e_t is white with covariance CΣCᵀ + σ_z²I.",
        hypotheses="The filter is in its steady state; u_t depends on the past alone.",
        checks=[derived.FORMS, search(control.FORMS)],
    ),
    Claim(
        id="arx-identity",
        title="The truncated ARX model is exact",
        place="Section 3, eqs. (8)-(10)",
        statement="y_t = Mφ_t + e_t + CĀ^H x_{t−H}, and stacked over time, Y = ΦMᵀ + E + N.",
        hypotheses="t ≥ H; x_t is the state of the predictor form.",
        depends_on=("equivalent-forms",),
        checks=[arx.ROLL_BACK, search(identification.ARX, series=True)],
    ),
    Claim(
        id="least-squares",
        title="The closed form solves the least-squares problem",
        place="Eq. (11)",
        statement="M̂ᵀ = (ΦᵀΦ + λI)⁻¹ΦᵀY is the only minimiser of ‖Y − ΦXᵀ‖_F² + λ‖X‖_F².",
        hypotheses="λ > 0.",
        checks=[arx.MINIMISER, Search(identification.MINIMUM, draws.rival_estimate, effort=0.5)],
    ),
    Claim(
        id="sysid-exact",
        title="SysId recovers the system from the true M",
        place="Section 3.2 and Algorithm 2",
        statement="On the true M, Algorithm 2 returns (T⁻¹AT, T⁻¹B, CT, T⁻¹L) for some "
        "invertible T.",
        hypotheses="Assumptions 2.1 and 2.2; d₁, d₂ ≥ n and d₁ + d₂ + 1 = H.",
        checks=[
            realisation.EXACT_RECOVERY,
            Search(identification.SYSID, draws.block_counts, effort=0.1),
        ],
        note="Line 7 is read with Vᵀ, and block (i, j) of a Hankel matrix as Markov parameter "
        "i + j − 1. Line 14 needs A to be invertible, which holds because (A, AL) is "
        "controllable. T is in general not orthogonal.",
    ),
    Claim(
        id="nonsteady-arx",
        title="The ARX model away from the steady state",
        place="Appendix G, from eq. (62)",
        statement="y_t = Mφ_t + e_t + (M_t − M)φ_t + CĀ_{t−1}⋯Ā_{t−H} x_{t−H}, where M_t holds "
        "the Markov parameters of the time-varying predictor.",
        hypotheses="t ≥ H; x_t is the state of eq. (62), and F_t = AL_t.",
        checks=[arx.TIME_VARYING, search(identification.NONSTEADY, series=True)],
        note="Only the identity is judged. The appendix leaves the size of the extra bias open.",
    ),
    Claim(
        id="eq-31",
        title="The estimation error splits into noise, truncation and regularisation",
        place="Proof of Theorem 3.2, eqs. (29)-(31)",
        statement="√tr((M̂ − M)V(M̂ − M)ᵀ) ≤ √tr(EᵀΦV⁻¹ΦᵀE) + √tr(NᵀΦV⁻¹ΦᵀN) + √λ‖M‖_F.",
        hypotheses="Y = ΦMᵀ + E + N; V = ΦᵀΦ + λI with λ > 0.",
        depends_on=("arx-identity", "least-squares"),
        checks=[arx.ERROR_SPLIT, Search(identification.ERROR_SPLIT, draws.noisy_regression)],
    ),
)
