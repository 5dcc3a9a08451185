"""Theorems 3.1 and 4.1: the words, the checks and the repairs."""

from typing import Any

import numpy as np

from lqgopt.bounds.guarantee import Guarantee
from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.evidence.instances import system_fields
from lqgopt.checks.methods.full_warm_up import FullWarmUp
from lqgopt.checks.methods.rate import Rate
from lqgopt.checks.methods.search import Search
from lqgopt.checks.methods.survey import Survey
from lqgopt.checks.simulation.asymptotic.regime import LaterEpochs, whole_runs
from lqgopt.checks.simulation.asymptotic.study import DITHER, LONG_LQGOPT, SHORT_LQGOPT
from lqgopt.reference.control.system import System
from lqgopt.reference.numbers.digits import decimal_string
from lqgopt.reference.numbers.linalg import log, sqrt

from ...common.draws.settings import SHARP_SENSOR, THEOREM_HYPOTHESES
from ...common.regime import FULL_WARM_UP, H_RULE
from ..warm_up.instances import SIMPLEST_SYSTEM, small_system
from .comment import main_theorem, regret_terms
from .statement import REGRET_EXPONENT, TERMS_IN_SYSID_BASIS, UPDATE_GROWTH, UPDATE_GROWTH_REPAIR

_PRACTICAL = (FULL_WARM_UP, H_RULE)


def _regret_figures(g: Guarantee, runs: list[LaterEpochs]) -> dict[str, Any]:
    total = np.median([float(run.regret) for run in runs])
    adaptive = np.median([float(run.adaptive_regret) for run in runs])
    reals = {"T": g.T, "T_w": g.T_w, "regret": total, "adaptive_regret": adaptive}
    return {
        "kind": "full warm-up",
        "system": g.system.name,
        "H": g.H,
        "runs": len(runs),
        **{name: decimal_string(value, 6) for name, value in reals.items()},
    }


_OUR_BOUND = FullWarmUp(
    "thm-4.1",
    whole_runs,
    lambda g, run: [(run.adaptive_regret, run.J_star * sqrt(g.T) * log(g.T))],
    5,
    "the expected regret after the warm-up",
    "J* √T log T",
    "The theorem gives no constant, so this bound is ours. Passing it says little of the rate "
    "while T is below T_w², where never updating the model would pass too.",
    _regret_figures,
    telling=lambda g: bool(g.T >= g.T_w**2),
)


def _any_horizon(system: System, rng: np.random.Generator) -> dict[str, Any]:
    return {
        **system_fields(system),
        "radius": 10 ** rng.uniform(-6, 0),
        "T": 10 ** rng.uniform(1, 9),
    }


