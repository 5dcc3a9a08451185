"""The regressor φ̄_t: its window, and its covariance computed exactly."""

import numpy as np

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Count
from lqgopt.checks.simulation.feedback import feedback_system
from lqgopt.reference.control.lqg import Controller
from lqgopt.reference.control.system import System
from lqgopt.reference.identification.arx import interleaving, regressor
from lqgopt.reference.limits import MAX_ENCLOSED_REGRESSOR
from lqgopt.reference.numbers.arithmetic import Matrix, Scalar, Series, Vector
from lqgopt.reference.numbers.linalg import identity, product, solve_lyapunov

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

    The window is a linear function of its oldest state and its H noises. That state is
    stationary, or else zero: the least it can be.
    """
    deviations = [system.sigma_w] * system.n + [system.sigma_z] * system.m + [sigma_d] * system.p
    scales = identity(len(deviations), system.A) * np.array(deviations)
    loop = feedback_system(system, controller) if controller else feedback_system(system)
    loop = loop.driven_by(scales, system.m + system.p)
    from_state, from_noise = loop.window(H)
    covariance = product(from_noise, from_noise.T)
    if not stationary:
        return covariance
    state = solve_lyapunov(loop.A, loop.B @ loop.B.T)
    return np.asarray(covariance + product(product(from_state, state), from_state.T))


def least_excitation(run: SampledRun, first: int, last: int) -> Scalar:
    """σ_min(Σ_{i=first}^{last} φ_i φ_iᵀ)."""
    return run.engine.least_excitation(*run.samples(last, since=first - run.derived.H))
