"""Lemmas 3.1 and A.1: the words, the checks and the repairs."""

from collections.abc import Iterator

from lqgopt.bounds.guarantee import Guarantee
from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.extremes import Extremes
from lqgopt.checks.methods.full_warm_up import FullWarmUp
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search
from lqgopt.checks.simulation.asymptotic.regime import FirstEstimate, first_estimates
from lqgopt.reference.analysis import estimation_bounds
from lqgopt.reference.numbers.arithmetic import Scalar

from ...common.draws.long_history import CLOSED_FORM_DRAWS, paper_history
from ...common.draws.settings import arx_setting
from ..open_loop.instances import STRONG_INPUT
from . import instances, statement
from .proof import T_O_SUFFICES


def _first_excitation(g: Guarantee, run: FirstEstimate) -> Iterator[tuple[Scalar, Scalar]]:
    yield estimation_bounds.warmup_excitation(g.constants, g.sigma_o, g.T_w), run.least_excitation


CLAIMS = (
    Claim(
        id="t-o",
        position=120,
        title="T_o is long enough for Lemma A.1",
        place="Above Lemma A.1, and at the end of the proof of eq. (21)",
        statement="T_o is printed in two forms. Once t reaches either, the lower bound that "
        "Weyl's inequality gives for the excitation is at least the floor that Lemma A.1 claims.",
        formula=r"T_o = \frac{32 \Upsilon_w^4 \, \log^2 \left( \frac{2H(m+p)}{\delta} "
        r"\right)}{\sigma_{\min}^4(\mathcal{G}^{ol}) \min\{\sigma_w^4, \sigma_z^4, \sigma_u^4\}} "
        r"\quad \text{and} \quad T_o = \frac{32 \Upsilon_w^4 H^2 \, \log \left( "
        r"\frac{2H(m+p)}{\delta} \right)}{\sigma_o^4 \min\{\sigma_w^4, \sigma_z^4, \sigma_u^4\}}"
        "\n"
        r"t \sigma_o^2 \min\{\sigma_w^2, \sigma_z^2, \sigma_u^2\} \quad "
        r"- 2 \sqrt{2t} \Upsilon_w^2 H \sqrt{\log \left( \frac{2H(m+p)}{\delta} \right)} \quad "
        r"\ge t \frac{\sigma_o^2 \min\{\sigma_w^2, \sigma_z^2, \sigma_u^2\}}{2}",
        hypotheses="Assumptions 2.1-2.3; H ≥ 2n + 1; T_o ≤ t ≤ T_w.",
        checks=[
            Search(
                statement.T_O_STATEMENT,
                instances.long_warm_up,
                [instances.LONG_WARM_UP],
                effort=0.1,
            )
        ],
        fault="misprint",
        cause="two-forms-of-t-o",
        repair=Variant(
            "Both forms come from Azuma's inequality. With the bound that repairs its use, written "
            "k√t + k₀ at δ/T_w, and f = σ_o² min σ² for the repaired σ_o, the least t that "
            "suffices is T_o = ((k + √(k² + 2f((H − 1)f + k₀)))/f)².",
            [Search(statement.T_O_REPAIR, instances.long_warm_up, effort=0.05)],
        ),
        readings=[
            Variant(
                "Only the form that ends the proof, 32 Υ_w⁴ H² log(2H(m + p)/δ)/(σ_o⁴ min σ⁴). It "
                "is exactly the least t that suffices for this step.",
                [
                    T_O_SUFFICES,
                    Search(
                        statement.T_O_PROOF,
                        instances.long_warm_up,
                        [instances.LONG_WARM_UP],
                        effort=0.1,
                    ),
                ],
            )
        ],
        note="Only the form above the lemma fails. It has a second logarithm where H² belongs, so "
        "it suffices just when log(2H(m + p)/δ) ≥ H². Taking σ_o below σ_min(G^ol) gains at most "
        "a factor of 4. This judges the step, not the lemma.",
        headline="T_o is printed in two forms, and the first is too short for the proof.",
        finding={
            "t-o": "On one plant, the proof has room for a deviation of $right at t = T_o. Its own "
            "bound on the deviation is $left."
        },
        correction="Derive T_o from a bound for Gaussian quadratic forms.",
    ),
    Claim(
        id="lem-3.1",
        position=130,
        title="The warm-up is persistently exciting",
        place="Lemmas 3.1 and A.1, eqs. (13) and (21)",
        statement="With probability 1 − δ, the least singular value of the sum of φφᵀ grows "
        "linearly in t during the warm-up.",
        formula=r"\sigma_{\min} \left( \sum_{i=1}^{t} \phi_i \phi_i^\top \right) \quad "
        r"\ge t \frac{\sigma_o^2 \min\{\sigma_w^2, \sigma_z^2, \sigma_u^2\}}{2}",
        hypotheses="Assumptions 2.1-2.3; T_o ≤ t ≤ T_w; H meets its rule, as Section 3.1 sets it.",
        depends_on=("gol-covariance", "warmup-norms", "azuma-use", "t-o"),
        checks=[
            Search(statement.LONG_HISTORY, known=[instances.SLOW_AND_STRONG]),
            Extremes(statement.LONG_HISTORY, paper_history, CLOSED_FORM_DRAWS),
            Sampled(statement.WARM_UP_SUM, arx_setting),
            FullWarmUp(
                "lem-3.1", first_estimates, _first_excitation, 1, "t σ_o² min σ²/2", "σ_min(Σ φφᵀ)"
            ),
        ],
        fault="gap in the argument",
        cause="open-loop-covariance",
        repair=Variant(
            "For every H, it holds at all T_o ≤ t ≤ T_w with σ_min of the first H block columns "
            "of G^ol for σ_o, and with T_o as repaired.",
            [
                Search(statement.LONG_HISTORY_REPAIR, known=[instances.SLOW_AND_STRONG]),
                Extremes(statement.LONG_HISTORY_REPAIR, paper_history, CLOSED_FORM_DRAWS),
                Sampled(statement.WARM_UP_SUM_REPAIR, arx_setting),
            ],
        ),
        readings=[
            Variant(
                "For any H ≥ 2n + 1. Neither Lemma A.1 nor its proof mentions the rule for H.",
                [
                    Search(
                        statement.ANY_HISTORY,
                        known=[{**STRONG_INPUT, "H": 30, "delta": "0.05", "T_w": "1e40"}],
                    )
                ],
            )
        ],
        note="G^ol can overstate the covariance many times over, and the lemma fails with it. The "
        "rule for H waits for the filter to forget, which a slow plant with a strong input "
        "outlasts. The certificate meets the lemma's own hypotheses, T_o and that rule. Its T_w "
        "is below the other terms of Theorem 3.1, which the lemma does not ask for. It takes σ_o "
        "just below σ_min(G^ol), which Section 3 allows; a smaller σ_o would lower the floor.",
        would_decide="Runs as long as T_o, far longer than the audit simulates.",
        finding={
            "lem-3.1/long-history": "The lemma promises a smallest singular value of at least "
            "$left. On one plant it stays below $right in more runs than δ allows."
        },
    ),
)
