"""Lemma 4.1: the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.full_warm_up import FullWarmUp
from lqgopt.checks.methods.plan import Check
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search
from lqgopt.checks.simulation.asymptotic.regime import first_estimates

from ...common.draws.settings import FULL_REGIME, SHARP_SENSOR, arx_setting
from ...estimation.signal_norms.claim import (
    SIGNAL_HYPOTHESES,
    checks_after_warm_up,
    in_order_only,
    repair_checks,
)
from . import statement
from .comment import kinder_reading

_INHERITED = (
    "X_w without its factor ρ(A), plus ‖Σ‖^½ √(2n log(2nT/δ)) + Δ̄, which bounds the estimate "
    "that the warm-up leaves. Throughout, take for Δ̄ its own repair at t = T_w, and take the "
    "constants in SysId's basis x = Sx̄: ‖B̄‖, ‖C̄‖, ‖S⁻¹ΣS⁻ᵀ‖, ‖S⁻¹‖σ_w and ‖S‖‖S⁻¹‖Φ(A). "
    "Assumption 2.3 must hold in that basis, and the models, the radii and the filter must meet "
    "every hypothesis of the repair of Δ̄. What is bounded is the chance that they do and the "
    "bound fails"
)
_ORDER_ONLY = (
    "The verdict is about Appendix D's explicit bound. The lemma itself promises only the order "
    "√(log T), with constants that depend on the problem, and that reading stands."
)


_STATE_CHECKS = repair_checks(statement.STATE_REPAIR_AT_HANDOVER, statement.STATE_REPAIR)
_OUTPUT_CHECKS = repair_checks(statement.OUTPUT_REPAIR_AT_HANDOVER, statement.OUTPUT_REPAIR)
_COVERAGE_CHECKS: list[Check] = [
    Sampled(statement.HOLDS_REALISATION, arx_setting),
    FullWarmUp(
        "lem-4.1-coverage/repair",
        first_estimates,
        lambda _, run: [(run.ratio, 1)],
        1,
        "Θ̄'s distance over its radius",
        "1",
        "Only t = T_w is looked at.",
    ),
]

CLAIMS = (
    Claim(
        id="lem-4.1-coverage",
        position=440,
        title="The true system lies in the confidence sets",
        place="Lemma 4.1(1)",
        statement="With probability 1 − 3δ, the true system lies in all four confidence sets at "
        "every time from T_w to T.",
        formula=r"\Theta \in \mathcal{C}_A(t) \times \mathcal{C}_B(t) \times \mathcal{C}_C(t) "
        r"\times \mathcal{C}_L(t) \quad \text{for } T \ge t \ge T_w",
        hypotheses="Assumptions 2.1-2.3; H meets its rule; T_w reaches the eleven terms.",
        depends_on=("thm-3.4-A", "thm-3.4-B", "thm-3.4-C", "thm-3.4-L", "same-basis"),
        checks=[
            Search(
                statement.COVERAGE_AT_HANDOVER,
                known=[{**SHARP_SENSOR, **FULL_REGIME, "epsilon": "1e-20"}],
            ),
            Sampled(statement.HOLDS_SYSTEM, arx_setting),
        ],
        fault="gap in the argument",
        cause="sysid-basis",
        grade="breaks the main theorem",
        repair=Variant(
            "The sets hold Θ̄, SysId's realisation of Θ. It has the same input-output behaviour, "
            "but other norms, and its process noise is not σ_w²I.",
            _COVERAGE_CHECKS,
            suffices=False,
        ),
        comment=kinder_reading,
        readings=[Variant("Θ stands for Θ̄, as it does in Theorem 3.4.", _COVERAGE_CHECKS)],
        note="The sets allow only an orthogonal change of basis. A reader who takes Θ to mean Θ̄ "
        "throughout gets the repair, and must then make Assumption 2.3 in that basis.",
        finding={
            "lem-4.1-coverage/handover": "The proof lets the sets miss the true plant with a "
            "chance of $right. On one plant, at the end of the paper's own warm-up, that chance is "
            "about $left."
        },
    ),
    Claim(
        id="lem-4.1-state",
        position=490,
        title="The state estimate stays bounded",
        place="Appendix D, eq. (50), for Lemma 4.1(2)",
        statement="With probability 1 − 3δ, the optimistic filter's state estimate stays within "
        "X̃ at every time from T_w to T.",
        formula=r"{\|\hat{x}_{t|t,\tilde{\Theta}}\|} \le \tilde{\mathcal{X}} = \frac{2 \zeta}{1 - "
        r"\rho} \Big( {\|C\|} \overline{\Delta} \quad "
        r"+ ({\|C\|} {\|\Sigma\|}^{1/2} + \sigma_z) \quad "
        r"\times \sqrt{2n \, \log(2nT/\delta)} \Big)",
        hypotheses=SIGNAL_HYPOTHESES,
        depends_on=(
            "lem-4.1-coverage",
            "estimate-recursion",
            "t-u",
            "eq-47",
            "delta-bar",
            "later-controllers",
            "lem-H.1",
        ),
        checks=checks_after_warm_up(
            statement.STATE_AT_HANDOVER, statement.STATE, statement.STATE_UNDER_LQGOPT
        ),
        readings=[in_order_only(_STATE_CHECKS)],
        fault="wrong constant",
        cause="inherited-state",
        repair=Variant(f"Add to X̃: {_INHERITED}.", _STATE_CHECKS),
        note=f"X̃ does not contain σ_u, but the state at T_w grows with it. {_ORDER_ONLY}",
        finding={
            "lem-4.1-state/handover": "The bound may fail with a chance of $right. On one plant it "
            "fails at the end of the warm-up with a chance of $left."
        },
    ),
    Claim(
        id="lem-4.1-output",
        position=500,
        title="The output stays bounded",
        place="Appendix D, below eq. (50), for Lemma 4.1(3)",
        statement="With probability 1 − 3δ, the output stays within Ỹ at every time from T_w to "
        "T. We take Ỹ to be the bound that ends Appendix D.",
        formula=r"{\|y_t\|} \le \rho {\|C\|} \tilde{\mathcal{X}} \quad "
        r"+ ({\|C\|} {\|\Sigma\|}^{1/2} + \sigma_z) \quad "
        r"\times \sqrt{2m \, \log(2mT/\delta)} + {\|C\|} \overline{\Delta}",
        hypotheses=SIGNAL_HYPOTHESES,
        depends_on=("lem-4.1-state", "estimate-recursion", "delta-bar", "lem-H.1"),
        checks=checks_after_warm_up(
            statement.OUTPUT_AT_HANDOVER, statement.OUTPUT, statement.OUTPUT_UNDER_LQGOPT
        ),
        readings=[in_order_only(_OUTPUT_CHECKS)],
        fault="wrong constant",
        cause="inherited-state",
        repair=Variant(f"Add to Ỹ ‖C‖ times: {_INHERITED}.", _OUTPUT_CHECKS),
        headline="The explicit bounds on the signals forget the state that the warm-up leaves.",
        note=f"Ỹ does not contain σ_u, but the output at T_w grows with it. {_ORDER_ONLY}",
        finding={
            "lem-4.1-output/handover": "The bound may fail with a chance of $right. On one plant "
            "it fails at the end of the warm-up with a chance of $left."
        },
        correction="Add a bound on that state, and take the constants in SysId's basis. This needs "
        "further hypotheses.",
    ),
)
