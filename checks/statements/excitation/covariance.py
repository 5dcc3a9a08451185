"""Appendix A's lower bounds on E[φ̄φ̄ᵀ], against that covariance computed exactly."""

import numpy as np

from ....bounds.repairs.excitation import dithered_covariance_floor, sigma_o_repaired, window_gain
from ....reference.analysis.noise_evolution import G_ol, noise_variances
from ....reference.control.lqg import Controller
from ....reference.control.system import System
from ....reference.limits import MAX_ENCLOSED_REGRESSOR
from ....reference.numbers.arithmetic import Arithmetic, Matrix, Scalar
from ....reference.numbers.linalg import (
    identity,
    minimum,
    product,
    solve_lyapunov,
    symmetric_eigenvalues,
    zeros,
)
from ..base.facts import Facts
from ..base.forms import Inequality, Measurement
from ..base.instances import SYSTEM_FIELDS, Count, Instance, with_loop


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


def _open_loop(facts: Facts, stationary: bool = True) -> Matrix:
    """The stationary covariance is at least that of any finite t, so it favours the paper."""
    return regressor_covariance(facts.system, None, facts.H, stationary, facts.system.sigma_u)


def _least_variance(system: System) -> Scalar:
    return minimum(system.sigma_w, system.sigma_z, system.sigma_u) ** 2


def _open_loop_order(instance: Instance, numbers: Arithmetic) -> Measurement:
    facts = Facts(instance, numbers)
    G = G_ol(facts.system, facts.H)
    claimed = product(G * noise_variances(facts.system, facts.H, closed_loop=False), G.T)
    return Measurement(symmetric_eigenvalues(claimed - _open_loop(facts))[0], 0, facts.assumptions)


def _open_loop_floor(instance: Instance, numbers: Arithmetic) -> Measurement:
    facts = Facts(instance, numbers)
    floor = facts.sigma_o**2 * _least_variance(facts.system)
    return Measurement(floor, symmetric_eigenvalues(_open_loop(facts))[-1], facts.assumptions)


def _open_loop_repair(instance: Instance, numbers: Arithmetic) -> Measurement:
    facts = Facts(instance, numbers)
    floor = sigma_o_repaired(facts.system, facts.H) ** 2 * _least_variance(facts.system)
    least = symmetric_eigenvalues(_open_loop(facts, stationary=False))[-1]
    return Measurement(floor, least, facts.assumptions)


def _closed_loop_floor(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Under the true optimal controller G^cl_t = G^cl, so the step's premise holds outright."""
    facts = Facts(instance, numbers)
    system = facts.system
    covariance = regressor_covariance(system, facts.lqg.controller, facts.H, True, 0)
    floor = facts.sigma_c**2 * minimum(system.sigma_w, system.sigma_z) ** 2 / 4
    hypotheses = {
        **facts.assumptions,
        "σ_c > 0": bool(facts.sigma_c > 0),
        "H ≥ 2n + 1": facts.H > 2 * system.n,
    }
    return Measurement(floor, symmetric_eigenvalues(covariance)[-1], hypotheses)


def _closed_loop_repair(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The dither has deviation σ_u."""
    facts = Facts(instance, numbers)
    system, controller = facts.system, facts.lqg.controller
    covariance = regressor_covariance(system, controller, facts.H, False, system.sigma_u)
    gain = window_gain(system, controller, facts.H)
    floor = dithered_covariance_floor(system.sigma_z, system.sigma_u**2, gain)
    return Measurement(floor, symmetric_eigenvalues(covariance)[-1], facts.assumptions)


_FIELDS = {**SYSTEM_FIELDS, "H": Count(3, 16, regressor=MAX_ENCLOSED_REGRESSOR)}
_LEAST = "λ_min(E[φφᵀ])"

GOL_ORDER = Inequality(
    "gol-covariance/order", _FIELDS, _open_loop_order, "λ_max(G^ol Σ G^olᵀ − E[φφᵀ])", "0"
)
GOL_FLOOR = Inequality("gol-covariance", _FIELDS, _open_loop_floor, "σ_o² min σ²", _LEAST)
GOL_REPAIR = Inequality(
    "gol-covariance/repair", _FIELDS, _open_loop_repair, "the repaired floor", _LEAST
)
GCL_FLOOR = Inequality(
    "gcl-covariance", with_loop(_FIELDS), _closed_loop_floor, "σ_c² min σ²/4", _LEAST
)
GCL_REPAIR = Inequality(
    "gcl-covariance/repair", _FIELDS, _closed_loop_repair, "the floor with dither", _LEAST
)

STATEMENTS = (GOL_ORDER, GOL_FLOOR, GOL_REPAIR, GCL_FLOOR, GCL_REPAIR)
