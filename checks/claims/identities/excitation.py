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
        statement="[y_t; u_t] = G^o [w_{t−1}; z_t; u_t; …; w_{t−H}; z_{t−H+1}; u_{t−H+1}] + r_t, "
        "where r_t is the effect of older noise. Stacking H such rows gives G^ol.",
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
        place="Above Lemma A.1, and the end of its proof",
        statement="For t ≥ T_o, in each of its two printed forms, the bound from Weyl's inequality "
        "is at least the lemma's floor t σ_o² min{σ_w², σ_z², σ_u²}/2.",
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
        statement="φ̄_t = G^cl_t [w_{t−2}; z_{t−1}; …; w_{t−2H−1}; z_{t−2H}] + r, where each row's "
        "residual is the effect of noise older than that row's.",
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
        statement="While one controller with n states is in force, φ_t lies in a fixed subspace of "
        "dimension at most mH + n. So any sum of φφᵀ over that time is singular once pH > n. For "
        "n = 1, u_t − (1 − LC)(A − BK)u_{t−1} + KLy_t = 0.",
        hypotheses="The controller is that of eqs. (3) and (4) for any model and gains, with no "
        "dither, and has been in force for the last H steps.",
        checks=[NULL_VECTOR, search(expansion.SPAN, series=True)],
        note="This statement is the audit's own. The paper requires H ≥ 2n + 1, so pH > n always.",
    ),
    Claim(
        id="t-c",
        title="T_c is long enough for Lemma A.2",
        place="Above Lemma A.2, and the end of its proof",
        statement="With the proof's choice of ε and for t ≥ T_c, the bound below eq. (27) is at "
        "least the lemma's floor t σ_c² min{σ_w², σ_z²}/16.",
        hypotheses="σ_c > 0.",
        checks=[T_C, Search(thresholds.T_C, draws.adaptive_period, effort=0.1)],
        note="This is the last step alone. The bound that it starts from rests on gcl-covariance, "
        "azuma-use and covering-number.",
    ),
)
