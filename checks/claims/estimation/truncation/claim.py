"""Eq. (40): the words, the checks and the repairs."""

from functools import partial

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.extremes import Extremes
from lqgopt.checks.methods.proof import Proof
from lqgopt.checks.methods.search import Search

from ...common.draws.long_history import CLOSED_FORM_DRAWS, printed_rule, repaired_rule
from . import statement
from .instances import ALIGNED, FAST_POLE, longest_horizon, signals
from .proof import derive_truncation

CLAIMS = (
    Claim(
        id="truncation-bias",
        position=270,
        title="The truncation bias is negligible",
        place="Eq. (40)",
        statement="Once H meets its rule, the truncation's share of the estimation error is at "
        "most t√H/T².",
        formula=r"\sqrt{\operatorname{Tr}(N_t^\top \Phi_t V_t^{-1} \Phi_t^\top N_t)} \le "
        r"\frac{t}{T^2} \sqrt{H}"
        "\n"
        r"H = \frac{1}{\log(1/\upsilon)} \Big( 2 \, \log(T) \quad "
        r"+ \log(\max\{\Upsilon_c X_{ac}, \Upsilon_w X_w\}) \quad "
        r"+ 0.5 \, \log(m/\lambda) + \log({\|C\|}) \Big)",
        hypotheses="Assumptions 2.1-2.3; H meets its rule, with the X and Υ of eqs. (33)-(39).",
        depends_on=("arx-identity", "warmup-norms", "adaptive-norms"),
        checks=[
            Search(statement.OWN_CONSTANTS, known=[FAST_POLE]),
            Extremes(
                statement.OWN_CONSTANTS,
                partial(longest_horizon, printed_rule),
                2 * CLOSED_FORM_DRAWS,
            ),
        ],
        fault="wrong constant",
        cause="warm-up-state",
        repair=Variant(
            "In the rule for H take c_H = ‖C̄‖ max{Υ_w, Υ_c} X_ac, with each bound repaired. The "
            "bounds and υ < 1 are those of SysId's basis. That X_ac also bounds the predictor's "
            "state, which is the one in N_t, and the maximum covers a window across T_w. Eq. (40) "
            "then holds up to T_w with probability 1 − δ. Up to T it needs the hypotheses of the "
            "repair of Lemma 4.1, and the chance that they hold and it fails is at most 2δ.",
            [
                Extremes(
                    statement.REPAIRED_CONSTANTS,
                    partial(longest_horizon, repaired_rule),
                    CLOSED_FORM_DRAWS,
                )
            ],
        ),
        readings=[
            Variant(
                "Only the step: if ‖φ_i‖ ≤ Υ√H and ‖x_i‖ ≤ X up to time t, then eq. (40) follows "
                "from the rule with c_H = ‖C‖ΥX.",
                [
                    Proof(
                        "truncation-bias algebra",
                        "for all sizes, given the triangle inequality and ‖X‖_F ≤ √m‖X‖ for m rows",
                        derive_truncation,
                        partial(derive_truncation, power_of_T=3),
                    ),
                    Search(statement.TRUNCATION, signals, [ALIGNED], effort=0.3),
                ],
            )
        ],
        note="The step is sound, but the X_w of eq. (33) does not bound the state, so the rule "
        "chooses H too short. Section 3.1 leaves c_H open, and some c_H does serve: see the "
        "repair.",
        would_decide="A closed form for the bias, as there is for scalar systems.",
        finding={
            "truncation-bias/own-constants": "On one plant, eq. (40) allows a bias of $right. The "
            "bias passes $left in more runs than the proof allows."
        },
    ),
)
