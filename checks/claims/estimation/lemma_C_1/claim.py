"""Lemma C.1: the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.methods.search import Search

from ...common.draws.perturbations import SPLIT_HYPOTHESES
from .instances import STACKED, TWO_INPUTS, any_error
from .statement import FROBENIUS, RANK_N, REPAIRED, WHOLE, WIDE

CLAIMS = (
    Claim(
        id="lem-C.1",
        position=300,
        title="The error in M bounds the errors in the Hankel matrices",
        place="Lemma C.1",
        statement="The error in M, times the root of a number of blocks, bounds the errors in the "
        "Hankel matrices and in their rank-n approximation 𝒩.",
        formula=r"\max\{{\|\mathcal{H}^+ - \hat{\mathcal{H}}_t^+\|}, {\|\mathcal{H}^- - "
        r"\hat{\mathcal{H}}_t^-\|}\} \quad \le {\|\mathcal{H} - \hat{\mathcal{H}}_t\|} \quad "
        r"\le \sqrt{\min\{d_1, d_2 + 1\}} {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}"
        "\n"
        r"{\|\mathcal{N} - \hat{\mathcal{N}}_t\|} \le 2 {\|\mathcal{H}^- - "
        r"\hat{\mathcal{H}}_t^-\|} \quad "
        r"\le 2 \sqrt{\min\{d_1, d_2\}} {\|\hat{\mathbf{M}}_t - \mathbf{M}\|}",
        hypotheses=f"{SPLIT_HYPOTHESES}; any M̂.",
        depends_on=("sysid-exact",),
        companion=True,
        checks=[
            Search(WHOLE, any_error, [STACKED[0], TWO_INPUTS], effort=0.2),
            Search(RANK_N, known=STACKED[1:]),
        ],
        fault="wrong constant",
        cause="hankel-columns",
        repair=Variant(
            "The two factors are √min{d₁, m(d₂ + 1)} and √min{d₁, md₂}.",
            [Search(REPAIRED, any_error, [*STACKED, TWO_INPUTS], effort=0.2)],
        ),
        readings=[
            Variant(
                "The lemma as printed, for d₁ ≤ d₂ only.",
                [Search(WIDE, any_error, effort=0.2)],
            ),
            Variant(
                "The lemma for every split, with ‖M̂ − M‖_F on the right. That is the norm which "
                "the proof of Theorem 3.3 bounds.",
                [Search(FROBENIUS, any_error, STACKED, effort=0.2)],
            ),
        ],
        note="Each block row of the two Hankel matrices is part of M, but a block column stacks "
        "blocks that lie side by side in M, and that can raise the norm by √m. So the lemma is at "
        "risk only with several outputs and d₁ > d₂. The proof of Theorem 3.4 then asks for "
        "d₁, d₂ ≥ H/2, which d₁ + d₂ + 1 = H forbids; what it needs is min{d₁, d₂} ≤ H/2, which "
        "always holds.",
        headline="With several outputs, the lemma understates the error in the Hankel matrix.",
        finding={
            "lem-C.1": "For one error in M, the lemma allows an error of $right in the Hankel "
            "matrix. It is $left."
        },
        correction="Use the factors √min{d₁, m(d₂ + 1)} and √min{d₁, md₂}.",
    ),
)
