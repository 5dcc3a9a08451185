"""The error of least squares: Theorems 3.2 and 3.3, and the steps of Appendix B."""

from ....reference.analysis.constants import DEFAULT_DELTA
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
        statement="With probability 1 − δ, tr(EᵀΦ V_t⁻¹ ΦᵀE) is at most "
        "m ‖Σ_e‖ log(det(V_t)^½ / (δ det(V)^½)).",
        hypotheses="Assumptions 2.1-2.3; E holds the innovations, and V = λI.",
        depends_on=("thm-H.2",),
        checks=[Sampled(INNOVATIONS, "eq-32", arx_setting, arx_corner, [_FAINT])],
        fault="wrong constant",
        repair=Variant(
            "The bound is 2m ‖Σ_e‖ log(m det(V_t)^½ / (δ det(V)^½)): Theorem H.2 has a factor 2, "
            "and is applied to each of the m outputs.",
            [Sampled(INNOVATIONS, "eq-32/repair", arx_setting, arx_corner, [_FAINT])],
        ),
    ),
    Claim(
        id="thm-3.2",
        title="M lies in the confidence ellipsoid",
        place="Theorem 3.2",
        statement="With probability 1 − δ, at every t, tr((M̂_t − M) V_t (M̂_t − M)ᵀ) ≤ β_t, where "
        "√β_t = √(m ‖Σ_e‖ log(det(V_t)^½ / (δ det(V)^½))) + S√λ + t√H/T².",
        hypotheses="Assumptions 2.1-2.3; ‖M‖_F ≤ S; H meets the rule above eq. (40).",
        depends_on=("arx-identity", "least-squares", "eq-31", "eq-32", "truncation-bias"),
        checks=[
            Sampled(ESTIMATION, "thm-3.2", horizon_setting, horizon_corner, [_FAINT_WITH_HORIZON]),
            on_lqgopt("thm-3.2"),
        ],
        fault="wrong constant",
        repair=Variant(
            "The first term of √β_t is √(2m ‖Σ_e‖ log(m det(V_t)^½ / (δ det(V)^½))).",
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
        note="The missing factor matters when λ is comparable to the number of samples. With "
        "λ = 1 the logarithm of the determinant hides it.",
    ),
    Claim(
        id="thm-3.3",
        title="The estimation error falls like 1/√t",
        place="Theorem 3.3, as its proof in Appendix B states it",
        statement="With high probability ‖M̂_t − M‖_F is at most a bound on √β_t divided by the "
        "root of the excitation that Lemmas 3.1 and 3.2 promise, in the warm-up and after it.",
        hypotheses="Those of Theorem 3.2; t ≥ T_o in the warm-up, and t ≥ T_w + T_c after it.",
        depends_on=("thm-3.2", "lem-3.1", "lem-3.2", "warmup-norms", "adaptive-norms"),
        checks=[
            Sampled(ESTIMATION, "thm-3.3/warm-up", horizon_setting),
            Sampled(SETTLED_ESTIMATION, "thm-3.3/adaptive", horizon_setting, share=0.5),
            on_lqgopt("thm-3.3/adaptive"),
        ],
        note="σ_c is so small that, at any t that can be simulated, the adaptive bound rests on "
        "the warm-up's excitation alone. These runs cannot test its 1/√t rate.",
    ),
)
