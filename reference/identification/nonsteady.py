"""Appendix G: the filter and the ARX model away from the steady state."""

from collections.abc import Sequence

import numpy as np

from ..control.forms import predictor_step
from ..control.lqg import filter_riccati_map, kalman_gain
from ..control.system import Model, System
from ..errors import InputError
from ..numbers.arithmetic import Matrix, Series, Vector
from ..numbers.linalg import arithmetic_of, identity


def time_varying_models(system: System, Sigma_0: Matrix, steps: int) -> list[Model]:
    """(A, B, C, L_t) for t < steps, from the Riccati recursion with x_0 of covariance Σ_0.

    The appendix leaves L_t undefined; it is read as the Kalman gain, with F_t = A L_t.
    """
    A, B, C = system.A, system.B, system.C
    models, Sigma = [], Sigma_0
    for _ in range(steps):
        models.append(Model(A, B, C, kalman_gain(C, Sigma, system.sigma_z)))
        Sigma = filter_riccati_map(A, C, system.sigma_w, system.sigma_z, Sigma)
    return models


def time_varying_predictor(models: Sequence[Model], y: Series, u: Series) -> Series:
    """Eq. (62) from x_0 = 0: x_{t+1} = Ā_t x_t + B u_t + A L_t y_t. One row more than y."""
    x = arithmetic_of(models[0].A, y).zeros(len(y) + 1, len(models[0].A))
    for t in range(len(y)):
        x[t + 1] = predictor_step(models[t], x[t], u[t], y[t])
    return x


def _transitions(models: Sequence[Model], t: int, H: int) -> list[Matrix]:
    """I, Ā_{t−1}, Ā_{t−1}Ā_{t−2}, …, up to H factors."""
    if not 1 <= H <= t <= len(models):
        raise InputError(f"M_t needs 1 ≤ H ≤ t ≤ {len(models)}, but H = {H} and t = {t}")
    products = [identity(len(models[0].A), models[0].A)]
    for i in range(1, H + 1):
        products.append(products[-1] @ models[t - i].A_bar)
    return products


def time_varying_markov_parameters(models: Sequence[Model], t: int, H: int) -> Matrix:
    """M_t = [CF_{t−1}, CĀ_{t−1}F_{t−2}, …, CB, CĀ_{t−1}B, …], Appendix G."""
    B, C = models[0].B, models[0].C
    products = _transitions(models, t, H)[:H]
    from_outputs = [C @ product @ models[t - 1 - k].F for k, product in enumerate(products)]
    return np.hstack(from_outputs + [C @ product @ B for product in products])


def time_varying_bias(models: Sequence[Model], t: int, H: int, x_past: Vector) -> Vector:
    """C (Π_{i=1}^{H} Ā_{t−i}) x_{t−H}, Appendix G."""
    bias: Vector = models[0].C @ _transitions(models, t, H)[H] @ x_past
    return bias
