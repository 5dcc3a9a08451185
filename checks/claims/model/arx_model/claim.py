"""Section 3 and Appendix G: the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim
from lqgopt.checks.methods.search import Search

from ...common.draws.identities import light_search
from .instances import rival_estimate
from .proof import MINIMISER, ROLL_BACK, TIME_VARYING
from .statement import ARX, MINIMUM, NONSTEADY

CLAIMS = (
    Claim(
        id="arx-identity",
        position=40,
        title="The truncated ARX model is exact",
        place="Section 3, eqs. (8)-(10), and eq. (28)",
        statement="Each output is a linear function M of the last H outputs and inputs, plus the "
        "innovation and a remainder from the state H steps ago. Stacked over time, this is a "
        "linear regression.",
        formula=r"y_t = \mathbf{M} \phi_t + e_t + C \overline{A}^H x_{t-H}"
        "\n"
        r"\mathbf{M} = [CF, C \overline{A} F, \ldots, C \overline{A}^{H-1} F, \quad "
        r"CB, C \overline{A} B, \ldots, C \overline{A}^{H-1} B]"
        "\n"
        r"Y_T = \Phi_T \mathbf{M}^\top + E_T + N_T",
        hypotheses="t ≥ H; x_t is the state of the predictor form.",
        depends_on=("equivalent-forms",),
        checks=[ROLL_BACK, light_search(ARX, series=True)],
    ),
    Claim(
        id="least-squares",
        position=50,
        title="The closed form solves the least-squares problem",
        place="Eq. (11)",
        statement="The regularised least-squares problem for M has exactly one minimiser, and the "
        "printed closed form gives it.",
        formula=r"\hat{\mathbf{M}}_0 = \operatorname{argmin}_X \quad "
        r"{\|Y_{T_w} - \Phi_{T_w} X^\top\|}_F^2 + \lambda {\|X\|}_F^2"
        "\n"
        r"\hat{\mathbf{M}}_0^\top = (\Phi_{T_w}^\top \Phi_{T_w} + \lambda I)^{-1} \Phi_{T_w}^\top "
        r"Y_{T_w}",
        hypotheses="λ > 0.",
        checks=[MINIMISER, Search(MINIMUM, rival_estimate, effort=0.5)],
    ),
    Claim(
        id="nonsteady-arx",
        position=70,
        title="The ARX model away from the steady state",
        place="Appendix G, from eq. (62)",
        statement="Before the filter has settled, the ARX model still holds with one more bias "
        "term. It comes from the gap between M and the Markov parameters M_t of the time-varying "
        "predictor.",
        formula=r"x_{t+1} = \overline{A}_t x_t + B u_t + A L_t y_t, \quad "
        r"y_t = C x_t + e_t, \quad \overline{A}_t = A - A L_t C"
        "\n"
        r"y_t = \mathbf{M} \phi_t + e_t + (\mathbf{M}_t - \mathbf{M}) \phi_t \quad "
        r"+ C \left( \prod_{i=1}^{H} \overline{A}_{t-i} \right) x_{t-H}",
        hypotheses="t ≥ H; x_t is the state of eq. (62), and F_t = AL_t.",
        checks=[TIME_VARYING, light_search(NONSTEADY, series=True)],
        note="Only the identity is judged. The appendix leaves the size of the extra bias open.",
    ),
)
