"""The ops on time series: the filter, a closed loop and the regret terms."""

from collections.abc import Callable
from dataclasses import fields
from itertools import pairwise
from typing import TypeAlias

from ....reference.analysis.regret_terms import RegretTerms, summed_regret_terms
from ....reference.control import forms
from ....reference.control.lqg import Controller, design_controller, solve_lqg
from ....reference.control.system import Model, System
from ....reference.errors import InputError
from ....reference.lqgopt import Trajectory, replayed_state
from ....reference.noise import Noise
from ....reference.numbers.arithmetic import Series
from ....reference.numbers.linalg import require_shape
from ....reference.numbers.multiprecision import Multiprecision
from ..values.decimals import max_abs
from ..values.fields import MATRIX, MODEL, SERIES, STEP, SYSTEM, VECTOR, Items, Object
from .op import Op, OpOutput, Values, each_step, rounded
from .rounding import lqg_growth

Switch: TypeAlias = Callable[[int, Series, Series], Controller | None]
"""From the time and the data so far: a new controller, or None to keep the old one."""


def _filter(exact: Values, numbers: Multiprecision) -> Values:
    predicted, filtered = forms.kalman_filter(**rounded(exact, numbers))
    return {"x_predicted": predicted, "x_filtered": filtered}


def _check_filter(exact: Values) -> None:
    model, steps = exact["model"], len(exact["y"])
    require_shape("y", exact["y"], (steps, len(model.C)))
    require_shape("u", exact["u"], (steps, model.B.shape[1]))


def check_fits(system: System, model: Model, place: str) -> None:
    for name in "ABC":
        require_shape(f"{place}.{name}", getattr(model, name), getattr(system, name).shape)


def simulate(given: Values, switch: Switch) -> Trajectory:
    """Eqs. (1), (3) and (4): the noise's inputs until T_w, and a new controller at each switch."""
    system, noise = given["system"], given["noise"]
    steps, zeros = noise.T + 1, system.numbers.zeros
    x, x_hat = zeros(steps + 1, system.n), zeros(steps, system.n)
    y, u = zeros(steps, system.m), zeros(steps, system.p)
    x[0], x_predicted, now = noise.x_0, zeros(system.n), None
    for t in range(steps):
        y[t] = forms.output(system, x[t], noise.z[t])
        if new := switch(t, y[: t + 1], u[:t]):
            now = new
            if given.get("filter_switch") == "replay":
                x_predicted = replayed_state(new, y[:t], u[:t], given["replay_steps"])
        if t < given["T_w"]:
            u[t] = noise.u[t]
        if now is not None:
            x_hat[t] = forms.measurement_update(now.model, x_predicted, y[t])
            if t >= given["T_w"]:
                u[t] = -now.K @ x_hat[t]
            x_predicted = forms.time_update(now.model, x_hat[t], u[t])
        x[t + 1] = forms.state_space_step(system, x[t], u[t], noise.w[t])
    return Trajectory(x[:-1], y, u, x_hat)


def _closed_loop(exact: Values, numbers: Multiprecision) -> Values:
    given = rounded(exact, numbers)
    controller = Controller(given["model"], numbers.zeros(0, 0), given["K"])
    path = simulate(given, lambda t, *_: controller if t == 0 else None)
    return {"x": path.x, "y": path.y, "x_hat": path.x_hat, "u": path.u}


def _check_closed_loop(exact: Values) -> None:
    system = exact["system"]
    check_fits(system, exact["model"], "model")
    require_shape("K", exact["K"], (system.p, system.n))
    exact["noise"].check(system, exact["T_w"])


def _regret_terms(exact: Values, numbers: Multiprecision) -> Values:
    given = rounded(exact, numbers)
    system, steps = given["system"], len(given["y"])
    schedule: list[Controller | None] = [None] * steps
    for epoch in given["epochs"]:
        controller = design_controller(epoch["model"], system.Q, system.R)
        schedule[epoch["start"] :] = [controller] * (steps - epoch["start"])
    series = given["x_hat"], given["y"], given["u"]
    return dict(vars(summed_regret_terms(system, solve_lqg(system), schedule, *series)))


def _check_regret_terms(exact: Values) -> None:
    system, steps = exact["system"], len(exact["y"])
    for name, width in [("y", system.m), ("u", system.p), ("x_hat", system.n)]:
        require_shape(name, exact[name], (steps, width))
    for i, epoch in enumerate(exact["epochs"]):
        check_fits(system, epoch["model"], f"epochs[{i}].model")
    starts = [epoch["start"] for epoch in exact["epochs"]]
    if any(a >= b for a, b in pairwise([*starts, steps])):
        raise InputError(f"the epochs' starts must increase and stay below the {steps} rows of y")


def _differences(exact: Values, numbers: Multiprecision, values: Values) -> Values:
    """Each term is a difference of costs, so it carries the rounding error of the largest."""
    growth = lqg_growth(exact["system"].to(numbers))
    return dict.fromkeys(values, growth * max_abs(list(values.values())))


def series(**equations: str) -> tuple[OpOutput, ...]:
    return tuple(OpOutput(name, equation, each_step) for name, equation in equations.items())


NOISE = Object({"x_0": VECTOR, "w": SERIES, "z": SERIES, "u": SERIES}, build=Noise)
FILTER = Op(
    "filter",
    "eqs. (3) and (4)",
    Object({"model": MODEL, "y": SERIES, "u": SERIES}),
    series(x_predicted="the time update, eq. (4)", x_filtered="the measurement update, eq. (3)"),
    _filter,
    _check_filter,
)
CLOSED_LOOP = Op(
    "closed_loop",
    "eqs. (1), (3) and (4)",
    Object({"system": SYSTEM, "model": MODEL, "K": MATRIX, "T_w": STEP, "noise": NOISE}),
    series(
        x="the state of eq. (1)",
        y="the output of eq. (1)",
        x_hat="the filter, eqs. (3) and (4)",
        u="the control law, above eq. (2)",
    ),
    _closed_loop,
    _check_closed_loop,
)
REGRET_TERMS = Op(
    "regret_terms",
    "eq. (60)",
    Object(
        {
            "system": SYSTEM,
            "epochs": Items(Object({"start": STEP, "model": MODEL})),
            **dict.fromkeys(("x_hat", "y", "u"), SERIES),
        }
    ),
    tuple(OpOutput(term.name, f"{term.name} of eq. (60)") for term in fields(RegretTerms)),
    _regret_terms,
    _check_regret_terms,
    inner_error=_differences,
)
