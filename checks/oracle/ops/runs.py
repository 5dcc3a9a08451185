"""A whole run of Algorithm 1, in the settings that determine it."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from ....reference.control.lqg import Controller, design_controller, solve_lqg, stage_cost
from ....reference.epochs import certainty_equivalent
from ....reference.errors import InputError
from ....reference.identification.least_squares import ArxEstimate
from ....reference.identification.sysid import hankel_split, sysid
from ....reference.limits import MAX_FITTED_REGRESSOR, check_regressor
from ....reference.lqgopt import epoch_starts
from ....reference.numbers.arithmetic import Matrix, Series, Vector
from ....reference.numbers.multiprecision import Multiprecision
from ..values.draw import seeded
from ..values.fields import MODEL, POSITIVE, STEP, SYSTEM, Items, Number, Object, OneOf, Whole
from .identification import hankel_values
from .long_series import long_estimate, quadratic_sum
from .op import Op, OpOutput, Values, rounded, running_sizes
from .rounding import condition_number, grown, lqg_growth, nudged
from .signals import NOISE, check_fits, series, simulate


def _lqgopt(
    exact: Values,
    numbers: Multiprecision,
    used: Callable[[ArxEstimate], Matrix] = lambda estimate: estimate.M_hat,
) -> Values:
    """`run_lqgopt` with radii of 0, or with supplied models. `used` may disturb each M̂."""
    given = rounded(exact | {"noise": None}, numbers)
    system, H, estimates = given["system"], given["H"], list[Matrix]()
    controller: Controller | None = None

    def choose(y: Series, u: Series) -> Controller:
        nonlocal controller
        estimates.append(used(long_estimate(numbers, y, u, H, given["lambda"])))
        if given["models"]:
            return design_controller(given["models"][len(estimates) - 1], system.Q, system.R)
        found = sysid(estimates[-1], H, system.n, system.p, given["d_1"])
        hankel_values(found, numbers)
        controller, _ = certainty_equivalent(system, found.model, controller, "free-gain")
        return controller

    def excess(row: Vector) -> Vector:
        return np.array([stage_cost(system.Q, system.R, *np.split(row, [system.m])) - J_star])

    J_star = solve_lqg(system).J
    y, u = simulate(exact, numbers, epoch_starts(exact["T_w"], exact["noise"].T), choose).values()
    [total] = quadratic_sum(numbers, excess, np.hstack([y, u]))
    return {"J_star": J_star, "y": y, "M_hat": np.array(estimates), "u": u, "regret": total}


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
    h, draw = numbers.sqrt(numbers.epsilon), seeded("estimates")
    errors = grown({"J_star": values["J_star"]}, lqg_growth(exact["system"].to(numbers)))
    errors["regret"] = errors["J_star"] * len(values["y"])
    for _ in range(2):
        moved = _lqgopt(exact, numbers, lambda e: nudged(e.M_hat, h * condition_number(e.V), draw))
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
