"""The confidence sets: Theorem 3.4 and Lemma 4.1(1)."""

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


def _radius(X: str, distance: str, formula: str, depends_on: tuple[str, ...]) -> Claim:
    return Claim(
        id=f"thm-3.4-{X}",
        title=f"The radius β_{X} covers SysId's error",
        place="Theorem 3.4, eq. (15)",
        statement=f"With high probability, for one orthogonal T shared by all four matrices, "
        f"{distance} ≤ {formula}. Bars mark what SysId returns on the true M.",
        hypotheses="Assumptions 2.1 and 2.2; T_w reaches the eleven terms; d₁, d₂ ≥ n.",
        depends_on=(
            *("sysid-exact", "thm-3.3", "lem-C.1", "t-n", "eq-41", "radius-step"),
            *depends_on,
        ),
        checks=[Sampled(COVERAGE, f"thm-3.4-{X}", arx_setting)],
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
    _radius("A", "‖Â − TᵀĀT‖", "c₁ √(nH) (‖𝓗‖ + σ_n(𝓗))/σ_n(𝓗)² · ‖M̂ − M‖", ("a-perturbation",)),
    _radius("B", "‖B̂ − TᵀB̄‖", "√(20nH/σ_n(𝓗)) ‖M̂ − M‖", ()),
    _radius("C", "‖Ĉ − C̄T‖", "√(20nH/σ_n(𝓗)) ‖M̂ − M‖", ()),
    _radius(
        "L",
        "‖L̂ − TᵀL̄‖",
        "c₂ ‖𝓗‖ β_A/√σ_n(𝓗) + c₃ √(nH) (‖𝓗‖ + σ_n(𝓗))/σ_n(𝓗)^{3/2} · ‖M̂ − M‖",
        ("thm-3.4-A", "l-perturbation", "inverse-perturbation"),
    ),
    Claim(
        id="lem-4.1-coverage",
        title="The true system lies in the confidence sets",
        place="Lemma 4.1(1)",
        statement="With probability 1 − 3δ, Θ lies in C_A × C_B × C_C × C_L at every t ≥ T_w.",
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
            [Sampled(COVERAGE, "lem-4.1-coverage/repair", arx_setting)],
        ),
        note="The sets allow only an orthogonal change of basis. A reader who takes Θ to mean Θ̄ "
        "throughout gets the repair, and must then make Assumption 2.3 in that basis.",
    ),
)
