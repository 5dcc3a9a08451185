"""The ops on time series: the filter, a closed loop, the regret terms and Algorithm 1."""

from dataclasses import fields
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ....reference.algorithm.epochs import LqgOptSettings
from ....reference.algorithm.lqgopt import Trajectory, epoch_starts, replayed_state, run_lqgopt
from ....reference.algorithm.noise import Noise
from ....reference.analysis.regret_terms import RegretTerms, summed_regret_terms
from ....reference.control import forms
from ....reference.control.admissible import AdmissibleSet
from ....reference.control.lqg import Controller, design_controller, regret, solve_lqg
from ....reference.control.system import Model, System
from ....reference.errors import InputError
from ....reference.identification.least_squares import estimate_arx
from ....reference.identification.sysid import hankel_split
from ....reference.numbers.linalg import require_shape, sqrt
from ....reference.numbers.multiprecision import Multiprecision
from .fields import (
    MATRIX,
    MODEL,
    POSITIVE,
    SERIES,
    STEP,
    SYSTEM,
    VECTOR,
    Choice,
    Count,
    Items,
    Real,
    Record,
)
from .record import Op, Quantity, Values, condition_number, each_step, rounded, size

# With radii of 0 the estimate's controller is used, in 𝒮 or not, so any 𝒮 gives the same run.
_EMPTY_SET = AdmissibleSet(0, 0, 0, 0, 0)


def _filter(exact: Values, numbers: Multiprecision) -> Values:
    predicted, filtered = forms.kalman_filter(**rounded(exact, numbers))
    return {"x_predicted": predicted, "x_filtered": filtered}


def _check_filter(exact: Values) -> None:
    model, steps = exact["model"], len(exact["y"])
    require_shape("y", exact["y"], (steps, len(model.C)))
    require_shape("u", exact["u"], (steps, model.B.shape[1]))


def _check_fits(system: System, model: Model, place: str) -> None:
    for name in "ABC":
        require_shape(f"{place}.{name}", getattr(model, name), getattr(system, name).shape)


def _simulate(given: Values, switches: dict[int, Controller], replay_steps: int) -> Trajectory:
    """Eqs. (1), (3) and (4): the noise's inputs until T_w, and a new controller at each switch."""
    system, noise = given["system"], given["noise"]
    steps, zeros = noise.T + 1, system.numbers.zeros
    x, x_hat = zeros(steps + 1, system.n), zeros(steps, system.n)
    y, u = zeros(steps, system.m), zeros(steps, system.p)
    x[0], x_predicted, now = noise.x_0, zeros(system.n), None
    for t in range(steps):
        y[t] = forms.output(system, x[t], noise.z[t])
        now = switches.get(t, now)
        if t in switches and replay_steps:
            x_predicted = replayed_state(switches[t], y[:t], u[:t], replay_steps)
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
    path = _simulate(given, {0: controller}, replay_steps=0)
    return {"x": path.x, "y": path.y, "x_hat": path.x_hat, "u": path.u}


def _check_closed_loop(exact: Values) -> None:
    system = exact["system"]
    _check_fits(system, exact["model"], "model")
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
        _check_fits(system, epoch["model"], f"epochs[{i}].model")
    starts = [epoch["start"] for epoch in exact["epochs"]]
    if any(a >= b for a, b in pairwise([*starts, steps])):
        raise InputError(f"the epochs' starts must increase and stay below the {steps} rows of y")


def _differences(_: Values, __: Multiprecision, values: Values, ___: Values) -> Values:
    """Each term is a difference of costs, so it carries the rounding error of the largest."""
    return dict.fromkeys(values, size(list(values.values())))


def _lqgopt(exact: Values, numbers: Multiprecision) -> Values:
    given = rounded(exact, numbers)
    system, H, lam = given["system"], given["H"], given["lambda"]
    if given["models"] is None:
        choices = {name: given[name] for name in ("filter_switch", "replay_steps", "d_1")}
        settings = LqgOptSettings(
            given["T_w"], H, lam, radius_scale=0, admissible=_EMPTY_SET, **choices
        )
        run = run_lqgopt(system, settings, given["noise"])
        path, J_star, estimates = run.trajectory, run.J_star, [e.arx for e in run.epochs]
    else:
        starts = epoch_starts(given["T_w"], given["noise"].T)
        controllers = (design_controller(model, system.Q, system.R) for model in given["models"])
        replay_steps = given["replay_steps"] if given["filter_switch"] == "replay" else 0
        path = _simulate(given, dict(zip(starts, controllers, strict=True)), replay_steps)
        J_star = solve_lqg(system).J
        estimates = [estimate_arx(path.y[: t + 1], path.u[:t], H, lam) for t in starts]
    return {
        "J_star": J_star,
        "y": path.y,
        "M_hat": np.array([estimate.M_hat for estimate in estimates]),
        "u": path.u,
        "regret": regret(system.Q, system.R, path.y, path.u, J_star),
    }


