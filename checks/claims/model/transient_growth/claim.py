"""The remark below Assumption 2.1: the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.search import Search

from .instances import CLOSE_POLES, dynamics, dynamics_and_rate
from .statement import PHI, PHI_REPAIR

CLAIMS = (
    Claim(
        id="phi-hinf",
        position=30,
        title="The H∞ norm bounds Φ(A)",
        place="Below Assumption 2.1",
        statement="The transient growth Φ(A) of a stable A is at most the H∞ norm of the system "
        "x_{t+1} = Ax_t + w_t. The paper says this in words.",
        formula=r"\Phi(A) = \sup_{\tau \ge 0} \frac{{\|A^\tau\|}}{\rho(A)^\tau} \quad "
        r"\le {\|(zI - A)^{-1}\|}_{\mathcal{H}_\infty}",
        hypotheses="ρ(A) < 1; Φ(A) is finite.",
        companion=True,
        checks=[Search(PHI, dynamics, [CLOSE_POLES], effort=0.3)],
        fault="false aside",
        cause="transient-growth",
        repair=Variant(
            "For any r > ρ(A), sup ‖A^τ‖/r^τ is at most the H∞ norm of x⁺ = (A/r)x + w. With "
            "r = 1, the H∞ norm of A bounds every ‖A^τ‖.",
            [Search(PHI_REPAIR, dynamics_and_rate, effort=0.3)],
        ),
        note="No function of the H∞ norm bounds Φ(A): as two coupled poles meet, Φ(A) grows "
        "without limit and the norm does not. No proof in the paper uses the remark.",
        headline="The H∞ norm does not bound Φ(A). No proof uses the remark.",
        finding={
            "phi-hinf": "The remark promises that Φ(A) is at most the H∞ norm. For one stable A, "
            "that norm is at most $right and Φ(A) is at least $left."
        },
        correction="It bounds every ‖A^τ‖ instead.",
    ),
)
