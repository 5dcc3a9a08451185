"""The opening of Appendix D, for errata.html: SysId returns the plant in another basis."""

from dataclasses import replace

from lqgopt.checks.audit.passages import HOLDS, REFUTED, Passage
from lqgopt.reference.control.lqg import solve_lqg
from lqgopt.reference.identification.hankel import sysid_realisation
from lqgopt.reference.numbers.digits import short

from ...common.worked_plant import exact, latex, plant_words, worked_plant


def another_basis() -> list[Passage]:
    system, lqg = worked_plant()
    H = 2 * system.n + 1
    CF, CB = system.C @ system.A @ lqg.model.L, system.C @ system.B
    stronger = replace(system, B=100 * system.B)
    near, far = (
        abs(sysid_realisation(solve_lqg(s).model, H, None).C[0, 0]) for s in (system, stronger)
    )
    return [
        Passage(REFUTED, "heading", "The estimate and the plant are in different bases"),
        Passage(
            REFUTED,
            "claim",
            "The confidence sets of Theorem 3.4 are centred on the model that SysId returns, and "
            "allow only an orthogonal change of basis. Appendix D takes the change of basis to be "
            "the identity “without loss of generality”, and Lemma 4.1(1) then puts the true "
            "(A, B, C, L) in those sets.",
        ),
        Passage(
            REFUTED,
            "example",
            f"Take {plant_words()}, whose Kalman gain is L = {exact(lqg.model.L)}. Give SysId "
            f"(Algorithm 2) the exact coefficients, with H = {H}. The matrix that it factors is "
            f"the row [CAL, CB] = [{exact(CF)}, {exact(CB)}], and it takes for C the square root "
            "of that row's singular value:",
            rf"|\overline{{C}}| = {{\left( ({latex(CF)})^2 + {latex(CB)}^2 \right)}}^{{1/4}} \quad "
            rf"\approx {short(near)}, \quad \text{{while }} C = {latex(system.C)}.",
        ),
        Passage(
            REFUTED,
            "example",
            "With one state an orthogonal change of basis is a sign, and cannot close this gap. "
            "The gap is the same at every odd H, with the blocks split evenly, and it grows with "
            f"B: for B = {exact(stronger.B)} SysId returns {short(far)}. So once the estimate is "
            "good and the sets are small, they exclude the true plant.",
        ),
        Passage(HOLDS, "remark", "An orthogonal change of basis would do no harm.", reading=0),
    ]
