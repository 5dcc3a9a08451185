"""Section 3 and Appendix G: what is asserted, on one instance."""

from collections.abc import Sequence

import numpy as np

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Count, Instance, Real
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.control.forms import kalman_filter
from lqgopt.reference.control.system import Model
from lqgopt.reference.identification import arx, nonsteady
from lqgopt.reference.identification.least_squares import least_squares, least_squares_objective
from lqgopt.reference.limits import MAX_SIDE
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar, Series
from lqgopt.reference.numbers.linalg import identity, require_shape

from ...common.identities import Equations, IdentityInstance, agreement, arrays

_DATA = {**SYSTEM_FIELDS, "H": Count(1, 40, regressor=MAX_SIDE), **arrays("y u")}


def arx_sides(model: Model, x: Series, y: Series, u: Series, H: int) -> Equations:
    """Eq. (8) at the last time and eq. (10), transposed, where x_t is the predictor's state."""
    t, times = len(y) - 1, range(H, len(y))
    e = [y[k] - model.C @ x[k] for k in range(len(y))]
    Y, Phi = (np.asarray(X).T for X in arx.regression_matrices(y, u, H))
    noise = np.array([e[k] + arx.truncation_bias(model, H, x[k - H]) for k in times]).T
    return {
        "eq. (8)": (y[t], arx.arx_output(model, H, arx.regressor(y, u, t, H), e[t], x[t - H])),
        "eq. (10)": (Y, arx.markov_parameters(model, H) @ Phi + noise),
    }


def _arx(case: IdentityInstance) -> Equations:
    y, u = case.signals(case.H + 1, y=case.system.m, u=case.system.p)
    return arx_sides(case.lqg.model, kalman_filter(case.lqg.model, y, u)[0], y, u, case.H)


ARX = agreement("arx-identity", _DATA, _arx)


def regression_data(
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
    lam, (Phi, D, Y) = regression_data(instance, numbers, "D", "Y")
    M_hat = least_squares(Y, Phi, lam)
    return Measurement(*(least_squares_objective(Y, Phi, lam, X) for X in (M_hat, M_hat + D)))


MINIMUM = Inequality(
    "least-squares",
    {**arrays("Phi Y D"), "lam": Real()},
    _minimum,
    "the objective at M̂",
    "the objective at M̂ + D",
)


def nonsteady_sides(models: Sequence[Model], x: Series, y: Series, u: Series, H: int) -> Equations:
    """Appendix G's equation for the last y_t. Its two terms in M cancel, which leaves M_t."""
    t = len(y) - 1
    regression = nonsteady.time_varying_markov_parameters(models, t, H) @ arx.regressor(y, u, t, H)
    e, bias = y[t] - models[t].C @ x[t], nonsteady.time_varying_bias(models, t, H, x[t - H])
    return {"Appendix G": (y[t], regression + e + bias)}


def _nonsteady(case: IdentityInstance) -> Equations:
    system = case.system
    y, u = case.signals(case.H + 1, y=system.m, u=system.p)
    models = nonsteady.time_varying_models(system, identity(system.n, system.A), len(y))
    return nonsteady_sides(models, nonsteady.time_varying_predictor(models, y, u), y, u, case.H)


NONSTEADY = agreement("nonsteady-arx", _DATA, _nonsteady)
