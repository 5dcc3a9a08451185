"""Around eq. (46): the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search

from . import instances, statement

CLAIMS = (
    Claim(
        id="monotone-errors",
        position=470,
        title="The estimation error only falls",
        place="Above eq. (46)",
        statement="The paper says in words that the estimation errors fall at each step after the "
        "warm-up. We read this of the error in M, and grant it the failure probability 3δ of "
        "Lemma 4.1.",
        formula=r"{\|\hat{\mathbf{M}}_{t+1} - \mathbf{M}\|} \le {\|\hat{\mathbf{M}}_t - "
        r"\mathbf{M}\|} \quad \text{for } t \ge T_w",
        hypotheses="Assumptions 2.1-2.3; H meets its rule; T_w reaches the eleven terms.",
        checks=[
            Search(statement.FIRST_STEP, known=[{**instances.FULL_WARM_UP, "epsilon": "1e-20"}])
        ],
        fault="misprint",
        repair=Variant(
            "With probability 1 − δ, for T_w ≤ t ≤ T, ‖M̂_t − M‖_F ≤ √(β_T/σ_min(V_{T_w})), with "
            "β as repaired for Theorem 3.2. One bound serves every epoch, which is all that "
            "Appendix D needs, and it asks for no excitation after the warm-up.",
            [Sampled(statement.ONE_BOUND, instances.two_estimates, share=0.1)],
        ),
        readings=[
            Variant(
                "The error decreases from each epoch to the next.",
                [
                    Sampled(
                        statement.FALLS_BY_EPOCH,
                        instances.two_estimates,
                        known=[instances.THREE_LAGS],
                        share=0.1,
                    )
                ],
            )
        ],
        would_decide="The law of the errors at T_w and 2T_w for the paper's own T_w, which is "
        "beyond simulation: a central limit theorem with explicit error would give it.",
        note="The verdict is about M̂_t at every t, as Theorem 3.2 defines it. Algorithm 1 computes "
        "it only at the start of an epoch, which is the reading. The fault is loose wording: "
        "the argument needs only that one bound holds for all these errors, which is the repair.",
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
        depends_on=("lem-4.1-coverage", "same-basis", "monotone-errors", "lem-H.1"),
        companion=True,
        checks=[
            Search(statement.DRIFT_AT_HANDOVER, known=[instances.FULL_WARM_UP]),
            Sampled(statement.DRIFT, instances.cold_setting, share=0.2),
        ],
        fault="gap in the argument",
        repair=Variant(
            "In one basis, add to Δ̄ twice the bound on the estimate that the warm-up leaves, "
            "times ((1 + σ)/2)^{t − T_w}.",
            [
                Sampled(
                    statement.DRIFT_REPAIR, instances.cold_setting, instances.cold_corner, share=0.2
                )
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
    ),
)
