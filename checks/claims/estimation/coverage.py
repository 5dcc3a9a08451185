"""The confidence sets: Theorem 3.4 and Lemma 4.1(1)."""

from ...methods.full_warm_up import at_full_warm_up
from ...methods.sampling import Sampled
from ...methods.search import Search
from ...statements.boundedness.handover import COVERAGE_AT_HANDOVER
from ...statements.estimation.coverage import COVERAGE
from ...statements.perturbation.radii import EACH_RADIUS
from ..perturbation.draws import after_T_A
from ..record import Claim, Variant
from ..settings import FULL_REGIME, SHARP_SENSOR, arx_setting

_OPEN_CONSTANTS = (
    "The paper says only that c₁, c₂ and c₃ depend on the problem. The values used are those that "
    "its proof yields, so a failure here would be one of those values, not of the theorem."
)
_SHORT_D_2 = (
    "The proof yields this radius with σ_n(𝒩) in place of σ_n(𝓗): see radius-step. The runs have "
    "few states and split H evenly. They say nothing of many states with d₂ near n, which the "
    "theorem allows and where the two values can be far apart."
)


def _radius(X: str, formula: str, depends_on: tuple[str, ...]) -> Claim:
    return Claim(
        id=f"thm-3.4-{X}",
        title=f"The radius β_{X} covers SysId's error",
        place="Theorem 3.4, eq. (15)",
        statement=f"With high probability, SysId's estimate of {X} is within β_{X} of what SysId "
        "returns on the true M, which a bar marks. One orthogonal T aligns all four matrices.",
        formula=formula,
        hypotheses="Assumptions 2.1 and 2.2; H meets its rule; T_w reaches the eleven terms; "
        "d₁, d₂ ≥ n.",
        depends_on=(
            *("sysid-exact", "thm-3.3", "lem-C.1", "t-n", "eq-41", "radius-step"),
            *depends_on,
        ),
        checks=[Sampled(COVERAGE, f"thm-3.4-{X}", arx_setting), at_full_warm_up(f"thm-3.4-{X}")],
        readings=[
            Variant(
                "With no chance involved: for every M̂ with ‖M̂ − M‖_F² ≤ T_M/T_A, provided that "
                "σ_n(𝓗) ≤ 2σ_n(𝒩).",
                [Search(EACH_RADIUS[X], after_T_A, effort=0.1)],
            )
        ],
        would_decide="The distribution of the least-squares error at the paper's own H and T_w, "
        "on a system with many states and d₂ near n.",
        note=_OPEN_CONSTANTS if X in "AL" else _SHORT_D_2,
    )


CLAIMS = (
    _radius(
        "A",
        r"{\|\hat{A}_t - \mathbf{T}^\top \overline{A} \mathbf{T}\|} \le \beta_A(t) \quad "
        r"= c_1 \frac{\sqrt{nH} ({\|\mathcal{H}\|} + "
        r"\sigma_n(\mathcal{H}))}{\sigma_n^2(\mathcal{H})} \quad "
        r"\times {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}",
        ("a-perturbation",),
    ),
    _radius(
        "B",
        r"{\|\hat{B}_t - \mathbf{T}^\top \overline{B}\|} \le \beta_B(t) \quad "
        r"= \sqrt{\frac{20nH}{\sigma_n(\mathcal{H})}} {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}",
        (),
    ),
    _radius(
        "C",
        r"{\|\hat{C}_t - \overline{C} \mathbf{T}\|} \le \beta_C(t) \quad "
        r"= \sqrt{\frac{20nH}{\sigma_n(\mathcal{H})}} {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}",
        (),
    ),
    _radius(
        "L",
        r"{\|\hat{L}_t - \mathbf{T}^\top \overline{L}\|} \le \beta_L(t) \quad "
        r"= \frac{c_2 {\|\mathcal{H}\|}}{\sqrt{\sigma_n(\mathcal{H})}} \beta_A \quad "
        r"+ c_3 \frac{\sqrt{nH} ({\|\mathcal{H}\|} + "
        r"\sigma_n(\mathcal{H}))}{\sigma_n^{3/2}(\mathcal{H})} \quad "
        r"\times {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}",
        ("thm-3.4-A", "l-perturbation", "inverse-perturbation"),
    ),
    Claim(
        id="lem-4.1-coverage",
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
                COVERAGE_AT_HANDOVER, known=[{**SHARP_SENSOR, **FULL_REGIME, "epsilon": "1e-20"}]
            ),
            Sampled(COVERAGE, "lem-4.1-coverage", arx_setting),
        ],
        fault="gap in the argument",
        repair=Variant(
            "The sets hold Θ̄, SysId's realisation of Θ. It has the same input-output behaviour, "
            "but other norms, and its process noise is not σ_w²I.",
            [
                Sampled(COVERAGE, "lem-4.1-coverage/repair", arx_setting),
                at_full_warm_up("lem-4.1-coverage/repair"),
            ],
            suffices=False,
        ),
        note="The sets allow only an orthogonal change of basis. A reader who takes Θ to mean Θ̄ "
        "throughout gets the repair, and must then make Assumption 2.3 in that basis.",
    ),
)
