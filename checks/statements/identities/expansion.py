"""Appendix A's expansions of the regressor in past noise, and what a controller confines it to."""

from collections.abc import Sequence

import numpy as np

from ....bounds.repairs.expansion import open_loop_noise, open_loop_residual
from ....reference.analysis import noise_evolution as evolution
from ....reference.analysis.noise_evolution import Plant
from ....reference.control.lqg import Controller
from ....reference.identification.arx import interleaving, regressor
from ....reference.limits import MAX_SIDE
from ....reference.numbers.arithmetic import Arithmetic, Matrix, Series, Vector
from ....reference.numbers.linalg import identity, zeros
from ..base.forms import Inequality, Measurement
from ..base.instances import SYSTEM_FIELDS, Count, Instance
from .compare import FREE_GAIN_FIELDS, Case, Sides, agreement, arrays, size
from .loop import Run, closed_loop, open_loop


def _window(y: Series, u: Series, H: int) -> Vector:
    """φ̄_t at the time after the last sample."""
    return regressor(y, u, len(y), H)[interleaving(y.shape[1], u.shape[1], H)]


def open_loop_sides(plant: Plant, x_0: Vector, w: Series, z: Series, u: Series, H: int) -> Sides:
    """Eq. (20) with the repaired noise vector, on at least 2H samples. Its first row is (19)."""
    (x, y), t = open_loop(plant, x_0, w, z, u), len(w) - 1
    rest = np.concatenate([open_loop_residual(plant, H, x[t - i - H + 1]) for i in range(H)])
    expansion = evolution.G_ol(plant, H) @ open_loop_noise(w, z, u, t, 2 * H)
    return {"eq. (20)": (_window(y, u, H), expansion + rest)}


def closed_loop_sides(plant: Plant, controllers: Sequence[Controller], run: Run, H: int) -> Sides:
    """Eq. (23) on at least 2H + 1 samples. Row t has the residual Γ̃_t G̃₂^(t) ⋯ G̃₂^(t−H+1) s_{t−H}.

    Here s_t stacks x_t and x̂_{t|t}.
    """
    last, rest = len(run.y) - 1, []
    for t in range(last, last - H, -1):
        state = np.concatenate([run.x[t - H], run.filtered[t - H]])
        for k in range(t - H + 1, t + 1):
            state = evolution.G_2(plant, controllers[k], controllers[k - 1]) @ state
        rest.append(evolution.readout(plant, controllers[t]) @ state)
    noise = [v for t in range(last, last - 2 * H, -1) for v in (run.w[t - 1], run.z[t])]
    expansion = evolution.G_cl_t(plant, controllers, last + 1, H) @ np.concatenate(noise)
    return {"eq. (23)": (_window(run.y, run.u, H), expansion + np.concatenate(rest))}


def filter_loop(controller: Controller) -> Matrix:
    """N = (I − LC)(A − BK), with which x̂_{t|t} = N x̂_{t−1|t−1} + L y_t."""
    A, B, C, L = controller.model.matrices
    N: Matrix = (identity(len(A), A) - L @ C) @ (A - B @ controller.K)
    return N


def regressor_span(controller: Controller, H: int) -> Matrix:
    """The mH + n columns that give φ_t from y_{t−1}, …, y_{t−H} and x̂_{t−H|t−H−1}."""
    A, _, C, L = controller.model.matrices
    (n, m), N = L.shape, filter_loop(controller)
    coordinates = identity(m * H + n, A)
    filtered = np.hstack([zeros(n, m * (H - 1), A), L, identity(n, A) - L @ C])
    inputs = [-controller.K @ filtered]
    for lag in range(H - 1, 0, -1):
        filtered = N @ filtered + L @ coordinates[m * (lag - 1) : m * lag]
        inputs.insert(0, -controller.K @ filtered)
    return np.vstack([coordinates[: m * H], *inputs])


def span_sides(controller: Controller, y: Series, u: Series, oldest: Vector) -> Sides:
    """For a window of samples under one controller, whose first prediction is `oldest`."""
    H, coordinates = len(y), np.concatenate([*y[::-1], oldest])
    return {"φ_t": (regressor(y, u, H, H), regressor_span(controller, H) @ coordinates)}


def _printed_open_loop(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Row k holds (w_{t−k−1}, z_{t−k}, u_{t−k}). All older noise is 0, and so is the residual."""
    case = Case(instance, numbers)
    system = case.system
    w, z, u = case.signals(1, w=system.n, z=system.m, u=system.p)
    G_o = np.hstack(evolution.open_loop_blocks(system, len(w)))
    printed = G_o @ np.hstack([w, z, u]).ravel()
    w, z, u = np.vstack([w[::-1], 0 * w[:1]]), *(np.vstack([0 * v[:1], v[::-1]]) for v in (z, u))
    _, y = open_loop(system, w[-1], w, z, u)
    return Measurement(size(np.concatenate([y[-1], u[-1]]) - printed), 0, case.assumptions)


def _open_loop(case: Case) -> Sides:
    system = case.system
    w, z, u = case.signals(2 * case.H, w=system.n, z=system.m, u=system.p)
    return open_loop_sides(system, case.vector("x", system.n), w, z, u, case.H)


def _run(case: Case, choices: Sequence[Controller], least: int) -> tuple[list[Controller], Run]:
    """A run on which the controllers take turns."""
    system = case.system
    w, z = case.signals(least, w=system.n, z=system.m)
    controllers = [choices[t % len(choices)] for t in range(len(w))]
    x, guess = case.vector("x", system.n), case.vector("x_model", system.n)
    return controllers, closed_loop(system, controllers, x, guess, w, z)


def _closed_loop(case: Case) -> Sides:
    choices = [case.controller, case.controller, case.lqg.controller]
    return closed_loop_sides(case.system, *_run(case, choices, 2 * case.H + 1), case.H)


def _span(case: Case) -> Sides:
    _, run = _run(case, [case.controller], case.H)
    return span_sides(case.controller, run.y[-case.H :], run.u[-case.H :], run.predicted[-case.H])


_LOOP = {**FREE_GAIN_FIELDS, "H": Count(1, 20, regressor=MAX_SIDE), **arrays("x x_model w z")}

OPEN_LOOP = Inequality(
    "gol-expansion",
    {**SYSTEM_FIELDS, **arrays("w z u")},
    _printed_open_loop,
    "|f_t − G^o · noise|",
    "0",
)
OPEN_LOOP_REPAIR = agreement(
    "gol-expansion/repair",
    {**SYSTEM_FIELDS, "H": Count(1, 20, regressor=MAX_SIDE), **arrays("x w z u")},
    _open_loop,
)
CLOSED_LOOP = agreement("gcl-expansion", _LOOP, _closed_loop)
SPAN = agreement("controller-null-vector", _LOOP, _span)

STATEMENTS = (OPEN_LOOP, OPEN_LOOP_REPAIR, CLOSED_LOOP, SPAN)
