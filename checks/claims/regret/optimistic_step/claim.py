"""Eq. (16): the words, the checks and the repairs."""

from lqgopt.checks.audit.claim import Claim

from .check import Bracketed

CLAIMS = (
    Claim(
        id="optimistic-step",
        position=580,
        title="Our optimistic step is accurate to 1/T",
        place="Eq. (16), and line 9 of Algorithm 1",
        statement=(
            "The model that our implementation chooses lies in 𝒞 ∩ 𝒮, and its cost J is within "
            "1/T of the infimum over that set."
        ),
        formula=r"\tilde{\Theta}_t \in \mathcal{C}_t \cap \mathcal{S}, \quad J(\tilde{\Theta}_t) "
        r"\le \inf_{\Theta' \in \mathcal{C}_t \cap \mathcal{S}} J(\Theta') + 1/T",
        hypotheses=(
            "n = m = p = 1, the default 𝒮 and a free gain L. T is from 1000 to 20000, or from "
            "1e40 to 1e100 with ‖M̂ − M‖ = 1/√T."
        ),
        checks=(Bracketed(),),
        would_decide=(
            "A better optimiser where ours fell short, more boxes where no bracket closed, or "
            "for a larger system a bracket in more than three dimensions."
        ),
        note=(
            "The paper assumes this accuracy and gives no method. So this is a claim about our "
            "code, and a failure leaves it undecided. For larger systems the minimum is local."
        ),
    ),
)
