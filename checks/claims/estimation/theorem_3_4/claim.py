"""Theorem 3.4 and eq. (15): the words, the checks and the repairs."""

from collections.abc import Iterator

from lqgopt.bounds.guarantee import Guarantee
from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.full_warm_up import FullWarmUp
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search
from lqgopt.checks.simulation.asymptotic.regime import FirstEstimate, first_estimates
from lqgopt.reference.numbers.arithmetic import Scalar

from ...common.draws.perturbations import SPLIT_HYPOTHESES, after_T_A
from ...common.draws.settings import arx_setting
from .instances import FIFTEEN_POLES, ONE_POLE
from .statement import CLOSE_VALUES, EACH_RADIUS, ORDER, PRINTED, REPAIRED, WITHIN_RADIUS

_OPEN_CONSTANTS = (
    "The paper says only that c₁, c₂ and c₃ depend on the problem. The values used are those that "
    "its proof yields, so a failure here would be one of those values, not of the theorem."
)
_SHORT_D_2 = (
    "The proof yields this radius with σ_n(𝒩) in place of σ_n(𝓗): see radius-step. The runs have "
    "few states and split H evenly. They say nothing of many states with d₂ near n, which the "
    "theorem allows and where the two values can be far apart."
)


def _radius(X: str, formula: str, depends_on: tuple[str, ...], position: int) -> Claim:
    def sides(_: Guarantee, run: FirstEstimate) -> Iterator[tuple[Scalar, Scalar]]:
        yield run.distances["ABCL".index(X)], run.radii["ABCL".index(X)]

    at_full_warm_up = FullWarmUp(
        f"thm-3.4-{X}", first_estimates, sides, 1, f"the error in {X}", f"β_{X}"
    )
    return Claim(
        id=f"thm-3.4-{X}",
        position=position,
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
        checks=[Sampled(WITHIN_RADIUS[X], arx_setting), at_full_warm_up],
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
    Claim(
        id="radius-step",
        position=380,
        title="The proof's bounds give the printed radii",
        place="Eq. (15), against its proof below eq. (41)",
        statement="The proof derives its bounds with σ_n(𝒩), and takes them to give the radii of "
        "eq. (15), which have σ_n(𝓗). So for every M̂ that Theorem 3.3 allows, some orthogonal T "
        "must bring B̂ and Ĉ within the printed radii.",
        formula=r"{\|\hat{B}_t - \mathbf{T}^\top \overline{B}\|}, {\|\hat{C}_t - \overline{C} "
        r"\mathbf{T}\|} \quad \le \frac{\sqrt{20nH} {\|\hat{\mathbf{M}}_t - "
        r"\mathbf{M}\|}}{\sqrt{\sigma_n(\mathcal{N})}}"
        "\n"
        r"\beta_B(t) = \beta_C \quad "
        r"= \sqrt{\frac{20nH}{\sigma_n(\mathcal{H})}} {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}",
        hypotheses=f"{SPLIT_HYPOTHESES}; ‖M̂ − M‖_F² ≤ T_M/T_w, with T_w ≥ T_A.",
        depends_on=("lem-C.1", "eq-41"),
        checks=[
            Search(PRINTED, after_T_A, [FIFTEEN_POLES], effort=0.2),
            Search(ORDER, known=[ONE_POLE]),
        ],
        fault="wrong constant",
        cause="wrong-singular-value",
        repair=Variant(
            "Put σ_n(𝒩) for σ_n(𝓗) in all four radii and in T_B.",
            [Search(REPAIRED, after_T_A, [FIFTEEN_POLES], effort=0.2)],
        ),
        readings=[
            Variant(
                "Eq. (15) as printed, where σ_n(𝓗) ≤ 2σ_n(𝒩). That holds once d₂ is so large "
                "that the last block columns of 𝓗 have died away.",
                [Search(CLOSE_VALUES, after_T_A, effort=0.1)],
            )
        ],
        note="σ_n(𝒩) ≤ σ_n(𝓗), so the step goes the wrong way already with one state. The ratio "
        "is at most √binom(2n, n), so it takes many states and a short d₂ to use up the slack in "
        "the radius. The instances choose M̂, and their H does not meet its rule: they are about "
        "this step, and do not refute Theorem 3.4, whose M̂ is estimated.",
        finding={
            "radius-step": "For one estimate that the step allows, the error in B̂ or Ĉ is $left "
            "times the printed radius."
        },
    ),
    _radius(
        "A",
        r"{\|\hat{A}_t - \mathbf{T}^\top \overline{A} \mathbf{T}\|} \le \beta_A(t) \quad "
        r"= c_1 \frac{\sqrt{nH} ({\|\mathcal{H}\|} + "
        r"\sigma_n(\mathcal{H}))}{\sigma_n^2(\mathcal{H})} \quad "
        r"\times {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}",
        ("a-perturbation",),
        position=390,
    ),
    _radius(
        "B",
        r"{\|\hat{B}_t - \mathbf{T}^\top \overline{B}\|} \le \beta_B(t) \quad "
        r"= \sqrt{\frac{20nH}{\sigma_n(\mathcal{H})}} {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}",
        (),
        position=400,
    ),
    _radius(
        "C",
        r"{\|\hat{C}_t - \overline{C} \mathbf{T}\|} \le \beta_C(t) \quad "
        r"= \sqrt{\frac{20nH}{\sigma_n(\mathcal{H})}} {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}",
        (),
        position=410,
    ),
    _radius(
        "L",
        r"{\|\hat{L}_t - \mathbf{T}^\top \overline{L}\|} \le \beta_L(t) \quad "
        r"= \frac{c_2 {\|\mathcal{H}\|}}{\sqrt{\sigma_n(\mathcal{H})}} \beta_A \quad "
        r"+ c_3 \frac{\sqrt{nH} ({\|\mathcal{H}\|} + "
        r"\sigma_n(\mathcal{H}))}{\sigma_n^{3/2}(\mathcal{H})} \quad "
        r"\times {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}",
        ("thm-3.4-A", "l-perturbation", "inverse-perturbation"),
        position=420,
    ),
)
