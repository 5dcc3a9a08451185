"""log σ_min(G̃^cl) of a model and its gradient, to steer the optimistic search.

The gradient of σ_min is uᵀ dG v, for its singular vectors u and v. That sum cancels down to the
size of σ_min, so where float64 cannot resolve σ_min all of it is done at a higher precision.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy.linalg
from flint import arb
from scipy.linalg import lapack

from ...control.lqg import Controller
from ...errors import NoSolutionError
from ...numbers.arithmetic import Matrix, Vector
from ...numbers.balls import ball_precision
from ...numbers.float64 import FLOAT64
from ...numbers.linalg import arithmetic_of, identity
from .. import arb_matrices as kernels
from .budget import excitation_work

_TOLERATED_ERROR = 1e-3
_FARTHEST = 1e5
_SPARE_BITS = 60
_BITS = (192, 448, 1024, 4096)


@dataclass(frozen=True, eq=False)
class LogExcitation:
    """log σ_min(G̃^cl), with the few least singular values as `ratios` to it.

    `basis` holds their left vectors u_i. `couplings` holds at [i, j] the gradients of
    u_iᵀ G̃^cl v_j/σ_min with respect to A, B, C, L and K, in that order. `error` estimates how far
    rounding may have moved the value. `bits` is the precision that resolved it; None for float64.
    """

    value: float
    error: float
    ratios: Vector
    couplings: tuple[Matrix, ...]
    basis: Matrix | None = None
    bits: int | None = None

    @property
    def gradients(self) -> tuple[Matrix, ...]:
        """Of log σ_min."""
        return tuple(G[0, 0] for G in self.couplings)


def log_excitation(controller: Controller, H: int, count: int = 1) -> LogExcitation | None:
    """For a float64 controller. None if σ_min cannot be told from 0.

    It gives up to `count` singular values, but only one where float64 is not enough.
    """
    response = _Response(controller, H)
    rounding = 4 * FLOAT64.epsilon * np.sqrt((response.blocks**2).sum(axis=(1, 2))).sum()
    if (triples := _rough_triples(response.G(), count, rounding / _TOLERATED_ERROR)) is not None:
        U, values, V = triples
        least, couplings = values[0], response.pull_back(U.T, V.T / values[0])
        return LogExcitation(math.log(least), rounding / least, values / least, couplings, U)
    for bits in _BITS:
        with ball_precision(bits) as balls:
            model = controller.model.to(balls)
            response = _Response(replace(controller, model=model, K=balls.array(controller.K)), H)
            if (triple := _least_triple(response.G(), bits)) is not None:
                u, least, v = triple
                precise = response.pull_back(u[np.newaxis], v[np.newaxis] / least)
                couplings = tuple(G.astype(float) for G in precise)
                return LogExcitation(float(least.log()), 0, np.ones(1), couplings, None, bits)
    return None


def work_done(controller: Controller, H: int, found: LogExcitation | None) -> float:
    """What `log_excitation` spent on this answer, over every precision that it tried."""
    (m, n), p = controller.model.C.shape, len(controller.K)
    last = _BITS[-1] if found is None else found.bits or 0
    tried = [None, *(bits for bits in _BITS if bits <= last)]
    return sum(excitation_work(H, H * (m + p), 2 * H * (n + m), bits) for bits in tried)


def _rough_triples(G: Matrix, count: int, floor: float) -> tuple[Matrix, Vector, Matrix] | None:
    """The least singular values and their vectors; None if σ_min is not above `floor`.

    With Gᵀ = QR, the left vectors lead the eigenvectors of R⁻¹R⁻ᵀ. That is quicker than an SVD.
    """
    rows, columns = G.shape
    k = min(rows, count)
    if rows > columns:
        return None
    factors, reflectors, _, _ = lapack.dgeqrf(G.T)
    inverse, singular = lapack.dtrtri(np.triu(factors[:rows]))
    if singular or not abs(inverse).max() * floor < 1:
        return None
    values, vectors, *_ = lapack.dsyevr(inverse @ inverse.T, range="I", il=rows - k + 1, iu=rows)
    values, vectors = values[k - 1 :: -1], vectors[:, ::-1]
    if not values[0] * floor**2 < 1:
        return None
    close = values > values[0] * _FARTHEST**-2
    U, least = vectors[:, close], values[close] ** -0.5
    image = np.zeros((columns, len(least)))
    image[:rows] = inverse.T @ U * least
    return U, least, lapack.dormqr("L", "N", factors, reflectors, image, k)[0]


def _least_triple(G: Matrix, bits: int) -> tuple[Vector, Any, Vector] | None:
    """u, σ_min and v, from the midpoints of G; None if `bits` does not resolve them.

    u leads the eigenvectors of (GGᵀ)⁻¹, so float64 finds it. Multiplying by that inverse then
    removes the rounding error that Gᵀ would otherwise magnify.
    """
    wide = kernels.to_arb(G).mid()
    gram = kernels.multiply(wide, wide.transpose())
    try:
        inverse = kernels.solve(gram, kernels.identity(len(G)))
    except NoSolutionError:
        return None
    scale = abs(inverse.trace())
    if not 0 < scale * gram.trace() < arb(2) ** (bits - _SPARE_BITS):
        return None
    rough = np.array((inverse / scale).tolist(), dtype=float)
    _, leading = scipy.linalg.eigh(rough, subset_by_index=[len(G) - 1] * 2)
    left = kernels.multiply(inverse, kernels.to_arb(leading))
    u, v = (np.array(x.entries()) for x in (left, kernels.multiply(wide.transpose(), left)))
    length_u, length_v = (u @ u).sqrt(), (v @ v).sqrt()
    return u / length_u, length_v / length_u, v / length_v


class _Response:
    """The blocks Γ G₂ᵏ G₃ of G̃^cl, the first with I added, in the controller's number type.

    With the model as its own plant, G₂ = [A, −BK; LCA, A − BK − LCA].
    """

    def __init__(self, controller: Controller, H: int) -> None:
        self.controller, self.H = controller, H
        (A, B, C, L), K = controller.model.matrices, controller.K
        (m, n), p, zeros = C.shape, len(K), arithmetic_of(A).zeros
        self.Gamma, self.step, G_3 = zeros(m + p, 2 * n), zeros(2 * n, 2 * n), zeros(2 * n, n + m)
        LC, BK = L @ C, B @ K
        self.Gamma[:m, :n], self.Gamma[m:, n:] = C, -K
        self.step[:n, :n], self.step[:n, n:] = A, -BK
        self.step[n:, :n], self.step[n:, n:] = LC @ A, A - BK - LC @ A
        G_3[:n, :n], G_3[n:, :n], G_3[n:, n:] = identity(n, A), LC, L
        reached = [G_3]
        for _ in range(H - 1):
            reached.append(self.step @ reached[-1])
        self.reached = np.array(reached)
        self.blocks = self.Gamma @ self.reached
        self.blocks[0, :m, n:] = identity(m, A)

    def G(self) -> Matrix:
        H, height, width = self.blocks.shape
        G = arithmetic_of(self.Gamma).zeros(H * height, 2 * H * width)
        row = self.blocks.transpose(1, 0, 2).reshape(height, -1)
        for i in range(H):
            G[i * height : (i + 1) * height, i * width : (i + H) * width] = row
        return G

    def pull_back(self, u: Matrix, v: Matrix) -> tuple[Matrix, ...]:
        """The gradients of u_iᵀ G̃^cl v_j = constant + Σ_k ⟨W_k, Γ G₂ᵏ G₃⟩, by one backward pass.

        The u_i and v_j are rows. A name that starts with g is the gradient by that matrix.
        """
        (A, B, C, L), K, H = self.controller.model.matrices, self.controller.K, self.H
        (m, n), lags = C.shape, np.arange(H)
        left, right = u.reshape(len(u), 1, 1, H, -1), v.reshape(len(v), 2 * H, -1)
        W = left.mT @ right[..., lags[:, np.newaxis] + lags, :]
        greached = self.Gamma.T @ W
        for k in reversed(range(H - 1)):
            greached[..., k, :, :] += self.step.T @ greached[..., k + 1, :, :]
        gGamma = (W @ self.reached.mT).sum(axis=-3)
        gG_2 = (greached[..., 1:, :, :] @ self.reached[:-1].mT).sum(axis=-3)
        gG_3 = greached[..., 0, n:, :]

        gLCA = gG_2[..., n:, :n] - gG_2[..., n:, n:]
        gBK = -gG_2[..., :n, n:] - gG_2[..., n:, n:]
        gLC = gLCA @ A.T + gG_3[..., :n]
        return (
            gG_2[..., :n, :n] + gG_2[..., n:, n:] + (L @ C).T @ gLCA,
            gBK @ K.T,
            L.T @ gLC + gGamma[..., :m, :n],
            gLC @ C.T + gG_3[..., n:],
            B.T @ gBK - gGamma[..., m:, n:],
        )
