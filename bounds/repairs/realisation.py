"""Repairs of Appendix C and Theorem 3.4: how far SysId moves when M does.

T_A needs none. It is printed with σ_n(𝒩), and it exceeds the repaired T_N and T_B.
"""

from dataclasses import replace

from ...reference.analysis.warmup_terms import T_B, T_N
from ...reference.identification.hankel import HankelConstants
from ...reference.identification.radii import Radii, confidence_radii
from ...reference.numbers.arithmetic import Scalar


def T_N_repaired(h: HankelConstants, T_M: Scalar) -> Scalar:
    """T_M · 8H/σ_n²(𝒩), which does give σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖."""
    return T_N(_with_sigma_n_N(h), T_M)


def T_B_repaired(h: HankelConstants, T_M: Scalar) -> Scalar:
    """T_M · 20nH/σ_n(𝒩), at which the repaired β_B and β_C are at most 1."""
    return T_B(_with_sigma_n_N(h), T_M)


def confidence_radii_repaired(h: HankelConstants, error: Scalar) -> Radii:
    """Eq. (15) with σ_n(𝒩) for every σ_n(𝓗): the radii that Appendix C yields once T_w ≥ T_A.

    𝒩 is 𝓗 without two block columns, so these are never smaller than the printed radii.
    """
    return confidence_radii(_with_sigma_n_N(h), error)


def _with_sigma_n_N(h: HankelConstants) -> HankelConstants:
    return replace(h, sigma_n_hankel=h.sigma_n_N)
