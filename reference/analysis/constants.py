"""The symbols from which Appendices A to D build their bounds."""

from dataclasses import dataclass

from ..control.admissible import AdmissibleSet
from ..control.lqg import LqgSolution
from ..control.system import System
from ..errors import InputError
from ..numbers.arithmetic import Scalar
from ..numbers.linalg import maximum, minimum, norm

DEFAULT_DELTA = "0.05"


@dataclass(frozen=True)
class Constants:
    """What the bounds know of a system. None of it depends on H, T or T_w.

    `rho_A` and `Phi` are ρ(A) and Φ(A). `rho`, `upsilon`, `D`, `Gamma` and `zeta` describe the
    set 𝒮 of Assumption 2.3, and `sigma` is the σ of eq. (46). `Sigma_e` is CΣCᵀ + σ_z²I,
    `lam` is λ, and `delta` is the failure probability δ.
    """

    n: int
    m: int
    p: int
    sigma_w: Scalar
    sigma_z: Scalar
    sigma_u: Scalar
    norm_B: Scalar
    norm_C: Scalar
    norm_Sigma: Scalar
    norm_Sigma_e: Scalar
    rho_A: Scalar
    Phi: Scalar
    rho: Scalar
    upsilon: Scalar
    D: Scalar
    Gamma: Scalar
    zeta: Scalar
    sigma: Scalar
    lam: Scalar
    delta: Scalar

    @property
    def least_open_loop_scale(self) -> Scalar:
        """min{σ_w, σ_z, σ_u}."""
        return minimum(self.sigma_w, self.sigma_z, self.sigma_u)

    @property
    def least_closed_loop_scale(self) -> Scalar:
        """min{σ_w, σ_z}."""
        return minimum(self.sigma_w, self.sigma_z)


def derive_constants(
    system: System,
    lqg: LqgSolution,
    admissible: AdmissibleSet,
    rho_A: Scalar,
    Phi: Scalar,
    lam: Scalar = 1,
    delta: Scalar = DEFAULT_DELTA,
    sigma: Scalar | None = None,
) -> Constants:
    """The constants of a system, in its own basis and number type.

    The paper never defines σ; it defaults to the midpoint of max(ρ, υ) and 1. On balls, `rho_A`
    and `Phi` are taken as given, so the result is an enclosure only if they are.
    """
    scalar = system.numbers.scalar
    lam, delta = scalar(lam), scalar(delta)
    limits = {name: scalar(limit) for name, limit in admissible.limits.items()}
    slowest = maximum(limits["rho"], limits["upsilon"])
    if not 0 < delta < 1:
        raise InputError(f"δ is a probability and must lie between 0 and 1, not {float(delta):g}")
    if not lam > 0:
        raise InputError(f"λ must be positive, not {float(lam):g}")
    if sigma is not None and not slowest < scalar(sigma) < 1:
        raise InputError(f"σ must lie between max(ρ, υ) = {float(slowest):.6g} and 1")
    return Constants(
        n=system.n,
        m=system.m,
        p=system.p,
        sigma_w=system.sigma_w,
        sigma_z=system.sigma_z,
        sigma_u=system.sigma_u,
        norm_B=norm(system.B),
        norm_C=norm(system.C),
        norm_Sigma=norm(lqg.Sigma),
        norm_Sigma_e=norm(lqg.Sigma_e),
        rho_A=scalar(rho_A),
        Phi=scalar(Phi),
        **limits,
        sigma=(slowest + 1) / 2 if sigma is None else scalar(sigma),
        lam=lam,
        delta=delta,
    )
