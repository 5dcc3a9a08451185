"""Algorithm 2 on the true Markov parameters: the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim
from lqgopt.checks.methods.search import Search

from .instances import block_counts
from .proof import EXACT_RECOVERY
from .statement import SYSID

CLAIMS = (
    Claim(
        id="sysid-exact",
        position=60,
        title="SysId recovers the system from the true M",
        place="Section 3.2 and Algorithm 2",
        statement="Given the true M, Algorithm 2 returns the true A, B, C and L, up to an "
        "invertible change of basis T.",
        formula=r"A' = \mathbf{T}^{-1} A \mathbf{T}, \quad B' = \mathbf{T}^{-1} B, \quad "
        r"C' = C \mathbf{T}, \quad L' = \mathbf{T}^{-1} L",
        hypotheses="Assumptions 2.1 and 2.2; d₁, d₂ ≥ n and d₁ + d₂ + 1 = H.",
        checks=[
            EXACT_RECOVERY,
            Search(SYSID, block_counts, effort=0.1),
        ],
        note="Line 7 is read with Vᵀ, and block (i, j) of a Hankel matrix as Markov parameter "
        "i + j − 1. Line 14 needs A to be invertible, which holds because (A, AL) is "
        "controllable. T is in general not orthogonal.",
    ),
)
