"""Persistence of excitation: Lemmas 3.1 and 3.2, and the covariances that they rest on."""

from ...methods.full_warm_up import at_full_warm_up
from ...methods.sampling import Sampled
from ...methods.search import Search
from ...statements.base.instances import scalar_system
from ...statements.excitation import covariance, persistence, starved
from ..record import Claim, Variant
from ..settings import FULL_REGIME, arx_setting, on_lqgopt, short_history_setting, shortest_history

_SLOW_POLE = {**scalar_system("0.9", 1, 1), "H": 10}
_STRONG_INPUT = scalar_system("0.99", 1000, "0.01")
_SIMPLEST = {**scalar_system("0.5", 1, 1), "H": 5}
_IDENTITY = [[1, 0], [0, 1]]
_TWO_INPUTS = {
    **scalar_system([["0.9", 0], [0, "0.8"]], _IDENTITY, [[1, 0], [0, 2]], sigma_z="1e-8"),
    **{"Q": _IDENTITY, "R": [[100, 0], [0, 100]]},
    **{**FULL_REGIME, "H": 21, "T_w": "1e145"},
}

CLAIMS = (
    Claim(
        id="gol-covariance",
        title="G^ol bounds the warm-up covariance from below",
        place="Proof of Lemma A.1, below eq. (21)",
        statement="In the warm-up, the regressor's covariance is at least that of the part which "
        "G^ol explains. So σ_min(G^ol) and the weakest noise give a floor for it.",
        formula=r"\mathbb{E}[\overline{\phi}_t \overline{\phi}_t^\top] \; \succeq \; "
        r"\mathcal{G}^{ol} \Sigma_{w,z,u} \mathcal{G}^{ol \top}"
        "\n"
        r"\sigma_{\min}(\mathbb{E}[\overline{\phi}_t \overline{\phi}_t^\top]) \quad "
        r"\ge \sigma_{\min}^2(\mathcal{G}^{ol}) \min\{\sigma_w^2, \sigma_z^2, \sigma_u^2\}",
        hypotheses="Assumptions 2.1-2.3; Gaussian inputs.",
        depends_on=("gol-expansion", "gol-rank"),
        checks=[
            Search(
                covariance.GOL_FLOOR, shortest_history, [{**_STRONG_INPUT, "H": 16}, _SLOW_POLE]
            ),
            Search(covariance.GOL_ORDER, known=[_SLOW_POLE]),
        ],
        fault="gap in the argument",
        repair=Variant(
            "The floor holds with σ_min of the first H block columns of G^ol.",
            [Search(covariance.GOL_REPAIR, shortest_history, [{**_STRONG_INPUT, "H": 16}])],
        ),
        note="The residual of the newest row holds noise that older rows also use, so it is not "
        "independent of the window and can cancel part of it.",
    ),
    Claim(
        id="lem-3.1",
        title="The warm-up is persistently exciting",
        place="Lemmas 3.1 and A.1, eqs. (13) and (21)",
        statement="With probability 1 − δ, the least singular value of the sum of φφᵀ grows "
        "linearly in t during the warm-up.",
        formula=r"\sigma_{\min} \left( \sum_{i=1}^{t} \phi_i \phi_i^\top \right) \quad "
        r"\ge t \frac{\sigma_o^2 \min\{\sigma_w^2, \sigma_z^2, \sigma_u^2\}}{2}",
        hypotheses="Assumptions 2.1-2.3; T_o ≤ t ≤ T_w; H meets its rule, as Section 3.1 sets it.",
        depends_on=("gol-covariance", "warmup-norms", "azuma-use", "t-o"),
        checks=[
            Sampled(persistence.WARM_UP_EXCITATION, "lem-3.1", arx_setting),
            at_full_warm_up("lem-3.1"),
        ],
        readings=[
            Variant(
                "For any H ≥ 2n + 1. Neither Lemma A.1 nor its proof mentions the rule for H.",
                [
                    Search(
                        starved.ANY_HISTORY,
                        known=[{**_STRONG_INPUT, "H": 30, "delta": "0.05", "T_w": "1e40"}],
                    )
                ],
            )
        ],
        note="With a short H, G^ol can overstate the covariance many times over, and the lemma "
        "fails with it. With σ_o as repaired for that step, the proof works for every H.",
        would_decide="Runs as long as T_o, far longer than the audit simulates.",
    ),
    Claim(
        id="gcl-covariance",
        title="G^cl bounds the closed-loop covariance from below",
        place="Proof of Lemma A.2, below eq. (25)",
        statement="Under adaptive control, the regressor's covariance is at least that of the "
        "part which G^cl_t explains. So σ_c and the weaker noise give a floor for it.",
        formula=r"\mathbb{E}[\overline{\phi}_t \overline{\phi}_t^\top] \; \succeq \; "
        r"\mathcal{G}_t^{cl} \Sigma_{w,z} \mathcal{G}_t^{cl \top}"
        "\n"
        r"\sigma_{\min}(\mathbb{E}[\overline{\phi}_t \overline{\phi}_t^\top]) \quad "
        r"\ge \frac{\sigma_c^2}{4} \min\{\sigma_w^2, \sigma_z^2\}",
        hypotheses="Assumptions 2.1-2.3; σ_min(G^cl_t) ≥ σ_c/2 > 0.",
        depends_on=("gcl-expansion", "gcl-rank", "gcl-perturbation"),
        checks=[Search(covariance.GCL_FLOOR, shortest_history, [_SIMPLEST], digits=50, effort=0.2)],
        fault="gap in the argument",
        repair=Variant(
            "Add white dither of variance σ_d² to u. Then λ_min(E[φφᵀ]) ≥ min{σ_z², σ_d²}/g², "
            "where g is 1 plus the summed impulse responses of plant and controller. Without "
            "dither no positive floor exists.",
            [Search(covariance.GCL_REPAIR, shortest_history, [_SIMPLEST])],
            suffices=False,
        ),
        note="A controller with n states makes u a function of y and of those states, so E[φφᵀ] "
        "has rank at most mH + n and is singular once pH > n. σ_min(G^cl) is positive only "
        "because G^cl is truncated.",
    ),
    Claim(
        id="lem-3.2",
        title="Adaptive control is persistently exciting",
        place="Lemma A.2, eq. (25), as the proof of Theorem 3.3 uses it",
        statement="With probability 1 − 3δ, after t ≥ T_c steps of adaptive control, the least "
        "singular value of the sum of φφᵀ grows linearly in t. We read i = 1 as the first "
        "adaptive step.",
        formula=r"\sigma_{\min} \left( \sum_{i=1}^{t} \phi_i \phi_i^\top \right) \quad "
        r"\ge t \frac{\sigma_c^2 \min\{\sigma_w^2, \sigma_z^2\}}{16}",
        hypotheses="Assumptions 2.1-2.3; σ_c > 0; H meets its rule; T_w reaches the eleven terms.",
        depends_on=("gcl-covariance", "adaptive-norms", "azuma-use", "covering-number", "t-c"),
        checks=[
            Search(persistence.FIRST_EPOCH, known=[_TWO_INPUTS]),
            Sampled(persistence.SETTLED_EXCITATION, "lem-3.2", short_history_setting, share=0.4),
            on_lqgopt("lem-3.2"),
        ],
        fault="gap in the argument",
        repair=Variant(
            "Add Gaussian dither of variance σ_u²/√t to u. Then, with probability 0.95 at a time "
            "t ≥ T_w + 50(m + p)H, the sum has σ_min ≥ (t − T_w − H + 1) min{σ_z², σ_u²/√t}/(2g²). "
            "That grows like √t, not t.",
            [Sampled(persistence.DITHERED_EXCITATION, "lem-3.2/repair", short_history_setting)],
            suffices=False,
        ),
        headline="The proof needs closed-loop data to be persistently exciting, and it is not: "
        "within an epoch the controller ties u to y exactly.",
        note="This is the sum over the adaptive period, as the proof of Theorem 3.3 uses it. The "
        "sum from t = 1 is judged as lem-3.2-cumulative.",
    ),
)
