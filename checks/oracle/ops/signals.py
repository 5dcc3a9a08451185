"""The ops on time series: the filter, a closed loop and the regret terms."""

from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import partial
from itertools import pairwise

import numpy as np

from ....reference.analysis.regret_terms import RegretTerms, believed_covariance, step_regret_terms
from ....reference.control import forms
from ....reference.control.lqg import Controller, design_controller, idle_controller, solve_lqg
from ....reference.control.system import Model, System
from ....reference.errors import InputError
from ....reference.noise import Noise
from ....reference.numbers.arithmetic import Matrix, Series, Vector
from ....reference.numbers.linalg import require_shape
from ....reference.numbers.multiprecision import Multiprecision
from ..values.decimals import max_abs
from ..values.fields import MATRIX, MODEL, SERIES, STEP, SYSTEM, VECTOR, Items, Object
from .long_series import iterate, long_filter, quadratic_sum
from .op import Op, OpOutput, Values, each_step, rounded
from .rounding import lqg_growth


def _filter(exact: Values, numbers: Multiprecision) -> Values:
    predicted, filtered = long_filter(numbers, exact["model"].to(numbers), exact["y"], exact["u"])
    return {"x_predicted": predicted, "x_filtered": filtered}


def _check_filter(exact: Values) -> None:
    model, steps = exact["model"], len(exact["y"])
    require_shape("y", exact["y"], (steps, len(model.C)))
    require_shape("u", exact["u"], (steps, model.B.shape[1]))


def check_fits(system: System, model: Model, place: str) -> None:
    for name in "ABC":
        require_shape(f"{place}.{name}", getattr(model, name), getattr(system, name).shape)


def _loop_step(
    system: System,
    now: Controller,
    names: Sequence[str],
    state: Matrix,
    w: Matrix,
    z: Matrix,
    u: Matrix | None = None,
) -> list[Matrix]:
    """From x_t and x̂_{t|t−1}: those of the next step, and then the named signals at t."""
    x, x_predicted = np.split(state, 2)
    y = forms.output(system, x, z)
    x_hat = forms.measurement_update(now.model, x_predicted, y)
    u = -now.K @ x_hat if u is None else u
    following = forms.state_space_step(system, x, u, w), forms.time_update(now.model, x_hat, u)
    signals = {"x": x, "y": y, "x_hat": x_hat, "u": u}
    return [np.vstack(following), *(signals[name] for name in names)]


def simulate(
    exact: Values,
    numbers: Multiprecision,
    starts: Sequence[int],
    choose: Callable[[Series, Series], Controller],
    names: Sequence[str] = ("y", "u"),
) -> Values:
    """The named series of eqs. (1), (3) and (4), with the noise's inputs until T_w.

    At each start t, `choose` gives a controller from the outputs up to y_t and the inputs before.
    """
    system, noise, T_w = exact["system"].to(numbers), exact["noise"], exact["T_w"]
    n, steps, widths = system.n, noise.T + 1, {"y": system.m, "u": system.p}
    path = {name: numbers.zeros(steps, widths.get(name, n)) for name in names}
    y, u, now = path["y"], path["u"], idle_controller(system)
    state = np.concatenate([numbers.array(noise.x_0), numbers.zeros(n)])
    for t, end in pairwise(sorted({0, min(T_w, steps), *starts, steps})):
        if t in starts:
            y[t] = forms.output(system, state[:n], numbers.array(noise.z[t]))
            now = choose(y[: t + 1], u[:t])
            if exact.get("filter_switch") == "replay":
                recent = slice(max(0, t - exact["replay_steps"]), t)
                state[n:] = long_filter(numbers, now.model, y[recent], u[recent])[0][-1]
        drives = [X[t:end] for X in (noise.w, noise.z, noise.u)[: 3 if t < T_w else 2]]
        state, *signals = iterate(numbers, partial(_loop_step, system, now, names), state, *drives)
        for name, signal in zip(names, signals, strict=True):
            path[name][t:end] = signal
    return path


def _closed_loop(exact: Values, numbers: Multiprecision) -> Values:
    fixed = Controller(exact["model"].to(numbers), numbers.zeros(0, 0), numbers.array(exact["K"]))
    return simulate(exact, numbers, [0], lambda *_: fixed, ("x", "y", "x_hat", "u"))


def _check_closed_loop(exact: Values) -> None:
    system = exact["system"]
    check_fits(system, exact["model"], "model")
    require_shape("K", exact["K"], (system.p, system.n))
    exact["noise"].check(system, exact["T_w"])


def _regret_terms(exact: Values, numbers: Multiprecision) -> Values:
    given = rounded(exact, numbers)
    system, epochs, y = given["system"], given["epochs"], given["y"]
    lqg, n = solve_lqg(system), system.n
    rows = np.hstack([given["x_hat"], long_filter(numbers, lqg.model, y, given["u"])[1], y])

    def terms(now: Controller, following: Controller, belief: Matrix, row: Vector) -> Vector:
        x_model, x_true, y_t = np.split(row, [n, 2 * n])
        step = step_regret_terms(system, lqg, now, following, x_model, x_true, y_t, belief)
        return np.array(list(vars(step).values()))

    controllers = [design_controller(epoch["model"], system.Q, system.R) for epoch in epochs]
    spans = pairwise([*(epoch["start"] for epoch in epochs), len(y)])
    policies = pairwise([*controllers, controllers[-1]])
    total = numbers.zeros(len(fields(RegretTerms)))
    for (start, end), (now, following) in zip(spans, policies, strict=True):
        belief = believed_covariance(system, now)
        total += quadratic_sum(numbers, partial(terms, now, now, belief), rows[start : end - 1])
        total += terms(now, following, belief, rows[end - 1])
    return dict(vars(RegretTerms(*total)))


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
    tuple(
        OpOutput(term.name, f"{term.name} of eq. (60), where the input is −K̃x̂ whatever u holds")
        for term in fields(RegretTerms)
    ),
    _regret_terms,
    _check_regret_terms,
    inner_error=_differences,
)
