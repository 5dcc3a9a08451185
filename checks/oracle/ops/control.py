"""The ops on a known system or model."""

from itertools import accumulate

import numpy as np

from ....reference.analysis.noise_evolution import closed_loop_blocks, open_loop_blocks
from ....reference.control.lqg import (
    design_controller,
    implied_innovation_covariance,
    model_cost,
    solve_lqg,
)
from ....reference.control.system import Model, System, make_system
from ....reference.errors import InputError, NoSolutionError
from ....reference.identification.arx import markov_parameters
from ....reference.limits import MAX_REGRESSOR, check_regressor
from ....reference.numbers.linalg import frobenius_norm, product, require_shape, solve_riccati, sqrt
from ....reference.numbers.multiprecision import Multiprecision
from ....reference.numbers.rational import RATIONAL, exact_rank
from ....reference.solvers.excitation import sigma_min_closed_loop, sigma_min_open_loop
from ..values.decimals import max_abs
from ..values.fields import MATRIX, MODEL, POSITIVE, SYSTEM, Object, Whole
from .op import Op, OpOutput, Values, each_step, rounded
from .rounding import grown, lqg_growth, riccati_growth


def _dare(exact: Values, numbers: Multiprecision) -> Values:
    return {"X": solve_riccati(**rounded(exact, numbers))}


def _dare_error(exact: Values, numbers: Multiprecision, values: Values) -> Values:
    B, Q, R = (numbers.array(exact[name]) for name in "BQR")
    return grown(values, riccati_growth(B, Q, R, values["X"]), Q, R)


def _lqg_error(exact: Values, numbers: Multiprecision, values: Values) -> Values:
    system = exact["system"].to(numbers)
    return grown(values, lqg_growth(system), system.Q, system.R)


def _check_dare(exact: Values) -> None:
    n, p = len(exact["A"]), exact["B"].shape[1]
    for name, shape in zip("ABQR", [(n, n), (n, p), (n, n), (p, p)], strict=True):
        require_shape(name, exact[name], shape)
    for name in "QR":
        W = exact[name]
        if abs(W - W.T).max() * 10**12 > abs(W).max():
            raise InputError(f"{name} must be symmetric")


def _lqg(exact: Values, numbers: Multiprecision) -> Values:
    solution = solve_lqg(exact["system"].to(numbers))
    return {quantity.name: getattr(solution, quantity.name) for quantity in LQG.outputs}


def _markov(exact: Values, numbers: Multiprecision) -> Values:
    return {"M": markov_parameters(solve_lqg(exact["system"].to(numbers)).model, exact["H"])}


def _by_lag(outputs: Values, given: Values) -> Values:
    M, H = outputs["M"], given["H"]
    F, G = (np.hsplit(half, H) for half in np.hsplit(M, [len(M) * H]))
    return {"M": M, "C·Ā^k·[F B]": np.concatenate([F, G], axis=2)}


def _markov_error(exact: Values, numbers: Multiprecision, values: Values) -> Values:
    """An error E in Ā = A − FC moves Ā^k by Σ Ā^i E Ā^(k−1−i), however small Ā is."""
    system = exact["system"].to(numbers)
    model, growth, n = solve_lqg(system).model, lqg_growth(system), system.n
    powers = accumulate([model.A_bar] * (exact["H"] - 1), product, initial=numbers.identity(n))
    sizes = np.array(list(map(frobenius_norm, powers)))
    E = frobenius_norm(model.A) + frobenius_norm(model.F @ model.C)
    moved = sizes + E * np.append(0, np.convolve(sizes, sizes)[: len(sizes) - 1])
    ends = frobenius_norm(model.C) * frobenius_norm(np.hstack([model.F, model.B]))
    return {"M": growth * max_abs(values["M"]), "C·Ā^k·[F B]": growth * ends * moved}


def _noise_evolution(exact: Values, numbers: Multiprecision) -> Values:
    system, H, digits = exact["system"], exact["H"], numbers.digits - 10
    solve_lqg(system.to(numbers))  # With p > n the value is 0, but only if the controller exists.
    least_ol = sigma_min_open_loop(system, H, digits)
    least_cl = sigma_min_closed_loop(system, H, digits)
    return {"sigma_min_ol": numbers.scalar(least_ol), "sigma_min_cl": numbers.scalar(least_cl)}


