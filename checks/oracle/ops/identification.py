"""The ops that lead from data to a model and its confidence sets."""

from dataclasses import asdict, replace
from itertools import groupby

import numpy as np

from ....reference.control.lqg import solve_lqg
from ....reference.control.minimality import controllability_matrix, is_observable
from ....reference.errors import InputError, NoSolutionError
from ....reference.identification.hankel import hankel_constants
from ....reference.identification.least_squares import ArxEstimate, beta_t, log_determinant_ratio
from ....reference.identification.radii import confidence_radii
from ....reference.identification.sysid import Realisation, hankel_split, sysid
from ....reference.limits import MAX_FITTED_REGRESSOR, check_regressor
from ....reference.numbers.arithmetic import Matrix, Scalar, Vector
from ....reference.numbers.linalg import frobenius_norm, log, log_det, over, singular_values
from ....reference.numbers.multiprecision import Multiprecision
from ....reference.numbers.rational import exact_rank
from ..values.decimals import max_abs
from ..values.fields import (
    AT_LEAST_ONE,
    MATRIX,
    NOT_NEGATIVE,
    POSITIVE,
    PROBABILITY,
    SERIES,
    SYSTEM,
    Field,
    Object,
    Whole,
)
from .long_series import long_estimate
from .op import Op, OpOutput, Values
from .rounding import condition_number, lqg_growth


def _estimate(exact: Values, numbers: Multiprecision) -> ArxEstimate:
    return long_estimate(numbers, exact["y"], exact["u"], exact["H"], exact["lambda"])


def _check_data(exact: Values) -> None:
    y, u = exact["y"], exact["u"]
    if len(u) not in (len(y) - 1, len(y)):
        raise InputError(f"y has {len(y)} rows, so u needs as many or one fewer, not {len(u)}")
    try:
        check_regressor(exact["H"], y.shape[1] + u.shape[1], MAX_FITTED_REGRESSOR)
    except InputError as error:
        raise InputError(f"{error}; y and u take one row per step") from None


def _arx(exact: Values, numbers: Multiprecision) -> Values:
    estimate = _estimate(exact, numbers)
    return {"log_det_V": log_det(estimate.V), "M_hat": estimate.M_hat}


def _normal_equations(exact: Values, numbers: Multiprecision, values: Values) -> Values:
    """Eq. (11) is solved through V_t, so it loses the digits of V_t's condition number."""
    condition = condition_number(_estimate(exact, numbers).V)
    return {"log_det_V": condition, "M_hat": condition * max_abs(values["M_hat"])}


def _beta(exact: Values, numbers: Multiprecision) -> Values:
    symbols = (numbers.scalar(exact[name]) for name in ("norm_Sigma_e", "S", "delta", "T"))
    return {"beta": beta_t(_estimate(exact, numbers), *symbols)}


def _determinant_error(exact: Values, numbers: Multiprecision, values: Values) -> Values:
    estimate = _estimate(exact, numbers)
    logarithm = log_determinant_ratio(estimate) - log(numbers.scalar(exact["delta"]))
    return {"beta": values["beta"] * condition_number(estimate.V) / logarithm}


def _sysid(exact: Values, numbers: Multiprecision) -> Values:
    found = sysid(numbers.array(exact["M"]), exact["H"], exact["n"], exact["p"], exact["d_1"])
    T = _settled_basis(found, numbers)
    return {**dict(zip("ABCL", found.model.in_basis(T).matrices, strict=True)), "F": T.T @ found.F}


def hankel_values(found: Realisation, numbers: Multiprecision) -> tuple[Vector, Scalar]:
    """The singular values, and the gap below which two are equal; if they fix a realisation."""
    values, n = singular_values(found.hankel_minus), len(found.singular_values)
    tie = numbers.sqrt(numbers.epsilon) * values[0]
    if values[n - 1] <= tie:
        raise NoSolutionError(f"the Hankel matrix has rank below n = {n}")
    if len(values) > n and values[n - 1] - values[n] <= tie:
        raise NoSolutionError(
            f"singular values {n} and {n + 1} of the Hankel matrix are equal, so it has no "
            f"single best approximation of rank {n}"
        )
    return values, tie


def _settled_basis(found: Realisation, numbers: Multiprecision) -> Matrix:
    """An orthogonal T that makes the realisation unique where singular values repeat.

    It extends the sign rule of `svd`: among equal values, Gram-Schmidt takes the first row of
    the observability factor that is at least half as long as the longest, and so on.
    """
    (values, tie), n = hankel_values(found, numbers), len(found.singular_values)
    T = numbers.zeros(n, n)
    for _, members in groupby(range(n), lambda i: sum(values[:i] - values[i] > tie)):
        group = list(members)
        rows = found.observability[:, group]
        for column in group:
            lengths = [frobenius_norm(row) for row in rows]
            first = next(i for i, length in enumerate(lengths) if 2 * length >= max(lengths))
            T[group, column] = direction = rows[first] / lengths[first]
            rows = rows - np.outer(rows @ direction, direction)
    return T


