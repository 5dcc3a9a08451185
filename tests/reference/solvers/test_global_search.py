"""The optimistic step against differential evolution, on an objective written in numpy alone."""

import numpy as np
import pytest
from scipy.optimize import differential_evolution

import lqgopt.reference as ref

from support.systems import EXAMPLES

OUTSIDE = 100


def largest(X):
    return np.sqrt(np.linalg.eigvalsh(X @ X.mT)[:, -1])


def least_excitation(A, B, C, L, K, H):
    """σ_min of eq. (24), from the impulse response of plant and filter to (w, z)."""
    (count, m, n), rows = C.shape, C.shape[1] + K.shape[1]
    x = np.broadcast_to(np.eye(n, n + m), (count, n, n + m))
    z, predicted = np.eye(m, n + m, n), 0 * x
    G = np.zeros((count, H, rows, 2 * H, n + m))
    for j in range(H):
        y = C @ x + z * (j == 0)
        x_hat = predicted + L @ (y - C @ predicted)
        u = -K @ x_hat
        x, predicted = A @ x + B @ u, A @ x_hat + B @ u
        for i in range(H):
            G[:, i, :, i + j] = np.concatenate([y, u], axis=1)
    G = G.reshape(count, H * rows, -1)
    return np.sqrt(np.maximum(np.linalg.eigvalsh(G @ G.mT)[:, 0], 1e-300))


def penalised_cost(population, region):
    """J for each column, drawn into the balls; outside 𝒮, a penalty that grows with distance."""
    s, limits, matrices, start = region.system, region.admissible, [], 0
    for X, radius in zip(region.estimate.matrices, region.radii.values, strict=True):
        move = population[start : start + X.size].T.reshape(-1, *X.shape)
        matrices.append(X + radius * move / np.maximum(largest(move), 1)[:, None, None])
        start += X.size
    A, B, C, L = matrices
    L = L @ C @ np.linalg.solve(C.mT @ C, C.mT) if s.m > s.n else L
    P = stage = C.mT @ s.Q @ C
    for _ in range(20):
        K = np.linalg.solve(s.R + B.mT @ P @ B, B.mT @ P @ A)
        P = stage + A.mT @ P @ (A - B @ K)
    W = np.linalg.inv(np.eye(s.m) - C @ L)
    E = s.sigma_z**2 * (W + W.mT) / 2
    J = np.einsum("kii->k", (P - stage) @ L @ E @ L.mT) + np.einsum("kii->k", s.Q @ E)
    limited = [A - B @ K, A - A @ L @ C, P, K, L, L - region.estimate.L, 2 * C @ L - np.eye(s.m)]
    bounds = [*limits.limits.values(), region.radii.beta_L + 1e-12, 1 + 1e-12]
    excess = [largest(X) / bound - 1 for X, bound in zip(limited, bounds, strict=True)]
    excess.append(abs(np.linalg.eigvals(A)).max(axis=1) - 1)
    excess.append(np.log(limits.sigma_c / least_excitation(A, B, C, L, K, region.H)))
    outside = np.maximum(excess, 0).sum(axis=0)
    return np.where(outside > 0, OUTSIDE + outside, J)


@pytest.mark.parametrize(("name", "radius"), [("siso", 0.1), ("siso", 0.6), ("tall", 0.3)])
@pytest.mark.slow
def test_differential_evolution_finds_nothing_cheaper(name, radius):
    s = EXAMPLES[name].to(ref.FLOAT64)
    lqg, radii = ref.solve_lqg(s), ref.Radii(*[radius] * 4)
    region = ref.SearchRegion(s, lqg.model, radii, ref.default_admissible_set(s, 5), 5)
    size = sum(X.size for X in lqg.model.matrices)
    assert penalised_cost(np.zeros((size, 1)), region) == pytest.approx(lqg.J)
    rival = differential_evolution(
        penalised_cost,
        [(-1, 1)] * size,
        (region,),
        maxiter=250,
        popsize=50 // size,
        recombination=0.9,
        tol=0,
        rng=0,
        polish=False,
        x0=np.zeros(size),
        updating="deferred",
        vectorized=True,
    )
    found = ref.optimistic_model(region, np.random.default_rng(0))
    assert found.J <= rival.fun * (1 + 1e-6)
    assert lqg.J - rival.fun > 0.8 * (lqg.J - found.J)  # The rival is a serious one.
