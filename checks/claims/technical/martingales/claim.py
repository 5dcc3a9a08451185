"""Theorems H.1 and H.2: the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search

from .instances import FAINT_DESIGN, RANDOM_WALK, SHORT_WALK, autoregression, design, increments
from .statement import ADAPTED_REPAIR, MATRIX_AZUMA, SELF_NORMALISED, SELF_NORMALISED_REPAIR

CLAIMS = (
    Claim(
        id="thm-H.1",
        position=610,
        title="Matrix Azuma inequality",
        place="Theorem H.1",
        statement="The largest eigenvalue of a sum of bounded matrix martingale differences has a "
        "sub-Gaussian tail, up to a factor of the dimension d.",
        formula=r"\mathbb{P} \left\{ \lambda_{\max} \left( \sum_k X_k \right) \ge t \right\} "
        r"\quad \le d \cdot e^{-t^2 / 8 \sigma^2}, \quad \sigma^2 = \left\| \sum_k A_k^2 \right\|",
        hypotheses="The X_k are adapted and symmetric, of size d; E_{k−1} X_k = 0; X_k² ⪯ A_k² "
        "for fixed symmetric A_k; t ≥ 0.",
        checks=[Search(MATRIX_AZUMA, increments, effort=0.5)],
        note="Quoted from Tropp (2012). The search sums over every path of martingales with "
        "two-valued steps that stop on reaching t. At small t both sides are near 1.",
    ),
    Claim(
        id="thm-H.2",
        position=620,
        title="Self-normalised bound for vector martingales",
        place="Theorem H.2",
        statement="With probability 1 − δ, at every t, the squared norm of a vector martingale "
        "S_t in the metric V_t⁻¹ is bounded by a log-determinant. As printed, that metric has no "
        "regulariser V.",
        formula=r"{\|S_t\|}_{V_t^{-1}}^2 \le 2 R^2 \quad "
        r"\times \log \left( \frac{\det(\overline{V}_t)^{1/2} \det(V)^{-1/2}}{\delta} \right)"
        "\n"
        r"S_t = \sum_{k=1}^{t} \eta_k m_{k-1}, \quad "
        r"V_t = \sum_{k=1}^{t} m_{k-1} m_{k-1}^\top, \quad \overline{V}_t = V + V_t",
        hypotheses="η is a martingale difference, conditionally R-sub-Gaussian; m is adapted; V is "
        "fixed and positive definite.",
        checks=[Search(SELF_NORMALISED, design, [FAINT_DESIGN], effort=0.3)],
        fault="misprint",
        cause="self-normalised-metric",
        repair=Variant(
            "The same with V̄_t⁻¹ in place of V_t⁻¹.",
            [
                Search(
                    SELF_NORMALISED_REPAIR,
                    design,
                    [FAINT_DESIGN, SHORT_WALK],
                    effort=0.5,
                ),
                Sampled(
                    ADAPTED_REPAIR,
                    corner=autoregression,
                    known=[RANDOM_WALK],
                ),
            ],
        ),
        note="Appendix B applies the theorem with the regularised matrix, so the misprint does "
        "no harm there.",
        headline="The metric V_t⁻¹ lacks the regulariser. Appendix B uses the right one.",
        finding={
            "thm-H.2": "The bound may fail with a chance of $right. For one martingale it fails "
            "with a chance of $left."
        },
        correction="Put V̄_t⁻¹ for V_t⁻¹.",
    ),
)
