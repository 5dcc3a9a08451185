"""The regressor φ̄_t: its window, and its covariance computed exactly."""

from bisect import bisect_left
from collections.abc import Callable, Iterator

import numpy as np

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Count
from lqgopt.checks.simulation.feedback import StateSpace, feedback_system
from lqgopt.reference.control.lqg import Controller
from lqgopt.reference.control.system import System
from lqgopt.reference.errors import PrecisionError
from lqgopt.reference.identification.arx import interleaving, regressor
from lqgopt.reference.limits import MAX_ENCLOSED_REGRESSOR
from lqgopt.reference.numbers.arithmetic import Matrix, Scalar, Series, Vector
from lqgopt.reference.numbers.linalg import identity, power, product, solve_lyapunov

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
    loop = _driven_loop(system, controller, sigma_d)
    from_state, from_noise = loop.window(H)
    covariance = product(from_noise, from_noise.T)
    if not stationary:
        return covariance
    state = solve_lyapunov(loop.A, loop.B @ loop.B.T)
    return np.asarray(covariance + product(product(from_state, state), from_state.T))


def expected_gram(
    system: System, controller: Controller | None, Sigma: Matrix, H: int, t: int
) -> Matrix:
    """Σ_{i=H}^{t} E[φ̄_i φ̄_iᵀ] from x₀ ~ N(0, Σ): in the warm-up, or under a controller from 0."""
    loop = _driven_loop(system, controller, 0 * system.sigma_u if controller else system.sigma_u)
    (from_state, from_noise), count, n = loop.window(H), t - H + 1, system.n
    limit = solve_lyapunov(loop.A, loop.B @ loop.B.T)
    start, decay = -limit, power(loop.A, count)
    start[:n, :n] += Sigma
    states = count * limit + solve_lyapunov(loop.A, start - decay @ start @ decay.T)
    return np.asarray(count * from_noise @ from_noise.T + from_state @ states @ from_state.T)


def _driven_loop(system: System, controller: Controller | None, sigma_d: Scalar) -> StateSpace:
    """From white noise of unit variance to (y, u)."""
    deviations = [system.sigma_w] * system.n + [system.sigma_z] * system.m + [sigma_d] * system.p
    scales = identity(len(deviations), system.A) * np.array(deviations)
    loop = feedback_system(system, controller) if controller else feedback_system(system)
    return loop.driven_by(scales, system.m + system.p)


def excitation_at_every_step(
    run: SampledRun, first: int, times: range, floor: Callable[[int], Scalar]
) -> Iterator[tuple[Scalar, Scalar]]:
    """The floor and σ_min(Σ_{i=first}^{t} φφᵀ), at enough t that no failure in `times` is missed.

    Both only grow with t, so a step is skipped if an earlier sum already reaches its floor.
    """
    while times:
        t, least = times[0], least_excitation(run, first, times[0])
        yield floor(t), least
        if floor(t) > least:
            return
        if not (reached := bisect_left(times, True, key=lambda k: not floor(k) <= least)):
            raise PrecisionError("the sum cannot be told from its floor")
        times = times[reached:]


def least_excitation(run: SampledRun, first: int, last: int) -> Scalar:
    """σ_min(Σ_{i=first}^{last} φ_i φ_iᵀ)."""
    return run.engine.least_excitation(*run.samples(last, since=first - run.derived.H))
