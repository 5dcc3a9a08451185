"""The length of the warm-up, for errata.html: a floor that can be worked out by hand."""

from itertools import count
from math import floor, log10

from lqgopt.checks.audit.passages import HOLDS, REFUTED, Passage
from lqgopt.reference.analysis.noise_evolution import G_2
from lqgopt.reference.numbers.digits import short
from lqgopt.reference.numbers.linalg import log

from ...common.worked_plant import exact, plant_words, worked_plant

_HORIZON = 10**6


def long_warm_up() -> list[Passage]:
    system, lqg = worked_plant()
    K, L = lqg.K[0, 0], lqg.model.L[0, 0]
    step = G_2(system, lqg.controller, lqg.controller)
    r = (step[0, 0] + step[1, 1]) / 2
    N = (1 - L * system.C[0, 0]) * (system.A[0, 0] - system.B[0, 0] * K)
    upsilon, base = abs(lqg.model.A_bar[0, 0]), exact(1 / r)
    H, power = next(H for H in count(1) if upsilon**-H >= _HORIZON**2), 8 * log(r) / log(upsilon)
    decade = floor(log10(2048 * r ** (-4 * H) / H**2))
    rows = "; ".join(", ".join(map(exact, row)) for row in step)
    return [
        Passage(REFUTED, "heading", "The warm-up can outlast the horizon"),
        Passage(
            REFUTED,
            "claim",
            "Theorem 3.1 calls the length T_w of the warm-up a polynomial in H, log T, σ_c and "
            "other constants. The warm-up's regret is of order T_w, so a rate of √T needs "
            "T_w = Õ(√T). But the appendix asks for T_w ≥ T_c, where T_c grows like 1/σ_c⁴. And "
            "σ_c is not a constant: it falls geometrically in H, which grows like log T.",
        ),
        Passage(
            REFUTED,
            "example",
            f"Take {plant_words()}. Its gains are K = {exact(K)} and L = {exact(L)}. Let v be the "
            f"vector that picks u_{{t−1}} + ({exact(K * L)})y_{{t−1}} − ({exact(N)})u_{{t−2}} from "
            "φ_t. The optimal controller makes that zero, so vᵀG^cl is zero but for the one block "
            "at which the responses are cut off. Below eq. (24) they come from the powers of "
            f"G₂ = [{rows}], whose double eigenvalue is {exact(r)}, and that block is the row "
            f"{base}^{{−H}}(H, 2 − H)/{exact(r / (N * K * L))}. So σ_c ≤ H·{base}^{{−H}}.",
        ),
        Passage(
            REFUTED,
            "example",
            "The rule for H, above eq. (40), uses the filter's rate of decay, "
            f"υ ≥ |A − ALC| = {exact(upsilon)}. With the "
            f"regulariser λ = 1 its other factors are at least 1, so {exact(1 / upsilon)}^H ≥ T². "
            "Now drop from T_c, above Lemma A.2, the factors that are at least 1:",
            r"T_w \ge T_c \ge \frac{2048 H^2}{\sigma_c^4} \quad "
            rf"\ge \frac{{2048 \cdot {base}^{{4H}}}}{{H^2}}.",
        ),
        Passage(
            REFUTED,
            "example",
            f"Up to logarithms this is at least T^{{{exact(power)}}}. At T = "
            f"{short(str(_HORIZON))} it gives H ≥ {H} and T_w > 1e{decade}. On this plant the "
            "learner never leaves the warm-up, and its regret is linear in T.",
        ),
        Passage(HOLDS, "remark", "As a formula, T_w is indeed polynomial in 1/σ_c.", reading=0),
    ]
