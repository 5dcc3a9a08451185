"""Theorem 3.4 and eq. (15): known instances, and where searches start."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import scalar_system
from lqgopt.reference.numbers.arithmetic import Vector

from ...common.draws.perturbations import exact_identity, on_input

ONE_POLE = {
    **scalar_system("0.9", 1, 1, sigma_w="0.1"),
    **{"H": 3, "d_1": 1, "Delta": [[0, 0, 0, "0.001", 0, 0]]},
}


def _monic(roots: Sequence[Fraction]) -> Vector:
    """The coefficients of the product of z − root, lowest power first."""
    coefficients = np.array([Fraction(1)], dtype=object)
    for root in roots:
        coefficients = np.append(0, coefficients) - root * np.append(coefficients, 0)
    return coefficients


def clustered_poles(n: int) -> dict[str, Any]:
    """A system whose σ_n(𝓗) is nearly √binom(2n, n) times its σ_n(𝒩), with d₁ = d₂ = n.

    Let Aⁿ = Σ c_k Aᵏ. Then 𝓗's extra column is 𝒩c, and c is long if the poles are all near 1.
    Lagrange's formula gives the b with CA^{n+k}b = c_k, which makes c a singular vector of 𝒩
    with value 1, its least. The process noise is so small that F plays no part. A second input
    does nothing, so its column of B is zero in every basis; Δ moves it along c.
    """
    poles = [1 - Fraction(k, 400) for k in range(1, n + 1)]
    c, B = -_monic(poles)[:-1], []
    for pole in poles:
        others = [other for other in poles if other != pole]
        B.append([_monic(others) @ c / math.prod(pole - other for other in others) / pole**n, 0])
    A = np.diag(np.array(poles, dtype=object))
    system = scalar_system(A, B, [[1] * n], Q=0, R=exact_identity(2), sigma_w="1e-30")
    entries = {(0, k): f"{round(c_k)}e-24" for k, c_k in enumerate(c)}
    return {**system, "H": 2 * n + 1, "d_1": n, "Delta": on_input(1, 2, 2 * n + 1, entries)}


FIFTEEN_POLES = clustered_poles(15)
