"""Theorem 3.3: the words, the checks and the repairs."""

from collections.abc import Iterator

from lqgopt.bounds.guarantee import Guarantee
from lqgopt.checks.audit.claim import Claim
from lqgopt.checks.methods.full_warm_up import FullWarmUp
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search
from lqgopt.checks.simulation.asymptotic.regime import (
    FirstEstimate,
    LaterEpochs,
    first_estimates,
    whole_runs,
)
from lqgopt.reference.analysis import estimation_bounds
from lqgopt.reference.numbers.arithmetic import Scalar

from ...common.draws.settings import horizon_setting, on_lqgopt
from .comment import error_rate
from .instances import CLOSE_TWINS, FAR_HORIZON
from .statement import ADAPTIVE_ERROR, ADAPTIVE_ERROR_UNDER_LQGOPT, ONE_PLANT, TWINS, WARM_UP_ERROR


def _first_error(g: Guarantee, run: FirstEstimate) -> Iterator[tuple[Scalar, Scalar]]:
    arguments = g.constants, g.H, g.S, g.sigma_o, g.norms["Upsilon_w"], g.T_w, g.T
    yield run.error, estimation_bounds.warmup_error_bound(*arguments)


def _later_errors(g: Guarantee, run: LaterEpochs) -> Iterator[tuple[Scalar, Scalar]]:
    Upsilon = max(g.norms["Upsilon_w"], g.norms["Upsilon_c"])
    arguments = g.constants, g.H, g.S, g.sigma_o, g.sigma_c, Upsilon, g.T_w
    for t, error in zip(run.starts, run.errors, strict=True):
        yield error, estimation_bounds.adaptive_error_bound(*arguments, t, g.T)


CLAIMS = (
    Claim(
        id="thm-3.3",
        position=290,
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
        depends_on=("thm-3.2", "determinant-trace", "lem-3.1", "lem-3.2", "adaptive-norms"),
        checks=[
            Search(TWINS, known=[CLOSE_TWINS]),
            Search(ONE_PLANT, known=[FAR_HORIZON]),
            Sampled(WARM_UP_ERROR, horizon_setting),
            Sampled(ADAPTIVE_ERROR, horizon_setting, share=0.5),
            on_lqgopt(ADAPTIVE_ERROR_UNDER_LQGOPT),
            FullWarmUp(
                "thm-3.3/warm-up",
                first_estimates,
                _first_error,
                2,
                "‖M̂₀ − M‖_F",
                "the warm-up bound",
            ),
            FullWarmUp(
                "thm-3.3/adaptive",
                whole_runs,
                _later_errors,
                4,
                "‖M̂_t − M‖_F",
                "the adaptive bound",
            ),
        ],
        fault="gap in the argument",
        cause="closed-loop-excitation",
        grade="breaks the main theorem",
        no_repair="No other constant restores the rate 1/√t, because a learner that controls well "
        "gathers almost no data that tell twin plants apart. What remains is the repaired Theorem "
        "3.2 with the warm-up's excitation alone, and that bound does not fall with t.",
        would_decide="A system with one state and weak feedback, at the paper's own T_w and a "
        "horizon far beyond T_w/σ_c². No simulation reaches that.",
        note="It is the second bound that fails, even in its loosest form, and whether or not 𝒮 "
        "holds every model near the true one. One certificate takes two plants that LqgOpt cannot "
        "tell apart. The other takes one plant, so that the radii may hold the true error. Both "
        "check the hypotheses and enclose the chance of failure, by formulas that the written "
        "argument derives. Let the least T_w grow like T^α. For α < 2/3 and radii that a learner "
        "can compute, the bound fails at every long horizon on such a plant or on its twin. For "
        "α ≥ 2/3 it is, up to logarithms, no better than the warm-up's own.",
        finding={
            "thm-3.3/twins": "The proof lets the bound after the warm-up fail with a chance of "
            "$right. On one of two plants that LqgOpt cannot tell apart, it fails with a chance of "
            "at least $left, by formulas that a written argument derives."
        },
        comment=error_rate,
    ),
)
