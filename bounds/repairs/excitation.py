"""Repairs of Appendix A's lower bounds on the covariance of the regressor."""

import numpy as np

from ...reference.analysis.noise_evolution import G_ol
from ...reference.control.lqg import Controller
from ...reference.control.system import System
from ...reference.numbers.arithmetic import Matrix, Scalar
from ...reference.numbers.linalg import identity, minimum, norm, singular_values


def sigma_o_repaired(system: System, H: int) -> Scalar:
    """σ_min of the first H block columns of G^ol.

    Older noise also reaches φ̄_t through the residual, which can cancel it. In these columns
    the residual has no part, so they do bound E[φφᵀ] from below.
    """
    G = G_ol(system, H)
    return singular_values(G[:, : G.shape[1] // 2])[-1]


def window_gain(system: System, controller: Controller, H: int) -> Scalar:
    """1 + the sums of the norms of the plant's and the controller's first H impulse responses.

    Within a window, z = y − (plant) u − … and dither = u + (controller)(y, u) + …, so this
    bounds the norm of the map from the regressor back to those two noises.
    """
    model, K = controller.model, controller.K
    through_filter = K @ (identity(len(model.A), K) - model.L @ model.C)
    gain = 1 + norm(K @ model.L)
    state, estimate = system.B, np.hstack([model.F, model.B])
    for _ in range(H - 1):
        gain = gain + norm(system.C @ state) + norm(through_filter @ estimate)
        state, estimate = system.A @ state, model.A_bar @ estimate
    return gain


def dithered_covariance_floor(sigma_z: Scalar, dither_variance: Scalar, gain: Scalar) -> Scalar:
    """λ_min(E[φφᵀ]) ≥ min{σ_z², dither variance}/gain² when white dither is added to u."""
    return minimum(sigma_z**2, dither_variance) / gain**2


def dither_variance(sigma_u: Scalar, t: Scalar | Matrix) -> Scalar:
    """σ_u²/√t."""
    return sigma_u**2 / t**0.5


def dithered_excitation(system: System, gain: Scalar, H: int, T_w: Scalar, t: Scalar) -> Scalar:
    """In place of eq. (25): half the floor at time t, for each regressor after the warm-up.

    It grows like √t, not t.
    """
    floor = dithered_covariance_floor(system.sigma_z, dither_variance(system.sigma_u, t), gain)
    return (t - T_w - H + 1) * floor / 2
