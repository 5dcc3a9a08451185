"""Extreme eigenvalues of long block Toeplitz products in float64, without forming them."""

import numpy as np

from ..numbers.arithmetic import Matrix

_LANCZOS_STEPS = 80
_RESIDUAL = 1e-14
_SHIFTS = 31
_PASSES = 12
_RESOLUTION = 1e-6
_WIDTH = 1e-10


def inverse_norm(plus: Matrix, minus: Matrix, d: int) -> tuple[float, float]:
    """The largest eigenvalue of PPᵀ − MMᵀ from below, and a guess at its relative error.

    P and M are lower triangular block Toeplitz, with these first block columns of width d. The
    method is Lanczos's, with products by FFT. The guess is 0 if the residual is at rounding level.
    """
    N = len(plus)
    length = 1 << (2 * N // d - 1).bit_length()
    symbol = np.fft.rfft(np.hstack([plus, minus]).reshape(-1, d, 2 * d), length, axis=0)
    adjoint, signed = symbol.conj().swapaxes(1, 2), symbol * np.repeat([1, -1], d)

    def apply(blocks: Matrix, x: Matrix) -> Matrix:
        product = np.einsum("kij,kj->ki", blocks, np.fft.rfft(x, length, axis=0))
        return np.fft.irfft(product, length, axis=0)[: N // d]

    basis, T = np.zeros((_LANCZOS_STEPS, N)), np.zeros((_LANCZOS_STEPS,) * 2)
    w, found = np.random.default_rng(0).standard_normal(N), []
    for k in range(_LANCZOS_STEPS):
        basis[k] = w / np.linalg.norm(w)
        known = basis[: k + 1]
        w = apply(signed, apply(adjoint, basis[k].reshape(-1, d))).ravel()
        T[k, : k + 1] = known @ w
        w = w - T[k, : k + 1] @ known
        w -= known @ w @ known
        values, vectors = np.linalg.eigh(T[: k + 1, : k + 1])
        found.append(float(values[-1]))
        if abs(vectors[-1, -1]) * np.linalg.norm(w) <= _RESIDUAL * found[-1]:
            return found[-1], 0
    return found[-1], max(2 * (1 - found[_LANCZOS_STEPS // 2] / found[-1]), 1e-6)


def triangular_sigma_min(D: Matrix, Gamma: Matrix, F: Matrix, E: Matrix, H: int) -> float | None:
    """σ_min of the triangular block Toeplitz matrix G of D, ΓE, ΓFE, …, with H block rows.

    GGᵀ − μI is positive definite if H steps of the Kalman filter, with μ taken off the output's
    variance, meet only positive pivots. Many μ are tried at once. It is None where squaring
    leaves float64 too few digits.
    """
    state, noise = np.vstack([Gamma, F]), np.vstack([D, E])
    d, low, high = len(D), 0.0, float((D * D).sum(axis=1).min())
    for _ in range(_PASSES):
        shifts = np.linspace(low, high, _SHIFTS + 2)
        fresh = noise @ noise.T - shifts[:-1, None, None] * np.diag(np.arange(len(state)) < d)
        P = np.zeros((len(fresh), *F.shape))
        for _ in range(H):
            P = joint = state @ ((P + P.swapaxes(1, 2)) / 2) @ state.T + fresh[: len(P)]
            for _ in range(d):
                if not (positive := P[:, 0, 0] > 0).all():
                    P = P[: positive.argmin()]
                P = P[:, 1:, 1:] - P[:, 1:, :1] * (P[:, :1, 1:] / P[:, :1, :1])
            if not len(P):
                return None
        low, high = shifts[len(P) - 1 : len(P) + 1]
        if high - low < _WIDTH * low:
            return float(np.sqrt(high)) if low > _RESOLUTION * joint[0].trace() else None
    return None
