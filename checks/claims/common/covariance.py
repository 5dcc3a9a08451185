"""The regressor φ̄_t: its window, and its covariance computed exactly."""

import numpy as np

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Count
from lqgopt.reference.control.lqg import Controller
from lqgopt.reference.control.system import System
from lqgopt.reference.identification.arx import interleaving, regressor
from lqgopt.reference.limits import MAX_ENCLOSED_REGRESSOR
from lqgopt.reference.numbers.arithmetic import Matrix, Scalar, Series, Vector
from lqgopt.reference.numbers.linalg import identity, product, solve_lyapunov, zeros

from .experiments import SampledRun

RANK_FIELDS = {**SYSTEM_FIELDS, "H": Count(1, 16, regressor=MAX_ENCLOSED_REGRESSOR)}
WINDOW_FIELDS = {**SYSTEM_FIELDS, "H": Count(3, 16, regressor=MAX_ENCLOSED_REGRESSOR)}
LEAST_VARIANCE = "λ_min(E[φφᵀ])"


def last_window(y: Series, u: Series, H: int) -> Vector:
    """φ̄_t at the time after the last sample."""
    return regressor(y, u, len(y), H)[interleaving(y.shape[1], u.shape[1], H)]


def regressor_covariance(
    system: System, controller: Controller | None, H: int, stationary: bool, sigma_d: Scalar
) -> Matrix:
    """E[φ̄φ̄ᵀ] when u is white noise of deviation `sigma_d`, added to the controller's input.

    With s⁺ = 𝒜s + ℬv and f = (y, u) = 𝒞s + 𝒟v for white v, the window is a linear function of
    its oldest state and its H noises. That state is stationary, or else zero: the least it can be.
    """
    A, B, C, (n, m, p) = system.A, system.B, system.C, (system.n, system.m, system.p)
    w, z, d = np.split(identity(n + m + p, A), [n, n + m])
    w, z, d = system.sigma_w * w, system.sigma_z * z, sigma_d * d
    size = 2 * n if controller else n
    # Each signal is a matrix that acts on (s, v).
    x = np.hstack([identity(size, A)[:n], zeros(n, n + m + p, A)])
    w, z, u = (np.hstack([zeros(len(X), size, A), X]) for X in (w, z, d))
    y, following = C @ x + z, []
    if controller:
        model = controller.model
        predicted = np.roll(x, n, axis=1)
        filtered = predicted + model.L @ (y - model.C @ predicted)
        u = u - controller.K @ filtered
        following = [model.A @ filtered + model.B @ u]
    loop, entry = np.hsplit(np.vstack([A @ x + B @ u + w, *following]), [size])
    readout, direct = np.hsplit(np.vstack([y, u]), [size])

    reach, responses = [readout], [direct]
    for _ in range(H - 1):
        responses.append(reach[-1] @ entry)
        reach.append(reach[-1] @ loop)
    from_noise = np.block([[0 * direct] * i + responses[: H - i] for i in range(H)])
    covariance = product(from_noise, from_noise.T)
    if not stationary:
        return covariance
    from_state = np.vstack(reach[::-1])
    state = solve_lyapunov(loop, entry @ entry.T)
    return np.asarray(covariance + product(product(from_state, state), from_state.T))


def least_excitation(run: SampledRun, first: int, last: int) -> Scalar:
    """σ_min(Σ_{i=first}^{last} φ_i φ_iᵀ)."""
    return run.engine.least_excitation(*run.samples(last, since=first - run.derived.H))
