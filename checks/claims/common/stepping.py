"""The plant and the filters, one step after another: what the expansions are compared with."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lqgopt.reference.analysis.noise_evolution import Plant
from lqgopt.reference.control.forms import measurement_update, output, state_space_step, time_update
from lqgopt.reference.control.lqg import Controller
from lqgopt.reference.numbers.arithmetic import Series, Vector


@dataclass(frozen=True, eq=False)
class LoopSignals:
    """Signals from t = 0. `predicted` is x̂_{t|t−1} and `filtered` is x̂_{t|t}."""

    w: Series
    z: Series
    x: Series
    y: Series
    u: Series
    predicted: Series
    filtered: Series


def open_loop(plant: Plant, x_0: Vector, w: Series, z: Series, u: Series) -> tuple[Series, Series]:
    """x_t and y_t of eq. (1)."""
    x = [x_0]
    for w_t, u_t in zip(w[:-1], u[:-1], strict=True):
        x.append(state_space_step(plant, x[-1], u_t, w_t))
    return np.stack(x), np.stack([output(plant, *pair) for pair in zip(x, z, strict=True)])


def closed_loop(
    plant: Plant, controllers: Sequence[Controller], x: Vector, guess: Vector, w: Series, z: Series
) -> LoopSignals:
    """Eq. (1) under controllers[t], from x_0 = x and x̂_{0|−1} = guess.

    At a change of controller the filter's state is carried over, as in eq. (22).
    """
    steps = []
    for now, w_t, z_t in zip(controllers, w, z, strict=True):
        y = output(plant, x, z_t)
        filtered = measurement_update(now.model, guess, y)
        u = -now.K @ filtered
        steps.append((x, y, u, guess, filtered))
        x, guess = state_space_step(plant, x, u, w_t), time_update(now.model, filtered, u)
    return LoopSignals(w, z, *(np.stack(signal) for signal in zip(*steps, strict=True)))
