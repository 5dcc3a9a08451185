"""Why a bound is infinite, or the theorem does not apply, in plain sentences."""

from ..reference.numbers.linalg import is_finite
from .quantities import SystemQuantities


def obstacles(quantities: SystemQuantities) -> list[str]:
    """What stops the guarantee at every H and every horizon. Empty if nothing does."""
    system, c = quantities.system, quantities.constants(quantities.numbers)
    failed: dict[str, list[str]] = {}
    for number, causes in quantities.assumptions.failures.items():
        for cause in causes:
            failed.setdefault(cause, []).append(number)
    found = [
        f"Assumptions {' and '.join(numbers)} fail: {cause}."
        if len(numbers) > 1
        else f"Assumption {numbers[0]} fails: {cause}."
        for cause, numbers in failed.items()
    ]
    if not is_finite(c.Phi):
        found.append(
            "A has a Jordan block of size 2 or more at its largest pole, so ‖A^τ‖/ρ(A)^τ is "
            "unbounded. Φ(A) enters X_w, and through it all eleven terms are infinite."
        )
    if not c.sigma < 1:
        also = ["T_u"] * (not c.rho < 1) + ["the H that the rule requires"]
        found.append(
            "No σ lies between max(ρ, υ) and 1, so T_alpha, T_beta, T_gamma, Delta_bar, T_c, "
            f"{' and '.join(also)} are infinite. These norms depend on the basis of the state."
        )
    if not quantities.full_rank_hankel:
        found.append(
            f"The Hankel matrix has rank below n = {system.n}, so SysId cannot recover the "
            "system. The radii, and every term but T_o and T_M, are infinite."
        )
    if quantities.singular_A:
        found.append(
            "A is singular, and SysId recovers L through A⁻¹. So beta_L, T_A, T_beta, T_gamma, "
            "Delta_bar, T_c and the H that the rule requires are infinite."
        )
    if not quantities.full_rank_gain:
        cause = (
            f"There are more inputs than states (p = {system.p}, n = {system.n})"
            if system.p > system.n
            else f"The gain K has rank below p = {system.p}"
        )
        found.append(
            f"{cause}, so u = −Kx̂ never excites some direction of the input. "
            "Then σ_c = 0 at every H, and T_c and T_G are infinite."
        )
    return found
