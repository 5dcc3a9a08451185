"""The lower bound, for errata.html."""

from lqgopt.bounds.twins import floor_constant, scalar_loop
from lqgopt.checks.audit.passages import HOLDS, Passage
from lqgopt.reference.numbers.digits import short

from ...common.worked_plant import triple, worked_plant


def no_better_rate() -> list[Passage]:
    system, lqg = worked_plant()
    c = floor_constant(scalar_loop(system, lqg), system.R[0, 0])
    words = (
        "Take a scalar plant that has twins, and one of them whose pole differs by a suitable "
        "multiple of T^{−1/4}. Every learner, even one that knows both, has an expected regret of "
        f"at least (c − o(1))√T on one of the two. For the plant {triple(system)} of our examples, "
        f"c = {short(c, 2)}. Ziemann and Sandberg (arXiv 2201.01680) prove this rate for a class "
        "of plants, and we claim no novelty for it."
    )
    return [Passage(HOLDS, "result", words)]
