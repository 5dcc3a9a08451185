"""Appendix A's expansions of the regressor, in open and in closed loop."""

from dataclasses import replace
from functools import partial

import numpy as np

from ...bounds.repairs.expansion import open_loop_residual
from ...reference.analysis import noise_evolution as evolution
from ...reference.control.forms import measurement_update, output, state_space_step, time_update
from ...reference.control.lqg import Controller
from ...reference.control.system import System
from ..methods.proof import Proof
from ..statements.identities.expansion import closed_loop_sides, open_loop_sides
from ..statements.identities.loop import closed_loop
from .blocks import all_same, any_controller, any_system, matrices, same, series, vectors

_LONGEST_OPEN = 3


def _open_loop(printed_index: bool = False) -> dict[str, bool]:
    system, (x,), (X,) = any_system(), vectors("x"), matrices("X")
    steps = {}
    for H in range(1, _LONGEST_OPEN + 1):
        w, z, u = series("w z u", 2 * H)
        window, expansion = open_loop_sides(system, x, w, z, u, H)["eq. (20)"]
        if printed_index:
            _, expansion = open_loop_sides(system, x, np.roll(w, 1, axis=0), z, u, H)["eq. (20)"]
        steps[f"eqs. (19) and (20) at H = {H}"] = same(window, expansion)

    # A plant whose output matrix is CX has, at H = 1 and 2, the blocks that come after CA^{H−1}.
    later = replace(system, C=system.C @ X)
    w, z, u = vectors("w z u")
    block = evolution.open_loop_blocks(later, 2)[1]
    steps["from H to H + 1, the residual splits into the next block's term and the next one"] = (
        same(
            open_loop_residual(later, 1, state_space_step(system, x, u, w)),
            block @ np.concatenate([w, z, u]) + open_loop_residual(later, 2, x),
        )
    )
    return steps


def _one_step(
    system: System, now: Controller, before: Controller, claimed: Controller
) -> dict[str, bool]:
    """From any x_{t−1} and x̂_{t−1|t−1}. G̃₂ is formed with `claimed` as the earlier controller."""
    x_before, filtered_before, w, z = vectors("x x_hat w z")
    u_before = -before.K @ filtered_before
    x = state_space_step(system, x_before, u_before, w)
    y = output(system, x, z)
    predicted = time_update(before.model, filtered_before, u_before)
    filtered = measurement_update(now.model, predicted, y)
    carried = evolution.G_2(system, now, claimed) @ np.concatenate([x_before, filtered_before])
    noise = np.concatenate([w, z])
    return {
        "s_t = G̃₂s_{t−1} + G̃₃[w_{t−1}; z_t] for s = [x; x̂], the step from H to H + 1": same(
            np.concatenate([x, filtered]), carried + evolution.G_3(system, now) @ noise
        ),
        "f_t = Γ̃G̃₂s_{t−1} + G̃₁[w_{t−1}; z_t], the case H = 1": same(
            np.concatenate([y, -now.K @ filtered]),
            evolution.readout(system, now) @ carried + evolution.G_1(system, now) @ noise,
        ),
    }


def _closed_loop(ignoring_the_switch: bool = False) -> dict[str, bool]:
    system, controllers = any_system(), [any_controller(f"_{t}") for t in range(3)]
    before, now = controllers[:2]
    steps = _one_step(system, now, before, now if ignoring_the_switch else before)

    (x, guess), (w, z) = vectors("x x_hat"), series("w z", 3)
    run = closed_loop(system, controllers, x, guess, w, z)
    newest = np.hstack(evolution.time_varying_blocks(system, controllers, 2))
    reach = evolution.readout(system, controllers[2]) @ evolution.G_2(system, controllers[2], now)
    rest = reach @ evolution.G_2(system, now, before) @ np.concatenate([run.x[0], run.filtered[0]])
    steps["the reference's Ḡ_t at H = 2"] = same(
        np.concatenate([run.y[2], run.u[2]]),
        newest @ np.concatenate([w[1], z[2], w[0], z[1]]) + rest,
    )
    sides = closed_loop_sides(system, controllers, run, 1)
    return {**steps, "its eq. (23) at H = 1": all(all_same(sides).values())}


OPEN_LOOP = Proof(
    "gol-expansion/symbolic",
    f"for all n, m and p: on the reference's matrices up to H = {_LONGEST_OPEN}, and for every H "
    "by induction",
    _open_loop,
    partial(_open_loop, printed_index=True),
)
CLOSED_LOOP = Proof(
    "gcl-expansion/symbolic",
    "for all n, m and p and any sequence of controllers, and for every H by induction",
    _closed_loop,
    partial(_closed_loop, ignoring_the_switch=True),
)
