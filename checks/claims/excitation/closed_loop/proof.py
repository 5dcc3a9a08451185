"""Appendix A.2: symbolic derivations, each with a wrong variant."""

from functools import partial

import numpy as np
import sympy

from lqgopt.checks.methods.blocks import all_same, any_controller, any_system, same, series, vectors
from lqgopt.checks.methods.proof import Proof
from lqgopt.reference.analysis import noise_evolution
from lqgopt.reference.control.forms import measurement_update, output, state_space_step, time_update
from lqgopt.reference.control.lqg import Controller
from lqgopt.reference.control.system import System
from lqgopt.reference.numbers.arithmetic import Series, Vector

from ...common.stepping import closed_loop
from .statement import closed_loop_sides, filter_loop, span_sides

_LONGEST = 3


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
    carried = noise_evolution.G_2(system, now, claimed) @ np.concatenate(
        [x_before, filtered_before]
    )
    noise = np.concatenate([w, z])
    return {
        "s_t = G̃₂s_{t−1} + G̃₃[w_{t−1}; z_t] for s = [x; x̂], the step from H to H + 1": same(
            np.concatenate([x, filtered]), carried + noise_evolution.G_3(system, now) @ noise
        ),
        "f_t = Γ̃G̃₂s_{t−1} + G̃₁[w_{t−1}; z_t], the case H = 1": same(
            np.concatenate([y, -now.K @ filtered]),
            noise_evolution.readout(system, now) @ carried
            + noise_evolution.G_1(system, now) @ noise,
        ),
    }


def _closed_loop(ignoring_the_switch: bool = False) -> dict[str, bool]:
    system, controllers = any_system(), [any_controller(f"_{t}") for t in range(3)]
    before, now = controllers[:2]
    steps = _one_step(system, now, before, now if ignoring_the_switch else before)

    (x, guess), (w, z) = vectors("x x_hat"), series("w z", 3)
    run = closed_loop(system, controllers, x, guess, w, z)
    newest = np.hstack(noise_evolution.time_varying_blocks(system, controllers, 2))
    reach = noise_evolution.readout(system, controllers[2]) @ noise_evolution.G_2(
        system, controllers[2], now
    )
    rest = (
        reach
        @ noise_evolution.G_2(system, now, before)
        @ np.concatenate([run.x[0], run.filtered[0]])
    )
    steps["the reference's Ḡ_t at H = 2"] = same(
        np.concatenate([run.y[2], run.u[2]]),
        newest @ np.concatenate([w[1], z[2], w[0], z[1]]) + rest,
    )
    sides = closed_loop_sides(system, controllers, run, 1)
    return {**steps, "its eq. (23) at H = 1": all(all_same(sides).values())}


GCL_EXPANSION_PROOF = Proof(
    "gcl-expansion/symbolic",
    "for all n, m and p and any sequence of controllers, and for every H by induction",
    _closed_loop,
    partial(_closed_loop, ignoring_the_switch=True),
)


def _inputs(controller: Controller, predicted: Vector, y: Series, dither: Series) -> Series:
    """The controller's answers to any outputs at all, so no plant and no noise are assumed."""
    u = []
    for y_t, dither_t in zip(y, dither, strict=True):
        filtered = measurement_update(controller.model, predicted, y_t)
        u.append(-controller.K @ filtered + dither_t)
        predicted = time_update(controller.model, filtered, u[-1])
    return np.stack(u)


def _confined(dithered: bool = False) -> dict[str, bool]:
    controller, (x,) = any_controller(), vectors("x")
    model, K, N = controller.model, controller.K, filter_loop(controller)
    y, dither = series("y d", _LONGEST)
    u = _inputs(controller, x, y, dither if dithered else 0 * dither)
    steps = {
        f"at H = {H}, φ_t is a fixed matrix times its own outputs and one filter state": all(
            all_same(span_sides(controller, y[:H], u[:H], x)).values()
        )
        for H in range(1, _LONGEST + 1)
    }
    following = measurement_update(model, time_update(model, x, -K @ x), y[0])
    steps[
        "from H to H + 1, x̂_{t|t} = N x̂_{t−1|t−1} + L y_t with N = (I − LC)(A − BK), so a new "
        "output is all that u_t adds"
    ] = same(following, N @ x + model.L @ y[0])

    nu = sympy.Symbol("nu")
    steps[
        "u_t − νu_{t−1} + KLy_t = K(νI − N)x̂_{t−1|t−1} for any number ν, which is 0 if n = 1 "
        "and ν = N"
    ] = same(
        u[1] - nu * u[0] + K @ model.L @ y[1],
        (nu * K - K @ N) @ measurement_update(model, x, y[0]),
    )
    return steps


NULL_VECTOR = Proof(
    "controller-null-vector/symbolic",
    "for all n, m and p, any plant and any gains: on the reference's regressor up to "
    f"H = {_LONGEST}, and for every H by induction",
    _confined,
    partial(_confined, dithered=True),
)
