"""The ranks of G^ol and G^cl."""

from functools import partial
from typing import Any

import numpy as np

from ....reference.analysis.noise_evolution import G_ol
from ....reference.control.system import Model, System
from ...methods.proof import Proof
from ...methods.search import Search
from ...statements.base.instances import scalar_system, system_fields
from ...statements.excitation import ranks
from ..record import Claim, Variant
from ..settings import shortest_history

_LONGEST = 12

RESONANT = {
    **scalar_system([[0, "2/3"], ["-3/8", 0]], [[1, 0], [0, 1]], [[1, 0]], sigma_w="5/3"),
    "R": [["10673856/3178735", "470016/635747"], ["470016/635747", "182528/635747"]],
    "H": 12,
}
"""The filter's poles are (2/9)e^{±iπ/2} and the regulator's (2/9)e^{±iπ/3}, so G₂¹² is a multiple
of I. Truncation then keeps the relation between the two inputs, which one output drives."""

_TWO_INPUTS = {**scalar_system("0.5", [[1, 1]], 1), "R": [[1, 0], [0, 1]]}


def _derive_open_loop(pivots: tuple[int, int] = (1, 2)) -> dict[str, bool]:
    """Each entry stands for a block. `pivots` picks two of the columns (w, z, u) of each step."""
    import sympy

    plant = Model(*(np.array([[sympy.Symbol(X, commutative=False)]]) for X in "ABCL"))
    squares = [
        G_ol(plant, H)[:, [3 * step + k for step in range(H) for k in pivots]]
        for H in range(1, _LONGEST + 1)
    ]
    return {
        "the (z, u) columns of the first H steps are block upper triangular": all(
            X[i, j] == 0 for X in squares for i in range(len(X)) for j in range(i)
        ),
        "their diagonal blocks are identities": all(x == 1 for X in squares for x in X.diagonal()),
    }


def _system(system: System, _: np.random.Generator) -> dict[str, Any]:
    return system_fields(system)


CLAIMS = (
    Claim(
        id="gol-rank",
        title="G^ol has full row rank",
        place="Proof of Lemma A.1, on the matrix of eq. (20)",
        statement="The open-loop noise evolution G^ol has full row rank, so a positive σ_o exists.",
        formula=r"\operatorname{rank}(\mathcal{G}^{ol}) = H(m+p), \quad "
        r"\sigma_{\min}(\mathcal{G}^{ol}) > \sigma_o > 0",
        hypotheses="None: any A, B, C and H.",
        checks=[
            Proof(
                "gol-rank pivots",
                f"for blocks of any size, at each H ≤ {_LONGEST}; a longer H repeats the pattern",
                _derive_open_loop,
                partial(_derive_open_loop, pivots=(0, 1)),
            ),
            Search(ranks.GOL_RANK, shortest_history, effort=0.3),
        ],
        note="The paper's R^o cannot have a positive diagonal, because the first n columns of G^o "
        "are zero, but its echelon argument survives. The same pivots give "
        "σ_o ≥ 1/(1 + Σ‖CAᵏB‖), which the search tests.",
    ),
    Claim(
        id="gcl-rank",
        title="G^cl has full row rank if Ḡ has",
        place="Below eq. (24)",
        statement="If the block row Ḡ has full row rank, then so has the closed-loop noise "
        "evolution G^cl, and a positive σ_c exists.",
        formula=r"\operatorname{rank}(\overline{\mathbf{G}}) = m + p \quad "
        r"\Rightarrow \sigma_{\min}(\mathcal{G}^{cl}) > \sigma_c > 0"
        "\n"
        r"\overline{\mathbf{G}} = [\mathbf{G}_1, \Gamma \mathbf{G}_2 \mathbf{G}_3, \Gamma "
        r"\mathbf{G}_2^2 \mathbf{G}_3, \quad \ldots, \Gamma \mathbf{G}_2^{H-1} \mathbf{G}_3]",
        hypotheses="Assumptions 2.1-2.3; H ≥ 2n + 1; Ḡ has full row rank.",
        depends_on=("gol-rank",),
        checks=[Search(ranks.GCL_RANK, shortest_history, [RESONANT], effort=0.1)],
        fault="gap in the argument",
        repair=Variant(
            "G^cl has full row rank if the sum of the blocks of Ḡ has. A left null vector of G^cl "
            "is a polynomial that annihilates Σ Ḡ_k zᵏ, so that matrix loses rank at every z. "
            "This is a further assumption on the system and on H.",
            [Search(ranks.GCL_RANK_REPAIR, shortest_history, effort=0.1)],
            suffices=False,
        ),
        readings=[
            Variant(
                "Section 3 assumes an H long enough to give Ḡ full row rank. Read as a claim: "
                "every system has such an H.",
                [Search(ranks.LONG_HISTORY, _system, [_TWO_INPUTS], effort=0.05)],
            )
        ],
        would_decide="A system with p ≤ n whose σ_min(G^cl) float64 can resolve.",
        note="The verdict is about the implication. The open-loop argument needs a first block of "
        "full row rank, and G₁ has rank m. The conclusion does hold on typical systems with "
        "p ≤ n, through truncation alone; the counterexample has closed-loop poles whose H-th "
        "powers agree. With p > n the premise fails at every H, and σ_c = 0.",
    ),
)
