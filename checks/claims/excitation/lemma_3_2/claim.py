"""Lemmas 3.2 and A.2: the words, the checks and the repairs."""

from collections.abc import Iterator
from functools import partial

from lqgopt.bounds.guarantee import Guarantee
from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.full_warm_up import FullWarmUp
from lqgopt.checks.methods.proof import Proof
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search
from lqgopt.checks.simulation.asymptotic.regime import LaterEpochs, whole_runs
from lqgopt.reference.analysis import estimation_bounds
from lqgopt.reference.numbers.arithmetic import Scalar

from ...common.draws.settings import FULL_REGIME, SHARP_SENSOR, THEOREM_HYPOTHESES, on_lqgopt
from . import statement
from .comment import adaptive_sum, whole_sum
from .instances import (
    FINE_NET,
    LONG_AFTER,
    TWO_INPUTS,
    adaptive_period,
    dither_setting,
    net,
    short_history_setting,
)
from .proof import T_C_SUFFICES, derive_packing


def _later_excitation(g: Guarantee, run: LaterEpochs) -> Iterator[tuple[Scalar, Scalar]]:
    for t, least in zip(run.starts, run.least_excitations, strict=True):
        yield estimation_bounds.adaptive_excitation(g.constants, g.sigma_c, t - g.T_w), least


_AT_FULL_WARM_UP = FullWarmUp(
    "lem-3.2-cumulative",
    whole_runs,
    _later_excitation,
    3,
    "t σ_c² min σ²/16",
    "σ_min(Σ φφᵀ) since t = 1",
)

