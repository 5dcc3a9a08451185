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

from ...analysis.noise_evolution import G_2, G_3, G_cl, readout
from ...control.lqg import Controller
from ...errors import NoSolutionError
from ...numbers.arithmetic import Matrix, Vector
from ...numbers.balls import ball_precision
from ...numbers.float64 import FLOAT64
from .. import arb_matrices as kernels
from .budget import excitation_work

_TOLERATED_ERROR = 1e-3
_SPARE_BITS = 60
_BITS = (192, 448, 1024, 4096)


@dataclass(frozen=True, eq=False)
class LogExcitation:
    """log σ_min(G̃^cl), and its gradients with respect to A, B, C, L and K, in that order.

    `error` estimates how far rounding may have moved the value. `bits` is the precision that
    resolved it, or None for float64.
    """

    value: float
    error: float
    gradients: tuple[Matrix, ...]
    bits: int | None = None


def log_excitation(controller: Controller, H: int) -> LogExcitation | None:
    """For a float64 controller. None if σ_min cannot be told from 0."""
    G = G_cl(controller.model, controller, H)
    U, values, Vt = np.linalg.svd(G, full_matrices=False)
    rounding = 4 * FLOAT64.epsilon * values[0]
    if rounding < _TOLERATED_ERROR * values[-1]:
        gradients = _pull_back(controller, H, U[:, -1], Vt[-1] / values[-1])
        return LogExcitation(math.log(values[-1]), rounding / values[-1], gradients)
    for bits in _BITS:
        with ball_precision(bits) as balls:
            model = controller.model.to(balls)
            precise = replace(controller, model=model, K=balls.array(controller.K))
            triple = _least_triple(G_cl(model, precise, H), bits)
            if triple is not None:
                u, least, v = triple
                gradients = _pull_back(precise, H, u, v / least)
                rough = tuple(map(FLOAT64.array, gradients))
                return LogExcitation(float(least.log()), 0, rough, bits)
    return None


def work_done(controller: Controller, H: int, found: LogExcitation | None) -> float:
    """What `log_excitation` spent on this answer, over every precision that it tried."""
    (m, n), p = controller.model.C.shape, len(controller.K)
    last = _BITS[-1] if found is None else found.bits or 0
    tried = [None, *(bits for bits in _BITS if bits <= last)]
    return sum(excitation_work(H, H * (m + p), 2 * H * (n + m), bits) for bits in tried)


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


def _pull_back(controller: Controller, H: int, u: Vector, v: Vector) -> tuple[Matrix, ...]:
    """The gradients of uᵀ G̃^cl v = constant + Σ_k ⟨W_k, Γ G₂ᵏ G₃⟩, by one backward pass.

    With the model as its own plant, G₂ = [A, −BK; LCA, A − BK − LCA]. A name that starts with g
    is the gradient with respect to that matrix.
    """
    model, K = controller.model, controller.K
    A, B, C, L = model.matrices
    m, n = C.shape
    Gamma, step = readout(model, controller), G_2(model, controller, controller)
    left, right = u.reshape(H, -1), v.reshape(2 * H, -1)
    reached = [G_3(model, controller)]
    for _ in range(H - 1):
        reached.append(step @ reached[-1])

    gGamma, gG_2, gG_3 = 0 * Gamma, 0 * step, 0 * reached[0]
    for k in reversed(range(H)):
        W = left.T @ right[k : k + H]
        gGamma = gGamma + W @ reached[k].T
        gG_2 = gG_2 + gG_3 @ reached[k].T
        gG_3 = Gamma.T @ W + step.T @ gG_3

    gLCA, gBK = gG_2[n:, :n] - gG_2[n:, n:], -gG_2[:n, n:] - gG_2[n:, n:]
    gLC = gLCA @ A.T + gG_3[n:, :n]
    return (
        gG_2[:n, :n] + gG_2[n:, n:] + (L @ C).T @ gLCA,
        gBK @ K.T,
        L.T @ gLC + gGamma[:m, :n],
        gLC @ C.T + gG_3[n:, n:],
        B.T @ gBK - gGamma[m:, n:],
    )
