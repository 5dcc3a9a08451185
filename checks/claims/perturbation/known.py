"""Instances that are judged again on every run."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ....reference.numbers.arithmetic import Matrix, Vector
from ...statements.base.instances import scalar_system


def _identity(size: int) -> Matrix:
    return np.eye(size, dtype=int).astype(object)


def _on_input(m: int, p: int, H: int, entries: Mapping[tuple[int, int], Any]) -> Matrix:
    """A Δ with these entries, by output and lag, in the Markov parameters of the last input."""
    Delta = np.zeros((m, (m + p) * H), dtype=object)
    for (output, lag), value in entries.items():
        Delta[output, m * H + p * lag + p - 1] = value
    return Delta


def stacked_outputs(m: int) -> dict[str, Any]:
    """One state, m outputs, d₁ = m and d₂ = 1, with output k perturbed at lag k.

    Δ has orthogonal rows of length 0.001, and one column of the Hankel matrix holds them all.
    """
    system = scalar_system("0.1", 1, _identity(m)[:, :1], Q=_identity(m))
    Delta = _on_input(m, 1, m + 2, {(k, k): "0.001" for k in range(m)})
    return {**system, "H": m + 2, "d_1": m, "Delta": Delta}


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
    system = scalar_system(A, B, [[1] * n], Q=0, R=_identity(2), sigma_w="1e-30")
    entries = {(0, k): f"{round(c_k)}e-24" for k, c_k in enumerate(c)}
    return {**system, "H": 2 * n + 1, "d_1": n, "Delta": _on_input(1, 2, 2 * n + 1, entries)}


FIFTEEN_POLES = clustered_poles(15)

THREE_POLES = {
    **scalar_system(
        [["0.9", 0, 0], [0, "0.8", 0], [0, 0, "0.7"]],
        [["380.47"], ["-1127.63"], ["876.08"]],
        [[1, 1, 1]],
        sigma_w="0.001",
    ),
    "H": 7,
    "d_1": 3,
    "Delta": [[0] * 7 + ["0.08", "-0.2", "0.29", "-0.2", "0.08", 0, 0]],
}

ONE_POLE = {
    **scalar_system("0.9", 1, 1, sigma_w="0.1"),
    **{"H": 3, "d_1": 1, "Delta": [[0, 0, 0, "0.001", 0, 0]]},
}

HALVED_POLES = {"A": [["0.5", 0], [0, "0.5"]], "E": [["-0.2", 0], [0, "-0.2"]]}
NUDGED_POLES = {"A": _identity(5) * Fraction(1, 2), "E": _identity(5) * Fraction(1, 10**9)}

STRONG_INPUT = {**scalar_system("0.8", 5, 1), "H": 20}
SPIRAL = {**scalar_system([["-0.5", "0.5"], ["-0.9", "-0.2"]], [[2], [2]], [[2, 2]]), "H": 41}
