"""The bounds on the signals: eqs. (33)-(39) and Lemma 4.1(2, 3)."""

from ....reference.analysis.constants import DEFAULT_DELTA
from ...methods.plan import Check
from ...methods.sampling import Sampled
from ...methods.search import Search
from ...statements.base.forms import Inequality
from ...statements.base.instances import scalar_system
from ...statements.boundedness import handover
from ...statements.boundedness.norms import SETTLED_NORMS, WARM_UP_NORMS
from ..record import Claim, Variant
from ..settings import (
    FULL_REGIME,
    SHARP_SENSOR,
    control_setting,
    norm_corner,
    norm_setting,
    on_lqgopt,
)

_SHORT = {"delta": DEFAULT_DELTA, "T_w": 1000}
_FAST_POLES = [{**scalar_system(A, 1, 1), **_SHORT} for A in ("0.5", "0.1")]
_LOUD_WARM_UP = {**scalar_system("0.8", 1, 1, sigma_u=100), **_SHORT, "T": 4000}
_LOUD_FULL_WARM_UP = {**SHARP_SENSOR, **FULL_REGIME, "sigma_u": 10_000}

_THEOREM = "Assumptions 2.1-2.3; H meets its rule; T_w reaches the eleven terms."
_INHERITED = (
    "X_w without its factor ρ(A), plus ‖Σ‖^½ √(2n log(2nT/δ)) + Δ̄, which bounds the estimate "
    "that the warm-up leaves. Throughout, take for Δ̄ its own repair at t = T_w"
)
_ORDER_ONLY = (
    "The verdict is about Appendix D's explicit bound. The lemma itself promises only the order "
    "√(log T), with constants that depend on the problem, and that reading stands."
)


def _settled(event: str) -> Check:
    return Sampled(SETTLED_NORMS, event, control_setting, known=[_LOUD_WARM_UP])


def _in_order_only(event: str) -> Variant:
    statement = "As the main text has it: some bound of order √(log T) holds. The repair is one."
    return Variant(statement, [_settled(f"{event}/repair")])


def _after_warm_up(event: str, at_handover: Inequality) -> list[Check]:
    return [Search(at_handover, known=[_LOUD_FULL_WARM_UP]), _settled(event), on_lqgopt(event)]


CLAIMS = (
    Claim(
        id="warmup-norms",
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
        checks=[Sampled(WARM_UP_NORMS, "warmup-norms", norm_setting, norm_corner, _FAST_POLES)],
        fault="wrong constant",
        repair=Variant(
            "The same, without the factor ρ(A) in X_w.",
            [Sampled(WARM_UP_NORMS, "warmup-norms/repair", norm_setting, norm_corner, _FAST_POLES)],
        ),
    ),
    Claim(
        id="adaptive-norms",
        title="The signals stay bounded under adaptive control",
        place="Eqs. (37)-(39)",
        statement="With probability 1 − 2δ, the state, input and output stay within bounds built "
        "from X̃, Ỹ and Δ̄ at every t ≥ T_w.",
        formula=r"{\|x_t\|} \le X_{ac} \quad "
        r"= {\|\Sigma\|}^{1/2} \sqrt{2n \, \log(2nT/\delta)} \quad "
        r"+ \overline{\Delta} + \tilde{\mathcal{X}}"
        "\n"
        r"{\|u_t\|} \le \Gamma \tilde{\mathcal{X}}, \quad {\|y_t\|} \le \tilde{\mathcal{Y}}",
        hypotheses=_THEOREM,
        depends_on=("lem-4.1-state", "lem-4.1-output", "delta-bar", "lem-H.1"),
        checks=_after_warm_up("adaptive-norms", handover.ADAPTIVE_AT_HANDOVER),
        note="This is the same fault as in Lemma 4.1(3), from which eq. (39) is copied.",
        fault="wrong constant",
        repair=Variant(
            "The same, with X̃ and Ỹ as repaired for Lemma 4.1.", [_settled("adaptive-norms/repair")]
        ),
    ),
    Claim(
        id="lem-4.1-state",
        title="The state estimate stays bounded",
        place="Appendix D, eq. (50), for Lemma 4.1(2)",
        statement="With probability 1 − 3δ, the optimistic filter's state estimate stays within "
        "X̃ at every time from T_w to T.",
        formula=r"{\|\hat{x}_{t|t,\tilde{\Theta}}\|} \le \tilde{\mathcal{X}} = \frac{2 \zeta}{1 - "
        r"\rho} \Big( {\|C\|} \overline{\Delta} \quad "
        r"+ ({\|C\|} {\|\Sigma\|}^{1/2} + \sigma_z) \quad "
        r"\times \sqrt{2n \, \log(2nT/\delta)} \Big)",
        hypotheses=_THEOREM,
        depends_on=("lem-4.1-coverage", "estimate-recursion", "t-u", "delta-bar", "lem-H.1"),
        checks=_after_warm_up("lem-4.1-state", handover.STATE_AT_HANDOVER),
        readings=[_in_order_only("lem-4.1-state")],
        fault="wrong constant",
        repair=Variant(f"Add to X̃: {_INHERITED}.", [_settled("lem-4.1-state/repair")]),
        note=f"X̃ does not contain σ_u, but the state at T_w grows with it. {_ORDER_ONLY}",
    ),
    Claim(
        id="lem-4.1-output",
        title="The output stays bounded",
        place="Appendix D, below eq. (50), for Lemma 4.1(3)",
        statement="With probability 1 − 3δ, the output stays within Ỹ at every time from T_w to "
        "T. We take Ỹ to be the bound that ends Appendix D.",
        formula=r"{\|y_t\|} \le \rho {\|C\|} \tilde{\mathcal{X}} \quad "
        r"+ ({\|C\|} {\|\Sigma\|}^{1/2} + \sigma_z) \quad "
        r"\times \sqrt{2m \, \log(2mT/\delta)} + {\|C\|} \overline{\Delta}",
        hypotheses=_THEOREM,
        depends_on=("lem-4.1-state", "estimate-recursion", "delta-bar", "lem-H.1"),
        checks=_after_warm_up("lem-4.1-output", handover.OUTPUT_AT_HANDOVER),
        readings=[_in_order_only("lem-4.1-output")],
        fault="wrong constant",
        repair=Variant(f"Add to Ỹ ‖C‖ times: {_INHERITED}.", [_settled("lem-4.1-output/repair")]),
        headline="The explicit bounds on the signals forget the state that the warm-up leaves.",
        note=f"Ỹ does not contain σ_u, but the output at T_w grows with it. {_ORDER_ONLY}",
    ),
)