def _check_lqgopt(exact: Values) -> None:
    system, T_w, T = exact["system"], exact["T_w"], exact["noise"].T
    hankel_split(exact["H"], system.n, exact["d_1"])
    if not exact["H"] <= T_w <= T:
        raise InputError(f"T_w must lie between H = {exact['H']} and the noise's T = {T}")
    exact["noise"].check(system, T_w)
    if exact["models"] is not None:
        if len(exact["models"]) != (epochs := len(epoch_starts(T_w, T))):
            raise InputError(f"models must hold one model for each of the {epochs} epochs")
        for i, model in enumerate(exact["models"]):
            _check_fits(system, model, f"models[{i}]")


def _through_estimates(
    exact: Values, numbers: Multiprecision, values: Values, response: Values
) -> Values:
    """The data reach M̂ through √cond(V_t), and rounding in V_t through cond(V_t) itself."""
    y, u, starts = values["y"], values["u"], epoch_starts(exact["T_w"], exact["noise"].T)
    estimates = (estimate_arx(y[: t + 1], u[:t], exact["H"], exact["lambda"]) for t in starts)
    conditions = [condition_number(estimate.V) for estimate in estimates]
    errors = {"M_hat": [c * size(M) for c, M in zip(conditions, values["M_hat"], strict=True)]}
    if exact["models"] is not None:
        return errors
    gains = numbers.zeros(len(y))
    for start, condition in zip(starts, conditions, strict=True):
        gains[start:] = sqrt(condition)
    later = {name: gains * response[name] for name in "yu"}
    return errors | later | {"regret": gains[-1] * response["regret"]}


def _series(**equations: str) -> tuple[Quantity, ...]:
    return tuple(Quantity(name, equation, each_step) for name, equation in equations.items())


def _each_epoch(given: Values, row: int) -> int:
    return int(given["T_w"]) << row


_NOISE = Record({"x_0": VECTOR, "w": SERIES, "z": SERIES, "u": SERIES}, build=Noise)
_NO_OPTIMISM = Real(
    "0: the optimistic step is not unique, so give the models that a run chose as 'models'",
    lambda scale: scale == 0,
)

FILTER = Op(
    "filter",
    "eqs. (3) and (4)",
    Record({"model": MODEL, "y": SERIES, "u": SERIES}),
    _series(x_predicted="the time update, eq. (4)", x_filtered="the measurement update, eq. (3)"),
    _filter,
    _check_filter,
)
CLOSED_LOOP = Op(
    "closed_loop",
    "eqs. (1), (3) and (4)",
    Record({"system": SYSTEM, "model": MODEL, "K": MATRIX, "T_w": STEP, "noise": _NOISE}),
    _series(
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
    Record(
        {
            "system": SYSTEM,
            "epochs": Items(Record({"start": STEP, "model": MODEL})),
            **dict.fromkeys(("x_hat", "y", "u"), SERIES),
        }
    ),
    tuple(Quantity(term.name, f"{term.name} of eq. (60)") for term in fields(RegretTerms)),
    _regret_terms,
    _check_regret_terms,
    inner_error=_differences,
)
LQGOPT = Op(
    "lqgopt",
    "Algorithm 1",
    Record(
        {
            "system": SYSTEM,
            "T_w": STEP,
            "H": Count(),
            "lambda": POSITIVE,
            "noise": _NOISE,
            "radius_scale": _NO_OPTIMISM,
            "models": Items(MODEL),
            "filter_switch": Choice(("replay", "carry")),
            "replay_steps": Count(most=10**9),
            "d_1": Count(),
        },
        {
            "radius_scale": Fraction(0),
            "models": None,
            "filter_switch": "replay",
            "replay_steps": 500,
            "d_1": None,
        },
    ),
    (
        Quantity("J_star", "the optimal average cost, Section 2"),
        *_series(y="the output of eq. (1)"),
        Quantity("M_hat", "Algorithm 1, line 6", _each_epoch, optional=True),
        *_series(u="Algorithm 1, lines 3 and 7 to 11"),
        Quantity("regret", "REGRET(T), Section 2"),
    ),
    _lqgopt,
    _check_lqgopt,
    inner_error=_through_estimates,
)
