"""The exact steps of Appendix A: the noise expansions, the null vector, T_o and T_c."""

from ...methods.search import Search
from ...proofs import expansion as derived
from ...proofs.null_vector import NULL_VECTOR
from ...proofs.thresholds import T_C, T_O
from ...statements.base.instances import scalar_system
from ...statements.identities import expansion, thresholds
from ..record import Claim, Variant
from . import draws
from .draws import search

_SIMPLEST = scalar_system("0.5", 1, 1)
_QUIET = [[0], [0], [0]]
_ONE_KICK = {**_SIMPLEST, "w": [[1], [0], [0]], "z": _QUIET, "u": _QUIET}
_LONG_WARM_UP = {**_SIMPLEST, "H": 10, "delta": "0.05", "T_w": "1e15"}

CLAIMS = (
    Claim(
        id="gol-expansion",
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
        checks=[search(expansion.OPEN_LOOP, _ONE_KICK, series=True)],
        fault="misprint",
        repair=Variant(
            "The same G^o and G^ol are right for the noise vector [w_t; z_t; u_t; w_{t−1}; …], "
            "with r_t = [CA^{H−1}x_{t−H+1}; 0]. So σ_o is unchanged.",
            [derived.OPEN_LOOP, search(expansion.OPEN_LOOP_REPAIR, series=True)],
        ),
        note="By eq. (1), w_{t−1} enters y_t through C. The printed G^o gives it the coefficient "
        "0, and gives C to w_{t−2}.",
    ),
    Claim(
        id="t-o",
        title="T_o is long enough for Lemma A.1",
        place="Above Lemma A.1, and at the end of the proof of eq. (21)",
        statement="T_o is printed in two forms. Once t reaches either, the lower bound that "
        "Weyl's inequality gives for the excitation is at least the floor that Lemma A.1 claims.",
        formula=r"T_o = \frac{32 \Upsilon_w^4 \, \log^2 \left( \frac{2H(m+p)}{\delta} "
        r"\right)}{\sigma_{\min}^4(\mathcal{G}^{ol}) \min\{\sigma_w^4, \sigma_z^4, \sigma_u^4\}} "
        r"\quad \text{and} \quad T_o = \frac{32 \Upsilon_w^4 H^2 \, \log \left( "
        r"\frac{2H(m+p)}{\delta} \right)}{\sigma_o^4 \min\{\sigma_w^4, \sigma_z^4, \sigma_u^4\}}"
        "\n"
        r"t \sigma_o^2 \min\{\sigma_w^2, \sigma_z^2, \sigma_u^2\} \quad "
        r"- 2 \sqrt{2t} \Upsilon_w^2 H \sqrt{\log \left( \frac{2H(m+p)}{\delta} \right)} \quad "
        r"\ge t \frac{\sigma_o^2 \min\{\sigma_w^2, \sigma_z^2, \sigma_u^2\}}{2}",
        hypotheses="Assumptions 2.1-2.3; H ≥ 2n + 1; T_o ≤ t ≤ T_w.",
        checks=[Search(thresholds.T_O_STATEMENT, draws.warm_up, [_LONG_WARM_UP], effort=0.1)],
        fault="misprint",
        repair=Variant(
            "The form that ends the proof, 32 Υ_w⁴ H² log(2H(m + p)/δ)/(σ_o⁴ min σ⁴), is exactly "
            "the least t that suffices.",
            [T_O, Search(thresholds.T_O_PROOF, draws.warm_up, [_LONG_WARM_UP], effort=0.1)],
        ),
        note="Only the form above the lemma fails. It has a second logarithm where H² belongs, so "
        "it suffices just when log(2H(m + p)/δ) ≥ H². Taking σ_o below σ_min(G^ol) gains at most "
        "a factor of 4. This judges the step, not the lemma.",
    ),
    Claim(
        id="gcl-expansion",
        title="G^cl expands the closed-loop regressor in past noise",
        place="Appendix A.2, eqs. (22)-(24)",
        statement="Under adaptive control, the regressor is G^cl_t times the last 2H noises, plus "
        "residuals. Each row's residual is the effect of noise older than that row's.",
        formula=r"\overline{\phi}_t = \mathcal{G}_t^{cl} [w_{t-2}^\top, z_{t-1}^\top, \ldots, "
        r"\quad w_{t-2H-1}^\top, z_{t-2H}^\top]^\top \quad "
        r"+ [\mathbf{r}_{t-1}^{c \top}, \ldots, \mathbf{r}_{t-H}^{c \top}]^\top",
        hypotheses="u_t = −K̃_t x̂_{t|t}; the filter's state is carried over when the model changes.",
        checks=[derived.CLOSED_LOOP, search(expansion.CLOSED_LOOP, series=True)],
        note="Products of G̃₂ have the latest factor first. Ḡ_t is listed with H + 1 blocks but "
        "sized for H; either is right with its own residual. The residual of one row is not "
        "independent of the noise in older rows.",
    ),
    Claim(
        id="controller-null-vector",
        title="A fixed controller confines the regressor to a subspace",
        place="Not in the paper; it bears on Lemmas 3.2 and A.2",
        statement="While one controller with n states is in force, φ_t lies in a fixed subspace "
        "of dimension at most mH + n. So any sum of φφᵀ over that time is singular once pH > n.",
        formula=r"\operatorname{rank} \left( \sum_i \phi_i \phi_i^\top \right) \le mH + n"
        "\n"
        r"\text{for } n = 1, \quad u_t + K L y_t \quad = (1 - LC)(A - BK) u_{t-1}",
        hypotheses="The controller is that of eqs. (3) and (4) for any model and gains, with no "
        "dither, and has been in force for the last H steps.",
        checks=[NULL_VECTOR, search(expansion.SPAN, series=True)],
        note="This statement is the audit's own. The paper requires H ≥ 2n + 1, so pH > n always.",
    ),
    Claim(
        id="t-c",
        title="T_c is long enough for Lemma A.2",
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
        checks=[T_C, Search(thresholds.T_C, draws.adaptive_period, effort=0.1)],
        note="This is the last step alone. The bound that it starts from rests on gcl-covariance, "
        "azuma-use and covering-number.",
    ),
)
