"""Around eq. (46): the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.extremes import Extremes
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search

from ...common.draws.long_history import CLOSED_FORM_DRAWS
from ...estimation.signal_norms.instances import any_warm_up
from . import instances, statement

CLAIMS = (
    Claim(
        id="monotone-errors",
        position=470,
        title="One bound serves the errors of every epoch",
        place="Above eq. (46)",
        statement="The paper says in words that the estimation errors fall after the warm-up, and "
        "so bounds each by that at T_w. We read this of bounds: with probability 1 − δ, one bound "
        "of the order of that at T_w holds for every later estimate. β is as repaired for Theorem "
        "3.2.",
        formula=r"{\|\hat{\mathbf{M}}_t - \mathbf{M}\|}_F \le \sqrt{\frac{\beta_T}{"
        r"\sigma_{\min}(V_{T_w})}} \quad \text{for } T_w \le t \le T",
        hypotheses="Assumptions 2.1-2.3; H meets its rule, as repaired for eq. (40); the signals "
        "keep their repaired bounds.",
        depends_on=("thm-3.2",),
        checks=[Sampled(statement.ONE_BOUND, instances.two_estimates, share=0.1)],
        readings=[
            Variant(
                "To the letter: with probability 1 − 3δ, ‖M̂_t − M‖ falls at each step after T_w.",
                [
                    Search(
                        statement.FIRST_STEP, known=[{**instances.FULL_WARM_UP, "epsilon": "1e-20"}]
                    )
                ],
            ),
            Variant(
                "The error itself falls from each epoch to the next.",
                [
                    Sampled(
                        statement.FALLS_BY_EPOCH,
                        instances.two_estimates,
                        known=[instances.THREE_LAGS],
                        share=0.1,
                    )
                ],
            ),
        ],
        note="This is all that Appendix D needs. It asks for no excitation after the warm-up, "
        "since V_t only grows. β_T exceeds β at T_w by a logarithmic factor, so T_M must be built "
        "on β_T. The sentence is in words, and is given its kindest reading; a formula is judged "
        "as printed.",
    ),
    Claim(
        id="delta-bar",
        position=480,
        title="The optimistic filter stays near the true one",
        place="Below eq. (46)",
        statement="With probability 1 − δ, the predictions of the true and the optimistic filter "
        "differ by at most Δ̄ at every t ≥ T_w. The radii in Δ̄ are those at T_w.",
        formula=r"{\|\hat{x}_{t|t-1,\Theta} - \hat{x}_{t|t-1,\tilde{\Theta}}\|} \le "
        r"\overline{\Delta}"
        "\n"
        r"\overline{\Delta} = 10 \left( \frac{\overline{\kappa}}{1 - \sigma} + "
        r"\frac{\overline{\beta} \, \overline{\xi}}{(1 - \sigma)^2} \right) \quad "
        r"\times ({\|C\|} {\|\Sigma\|}^{1/2} + \sigma_z) \quad "
        r"\times \sqrt{2m \, \log(2mT/\delta)}"
        "\n"
        r"\overline{\kappa} = 2 \Phi(A) \beta_L + 2 \zeta (\beta_A + \Gamma \beta_B)"
        "\n"
        r"\overline{\beta} = 2 \zeta \beta_C (\Phi(A) + 2 (\beta_A + \Gamma \beta_B)) \quad "
        r"+ 2 (\beta_A + \Gamma \beta_B)"
        "\n"
        r"\overline{\xi} = \zeta (\rho + 2 (\beta_A + \Gamma \beta_B)) \quad "
        r"+ 2 {\|B\|} \Gamma \beta_L",
        hypotheses="Assumptions 2.1-2.3; H meets its rule; T_w reaches the eleven terms. The "
        "optimistic filter starts from zero at T_w, since Algorithm 1 runs none before.",
        depends_on=("lem-4.1-coverage", "same-basis", "monotone-errors", "contraction", "lem-H.1"),
        companion=True,
        checks=[
            Search(statement.DRIFT_AT_HANDOVER, known=[instances.FULL_WARM_UP]),
            Sampled(statement.DRIFT, instances.cold_setting, share=0.2),
        ],
        fault="gap in the argument",
        cause="inherited-state",
        repair=Variant(
            "For t ≤ T and in SysId's basis, where Assumption 2.3 must then hold, add to Δ̄ twice "
            "the bound on the estimate that the warm-up leaves, times ((1 + σ)/2)^{t − T_w}. This "
            "assumes, as Appendix D does, that every model in force lies in 𝒮 and within twice "
            "the radii of Θ̄ in that one basis, and that the filter's state is carried over when "
            "the model changes. It also needs β̄(2 + ζ‖C‖)(1 + 4Γ‖B‖) ≤ (1 − σ)², with σ < 1 at "
            "least midway between max{ρ, υ} and 1. δ bounds the chance that all this holds and "
            "the bound fails.",
            [
                Sampled(
                    statement.DRIFT_REPAIR, instances.cold_setting, instances.cold_corner, share=0.2
                ),
                Extremes(statement.DRIFT_REPAIR_AT_HANDOVER, any_warm_up, CLOSED_FORM_DRAWS),
            ],
        ),
        readings=[
            Variant(
                "The optimistic filter is run through the warm-up, in the true basis, and the "
                "model is any that is as close as T_u and eq. (46) make it. The radii have the "
                "proportions of eq. (15), and the warm-up may be of any length.",
                [
                    Sampled(
                        statement.REPLAYED_DRIFT,
                        instances.cold_setting,
                        known=[instances.LOUD_WARM_UP],
                        share=0.1,
                    )
                ],
            ),
            Variant(
                "The two filters start together from zero, in one basis, and the model is as "
                "close as T_u and eq. (46) make it.",
                [
                    Sampled(
                        statement.MATCHED_DRIFT,
                        instances.matched_setting,
                        instances.matched_corner,
                        share=0.2,
                    )
                ],
            ),
        ],
        would_decide="A closed form at the paper's own T_w, as there is for scalar systems.",
        note="Δ̄ shrinks with the radii, but the true filter's prediction at T_w does not, and "
        "Δ̄ has no term in σ_u. The repair and the readings are tested under one fixed model.",
        finding={
            "delta-bar/handover": "The bound may fail with a chance of $right. On one plant it "
            "fails at the end of the warm-up with a chance of about $left."
        },
    ),
)