def _responses(outputs: Values, _: Values) -> Values:
    """Two minimal realisations differ by a change of basis exactly when these are equal."""
    A, C = outputs["A"], outputs["C"]
    direct = {f"C·{name}": C @ outputs[name] for name in "BF"}
    return direct | {
        f"C·A^k·{name}": C @ controllability_matrix(A, outputs[name], 2 * len(A)) for name in "BFL"
    }


def _check_radii(exact: Values) -> None:
    hankel_split(exact["H"], exact["system"].n, exact["d_1"])


def _radii(exact: Values, numbers: Multiprecision) -> Values:
    system = exact["system"]
    if not is_observable(system.A, system.C):
        raise NoSolutionError("(A, C) is not observable, so the Hankel matrix has rank below n")
    hankel = hankel_constants(solve_lqg(system.to(numbers)).model, exact["H"], exact["d_1"])
    if exact_rank(system.A) < system.n:
        hankel = replace(hankel, sigma_n_A=numbers.scalar(0))
    found = vars(hankel) | asdict(confidence_radii(hankel, numbers.scalar(exact["error"])))
    return {quantity.name: found[quantity.name] for quantity in RADII.outputs}


def _hankel_error(exact: Values, numbers: Multiprecision, values: Values) -> Values:
    """Least singular values are known only to the rounding error of the largest."""
    spread = values["norm_hankel"] / values["sigma_n_N"] + lqg_growth(exact["system"].to(numbers))
    through_A = over(spread, min(values["sigma_n_A"], 1))
    errors = {name: spread * values[name] for name in values}
    beta_L = values["beta_L"] and through_A * values["beta_L"]
    return errors | {"sigma_n_A": spread * max(values["sigma_n_A"], 1), "beta_L": beta_L}


_DATA: dict[str, Field] = {"y": SERIES, "u": SERIES, "H": Whole(), "lambda": POSITIVE}
_POWERS = "for k = 0 to 2n − 1 side by side"

ARX_ESTIMATE = Op(
    "arx_estimate",
    "eqs. (10) and (11)",
    Object(_DATA),
    (
        OpOutput("log_det_V", "V_t of Theorem 3.2, on the rows of eq. (10)"),
        OpOutput("M_hat", "eq. (11), with φ_t as above eq. (8)"),
    ),
    _arx,
    _check_data,
    inner_error=_normal_equations,
)
BETA = Op(
    "beta",
    "Theorem 3.2",
    Object(
        _DATA
        | {"norm_Sigma_e": POSITIVE, "S": NOT_NEGATIVE, "delta": PROBABILITY, "T": AT_LEAST_ONE}
    ),
    (OpOutput("beta", "β_t of Theorem 3.2"),),
    _beta,
    _check_data,
    inner_error=_determinant_error,
)
SYSID = Op(
    "sysid",
    "Algorithm 2",
    Object({"M": MATRIX, **dict.fromkeys(("H", "n", "p", "d_1"), Whole())}, {"d_1": None}),
    tuple(OpOutput(name, "Algorithm 2") for name in "ABCLF"),
    _sysid,
    invariants=(
        OpOutput("C·B", "Algorithm 2, lines 2 to 9"),
        OpOutput("C·F", "Algorithm 2, lines 2 to 10"),
        OpOutput("C·A^k·B", f"Algorithm 2, lines 11 to 13, {_POWERS}"),
        OpOutput("C·A^k·F", f"Algorithm 2, lines 11 to 13, {_POWERS}"),
        OpOutput("C·A^k·L", f"Algorithm 2, line 14, {_POWERS}"),
    ),
    view=_responses,
)
RADII = Op(
    "radii",
    "Theorem 3.4, eq. (15)",
    Object({"system": SYSTEM, "H": Whole(), "error": NOT_NEGATIVE, "d_1": Whole()}, {"d_1": None}),
    (
        *(
            OpOutput(name, "the true Hankel matrix and its realisation, Theorem 3.4", optional=True)
            for name in ("norm_hankel", "sigma_n_hankel", "sigma_n_N", "sigma_n_A")
        ),
        *(OpOutput(f"beta_{name}", f"β_{name} of eq. (15)") for name in "ABCL"),
    ),
    _radii,
    _check_radii,
    inner_error=_hankel_error,
)
