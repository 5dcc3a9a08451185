"""Section 3 and Appendix G: symbolic derivations, each with a wrong variant."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import sympy

from lqgopt.checks.methods.blocks import (
    all_same,
    any_model,
    blocks,
    matrices,
    same,
    series,
    vectors,
    with_kernels,
)
from lqgopt.checks.methods.proof import Proof
from lqgopt.reference.control.forms import predictor_step
from lqgopt.reference.control.system import Model
from lqgopt.reference.identification import nonsteady
from lqgopt.reference.identification.least_squares import (
    design_matrix,
    least_squares,
    least_squares_objective,
)
from lqgopt.reference.numbers.arithmetic import Matrix, Scalar, Series
from lqgopt.reference.numbers.linalg import inverse

from .statement import arx_sides, nonsteady_sides

_LONGEST = 3
_FURTHER = (
    "from H to H + 1, a bias CXx_{t−H} splits into CXF y_{t−H−1}, CXB u_{t−H−1} and CXĀ x_{t−H−1}"
)


def _states(models: Sequence[Model], y: Series, u: Series) -> Series:
    """The predictor's states, from any x_0."""
    x = vectors("x")
    for model, y_t, u_t in zip(models[:-1], y, u, strict=False):
        x.append(predictor_step(model, x[-1], u_t, y_t))
    return np.stack(x)


def _one_lag_further(model: Model, claimed: Model) -> bool:
    """X is any matrix, so it may be the product of the H transitions rolled back so far."""
    (X,), (x, y, u) = matrices("X"), vectors("x y u")
    seen = model.C @ X
    split = seen @ claimed.F @ y + seen @ claimed.B @ u + seen @ claimed.A_bar @ x
    return same(seen @ predictor_step(model, x, u, y), split)


def _roll_back(filter_gain_as_F: bool = False) -> dict[str, bool]:
    model = any_model()
    claimed = replace(model, L=inverse(model.A) @ model.L) if filter_gain_as_F else model
    steps = {}
    for H in range(1, _LONGEST + 1):
        y, u = series("y u", H + 2)
        sides = arx_sides(claimed, _states([model] * len(y), y, u), y, u, H)
        steps[f"eqs. (8) and (10) at H = {H}"] = all(all_same(sides).values())

    return {**steps, _FURTHER: _one_lag_further(model, claimed)}


_INDUCTION = (
    f"for all n, m and p: on the reference's matrices up to H = {_LONGEST}, and for every H by "
    "induction"
)
ROLL_BACK = Proof(
    "arx-identity/symbolic", _INDUCTION, _roll_back, partial(_roll_back, filter_gain_as_F=True)
)


def symbolic_estimate(Y: Matrix, Phi: Matrix, lam: Scalar) -> Matrix:
    """The reference's M̂, with A⁻¹B multiplied in that order."""
    M_hat: Matrix = with_kernels(least_squares, solve=lambda A, B: inverse(A) @ B)(Y, Phi, lam)
    return M_hat


def _minimiser(penalty_squared: bool = False) -> dict[str, bool]:
    lam, (Y, Phi, X, D) = sympy.Symbol("lambda", positive=True), matrices("Y Phi X D")
    V, M_hat = (
        design_matrix(Phi, lam),
        symbolic_estimate(Y, Phi, lam**2 if penalty_squared else lam),
    )
    rise = least_squares_objective(Y, Phi, lam, X + D) - least_squares_objective(Y, Phi, lam, X)
    return {
        "from any X to X + D the objective rises by tr(DVDᵀ) + 2 tr(D(VXᵀ − ΦᵀY))": same(
            rise, (D @ V @ D.T + 2 * D @ (V @ X.T - Phi.T @ Y)).trace()
        ),
        "VM̂ᵀ = ΦᵀY": same(V @ M_hat.T, Phi.T @ Y),
        "tr(DVDᵀ) = ‖ΦDᵀ‖_F² + λ‖D‖_F², which is positive unless D = 0": same(
            (D @ V @ D.T).trace(), least_squares_objective(0 * Y, Phi, lam, D)
        ),
    }


MINIMISER = Proof(
    "least-squares/symbolic",
    "for data of all sizes",
    _minimiser,
    partial(_minimiser, penalty_squared=True),
)


def _time_varying(gains_one_step_late: bool = False) -> dict[str, bool]:
    gains = matrices(" ".join(f"L_{t}" for t in range(_LONGEST + 3)))
    models = [replace(any_model(), L=L) for L in gains]
    claimed = models[1:] if gains_one_step_late else models
    steps = {}
    for H in range(1, _LONGEST + 1):
        y, u = series("y u", H + 2)
        x = blocks(nonsteady.time_varying_predictor(models, y, u))
        from_rest = nonsteady_sides(claimed, x, y[:-1], u[:-1], H)
        from_anywhere = nonsteady_sides(claimed, _states(models[: len(y)], y, u), y, u, H)
        steps[f"the equations for y_H and a later y_t at H = {H}"] = all(
            all(all_same(sides).values()) for sides in (from_rest, from_anywhere)
        )
    return {**steps, _FURTHER: _one_lag_further(models[0], claimed[0])}


TIME_VARYING = Proof(
    "nonsteady-arx/symbolic",
    f"{_INDUCTION}, with any sequence of gains",
    _time_varying,
    partial(_time_varying, gains_one_step_late=True),
)
