"""Eqs. (33)-(39): the words, the checks and the repairs."""

from collections.abc import Mapping

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.evidence.statements import Inequality, Probability
from lqgopt.checks.methods.extremes import Extremes
from lqgopt.checks.methods.plan import Check
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search

from ...common.draws.long_history import CLOSED_FORM_DRAWS
from ...common.draws.settings import control_setting, norm_setting, on_lqgopt
from .instances import (
    FAINT_INPUT,
    FAST_POLES,
    LOUD_FULL_WARM_UP,
    LOUD_WARM_UP,
    any_warm_up,
    norm_corner,
)
from .statement import (
    ADAPTIVE_AT_HANDOVER,
    SIGNALS,
    SIGNALS_REPAIR,
    SIGNALS_REPAIR_AT_HANDOVER,
    SIGNALS_UNDER_LQGOPT,
    WARM_UP_REPAIR_AT_HANDOVER,
    WARM_UP_SIGNALS,
    WARM_UP_SIGNALS_REPAIR,
)

SIGNAL_HYPOTHESES = "Assumptions 2.1-2.3; H meets its rule; T_w reaches the eleven terms."


def checks_after_warm_up(
    at_handover: Inequality, sampled: Probability, learning: Probability
) -> list[Check]:
    return [
        Search(at_handover, known=[LOUD_FULL_WARM_UP]),
        Sampled(sampled, control_setting, known=[LOUD_WARM_UP]),
        on_lqgopt(learning),
    ]


def repair_checks(at_handover: Inequality, sampled: Mapping[str, Probability]) -> list[Check]:
    return [
        Extremes(at_handover, any_warm_up, CLOSED_FORM_DRAWS),
        Sampled(sampled["limit"], control_setting, known=[LOUD_WARM_UP, FAINT_INPUT]),
        on_lqgopt(sampled["LqgOpt"]),
    ]


def in_order_only(checks: list[Check]) -> Variant:
    return Variant(
        "As Lemma 4.1 has it: some bound of order √(log T) holds. The repair is one.", checks
    )


_REPAIR_CHECKS = repair_checks(SIGNALS_REPAIR_AT_HANDOVER, SIGNALS_REPAIR)
CLAIMS = (
    Claim(
        id="warmup-norms",
        position=250,
        title="The signals stay bounded in the warm-up",
        place="Eqs. (33)-(36)",
        statement="With probability 1 − δ/2, the state, measurement noise, input and output stay "
        "within their printed bounds for 1 ≤ t ≤ T_w.",
        formula=r"{\|x_t\|} \le X_w \quad "
        r"= \frac{(\sigma_w + \sigma_u {\|B\|}) \Phi(A) \rho(A)}{\sqrt{1 - \rho(A)^2}} \quad "
        r"\times \sqrt{2n \, \log(12n T_w/\delta)}"
        "\n"
        r"{\|z_t\|} \le Z \quad = \sigma_z \sqrt{2m \, \log(12m T_w/\delta)}"
        "\n"
        r"{\|u_t\|} \le U_w \quad = \sigma_u \sqrt{2p \, \log(12p T_w/\delta)}"
        "\n"
        r"{\|y_t\|} \le {\|C\|} X_w + Z",
        hypotheses="Assumptions 2.1-2.3; Gaussian inputs; x₀ ~ N(0, Σ).",
        depends_on=("lem-H.1",),
        companion=True,
        checks=[Sampled(WARM_UP_SIGNALS, norm_setting, norm_corner, FAST_POLES)],
        fault="wrong constant",
        cause="warm-up-state",
        repair=Variant(
            "The same, without the factor ρ(A) in X_w.",
            [
                Sampled(WARM_UP_SIGNALS_REPAIR, norm_setting, norm_corner, FAST_POLES),
                Extremes(WARM_UP_REPAIR_AT_HANDOVER, any_warm_up, CLOSED_FORM_DRAWS),
            ],
        ),
        headline="The bound X_w on the state in the warm-up has a stray factor ρ(A).",
        correction="Drop the factor.",
    ),
    Claim(
        id="adaptive-norms",
        position=260,
        title="The signals stay bounded under adaptive control",
        place="Eqs. (37)-(39)",
        statement="With probability 1 − 2δ, the state, input and output stay within bounds built "
        "from X̃, Ỹ and Δ̄ at every t ≥ T_w.",
        formula=r"{\|x_t\|} \le X_{ac} \quad "
        r"= {\|\Sigma\|}^{1/2} \sqrt{2n \, \log(2nT/\delta)} \quad "
        r"+ \overline{\Delta} + \tilde{\mathcal{X}}"
        "\n"
        r"{\|u_t\|} \le \Gamma \tilde{\mathcal{X}}, \quad {\|y_t\|} \le \tilde{\mathcal{Y}}",
        hypotheses=SIGNAL_HYPOTHESES,
        depends_on=("lem-4.1-state", "lem-4.1-output", "delta-bar", "lem-H.1"),
        checks=checks_after_warm_up(ADAPTIVE_AT_HANDOVER, SIGNALS, SIGNALS_UNDER_LQGOPT),
        note="This is the same fault as in Lemma 4.1(3), from which eq. (39) is copied.",
        fault="wrong constant",
        cause="inherited-state",
        repair=Variant(
            "The same for T_w ≤ t ≤ T, with Δ̄, X̃ and Ỹ as repaired for Lemma 4.1, and under the "
            "hypotheses of that repair. X_ac then bounds the state in SysId's basis, and takes "
            "the factor ‖S‖ for the true state x = Sx̄.",
            _REPAIR_CHECKS,
        ),
        readings=[in_order_only(_REPAIR_CHECKS)],
        finding={
            "adaptive-norms/handover": "The bounds may fail with a chance of $right. On one plant, "
            "the output breaks its bound at the end of the warm-up with a chance of $left."
        },
    ),
)
