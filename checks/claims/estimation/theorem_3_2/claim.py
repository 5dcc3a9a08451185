"""Theorem 3.2: the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search

from ...common.draws.settings import arx_setting, horizon_setting, on_lqgopt
from . import instances, statement
from .proof import ERROR_SPLIT_PROOF

CLAIMS = (
    Claim(
        id="eq-31",
        position=230,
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
        checks=[
            ERROR_SPLIT_PROOF,
            Search(statement.ERROR_SPLIT, instances.noisy_regression),
            Search(statement.CAUCHY_SCHWARZ, instances.with_direction, effort=0.2),
        ],
    ),
    Claim(
        id="eq-32",
        position=240,
        title="The noise term of the estimation error",
        place="Eq. (32)",
        statement="With probability 1 − δ, the innovations' share of the estimation error is "
        "bounded by the log-determinant of V_t.",
        formula=r"\sqrt{\operatorname{Tr}(E_t^\top \Phi_t V_t^{-1} \Phi_t^\top E_t)} \quad "
        r"\le \sqrt{m {\|C \Sigma C^\top + \sigma_z^2 I\|}} \quad "
        r"\times \sqrt{\log \left( \frac{\det(V_t)^{1/2}}{\delta \det(V)^{1/2}} \right)}",
        hypotheses="Assumptions 2.1-2.3; E holds the innovations, and V = λI.",
        depends_on=("thm-H.2",),
        checks=[
            Sampled(statement.NOISE_TERM, arx_setting, instances.arx_corner, [instances.FAINT])
        ],
        fault="wrong constant",
        cause="ellipsoid-factor",
        repair=Variant(
            "The bound is √(2m ‖Σ_e‖ log(m det(V_t)^½ / (δ det(V)^½))): Theorem H.2 has a factor "
            "2, and is applied to each of the m outputs.",
            [
                Sampled(
                    statement.NOISE_TERM_REPAIR,
                    arx_setting,
                    instances.arx_corner,
                    [instances.FAINT],
                )
            ],
        ),
    ),
    Claim(
        id="thm-3.2",
        position=280,
        title="M lies in the confidence ellipsoid",
        place="Theorem 3.2",
        statement="With probability 1 − δ, at every t, the true M lies in an ellipsoid around the "
        "least-squares estimate, with shape V_t and squared radius β_t.",
        formula=r"\operatorname{Tr}((\hat{\mathbf{M}}_t - \mathbf{M}) V_t (\hat{\mathbf{M}}_t - "
        r"\mathbf{M})^\top) \le \beta_t, \quad V_t = \lambda I + \sum_{i=H}^{t} \phi_i \phi_i^\top"
        "\n"
        r"\sqrt{\beta_t} = \sqrt{m {\|C \Sigma C^\top + \sigma_z^2 I\|}} \quad "
        r"\times \sqrt{\log \left( \frac{\det(V_t)^{1/2}}{\delta \det(V)^{1/2}} \right)} \quad "
        r"+ S \sqrt{\lambda} + \frac{t \sqrt{H}}{T^2}",
        hypotheses="Assumptions 2.1-2.3; ‖M‖_F ≤ S; H meets the rule above eq. (40).",
        depends_on=(
            *("arx-identity", "least-squares", "eq-31", "eq-32", "truncation-bias"),
            *("warmup-norms", "adaptive-norms"),
        ),
        checks=[
            Sampled(
                statement.IN_ELLIPSOID,
                horizon_setting,
                instances.horizon_corner,
                [instances.FAINT_WITH_HORIZON, instances.TWO_BY_TWO],
            ),
            on_lqgopt(statement.IN_ELLIPSOID_UNDER_LQGOPT),
        ],
        readings=[
            Variant(
                "With β_t as repaired, and with any H that makes ‖Ā^H‖ at most 1e-4 in place of "
                "the rule for H.",
                [
                    Sampled(
                        statement.IN_ELLIPSOID_PRACTICAL,
                        horizon_setting,
                        known=instances.LOUD_STATES,
                    )
                ],
            )
        ],
        fault="wrong constant",
        cause="ellipsoid-factor",
        repair=Variant(
            "For t ≤ T, while the signals and the true predictor's state keep their repaired "
            "bounds, and with the rule for H as repaired for eq. (40), the first term of √β_t is "
            "√(2m ‖Σ_e‖ log(m det(V_t)^½ / (δ det(V)^½))). δ does not pay for those bounds.",
            [
                Sampled(
                    statement.IN_ELLIPSOID_REPAIR,
                    instances.by_repaired_rule,
                    instances.horizon_corner,
                    [instances.FAINT_WITH_HORIZON, instances.TWO_BY_TWO],
                    share=0.3,
                )
            ],
        ),
        headline="The confidence ellipsoid is too small, by a lost factor of 2.",
        note="The missing factor matters when λ is comparable to t times the variance of the "
        "signals. For a smaller λ the logarithm of the determinant hides it. The proof also spends "
        "δ/2 + 2δ on the bounds on the signals, which the statement does not count.",
        correction="Restore the factor 2, and put δ/m for δ. Use the repaired bounds on the "
        "signals and rule for H.",
    ),
)
