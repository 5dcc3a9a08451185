"""The opening of Appendix D: the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.search import Search

from .comment import another_basis
from .instances import BOTH, SPIRAL, STRONG_INPUT, any_history, any_rotation
from .statement import CARRIED_CONTRACTION, CARRIED_COST, CONTRACTION, ORTHOGONAL, RICCATI_COST

CLAIMS = (
    Claim(
        id="same-basis",
        position=430,
        title="SysId's basis may be taken for the system's own",
        place="Implicit in Appendix D, first paragraph",
        statement="Similar systems behave alike, so nothing is lost by taking the similarity "
        "between Θ and SysId's realisation Θ̄ to be I. We test two things that this needs: Θ̄ is "
        "contractible as Θ is, and has the same optimal cost.",
        formula=r"\mathbf{T} = I, \quad "
        r"(\overline{A}, \overline{B}, \overline{C}, \overline{L}) = (A, B, C, L)",
        hypotheses="Assumptions 2.1-2.3, in the system's own basis; H ≥ 2n + 1.",
        depends_on=("sysid-exact",),
        checks=[
            Search(CONTRACTION, any_history, [SPIRAL], effort=0.1),
            Search(RICCATI_COST, any_history, [STRONG_INPUT], effort=0.1),
        ],
        fault="gap in the argument",
        cause="sysid-basis",
        grade="breaks the main theorem",
        repair=Variant(
            "Θ̄ is Θ after a change of basis S that need not be orthogonal. It has the same cost "
            "if L is carried along, not solved for again. ρ and υ can grow by up to the factor "
            "‖S‖ ‖S⁻¹‖, so Assumption 2.3 has to be made in SysId's basis.",
            [
                Search(CARRIED_CONTRACTION, any_history, BOTH, effort=0.1),
                Search(CARRIED_COST, any_history, BOTH, effort=0.1),
            ],
            suffices=False,
        ),
        readings=[
            Variant(
                "T is only the orthogonal matrix of Theorem 3.4, which changes neither J* nor "
                "any constant of Assumption 2.3.",
                [Search(ORTHOGONAL, any_rotation, effort=0.1)],
                suffices=False,
            )
        ],
        note="The orthogonal T relates the estimate to Θ̄, not to Θ. The proof goes on to put Θ "
        "itself in the confidence sets, which needs the wider reading. A general similarity "
        "keeps the transfer function, but not norms, and not process noise σ_w²I.",
        headline="The identification step returns the plant in coordinates of its own, and the "
        "proof takes these for the true ones.",
        finding={
            "same-basis": "Assumption 2.3 asks that ‖A − BK‖ and ‖A − ALC‖ be below $right. On one "
            "plant they are, but in SysId's basis the larger is $left."
        },
        correction="Let the sets hold SysId's realisation of the plant, and make Assumption 2.3 in "
        "that basis. Carry L along with the change of basis, and do not solve for it again.",
        comment=another_basis,
    ),
)
