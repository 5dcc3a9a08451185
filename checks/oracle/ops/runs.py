"""A whole run of Algorithm 1, in the settings that determine it."""

from fractions import Fraction

import numpy as np

from ....reference.control.admissible import AdmissibleSet
from ....reference.control.lqg import Controller, design_controller, regret, solve_lqg
from ....reference.control.system import System
from ....reference.epochs import LqgOptSettings
from ....reference.errors import InputError
from ....reference.identification.least_squares import estimate_arx
from ....reference.identification.sysid import hankel_split, sysid
from ....reference.limits import MAX_FITTED_REGRESSOR, check_regressor
from ....reference.lqgopt import Trajectory, epoch_starts, run_lqgopt
from ....reference.numbers.arithmetic import Matrix, Scalar, Series
from ....reference.numbers.multiprecision import Multiprecision
from ..values.draw import seeded
from ..values.fields import MODEL, POSITIVE, STEP, SYSTEM, Items, Number, Object, OneOf, Whole
from .op import Op, OpOutput, Values, rounded, running_sizes
from .rounding import condition_number, grown, lqg_growth, nudged
from .signals import NOISE, Switch, check_fits, series, simulate

# With radii of 0 the estimate's controller is used, in 𝒮 or not, so any 𝒮 gives the same run.
_EMPTY_SET = AdmissibleSet(0, 0, 0, 0, 0)


def _lqgopt(exact: Values, numbers: Multiprecision) -> Values:
    given = rounded(exact, numbers)
    system, T_w, H, lam = given["system"], given["T_w"], given["H"], given["lambda"]
    if given["models"] is None:
        choices = {name: given[name] for name in ("filter_switch", "replay_steps", "d_1")}
        settings = LqgOptSettings(T_w, H, lam, radius_scale=0, admissible=_EMPTY_SET, **choices)
        run = run_lqgopt(system, settings, given["noise"])
        return _run_outputs(system, run.trajectory, [e.arx.M_hat for e in run.epochs], run.J_star)
    path, starts = simulate(given, _supplied(given)), epoch_starts(T_w, given["noise"].T)
    estimates = [estimate_arx(path.y[: t + 1], path.u[:t], H, lam).M_hat for t in starts]
    return _run_outputs(system, path, estimates, solve_lqg(system).J)


def _supplied(given: Values) -> Switch:
    system, starts = given["system"], epoch_starts(given["T_w"], given["noise"].T)
    models = dict(zip(starts, given["models"], strict=True))
    return lambda t, *_: design_controller(models[t], system.Q, system.R) if t in models else None


def _run_outputs(system: System, path: Trajectory, M_hat: list[Matrix], J_star: Scalar) -> Values:
    total = regret(system.Q, system.R, path.y, path.u, J_star)
    return {"J_star": J_star, "y": path.y, "M_hat": np.array(M_hat), "u": path.u, "regret": total}


def _check_lqgopt(exact: Values) -> None:
    system, T_w, T = exact["system"], exact["T_w"], exact["noise"].T
    hankel_split(exact["H"], system.n, exact["d_1"])
    check_regressor(exact["H"], system.m + system.p, MAX_FITTED_REGRESSOR)
    if not exact["H"] <= T_w <= T:
        raise InputError(f"T_w must lie between H = {exact['H']} and the noise's T = {T}")
    exact["noise"].check(system, T_w)
    if exact["models"] is not None:
        if len(exact["models"]) != (epochs := len(epoch_starts(T_w, T))):
            raise InputError(f"models must hold one model for each of the {epochs} epochs")
        for i, model in enumerate(exact["models"]):
            check_fits(system, model, f"models[{i}]")


def _through_estimates(exact: Values, numbers: Multiprecision, values: Values) -> Values:
    """Rounding in V_t moves M̂ by cond(V_t) units. The run is repeated with such errors put in."""
    given, h = rounded(exact, numbers), numbers.sqrt(numbers.epsilon)
    system, H, starts = given["system"], given["H"], epoch_starts(exact["T_w"], exact["noise"].T)
    draw, estimates = seeded("estimates"), []

    def switch(t: int, y: Series, u: Series) -> Controller | None:
        if t not in starts:
            return None
        estimate = estimate_arx(y, u, H, given["lambda"])
        estimates.append(nudged(estimate.M_hat, h * condition_number(estimate.V), draw))
        if given["models"]:
            return _supplied(given)(t, y, u)
        model = sysid(estimates[-1], H, system.n, system.p, given["d_1"]).model
        return design_controller(model, system.Q, system.R)

    errors = grown({"J_star": values["J_star"]}, lqg_growth(system))
    errors["regret"] = errors["J_star"] * len(values["y"])
    for _ in range(2):
        estimates.clear()
        moved = _run_outputs(system, simulate(given, switch), estimates, values["J_star"])
        for q in LQGOPT.compared:
            change = running_sizes(q, moved[q.name] - values[q.name]) / h
            errors[q.name] = np.maximum(change, errors.get(q.name, 0))
    return errors


def _each_epoch(given: Values, row: int) -> int:
    return int(given["T_w"]) << row


_NO_OPTIMISM = Number(
    "0: the optimistic step is not unique, so give the models that a run chose as 'models'",
    lambda scale: scale == 0,
)

LQGOPT = Op(
    "lqgopt",
    "Algorithm 1",
    Object(
        {
            "system": SYSTEM,
            "T_w": STEP,
            "H": Whole(),
            "lambda": POSITIVE,
            "noise": NOISE,
            "radius_scale": _NO_OPTIMISM,
            "models": Items(MODEL),
            "filter_switch": OneOf(("replay", "carry")),
            "replay_steps": Whole(most=10**9),
            "d_1": Whole(),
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
        OpOutput("J_star", "the optimal average cost, Section 2"),
        *series(y="the output of eq. (1)"),
        OpOutput("M_hat", "Algorithm 1, line 6", _each_epoch, optional=True),
        *series(u="Algorithm 1, lines 3 and 7 to 11"),
        OpOutput("regret", "REGRET(T), Section 2"),
    ),
    _lqgopt,
    _check_lqgopt,
    inner_error=_through_estimates,
)
