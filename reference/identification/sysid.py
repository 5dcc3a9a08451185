"""SysId, Algorithm 2."""

from dataclasses import dataclass

import numpy as np

from ..control.system import Model
from ..errors import InputError
from ..limits import check_history
from ..numbers.arithmetic import Matrix, Vector
from ..numbers.linalg import product, pseudo_inverse, require_shape, sqrt, svd


@dataclass(frozen=True, eq=False)
class Realisation:
    """What SysId returns, with the intermediates that Appendix C reasons about.

    `F` is line 10's estimate. On noisy input it differs from `model.F`, which is Â L̂.
    """

    model: Model
    F: Matrix
    A_bar: Matrix
    hankel: Matrix
    hankel_minus: Matrix
    hankel_plus: Matrix
    N: Matrix
    singular_values: Vector
    observability: Matrix
    controllability: Matrix


def hankel_split(H: int, n: int, d_1: int | None = None) -> tuple[int, int]:
    """d₁, d₂ ≥ n with d₁ + d₂ + 1 = H, Section 3.2. By default d₁ is ⌊(H − 1)/2⌋."""
    if n < 1:
        raise InputError(f"SysId needs n ≥ 1, but n = {n}")
    check_history(H, n)
    d_1 = (H - 1) // 2 if d_1 is None else d_1
    if not n <= d_1 <= H - 1 - n:
        raise InputError(f"d_1 must be between n = {n} and H − 1 − n = {H - 1 - n}, not {d_1}")
    return d_1, H - 1 - d_1


def block_hankel(parameters: Matrix, width: int, d_1: int, d_2: int) -> Matrix:
    """d₁ × (d₂ + 1) blocks of `width` columns; block (i, j) is parameter i + j − 1."""
    return np.vstack([parameters[:, i * width : (i + d_2 + 1) * width] for i in range(d_1)])


def sysid(M_hat: Matrix, H: int, n: int, p: int, d_1: int | None = None) -> Realisation:
    """Algorithm 2, on M̂ of shape (m, (m + p)H). Comments give its line numbers.

    Line 7 needs Vᵀ where V is printed. The SVD's signs follow the rule of `svd`.
    """
    # 1. Input.
    m = len(M_hat)
    if p < 1:
        raise InputError(f"p must be at least 1, not {p}")
    require_shape("M", M_hat, (m, (m + p) * H))
    d_1, d_2 = hankel_split(H, n, d_1)

    # 2. The two Hankel matrices, side by side.
    hankel_F = block_hankel(M_hat[:, : m * H], m, d_1, d_2)
    hankel_G = block_hankel(M_hat[:, m * H :], p, d_1, d_2)
    hankel = np.hstack([hankel_F, hankel_G])

    # 3. Discard block columns d₂ + 1 and 2d₂ + 2.
    hankel_minus = np.hstack([hankel_F[:, :-m], hankel_G[:, :-p]])

    # 4, 5. The best rank-n approximation N, and its SVD.
    parts = svd(hankel_minus, rank=n)
    N = product(parts.U * parts.values, parts.V.T)

    # 6, 7. The observability and controllability factors.
    roots = np.array([sqrt(value) for value in parts.values])
    observability = parts.U * roots
    controllability = (parts.V * roots).T

    # 8, 9, 10. Their first blocks.
    C = observability[:m]
    B = controllability[:, m * d_2 : m * d_2 + p]
    F = controllability[:, :m]

    # 11. Discard block columns 1 and d₂ + 2.
    hankel_plus = np.hstack([hankel_F[:, m:], hankel_G[:, p:]])

    # 12, 13. The predictor matrix, then A.
    observability_inverse = pseudo_inverse(observability)
    A_bar = product(observability_inverse, hankel_plus) @ pseudo_inverse(controllability)
    A = A_bar + F @ C

    # 14. L is the first n × m block of A† O† H⁻.
    L = pseudo_inverse(A) @ observability_inverse @ hankel_minus[:, :m]

    return Realisation(
        model=Model(A, B, C, L),
        F=F,
        A_bar=A_bar,
        hankel=hankel,
        hankel_minus=hankel_minus,
        hankel_plus=hankel_plus,
        N=N,
        singular_values=parts.values,
        observability=observability,
        controllability=controllability,
    )