CLAIMS = (
    Claim(
        id="policy-changes",
        position=565,
        title="The changes of policy cost O(log T)",
        place="Appendix F",
        statement="The bound on R_update, which is printed there as R₂, is of order log T.",
        formula=r"2 \left( D + {\|Q\|} ({\|C\|} + \Delta C)^2 \right) \tilde{\mathcal{X}}^2 "
        r"\log(T) = \mathcal{O}(\log(T))",
        hypotheses="Assumptions 2.1-2.3; X̃ is that of eq. (50). The radii and ΔC are held fixed.",
        depends_on=("lem-4.1-state",),
        checks=[Search(UPDATE_GROWTH, known=[{**SIMPLEST_SYSTEM, "radius": "1e-6", "T": "1e6"}])],
        fault="misprint",
        cause="policy-changes",
        repair=Variant(
            "It is of order log² T.", [Search(UPDATE_GROWTH_REPAIR, _any_horizon, effort=0.05)]
        ),
        note="X̃² itself grows like log T. The theorem's rate hides logarithms, so it is not "
        "affected.",
        would_decide="The growth of X̃ on this system, which is known in closed form for n = m.",
        headline="The bound on the cost of changing policy is not of order log T.",
        finding={
            "policy-changes": "A bound of order log T, divided by log T, stays bounded. On one "
            "plant this ratio grows from $right to $left when T is squared."
        },
    ),
    Claim(
        id="regret-terms",
        position=560,
        title="Each term of the regret is of order √T",
        place="Appendix F",
        statement="With probability 1 − 5δ, each of R₁ to R₁₁ is Õ(√T). For all but R₂, the "
        "reason given is that an epoch of length t adds Õ(√t). The terms compare the model's "
        "matrices, which are in SysId's basis, with the system's own.",
        formula=r"R_i = \tilde{\mathcal{O}} \bigg( \frac{T_w}{\sqrt{T_w}} + \frac{2 T_w}{\sqrt{2 "
        r"T_w}} \quad + \frac{4 T_w}{\sqrt{4 T_w}} + \ldots \bigg) \quad "
        r"\text{for } i = 1, 3, \ldots, 11"
        "\n"
        r"R_2 = \tilde{\mathcal{O}}(\sqrt{T - T_w}), \quad R_i = \tilde{\mathcal{O}}(\sqrt{T})",
        hypotheses=THEOREM_HYPOTHESES,
        depends_on=(
            *("thm-3.3", "lem-4.1-coverage", "lem-4.1-state", "lem-4.1-output", "delta-bar"),
            "lem-H.2",
        ),
        checks=[Search(TERMS_IN_SYSID_BASIS, known=[SHARP_SENSOR])],
        readings=[
            Variant(
                "With each model turned into the true system's basis, and the true ‖M̂ − M‖ in the "
                "radii. The terms are measured by their means in each epoch.",
                [Rate("regret-terms", LONG_LQGOPT, "terms", _PRACTICAL)],
            ),
        ],
        companion=True,
        fault="gap in the argument",
        cause="sysid-basis",
        grade="breaks the main theorem",
        no_repair="Even in one basis the terms are of first order in the model's error, and that "
        "error does not fall like 1/√t. The regret is of second order, so it must be bounded as a "
        "whole, as in regret-deviation.",
        would_decide="A system with one state and weak feedback, on which the least T_w grows more "
        "slowly than T. No finite run can break a bound whose constant is not given.",
        note="The certificate checks the hypotheses and encloses the limit of |R₇|/T; the step to "
        "every long horizon is the written argument. That argument also treats the true basis, "
        "with radii that a learner can compute. There, terms of order √T would tell twin plants "
        "apart, so the claim fails on a dense set of plants. It names none of them, and so sets no "
        "verdict. None of this refutes Theorem 4.1.",
        finding={
            "regret-terms/sysid-basis": "A term of order √T, divided by T, tends to $right. On one "
            "plant the seventh term, |R₇|/T, tends to $left, by a written argument."
        },
        comment=regret_terms,
    ),
    Claim(
        id="thm-3.1",
        position=590,
        title="LqgOpt has √T regret",
        formula=r"\operatorname{REGRET}(T) = \sum_{t=0}^{T} (c_t - J_*(\Theta)) \quad "
        r"= \tilde{\mathcal{O}}(\sqrt{T})",
        place="Theorem 3.1, eq. (12)",
        statement="With high probability, the regret of LqgOpt with the paper's warm-up grows "
        "like √T, up to logarithms and powers of the constants in T_w.",
        hypotheses=THEOREM_HYPOTHESES,
        depends_on=("warmup-regret", "warmup-length", "thm-4.1"),
        checks=[
            Rate("thm-3.1", LONG_LQGOPT, relaxed=_PRACTICAL),
            Rate("thm-3.1/any", SHORT_LQGOPT, relaxed=_PRACTICAL),
            Survey("thm-3.1 (regret study)"),
        ],
        readings=[
            Variant(
                "For a fixed system as T grows, with T_w from the eleven terms and nothing hidden "
                "in Õ that depends on T.",
                [Search(REGRET_EXPONENT, small_system, [SIMPLEST_SYSTEM], effort=0.1)],
            ),
            Variant(
                "The same with any short warm-up, of about 50 steps for each entry of the "
                "regressor, and the radii of Theorem 3.3.",
                [Rate("thm-3.1/short", SHORT_LQGOPT)],
            ),
            Variant(
                "The same with a long warm-up that does not grow with T, and the true ‖M̂ − M‖ in "
                "the radii, as eq. (15) prints them.",
                [Rate("thm-3.1/long", LONG_LQGOPT)],
            ),
        ],
        fault="gap in the argument",
        repair=Variant(
            "After a short warm-up, control by certainty equivalence and add Gaussian dither of "
            "variance σ_u²/√t. The regret is then Õ(√T). This is another algorithm. The claim "
            "dither-regret gives its exact form and hypotheses; here its rate is measured.",
            [Rate("thm-3.1/repair", DITHER)],
            suffices=False,
        ),
        would_decide="For the systems on which the least T_w grows more slowly than √T, a proof of "
        "Theorem 4.1 at that T_w, or a counterexample to it.",
        note="If Õ may not hide powers of 1/σ_c, the warm-up alone breaks the theorem: T_w grows "
        "at least like T^a (see warmup-length), and each warm-up step costs a fixed amount more "
        "than J*. If it may, then for a > 1 the theorem is true but allows linear regret, since "
        "the warm-up outlasts every long horizon. For a ≤ 1/2, where the filter is far faster than "
        "the loop, the rate √T is open at the least T_w. On scalar plants with a < 1/2 and weak "
        "feedback, with a small 𝒮, it holds with the longer warm-up T_w = √T, by the last step of "
        "the argument on regret-terms. That needs no learning after the warm-up, and no optimism.",
        comment=main_theorem,
    ),
    Claim(
        id="thm-4.1",
        position=600,
        title="Adaptive control has √T regret",
        place="Theorem 4.1, eq. (17)",
        statement="With high probability, the regret after the warm-up grows like √T, up to "
        "logarithms and constants that depend on the problem.",
        formula=r"\operatorname{REGRET}(T) = \tilde{\mathcal{O}}(\sqrt{T})",
        hypotheses=THEOREM_HYPOTHESES,
        depends_on=("regret-inequality", "regret-terms", "policy-changes"),
        checks=[_OUR_BOUND, Rate("thm-4.1", LONG_LQGOPT, relaxed=_PRACTICAL)],
        would_decide="For a warm-up shorter than √T, a proof that the changes of controller "
        "between epochs excite the system enough, or a system on which they do not. For a longer "
        "one, a bound of order T/T_w on the regret of every system.",
        note="The proof cannot be mended term by term, since thm-3.3 and regret-terms are false. "
        "But regret is of second order in the model's error. Take a scalar plant with weak "
        "feedback and a small 𝒮, on which the least T_w grows more slowly than T. There the regret "
        "is Õ(T/T_w + √T), by the last step of the argument on regret-terms, so the theorem holds "
        "for an allowed T_w ≥ √T. After a shorter warm-up, measurements show a cycle that the "
        "proof does not describe. Under one controller some direction of M is never excited, so "
        "the error stalls. Once an epoch is long enough, the small change of controller at its "
        "start reveals that direction, and the error drops.",
    ),
)
