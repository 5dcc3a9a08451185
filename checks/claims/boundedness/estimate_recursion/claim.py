"""Eq. (45) and T_u: the words, the checks and the repairs."""

from functools import partial

from lqgopt.bounds.repairs.steps import T_u_repaired
from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.proof import Proof
from lqgopt.checks.methods.search import Search
from lqgopt.reference.analysis.warmup_terms import T_u

from ...common.draws.identities import light_search
from .instances import ONE_PUSH, WEAK_INPUT, within
from .proof import RECURSION_PROOF, derive_contraction
from .statement import (
    CONTRACTION,
    CONTRACTION_REPAIR,
    RECURSION,
    UNROLLED,
    UNROLLED_BOUND,
    UNROLLED_REPAIR,
)

CLAIMS = (
    Claim(
        id="estimate-recursion",
        position=450,
        title="The recursion of the optimistic filter",
        place="Appendix D, eq. (45) and the display below eq. (50)",
        statement="The model's state estimate x̃_t follows a linear recursion with matrix N_t, "
        "driven by the true filter's innovation and by the gap Δ_t between the two filters. The "
        "output splits in the same way.",
        formula=r"\hat{x}_{t|t,\tilde{\Theta}} = \mathbf{N}_t \hat{x}_{t-1|t-1,\tilde{\Theta}} "
        r"\quad + \tilde{L}_t C (x_t - \hat{x}_{t|t-1,\Theta}) \quad "
        r"+ \tilde{L}_t C \Delta_t + \tilde{L}_t z_t"
        "\n"
        r"\mathbf{N}_t = \tilde{A}_{t-1} - \tilde{B}_{t-1} \tilde{K}_{t-1} \quad - \tilde{L}_t "
        r"(\tilde{C}_t \tilde{A}_{t-1} - \tilde{C}_t \tilde{B}_{t-1} \tilde{K}_{t-1} \quad "
        r"- C \tilde{A}_{t-1} + C \tilde{B}_{t-1} \tilde{K}_{t-1})"
        "\n"
        r"y_t = C (\tilde{A}_{t-1} - \tilde{B}_{t-1} \tilde{K}_{t-1}) "
        r"\hat{x}_{t-1|t-1,\tilde{\Theta}} \quad "
        r"+ C (x_t - \hat{x}_{t|t-1,\Theta}) + C \Delta_t + z_t"
        "\n"
        r"\Delta_t = \hat{x}_{t|t-1,\Theta} - \hat{x}_{t|t-1,\tilde{\Theta}}",
        hypotheses="u_{t−1} = −K̃_{t−1} x̃_{t−1}; the filter's state is carried over when the model "
        "changes.",
        checks=[RECURSION_PROOF, light_search(RECURSION)],
    ),
    Claim(
        id="t-u",
        position=460,
        title="T_u makes the estimate's recursion a contraction",
        place="Below eq. (45)",
        statement="After a warm-up of T_u steps, the model's C̃ is so close to C that the matrix "
        "N_t of eq. (45) is a contraction.",
        formula=r"T_w \ge T_u = T_B \left( \frac{2 \zeta \rho}{1 - \rho} \right)^2 \quad "
        r"\Rightarrow {\|\tilde{C}_t - C\|} \le \frac{1 - \rho}{2 \zeta \rho} \quad "
        r"\Rightarrow {\|\mathbf{N}_t\|} \le \frac{1 + \rho}{2} < 1",
        hypotheses="Assumptions 2.1-2.3; Θ and Θ̃ lie in one confidence set, in one basis, whose "
        "radius β_C is the (1 − ρ)/(2ζρ) that T_u gives.",
        depends_on=("estimate-recursion", "same-basis"),
        checks=[Search(CONTRACTION, partial(within, T_u), [WEAK_INPUT], effort=0.2)],
        fault="wrong constant",
        cause="two-radii",
        repair=Variant(
            "The same with 4T_u, for models in 𝒮.",
            [
                Proof(
                    "t-u/repair norms",
                    "for all sizes, given that the spectral norm is submultiplicative",
                    partial(derive_contraction, T_u_repaired),
                    partial(derive_contraction, T_u),
                ),
                Search(CONTRACTION_REPAIR, partial(within, T_u_repaired), effort=0.2),
            ],
        ),
        note="β_C bounds the distance from the estimate Ĉ to each of C and C̃, so these two can "
        "be 2β_C apart. The printed T_u then gives only ‖N_t‖ ≤ 1. The verdict is about this "
        "step: another of the eleven terms is usually far larger than 4T_u.",
        headline="T_u allows for one confidence radius between model and plant, and there can be "
        "two.",
        finding={
            "t-u": "The step promises that ‖N_t‖ is at most $right. For one model that T_u allows, "
            "it is $left."
        },
        correction="Take 4T_u.",
    ),
    Claim(
        id="eq-47",
        position=485,
        title="The recursion, unrolled",
        place="Eqs. (47)-(49)",
        statement="The model's state estimate is the sum of its driving terms, each times a power "
        "of N. So its norm is at most 2/(1 − ρ) times that of the largest.",
        formula=r"\hat{x}_{t|t,\tilde{\Theta}} = \sum_{i=1}^{t} \mathbf{N}^{t-i} \big( "
        r"\tilde{L}_i C (x_{i-1} - \hat{x}_{i|i-1,\Theta}) \quad + \tilde{L}_i C \Delta_i + "
        r"\tilde{L}_i z_i \big)",
        hypotheses="One model is in force throughout.",
        depends_on=("estimate-recursion", "t-u"),
        checks=[light_search(UNROLLED, ONE_PUSH, series=True)],
        fault="misprint",
        cause="unrolled-recursion",
        repair=Variant(
            "Put x_i for x_{i−1}, put ‖N‖ for ‖M‖ in eq. (48), and add the first estimate times "
            "Nᵗ. Across epochs the filter's state is carried over, and the powers of N are "
            "products of the N_t. The factor 2/(1 − ρ) needs ‖N_t‖ ≤ (1 + ρ)/2, which the repair "
            "of T_u gives.",
            [light_search(UNROLLED_REPAIR, series=True), light_search(UNROLLED_BOUND, series=True)],
        ),
        headline="The unrolled recursion has x_{i−1} where eq. (45) gives x_i.",
        finding={
            "eq-47": "The unrolled sum should equal the estimate on every sequence of noises. "
            "On one sequence it does not."
        },
        correction="Put x_i, put ‖N‖ for ‖M‖ in eq. (48), and add the term of the first estimate.",
    ),
)
