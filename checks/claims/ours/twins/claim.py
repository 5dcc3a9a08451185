"""Twin plants: the words and the checks."""

from lqgopt.checks.audit.claim import Claim
from lqgopt.checks.methods.search import Search

from .comment import twin_pair
from .instances import EXAMPLE, any_record
from .statement import TWINS

_RECORD = {"y": [[1], [-2], [3]], "u": [[2], [1], [-1]]}

CLAIMS = (
    Claim(
        id="twin-plants",
        position=710,
        ours=True,
        title="Optimal control cannot tell twin plants apart",
        place="Ours; it explains why Lemma 3.2 fails",
        statement="A scalar plant (a, b, c) has a twin with any pole a′ in (−1, 1), whose "
        "innovation has the same variance. On any record, the gap between their predictions of y "
        "is driven by the deviation d_t from the first plant's optimal control alone. So under "
        "that controller the two predict alike at every step.",
        formula=r"c'^2 = \frac{Lc \, \Sigma_e (1 - a'^2 (1 - Lc))}{\sigma_w^2}, \quad "
        r"c' b' = cb + \frac{(a' - a) c}{K}"
        "\n"
        r"\text{gap}_{t+1} = a' (1 - Lc) \, \text{gap}_t \quad + (cb - c' b') d_t",
        hypotheses="n = m = p = 1, abc ≠ 0 and Q > 0. The twin has the same weights and noise.",
        checks=[Search(TWINS, any_record, [{**EXAMPLE, **_RECORD, "a_twin": "0.7"}], effort=0.1)],
        note="With x_0 ~ N(0, Σ), these predictions and that variance fix the law of the record. "
        "So both plants give data of the same law, however long the run: telling twins apart has "
        "to be paid for in regret.",
        comment=twin_pair,
    ),
)
