"""Lemmas H.1 and H.2: the words, the checks and the repairs."""

from functools import partial

from lqgopt.checks.audit.claim import Claim
from lqgopt.checks.methods.proof import Proof
from lqgopt.checks.methods.search import Search

from .instances import increasing, signs
from .proof import derive_doubling, derive_vector_norm
from .statement import DOUBLING, VECTOR_NORM

CLAIMS = (
    Claim(
        id="lem-H.1",
        position=630,
        title="The norm of a sub-Gaussian vector",
        place="Lemma H.1",
        statement="With probability 1 − δ, a vector of d sub-Gaussian entries has a norm of order "
        "√d, up to a logarithm.",
        formula=r"{\|v\|} \le R \sqrt{2d \, \log(2d/\delta)}",
        hypotheses="Each of the d entries of v is R-sub-Gaussian. They need not be independent.",
        checks=[
            Proof(
                "lem-H.1 union bound",
                "for every d, R and δ, from Markov's inequality and a union bound",
                derive_vector_norm,
                partial(derive_vector_norm, tails=1),
            ),
            Search(VECTOR_NORM, signs),
        ],
    ),
    Claim(
        id="lem-H.2",
        position=640,
        title="The doubling trick",
        place="Lemma H.2",
        statement="Divide each term of a sequence by the root of the sum before it. If no term "
        "exceeds that sum, the quotients add up to at most √2 + 1 times the root of the total.",
        formula=r"\sum_{k=1}^{n} \frac{z_k}{\sqrt{Z_{k-1}}} \le (\sqrt{2} + 1) \sqrt{Z_n}, \quad "
        r"Z_{k-1} = \max \left\{ 1, \sum_{i=1}^{k-1} z_i \right\}",
        hypotheses="0 ≤ z_k ≤ Z_{k−1}.",
        checks=[
            Proof(
                "lem-H.2 induction",
                "for every n, by induction with c = √2 + 1",
                derive_doubling,
                partial(derive_doubling, root_of=1),
            ),
            Search(DOUBLING, increasing, effort=0.5),
        ],
        note="The epochs of Appendix F have z_1 = T_w > 1, so they meet the hypothesis only when "
        "measured in units of T_w. The sum that is needed is the same either way.",
    ),
)
