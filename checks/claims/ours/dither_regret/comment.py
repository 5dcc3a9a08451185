"""The guarantee with dither, for errata.html."""

from functools import cache

from lqgopt.bounds import dither_guarantee
from lqgopt.checks.audit.passages import HOLDS, Passage
from lqgopt.reference.control.system import make_system
from lqgopt.reference.numbers.digits import short

from ...common.worked_plant import triple, worked_plant

_DELTA = "0.05"


@cache
def guarantee() -> list[Passage]:
    s, _ = worked_plant()
    A, B, C, Q, R = (float(X[0, 0]) for X in (s.A, s.B, s.C, s.Q, s.R))
    plant = make_system(A, B, C, Q, R, float(s.sigma_w))
    least = dither_guarantee(plant, "1e20", delta=_DELTA).least_horizon
    return [
        Passage(
            HOLDS,
            "abstract",
            "Certainty equivalence with dither, a known scheme, has regret Õ(√T) on stable, "
            "minimal plants. It controls as if the estimate were true, and adds a fading random "
            "input.",
        ),
        Passage(
            HOLDS,
            "result",
            "Let the plant be stable and minimal, of any dimensions, and start it with x_0 ~ "
            "N(0, Σ). Apply random inputs for T_w steps. Then, in epochs that double, apply the "
            "optimal controller of SysId's estimate, and add white Gaussian noise of variance "
            "σ_u²/√t to the input. For each such plant, each δ and all large T, there are an H of "
            "order log T and a T_w of order log³(T/δ) for which, with probability at least 1 − δ,",
            r"\operatorname{REGRET}(T) = \mathcal{O} \left( \sqrt{T} \log^3 (T/\delta) \right).",
        ),
        Passage(
            HOLDS,
            "remark",
            "This algorithm is not LqgOpt. It needs no optimism and no Assumption 2.3, "
            "because regret is of second order in a controller's error. As in the paper, H and T_w "
            "depend on the unknown plant. The constants are explicit but large: on the plant "
            f"{triple(s)} of our examples, with σ_u = {plant.sigma_u} and δ = {_DELTA}, the bound "
            f"beats exploring for all T steps only from about T = {short(least, 2)}, and the "
            "bound grows linearly until T is of order T_w². Athrey, Mazhar, Guo, De Schutter and "
            "Shi analyse this scheme as LQG-NAIVE (ECC 2024, arXiv 2311.02679); we claim only the "
            "explicit constants.",
        ),
    ]
