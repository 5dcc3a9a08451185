"""The error of least squares: Theorems 3.2 and 3.3, and the steps of Appendix B."""

from ....reference.analysis.constants import DEFAULT_DELTA
from ...methods.full_warm_up import at_full_warm_up
from ...methods.sampling import Sampled
from ...statements.base.instances import scalar_system
from ...statements.estimation.ellipsoid import ESTIMATION, INNOVATIONS, SETTLED_ESTIMATION
from ..record import Claim, Variant
from ..settings import arx_corner, arx_setting, horizon_corner, horizon_setting, on_lqgopt

_FAINT = {
    **scalar_system("0.01", "0.01", 1),
    "H": 50,
    "lam": 400,
    "delta": DEFAULT_DELTA,
    "T_w": 450,
}
_FAINT_WITH_HORIZON = {**_FAINT, "T": "1e6"}

CLAIMS = (
    Claim(
        id="eq-32",
        title="The noise term of the estimation error",
        place="Eq. (32)",
        statement="With probability 1 − δ, the innovations' share of the estimation error is "
        "bounded by the log-determinant of V_t.",
        formula=r"\sqrt{\operatorname{Tr}(E_t^\top \Phi_t V_t^{-1} \Phi_t^\top E_t)} \quad "
        r"\le \sqrt{m {\|C \Sigma C^\top + \sigma_z^2 I\|}} \quad "
        r"\times \sqrt{\log \left( \frac{\det(V_t)^{1/2}}{\delta \det(V)^{1/2}} \right)}",
        hypotheses="Assumptions 2.1-2.3; E holds the innovations, and V = λI.",
        depends_on=("thm-H.2",),
        checks=[Sampled(INNOVATIONS, "eq-32", arx_setting, arx_corner, [_FAINT])],
        fault="wrong constant",
        repair=Variant(
            "The bound is √(2m ‖Σ_e‖ log(m det(V_t)^½ / (δ det(V)^½))): Theorem H.2 has a factor "
            "2, and is applied to each of the m outputs.",
            [Sampled(INNOVATIONS, "eq-32/repair", arx_setting, arx_corner, [_FAINT])],
        ),
    ),
    Claim(
        id="thm-3.2",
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
            Sampled(ESTIMATION, "thm-3.2", horizon_setting, horizon_corner, [_FAINT_WITH_HORIZON]),
            on_lqgopt("thm-3.2"),
        ],
        fault="wrong constant",
        repair=Variant(
            "For t ≤ T, the first term of √β_t is  √(2m ‖Σ_e‖ log(m det(V_t)^½ / (δ det(V)^½))).",
            [
                Sampled(
                    ESTIMATION,
                    "thm-3.2/repair",
                    horizon_setting,
                    horizon_corner,
                    [_FAINT_WITH_HORIZON],
                )
            ],
        ),
        headline="The confidence ellipsoid is too small, by a lost factor of 2.",
        note="The missing factor matters when λ is comparable to t times the variance of the "
        "signals. For a smaller λ the logarithm of the determinant hides it. The proof also spends "
        "δ/2 + 2δ on the bounds on the signals, which the statement does not count.",
    ),
    Claim(
        id="thm-3.3",
        title="The estimation error falls like 1/√t",
        place="Theorem 3.3, as its proof in Appendix B states it",
        statement="With high probability, in the warm-up and after it, the error in M is at most "
        "a bound on √β_t over the root of the excitation that Lemmas 3.1 and 3.2 promise. Here b "
        "is short for that bound, and e_o and e_c for the excitation per step.",
        formula=r"{\|\hat{\mathbf{M}}_0 - \mathbf{M}\|}_F \le \frac{b(\Upsilon_w^2)}{\sqrt{t "
        r"e_o}}, \quad {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}_F \le \frac{b(\max\{\Upsilon_w^2, "
        r"\Upsilon_c^2\})}{\sqrt{T_w e_o + (t - T_w) e_c}}"
        "\n"
        r"e_o = \frac{\sigma_o^2 \min\{\sigma_w^2, \sigma_z^2, \sigma_u^2\}}{2}, \quad "
        r"e_c = \frac{\sigma_c^2 \min\{\sigma_w^2, \sigma_z^2\}}{16}"
        "\n"
        r"b(\Upsilon^2) = \Big[ m {\|C \Sigma C^\top + \sigma_z^2 I\|} \Big( \log(1/\delta) \quad "
        r"+ \frac{H(m+p)}{2} \quad \times \log \left( \frac{\lambda (m+p) + t \Upsilon^2}{\lambda "
        r"(m+p)} \right) \Big) {\Big]}^{1/2} \quad + S \sqrt{\lambda} + \frac{t \sqrt{H}}{T^2}",
        hypotheses="Those of Theorem 3.2; t ≥ T_o in the warm-up, and t ≥ T_w + T_c after it.",
        depends_on=("thm-3.2", "lem-3.1", "lem-3.2", "warmup-norms", "adaptive-norms"),
        checks=[
            Sampled(ESTIMATION, "thm-3.3/warm-up", horizon_setting),
            Sampled(SETTLED_ESTIMATION, "thm-3.3/adaptive", horizon_setting, share=0.5),
            on_lqgopt("thm-3.3/adaptive"),
            at_full_warm_up("thm-3.3/warm-up"),
            at_full_warm_up("thm-3.3/adaptive"),
        ],
        would_decide="A lower bound on the error in a direction that no epoch excites, at the "
        "paper's own T_w and for a horizon far beyond T_w/σ_c².",
        note="σ_c is so small that, at any t that can be simulated, the adaptive bound rests on "
        "the warm-up's excitation alone. Only the asymptotic engine reaches further.",
    ),
)
