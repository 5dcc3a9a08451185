"""A convex quadratic program under linear matrix inequalities, by Mehrotra's interior-point method.

The programs are tiny and many, so a modelling library would spend longer on reading them.
"""

import numpy as np
from scipy.linalg import lapack

from ...numbers.arithmetic import Matrix, Vector
from .inequalities import Stack

_STEPS = 20
_TO_BOUNDARY = 0.98
_LEAST = 1e-12
_GAP = 0.03
_FEASIBLE = 1e-9


def semidefinite_step(
    g: Vector, B: Matrix, S_0: Stack, dS: Stack, likely: Vector, mu: float, negligible: float
) -> tuple[Vector, Stack]:
    """The d of least gᵀd + dᵀBd/2 with S_0[b] + Σ_k d_k dS[b, k] ⪰ 0 for each b; its multipliers Z.

    It starts from SZ = μI, with multipliers no larger than `likely` or √μ. It stops once the
    duality gap is `negligible`, or small beside the value. If the inequalities cannot be met, d
    meets them in part.
    """
    blocks, size, order, _ = dS.shape
    I = np.eye(order)
    rows = dS.transpose(1, 0, 2, 3).reshape(size, -1)
    side_by_side = dS.transpose(0, 2, 1, 3).reshape(blocks, order, -1)
    values, vectors = np.linalg.eigh(S_0)
    lift = np.maximum(np.maximum(mu / np.maximum(likely, mu**0.5), _LEAST) - values[:, 0], 0)
    shift = lift[:, np.newaxis, np.newaxis] * I
    d, S, left = np.zeros(size), S_0 + shift, 1.0  # S is off by `left` times the shift.
    Z = (vectors * mu / (values + lift[:, np.newaxis])[:, np.newaxis]) @ vectors.mT
    for _ in range(_STEPS):
        gap = np.vdot(S, Z)
        if left < _FEASIBLE and gap < max(_GAP * abs(d @ g + d @ B @ d / 2), negligible):
            break
        try:
            roots = np.linalg.cholesky(np.concatenate([S, Z]))
        except np.linalg.LinAlgError:
            break
        whitening = np.linalg.inv(roots)
        S_inverse = whitening[:blocks].mT @ whitening[:blocks]
        # (MMᵀ)_jk = Σ_b tr(S⁻¹ dS_j Z dS_k).
        M = (whitening[:blocks] @ side_by_side).reshape(blocks, -1, order) @ roots[blocks:]
        M = M.reshape(-1, size, order).transpose(1, 0, 2).reshape(size, -1)
        factor, failed = lapack.dpotrf(B + M @ M.T)
        if failed:
            break
        slope, residual = g + B @ d, left * shift
        aim, pushed = 0 * Z, Z @ residual @ S_inverse
        for predicting in (True, False):
            step = lapack.dpotrs(factor, rows @ (aim + pushed).ravel() - slope)[0]
            by_S = (step @ rows).reshape(S.shape) - residual
            by_Z = aim - Z @ by_S @ S_inverse
            by_Z = (by_Z + by_Z.mT) / 2 - Z
            relative = whitening @ np.concatenate([by_S, by_Z]) @ whitening.mT
            share = _TO_BOUNDARY / max(-np.linalg.eigvalsh(relative).min(), _TO_BOUNDARY)
            if predicting:
                centring = min(np.vdot(S + share * by_S, Z + share * by_Z) / gap, 1) ** 2
                aim = (centring * gap / (blocks * order) * I - share * by_Z @ by_S) @ S_inverse
        d, S, Z, left = d + share * step, S + share * by_S, Z + share * by_Z, left * (1 - share)
    return d, Z
