"""The ARX model, least squares and its error, and SysId on exact input."""

from collections.abc import Sequence

import numpy as np

from ....reference.control.forms import kalman_filter
from ....reference.control.system import Model
from ....reference.identification import arx, nonsteady
from ....reference.identification.least_squares import (
    design_matrix,
    least_squares,
    least_squares_objective,
)
from ....reference.identification.sysid import sysid
from ....reference.limits import MAX_SIDE
from ....reference.numbers.arithmetic import Arithmetic, Matrix, Scalar, Series
from ....reference.numbers.linalg import (
    frobenius_norm,
    identity,
    maximum,
    require_shape,
    solve,
    sqrt,
)
from ..base.forms import Inequality, Measurement
from ..base.instances import SYSTEM_FIELDS, Count, Instance, Real
from .compare import Case, Sides, agreement, arrays


def arx_sides(model: Model, x: Series, y: Series, u: Series, H: int) -> Sides:
    """Eq. (8) at the last time and eq. (10), transposed, where x_t is the predictor's state."""
    t, times = len(y) - 1, range(H, len(y))
    e = [y[k] - model.C @ x[k] for k in range(len(y))]
    Y, Phi = (np.asarray(X).T for X in arx.regression_matrices(y, u, H))
    noise = np.array([e[k] + arx.truncation_bias(model, H, x[k - H]) for k in times]).T
    return {
        "eq. (8)": (y[t], arx.arx_output(model, H, arx.regressor(y, u, t, H), e[t], x[t - H])),
        "eq. (10)": (Y, arx.markov_parameters(model, H) @ Phi + noise),
    }


def nonsteady_sides(models: Sequence[Model], x: Series, y: Series, u: Series, H: int) -> Sides:
    """Appendix G's equation for the last y_t. Its two terms in M cancel, which leaves M_t."""
    t = len(y) - 1
    regression = nonsteady.time_varying_markov_parameters(models, t, H) @ arx.regressor(y, u, t, H)
    e, bias = y[t] - models[t].C @ x[t], nonsteady.time_varying_bias(models, t, H, x[t - H])
    return {"Appendix G": (y[t], regression + e + bias)}


def _arx(case: Case) -> Sides:
    y, u = case.signals(case.H + 1, y=case.system.m, u=case.system.p)
    return arx_sides(case.lqg.model, kalman_filter(case.lqg.model, y, u)[0], y, u, case.H)


def _nonsteady(case: Case) -> Sides:
    system = case.system
    y, u = case.signals(case.H + 1, y=system.m, u=system.p)
    models = nonsteady.time_varying_models(system, identity(system.n, system.A), len(y))
    return nonsteady_sides(models, nonsteady.time_varying_predictor(models, y, u), y, u, case.H)


def _sysid(case: Case) -> Sides:
    """Minimal models that share 2n Markov parameters of (A, [B, L], C) are similar."""
    system = case.system
    found = sysid(case.M, case.H, system.n, system.p, case.instance["d_1"]).model

    def responses(model: Model) -> Matrix:
        reach, rows = np.hstack([model.B, model.L]), []
        for _ in range(2 * system.n):
            rows.append(model.C @ reach)
            reach = model.A @ reach
        return np.vstack(rows)

    return {"C Aᵏ [B, L]": (responses(found), responses(case.lqg.model))}


def _regression(
    instance: Instance, numbers: Arithmetic, coefficients: str, *data: str
) -> tuple[Scalar, list[Matrix]]:
    """λ, and then Φ, the named coefficient matrix and the named data matrices."""
    (samples, width), m = instance["Phi"].shape, len(instance[coefficients])
    require_shape(coefficients, instance[coefficients], (m, width))
    for name in data:
        require_shape(name, instance[name], (samples, m))
    found = [numbers.array(instance[name]) for name in ("Phi", coefficients, *data)]
    return numbers.scalar(instance["lam"]), found


def _minimum(instance: Instance, numbers: Arithmetic) -> Measurement:
    lam, (Phi, D, Y) = _regression(instance, numbers, "D", "Y")
    M_hat = least_squares(Y, Phi, lam)
    return Measurement(*(least_squares_objective(Y, Phi, lam, X) for X in (M_hat, M_hat + D)))


def _error_split(instance: Instance, numbers: Arithmetic) -> Measurement:
    lam, (Phi, M, E, N) = _regression(instance, numbers, "M", "E", "N")
    V, error = design_matrix(Phi, lam), least_squares(Phi @ M.T + E + N, Phi, lam) - M

    def root_trace(X: Matrix) -> Scalar:
        return sqrt(maximum(X.trace(), numbers.scalar(0)))

    noise, bias = (root_trace(X.T @ Phi @ solve(V, Phi.T @ X)) for X in (E, N))
    allowed = noise + bias + sqrt(lam) * frobenius_norm(M)
    return Measurement(root_trace(error @ V @ error.T), allowed)


_DATA = {**SYSTEM_FIELDS, "H": Count(1, 40, regressor=MAX_SIDE), **arrays("y u")}

ARX = agreement("arx-identity", _DATA, _arx)
NONSTEADY = agreement("nonsteady-arx", _DATA, _nonsteady)
SYSID = agreement(
    "sysid-exact",
    {**SYSTEM_FIELDS, "H": Count(3, 60, sysid=True, regressor=MAX_SIDE), "d_1": Count(1, 58)},
    _sysid,
)
MINIMUM = Inequality(
    "least-squares",
    {**arrays("Phi Y D"), "lam": Real()},
    _minimum,
    "the objective at M̂",
    "the objective at M̂ + D",
)
ERROR_SPLIT = Inequality(
    "eq-31",
    {**arrays("Phi M E N"), "lam": Real()},
    _error_split,
    "the weighted error of M̂",
    "the three terms of eq. (31)",
)

STATEMENTS = (ARX, NONSTEADY, SYSID, MINIMUM, ERROR_SPLIT)