def _svd_error(exact: Values, numbers: Multiprecision, values: Values) -> Values:
    """An SVD moves every singular value by the rounding error of the whole matrix."""
    system, H = exact["system"].to(numbers), exact["H"]
    rows = {
        "sigma_min_ol": open_loop_blocks(system, H),
        "sigma_min_cl": closed_loop_blocks(system, solve_lqg(system).controller, H),
    }
    errors = _lqg_error(exact, numbers, values)
    return {k: errors[k] + sqrt(H, system.A) * frobenius_norm(np.hstack(rows[k])) for k in rows}


def system_of(model: Model, exact: Values) -> System:
    """The model with the weights and the σ_z of an input, checked as a system's are."""
    return make_system(model.A, model.B, model.C, exact["Q"], exact["R"], sigma_z=exact["sigma_z"])


def cost_of(exact: Values, numbers: Multiprecision) -> Values:
    given = rounded(exact, numbers)
    model, Q, sigma_z = given["model"], given["Q"], given["sigma_z"]
    controller = design_controller(model, Q, given["R"])
    return {
        "P": controller.P,
        "K": controller.K,
        "Sigma_e": implied_innovation_covariance(model, sigma_z),
        "J": model_cost(controller, Q, sigma_z),
    }


def _cost_error(exact: Values, numbers: Multiprecision, values: Values) -> Values:
    given = rounded(exact, numbers)
    _, B, C, _ = given["model"].matrices
    Q, R = given["Q"], given["R"]
    return grown(values, riccati_growth(B, C.T @ Q @ C, R, values["P"]), Q, R)


def _check_cost(exact: Values) -> None:
    model = exact["model"]
    m = system_of(model, exact).m
    if exact_rank(RATIONAL.identity(m) - model.C @ model.L) < m:
        raise NoSolutionError("I − CL is singular, so the model has no innovation covariance")


def _check_window(exact: Values) -> None:
    check_regressor(exact["H"], exact["system"].m + exact["system"].p, MAX_REGRESSOR)


_FEEDBACK = "the feedback gain, above eq. (2)"
_WINDOW = Object({"system": SYSTEM, "H": Whole()})

DARE = Op(
    "dare",
    "eq. (2), with Q in place of CᵀQC",
    Object(dict.fromkeys("ABQR", MATRIX)),
    (OpOutput("X", "the stabilising solution of eq. (2)"),),
    _dare,
    _check_dare,
    inner_error=_dare_error,
)
LQG = Op(
    "lqg",
    "eqs. (2) to (6)",
    Object({"system": SYSTEM}),
    (
        OpOutput("P", "the control Riccati equation, eq. (2)"),
        OpOutput("K", _FEEDBACK),
        OpOutput("Sigma", "the filter Riccati equation, below eq. (5)"),
        OpOutput("L", "the filter gain, eq. (5)"),
        OpOutput("F", "the predictor gain F = AL, eq. (6)"),
        OpOutput("J", "the optimal average cost, Section 2 and Lemma E.1"),
    ),
    _lqg,
    inner_error=_lqg_error,
)
_M = OpOutput("M", "eq. (9)")
MARKOV = Op(
    "markov",
    "eq. (9)",
    _WINDOW,
    (_M,),
    _markov,
    invariants=(_M, OpOutput("C·Ā^k·[F B]", "eq. (9), lag by lag", each_step, fading=True)),
    view=_by_lag,
    inner_error=_markov_error,
)
NOISE_EVOLUTION = Op(
    "noise_evolution",
    "eqs. (19), (20) and (24)",
    _WINDOW,
    (
        OpOutput("sigma_min_ol", "G^ol, eqs. (19) and (20)", least_value=True),
        OpOutput("sigma_min_cl", "G^cl, eq. (24)", least_value=True),
    ),
    _noise_evolution,
    _check_window,
    inner_error=_svd_error,
)
MODEL_COST = Op(
    "model_cost",
    "J of eq. (16)",
    Object({"model": MODEL, "Q": MATRIX, "R": MATRIX, "sigma_z": POSITIVE}),
    (
        OpOutput("P", "eq. (2)", optional=True),
        OpOutput("K", _FEEDBACK, optional=True),
        OpOutput("Sigma_e", "eq. (5), solved for the innovation covariance", optional=True),
        OpOutput("J", "J of eq. (16)"),
    ),
    cost_of,
    _check_cost,
    inner_error=_cost_error,
)