CLAIMS = (
    Claim(
        id="covering-number",
        position=190,
        title="The covering number of a ball of matrices",
        place="Above eq. (27)",
        statement="The Frobenius ball of radius G_r can be covered by (G_r + 2/ε)^d balls of "
        "radius ε, where d = (m + p)(n + m)H².",
        formula=r"\mathcal{N}(B(G_r), {\|\cdot\|}_F, \epsilon) \quad "
        r"\le \left( G_r + \frac{2}{\epsilon} \right)^{(m+p)(n+m)H^2}",
        hypotheses="G_r = G + σ_c√(H(m + p))/2; ε > 0.",
        checks=[Search(statement.COVERING, net, [FINE_NET], effort=0.05)],
        fault="misprint",
        cause="covering-number",
        repair=Variant(
            "The same with (1 + 2G_r/ε)^d. In T_c this changes only the argument of a logarithm.",
            [
                Proof(
                    "covering-number/repair packing",
                    "for every d, by the textbook volume argument: a largest ε-separated set is "
                    "an ε-net",
                    derive_packing,
                    partial(derive_packing, shrunk=2),
                ),
            ],
        ),
        note="Volume alone demands (G_r/ε)^d balls, which is more as soon as G_r > 2 and ε is "
        "small. The ball is given the paper's d, the number of entries in the band of G^cl.",
        headline="The bound on the covering number is smaller than volume allows.",
        finding={
            "covering-number": "For one ball, the step allows a cover by ($right)^d small balls. "
            "A comparison of volumes demands ($left)^d."
        },
        correction="Use (1 + 2G_r/ε)^d.",
    ),
    Claim(
        id="t-c",
        position=200,
        title="T_c makes the last step to eq. (25) hold",
        place="Above Lemma A.2, and at the end of the proof of eq. (25)",
        statement="From T_c on, and with the proof's choice of ε, the lower bound below eq. (27) "
        "is at least the floor that Lemma A.2 claims. We write ℓ for the sum of logarithms in T_c.",
        formula=r"t \frac{\sigma_c^2}{8} \min\{\sigma_w^2, \sigma_z^2\} - 2 \sqrt{2t} "
        r"\Upsilon_c^2 H \sqrt{\ell} \quad "
        r"\ge t \frac{\sigma_c^2 \min\{\sigma_w^2, \sigma_z^2\}}{16} \quad \text{for } t \ge T_c "
        r"= \frac{2048 \Upsilon_c^4 H^2 \ell}{\sigma_c^4 \min\{\sigma_w^4, \sigma_z^4\}}"
        "\n"
        r"\ell = \log \left( \frac{H(m+p)}{\delta} \right) \quad "
        r"+ H^2 (m+p)(m+n) \, \log \left( G_r + \frac{2}{\epsilon} \right)"
        "\n"
        r"\epsilon = \frac{\sigma_c^2 \min\{\sigma_w^2, \sigma_z^2\}}{16} \quad "
        r"\times \big( H \Upsilon_c \sqrt{2} \eta_T + H \eta_T^2 \quad "
        r"+ \max\{\sigma_w^2/2, \sigma_z^2/2\} {\big)}^{-1}",
        hypotheses="σ_c > 0.",
        checks=[T_C_SUFFICES, Search(statement.AFTER_T_C, adaptive_period, effort=0.1)],
        note="This is the last step alone. The bound that it starts from rests on gcl-covariance, "
        "azuma-use and covering-number.",
    ),
    Claim(
        id="lem-3.2",
        position=210,
        title="Adaptive control is persistently exciting",
        place="Lemma A.2, eq. (25), as the proof of Theorem 3.3 uses it",
        statement="With probability 1 − 3δ, after t ≥ T_c steps of adaptive control, the least "
        "singular value of the sum of φφᵀ grows linearly in t. We read i = 1 as the first "
        "adaptive step.",
        formula=r"\sigma_{\min} \left( \sum_{i=1}^{t} \phi_i \phi_i^\top \right) \quad "
        r"\ge t \frac{\sigma_c^2 \min\{\sigma_w^2, \sigma_z^2\}}{16}",
        hypotheses="Assumptions 2.1-2.3; σ_c > 0; H meets its rule; T_w reaches the eleven terms.",
        depends_on=("gcl-covariance", "eq-26", "bounded-set", "covering-number", "t-c"),
        checks=[
            Search(statement.ONE_INPUT, known=[{**SHARP_SENSOR, **FULL_REGIME}]),
            Search(statement.FIRST_EPOCH, known=[TWO_INPUTS]),
            Sampled(statement.ADAPTIVE_SUM, short_history_setting, share=0.4),
            on_lqgopt(statement.ADAPTIVE_SUM_UNDER_LQGOPT),
        ],
        fault="gap in the argument",
        cause="closed-loop-excitation",
        grade="breaks the main theorem",
        repair=Variant(
            "Keep one controller, fixed in advance, and add Gaussian dither of variance σ_u²/√t "
            "to u. At a time t, "
            "let N = t − T_w − H + 1, let f = min{σ_z², σ_u²/√t}/g² be the floor that repairs "
            "gcl-covariance, and let κ bound every E‖φ_i‖². If N ≥ 15H(H(m + p) log(1 + "
            "68√(κ/(δf))) + log(2/δ)), then with probability 1 − δ the sum has σ_min ≥ Nf/2. "
            "If κ does not depend on t, as under the true controller, that grows like √t, not t.",
            [Sampled(statement.DITHERED_SUM, dither_setting)],
            suffices=False,
        ),
        headline="The proof needs closed-loop data to be persistently exciting, and it is not: "
        "within an epoch the controller ties u to y exactly.",
        note="This is the sum over the adaptive period, as the proof of Theorem 3.3 uses it. The "
        "sum from t = 1 is judged as lem-3.2-cumulative. Section 2 defines σ_min as the least "
        "nonzero singular value. Theorem 3.3 needs the least eigenvalue, and the certificate on "
        "one input holds for both.",
        finding={
            "lem-3.2/one-input": "On one plant, with the paper's own warm-up, the lemma promises "
            "that the sum of φφᵀ over the first epoch has a smallest singular value of at least "
            "$left. Whichever model is chosen, it is at most $right in half of all runs or more."
        },
        comment=adaptive_sum,
    ),
    Claim(
        id="lem-3.2-cumulative",
        position=220,
        title="The excitation since t = 1 grows linearly",
        place="Lemmas 3.2 and A.2, eqs. (14) and (25)",
        statement="With probability 1 − 3δ, after T_c steps of adaptive control, the least "
        "singular value of the sum of φφᵀ grows linearly in t. We read i = 1 as the start of the "
        "warm-up.",
        formula=r"\sigma_{\min} \left( \sum_{i=1}^{t} \phi_i \phi_i^\top \right) \quad "
        r"\ge t \frac{\sigma_c^2 \min\{\sigma_w^2, \sigma_z^2\}}{16}",
        hypotheses=THEOREM_HYPOTHESES,
        depends_on=("gcl-covariance", "eq-26", "bounded-set", "covering-number", "t-c"),
        checks=[
            Search(statement.ONE_CONTROLLER, known=[LONG_AFTER]),
            Sampled(statement.CUMULATIVE_SUM, short_history_setting, share=0.25),
            _AT_FULL_WARM_UP,
        ],
        readings=[
            Variant(
                "The same, where 𝒮 also holds every model near the true one, so that optimism has "
                "a choice to make.",
                [_AT_FULL_WARM_UP],
            )
        ],
        fault="gap in the argument",
        cause="closed-loop-excitation",
        grade="breaks the main theorem",
        repair=Variant(
            "With the true controller and the dither that repairs lem-3.2, σ_min grows like √t.",
            [Sampled(statement.DITHERED_SUM, dither_setting, share=0.25)],
            suffices=False,
        ),
        would_decide="A bound on how much the changes of controller between epochs can excite.",
        note="The certificate takes the least 𝒮 that the assumptions allow, Θ and SysId's "
        "realisation of it, so that the controller never changes. That is within the lemma's "
        "hypotheses, and its proof makes no use of a larger 𝒮, but it is not a learner that anyone "
        "would build. The other reading is the fair test of the idea.",
        finding={
            "lem-3.2-cumulative/one-controller": "With the warm-up counted in the sum, the lemma "
            "promises a smallest singular value of at least $left on one plant. In at least half "
            "of all runs it is at most $right."
        },
        correction="With the true controller and dither of variance σ_u²/√t, the smallest "
        "singular value of the sum grows like √t, not t.",
        comment=whole_sum,
    ),
)
