"""A fixed controller of order n confines the regressor to mH + n dimensions."""

from functools import partial

import numpy as np
import sympy

from ...reference.control.forms import measurement_update, time_update
from ...reference.control.lqg import Controller
from ...reference.numbers.arithmetic import Series, Vector
from ..methods.proof import Proof
from ..statements.identities.expansion import filter_loop, span_sides
from .blocks import all_same, any_controller, same, series, vectors

_LONGEST = 3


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
