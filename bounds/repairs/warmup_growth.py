"""How fast σ_c falls with H, and so how fast the paper's T_w grows with T."""

from ...reference.control.lqg import LqgSolution
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.linalg import log, maximum, spectral_radius


def warmup_exponent(lqg: LqgSolution) -> Scalar:
    """a = 8 log r / log ρ(Ā), where r = max{ρ(A − BK), ρ(Ā)}: liminf log T_w / log T ≥ a.

    1. The loop's poles are those of A − BK and Ā, so `excitation_ceiling` falls like r^H.
    2. The rule for H gives υ^H ≤ const/T², and υ ≥ ρ(Ā) in every basis and for every 𝒮.
       So σ_c falls at least like T^(−a/4).
    3. T_w ≥ T_c ≥ const/σ_c⁴.

    δ, λ and c_H move only the constants.
    """
    model = lqg.model
    filtering = spectral_radius(model.A_bar)
    return 8 * log(maximum(spectral_radius(model.A - model.B @ lqg.K), filtering)) / log(filtering)
