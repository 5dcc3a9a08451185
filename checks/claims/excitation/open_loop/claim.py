"""Appendix A.1: the words, the checks and the repairs."""

from functools import partial

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.proof import Proof
from lqgopt.checks.methods.search import Search

from ...common.draws.identities import light_search
from ...common.draws.settings import shortest_history
from . import statement
from .instances import ONE_KICK, SLOW_POLE, STRONG_INPUT
from .proof import GOL_EXPANSION_PROOF, LONGEST, derive_open_loop

CLAIMS = (
    Claim(
        id="gol-expansion",
        position=80,
        title="G^ol expands the warm-up regressor in past noise",
        place="Appendix A.1, eqs. (19) and (20)",
        statement="In the warm-up, the pair f_t of output and input is G^o times the last H "
        "noises and inputs, plus a residual from older ones. Stacking H shifted copies of G^o "
        "gives G^ol.",
        formula=r"f_t = \mathbf{G}^o [w_{t-1}^\top, z_t^\top, u_t^\top, \ldots, \quad "
        r"w_{t-H}^\top, z_{t-H+1}^\top, u_{t-H+1}^\top]^\top + \mathbf{r}_t^o"
        "\n"
        r"\mathbf{G}^o = \bigg[ \begin{matrix} 0 & I & 0 \\ 0 & 0 & I \end{matrix} \quad "
        r"\begin{matrix} C & 0 & CB \\ 0 & 0 & 0 \end{matrix} \quad \cdots \quad "
        r"\begin{matrix} CA^{H-2} & 0 & CA^{H-2} B \\ 0 & 0 & 0 \end{matrix} \bigg]",
        hypotheses="Assumptions 2.1-2.3; open loop.",
        checks=[light_search(statement.GOL_EXPANSION, ONE_KICK, series=True)],
        fault="misprint",
        cause="open-loop-index",
        repair=Variant(
            "The same G^o and G^ol are right for the noise vector [w_t; z_t; u_t; w_{t−1}; …], "
            "with r_t = [CA^{H−1}x_{t−H+1}; 0]. So σ_o is unchanged.",
            [GOL_EXPANSION_PROOF, light_search(statement.GOL_EXPANSION_REPAIR, series=True)],
        ),
        note="By eq. (1), w_{t−1} enters y_t through C. The printed G^o gives it the coefficient "
        "0, and gives C to w_{t−2}.",
        headline="The process noise in the expansion is one step off.",
        finding={
            "gol-expansion": "The expansion should give the output and the input exactly. On one "
            "sequence of noises it is off by $left."
        },
        correction="Start the noise vector at w_t. G^ol is unchanged.",
    ),
    Claim(
        id="gol-rank",
        position=90,
        title="G^ol has full row rank",
        place="Proof of Lemma A.1, on the matrix of eq. (20)",
        statement="The open-loop noise evolution G^ol has full row rank, so a positive σ_o exists.",
        formula=r"\operatorname{rank}(\mathcal{G}^{ol}) = H(m+p), \quad "
        r"\sigma_{\min}(\mathcal{G}^{ol}) > \sigma_o > 0",
        hypotheses="None: any A, B, C and H.",
        checks=[
            Proof(
                "gol-rank pivots",
                f"for blocks of any size, at each H ≤ {LONGEST}; a longer H repeats the pattern",
                derive_open_loop,
                partial(derive_open_loop, pivots=(0, 1)),
            ),
            Search(statement.GOL_RANK, shortest_history, effort=0.3),
        ],
        note="The paper's R^o cannot have a positive diagonal, because the first n columns of G^o "
        "are zero, but its echelon argument survives. The same pivots give "
        "σ_o ≥ 1/(1 + Σ‖CAᵏB‖), which the search tests.",
    ),
    Claim(
        id="gol-covariance",
        position=100,
        title="G^ol bounds the warm-up covariance from below",
        place="Proof of Lemma A.1, below eq. (21)",
        statement="In the warm-up, the regressor's covariance is at least that of the part which "
        "G^ol explains. So σ_min(G^ol) and the weakest noise give a floor for it.",
        formula=r"\mathbb{E}[\overline{\phi}_t \overline{\phi}_t^\top] \; \succeq \; "
        r"\mathcal{G}^{ol} \Sigma_{w,z,u} \mathcal{G}^{ol \top}"
        "\n"
        r"\sigma_{\min}(\mathbb{E}[\overline{\phi}_t \overline{\phi}_t^\top]) \quad "
        r"\ge \sigma_{\min}^2(\mathcal{G}^{ol}) \min\{\sigma_w^2, \sigma_z^2, \sigma_u^2\}",
        hypotheses="Assumptions 2.1-2.3; Gaussian inputs; t ≥ H.",
        depends_on=("gol-expansion", "gol-rank"),
        checks=[
            Search(statement.GOL_FLOOR, shortest_history, [{**STRONG_INPUT, "H": 16}, SLOW_POLE]),
            Search(statement.GOL_ORDER, known=[SLOW_POLE]),
        ],
        fault="gap in the argument",
        cause="open-loop-covariance",
        repair=Variant(
            "The floor holds with σ_min of the first H block columns of G^ol.",
            [Search(statement.GOL_REPAIR, shortest_history, [{**STRONG_INPUT, "H": 16}])],
        ),
        note="The residual of the newest row holds noise that older rows also use, so it is not "
        "independent of the window and can cancel part of it.",
        headline="G^ol overstates the covariance of the warm-up's regressor.",
        finding={
            "gol-covariance": "The step promises a covariance whose smallest eigenvalue is at "
            "least $left. On one plant it is $right."
        },
        correction="Use σ_min of the first H block columns of G^ol.",
    ),
)
