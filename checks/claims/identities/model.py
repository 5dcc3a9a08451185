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
        statement="Feedback on the Kalman filter's estimate, with the gain from the Riccati "
        "equation, has the least average cost. That cost is J* = tr((P − CᵀQC) L Σ_e Lᵀ) + tr(Q "
        "Σ_e).",
        formula=r"u_t = -K \hat{x}_{t|t,\Theta}, \quad K = (R + B^\top P B)^{-1} B^\top P A"
        "\n"
        r"P = A^\top P A + C^\top Q C \quad - A^\top P B (R + B^\top P B)^{-1} B^\top P A"
        "\n"
        r"\hat{x}_{t|t,\Theta} = (I - LC) \hat{x}_{t|t-1,\Theta} + L y_t, \quad "
        r"\hat{x}_{t|t-1,\Theta} = A \hat{x}_{t-1|t-1,\Theta} + B u_{t-1}"
        "\n"
        r"L = \Sigma C^\top (C \Sigma C^\top + \sigma_z^2 I)^{-1}",
        hypotheses="P and Σ are the stabilising solutions of their Riccati equations; "
        "x_0 ~ N(0, Σ).",
        checks=[derived.COST, search(control.COST), search(control.OPTIMALITY)],
        note="The paper defines J* as a limit and prints no formula. Σ_e is CΣCᵀ + σ_z²I.",
    ),
    Claim(
        id="equivalent-forms",
        title="The three system forms agree",
        place="Section 2, eqs. (1), (6) and (7)",
        statement="The state-space, innovations and predictor forms give the same outputs, if the "
        "state of the last two is read as x̂_{t|t−1}. The innovation e_t is white, with the "
        "covariance of the filter's prediction error for y_t.",
        formula=r"x_{t+1} = A x_t + B u_t + w_t, \quad y_t = C x_t + z_t"
        "\n"
        r"x_{t+1} = A x_t + B u_t + F e_t, \quad y_t = C x_t + e_t"
        "\n"
        r"x_{t+1} = \overline{A} x_t + B u_t + F y_t, \quad y_t = C x_t + e_t"
        "\n"
        r"F = AL, \quad \overline{A} = A - FC, \quad "
        r"e_t \; \sim \; \mathcal{N}(0, C \Sigma C^\top + \sigma_z^2 I)",
        hypotheses="The filter is in its steady state; u_t depends on the past alone.",
        checks=[derived.FORMS, search(control.FORMS)],
    ),
    Claim(
        id="arx-identity",
        title="The truncated ARX model is exact",
        place="Section 3, eqs. (8)-(10), and eq. (28)",
        statement="Each output is a linear function M of the last H outputs and inputs, plus the "
        "innovation and a remainder from the state H steps ago. Stacked over time, this is a "
        "linear regression.",
        formula=r"y_t = \mathbf{M} \phi_t + e_t + C \overline{A}^H x_{t-H}"
        "\n"
        r"\mathbf{M} = [CF, C \overline{A} F, \ldots, C \overline{A}^{H-1} F, \quad "
        r"CB, C \overline{A} B, \ldots, C \overline{A}^{H-1} B]"
        "\n"
        r"Y_T = \Phi_T \mathbf{M}^\top + E_T + N_T",
        hypotheses="t ≥ H; x_t is the state of the predictor form.",
        depends_on=("equivalent-forms",),
        checks=[arx.ROLL_BACK, search(identification.ARX, series=True)],
    ),
    Claim(
        id="least-squares",
        title="The closed form solves the least-squares problem",
        place="Eq. (11)",
        statement="The regularised least-squares problem for M has exactly one minimiser, and the "
        "printed closed form gives it.",
        formula=r"\hat{\mathbf{M}}_0 = \operatorname{argmin}_X \quad "
        r"{\|Y_{T_w} - \Phi_{T_w} X^\top\|}_F^2 + \lambda {\|X\|}_F^2"
        "\n"
        r"\hat{\mathbf{M}}_0^\top = (\Phi_{T_w}^\top \Phi_{T_w} + \lambda I)^{-1} \Phi_{T_w}^\top "
        r"Y_{T_w}",
        hypotheses="λ > 0.",
        checks=[arx.MINIMISER, Search(identification.MINIMUM, draws.rival_estimate, effort=0.5)],
    ),
    Claim(
        id="sysid-exact",
        title="SysId recovers the system from the true M",
        place="Section 3.2 and Algorithm 2",
        statement="Given the true M, Algorithm 2 returns the true A, B, C and L, up to an "
        "invertible change of basis T.",
        formula=r"A' = \mathbf{T}^{-1} A \mathbf{T}, \quad B' = \mathbf{T}^{-1} B, \quad "
        r"C' = C \mathbf{T}, \quad L' = \mathbf{T}^{-1} L",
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
        statement="Before the filter has settled, the ARX model still holds with one more bias "
        "term. It comes from the gap between M and the Markov parameters M_t of the time-varying "
        "predictor.",
        formula=r"x_{t+1} = \overline{A}_t x_t + B u_t + A L_t y_t, \quad "
        r"y_t = C x_t + e_t, \quad \overline{A}_t = A - A L_t C"
        "\n"
        r"y_t = \mathbf{M} \phi_t + e_t + (\mathbf{M}_t - \mathbf{M}) \phi_t \quad "
        r"+ C \left( \prod_{i=1}^{H} \overline{A}_{t-i} \right) x_{t-H}",
        hypotheses="t ≥ H; x_t is the state of eq. (62), and F_t = AL_t.",
        checks=[arx.TIME_VARYING, search(identification.NONSTEADY, series=True)],
        note="Only the identity is judged. The appendix leaves the size of the extra bias open.",
    ),
    Claim(
        id="eq-31",
        title="The estimation error splits into noise, truncation and regularisation",
        place="Proof of Theorem 3.2, eqs. (29)-(31)",
        statement="The error of least squares, weighted by V_t, is at most the sum of three "
        "terms: one from the innovations, one from truncation and one from the regulariser.",
        formula=r"\sqrt{\operatorname{Tr}((\hat{\mathbf{M}}_t - \mathbf{M}) V_t "
        r"(\hat{\mathbf{M}}_t - \mathbf{M})^\top)} \quad "
        r"\le \sqrt{\operatorname{Tr}(E_t^\top \Phi_t V_t^{-1} \Phi_t^\top E_t)} \quad "
        r"+ \sqrt{\operatorname{Tr}(N_t^\top \Phi_t V_t^{-1} \Phi_t^\top N_t)} \quad "
        r"+ \sqrt{\lambda} {\|\mathbf{M}\|}_F",
        hypotheses="Y = ΦMᵀ + E + N; V = ΦᵀΦ + λI with λ > 0.",
        depends_on=("arx-identity", "least-squares"),
        checks=[arx.ERROR_SPLIT, Search(identification.ERROR_SPLIT, draws.noisy_regression)],
    ),
)
