"""The closed-loop covariance, for errata.html: a direction that is never excited."""

from lqgopt.checks.audit.passages import REFUTED, Passage
from lqgopt.reference.analysis.noise_evolution import G_cl
from lqgopt.reference.numbers.digits import short
from lqgopt.reference.numbers.linalg import singular_values

from ...common.worked_plant import exact, latex, plant_words, worked_plant


def no_excitation() -> list[Passage]:
    system, lqg = worked_plant()
    K, L, H = lqg.K, lqg.model.L, 2 * system.n + 1
    N = (1 - L @ system.C) @ (system.A - system.B @ K)
    least = singular_values(G_cl(system, lqg.controller, H))[-1]
    return [
        Passage(REFUTED, "heading", "Feedback leaves one direction unexcited"),
        Passage(
            REFUTED,
            "claim",
            "The proof of Lemma 3.2, which the appendix restates as Lemma A.2, needs the vector "
            "φ_t of the last H outputs and inputs to vary in every direction under feedback. Below "
            "eq. (25) it gives every direction a variance of at least σ_c² min{σ_w², σ_z²}/4. Here "
            "σ_c > 0 is a floor on the least singular value of G^cl, the map from the noise to φ_t "
            "with each response cut off after H terms.",
        ),
        Passage(
            REFUTED,
            "example",
            f"Take {plant_words()}. Its Riccati equations are solved by P = {exact(lqg.P)} and "
            f"Σ = {exact(lqg.Sigma)}, so K = {exact(K)} and L = {exact(L)}, and Assumptions "
            "2.1-2.3 hold. Under the optimal controller u_t = −Kx̂_{t|t}, eqs. (3) and (4) give, "
            "on every path,",
            r"u_t = (1 - LC)(A - BK) \, u_{t-1} - KL \, y_t \quad "
            rf"= ({latex(N)}) \, u_{{t-1}} - ({latex(K @ L)}) \, y_t.",
        ),
        Passage(
            REFUTED,
            "example",
            "These three signals are entries of φ_{t+1}, so in one direction its variance is zero. "
            f"Yet at H = {H} the least singular value of G^cl is {short(least, 2)}, and so "
            "positive, as the paper assumes: the terms that G^cl leaves out cancel those that it "
            "keeps. The controller of any other scalar model obeys such a relation too, so an "
            "optimistic choice of model does not help while that model is in force.",
        ),
    ]
