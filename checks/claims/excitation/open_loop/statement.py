"""Appendix A.1: what is asserted, on one instance."""

import numpy as np

from lqgopt.bounds.repairs.excitation import sigma_o_repaired
from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Count, Instance
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.analysis import noise_evolution
from lqgopt.reference.analysis.noise_evolution import G_ol, Plant, noise_variances, open_loop_blocks
from lqgopt.reference.control.system import System
from lqgopt.reference.limits import MAX_SIDE
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar, Series, Vector
from lqgopt.reference.numbers.linalg import (
    minimum,
    norm,
    power,
    product,
    symmetric_eigenvalues,
    zeros,
)

from ...common.covariance import (
    LEAST_VARIANCE,
    RANK_FIELDS,
    WINDOW_FIELDS,
    last_window,
    regressor_covariance,
)
from ...common.derived import DerivedQuantities
from ...common.identities import Equations, IdentityInstance, agreement, arrays, size
from ...common.stepping import open_loop


def open_loop_noise(w: Series, z: Series, u: Series, t: int, count: int) -> Vector:
    """[w_t; z_t; u_t; w_{t−1}; z_{t−1}; u_{t−1}; …], `count` triples, newest first.

    The paper has w_{t−1} beside z_t and u_t.
    """
    return np.concatenate([signal[t - k] for k in range(count) for signal in (w, z, u)])


def open_loop_residual(plant: Plant, H: int, x_past: Vector) -> Vector:
    """r_t = [C A^{H−1} x_{t−H+1}; 0]: what H triples of `open_loop_noise` leave of [y_t; u_t]."""
    silent = zeros(plant.B.shape[1], 1, plant.A)[:, 0]
    return np.concatenate([plant.C @ power(plant.A, H - 1) @ x_past, silent])


def open_loop_sides(
    plant: Plant, x_0: Vector, w: Series, z: Series, u: Series, H: int
) -> Equations:
    """Eq. (20) with the repaired noise vector, on at least 2H samples. Its first row is (19)."""
    (x, y), t = open_loop(plant, x_0, w, z, u), len(w) - 1
    rest = np.concatenate([open_loop_residual(plant, H, x[t - i - H + 1]) for i in range(H)])
    expansion = noise_evolution.G_ol(plant, H) @ open_loop_noise(w, z, u, t, 2 * H)
    return {"eq. (20)": (last_window(y, u, H), expansion + rest)}


def _printed_open_loop(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Row k holds (w_{t−k−1}, z_{t−k}, u_{t−k}). All older noise is 0, and so is the residual."""
    case = IdentityInstance(instance, numbers)
    system = case.system
    w, z, u = case.signals(1, w=system.n, z=system.m, u=system.p)
    G_o = np.hstack(noise_evolution.open_loop_blocks(system, len(w)))
    printed = G_o @ np.hstack([w, z, u]).ravel()
    w, z, u = np.vstack([w[::-1], 0 * w[:1]]), *(np.vstack([0 * v[:1], v[::-1]]) for v in (z, u))
    _, y = open_loop(system, w[-1], w, z, u)
    return Measurement(size(np.concatenate([y[-1], u[-1]]) - printed), 0, case.assumptions)


def _open_loop_equations(case: IdentityInstance) -> Equations:
    system = case.system
    w, z, u = case.signals(2 * case.H, w=system.n, z=system.m, u=system.p)
    return open_loop_sides(system, case.vector("x", system.n), w, z, u, case.H)


GOL_EXPANSION = Inequality(
    "gol-expansion",
    {**SYSTEM_FIELDS, **arrays("w z u")},
    _printed_open_loop,
    "|f_t − G^o · noise|",
    "0",
)
GOL_EXPANSION_REPAIR = agreement(
    "gol-expansion/repair",
    {**SYSTEM_FIELDS, "H": Count(1, 20, regressor=MAX_SIDE), **arrays("x w z u")},
    _open_loop_equations,
)


def _open_loop_rank(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The (z, u) columns of G^ol hold I + N, with N² = 0 and ‖N‖ ≤ Σ‖CAᵏB‖; I − N inverts it."""
    derived = DerivedQuantities(instance, numbers)
    p = derived.system.p
    gain = sum(norm(block[:, -p:]) for block in open_loop_blocks(derived.system, derived.H)[1:])
    return Measurement(1 / (1 + gain), derived.sigma_o)


GOL_RANK = Inequality("gol-rank", RANK_FIELDS, _open_loop_rank, "1/(1 + Σ‖CAᵏB‖)", "σ_min(G^ol)")


def _open_loop(derived: DerivedQuantities, stationary: bool = True) -> Matrix:
    """The stationary covariance is at least that of any finite t, so it favours the paper."""
    return regressor_covariance(derived.system, None, derived.H, stationary, derived.system.sigma_u)


def _least_variance(system: System) -> Scalar:
    return minimum(system.sigma_w, system.sigma_z, system.sigma_u) ** 2


def _open_loop_order(instance: Instance, numbers: Arithmetic) -> Measurement:
    derived = DerivedQuantities(instance, numbers)
    G = G_ol(derived.system, derived.H)
    claimed = product(G * noise_variances(derived.system, derived.H, closed_loop=False), G.T)
    return Measurement(
        symmetric_eigenvalues(claimed - _open_loop(derived))[0], 0, derived.assumptions
    )


def _open_loop_floor(instance: Instance, numbers: Arithmetic) -> Measurement:
    derived = DerivedQuantities(instance, numbers)
    floor = derived.sigma_o**2 * _least_variance(derived.system)
    return Measurement(floor, symmetric_eigenvalues(_open_loop(derived))[-1], derived.assumptions)


def _open_loop_repair(instance: Instance, numbers: Arithmetic) -> Measurement:
    derived = DerivedQuantities(instance, numbers)
    floor = sigma_o_repaired(derived.system, derived.H) ** 2 * _least_variance(derived.system)
    least = symmetric_eigenvalues(_open_loop(derived, stationary=False))[-1]
    return Measurement(floor, least, derived.assumptions)


GOL_ORDER = Inequality(
    "gol-covariance/order", WINDOW_FIELDS, _open_loop_order, "λ_max(G^ol Σ G^olᵀ − E[φφᵀ])", "0"
)
GOL_FLOOR = Inequality(
    "gol-covariance", WINDOW_FIELDS, _open_loop_floor, "σ_o² min σ²", LEAST_VARIANCE
)
GOL_REPAIR = Inequality(
    "gol-covariance/repair", WINDOW_FIELDS, _open_loop_repair, "the repaired floor", LEAST_VARIANCE
)
