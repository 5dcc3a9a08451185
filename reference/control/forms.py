"""One step of each of the three system forms, and the Kalman filter."""

from ..numbers.arithmetic import Series, Vector
from ..numbers.linalg import arithmetic_of, identity
from .system import Model, System


def output(system: System | Model, x: Vector, noise: Vector) -> Vector:
    """y_t = C x_t + z_t in eq. (1); in eqs. (6) and (7) the noise is the innovation e_t."""
    y: Vector = system.C @ x + noise
    return y


def state_space_step(system: System | Model, x: Vector, u: Vector, w: Vector) -> Vector:
    """Eq. (1): x_{t+1} = A x_t + B u_t + w_t."""
    x_next: Vector = system.A @ x + system.B @ u + w
    return x_next


def innovations_step(model: Model, x: Vector, u: Vector, e: Vector) -> Vector:
    """Eq. (6): x_{t+1} = A x_t + B u_t + F e_t, where x_t is x̂_{t|t−1}."""
    x_next: Vector = model.A @ x + model.B @ u + model.F @ e
    return x_next


def predictor_step(model: Model, x: Vector, u: Vector, y: Vector) -> Vector:
    """Eq. (7): x_{t+1} = Ā x_t + B u_t + F y_t, where x_t is x̂_{t|t−1}."""
    x_next: Vector = model.A_bar @ x + model.B @ u + model.F @ y
    return x_next


def measurement_update(model: Model, x_predicted: Vector, y: Vector) -> Vector:
    """Eq. (3): x̂_{t|t} = (I − LC) x̂_{t|t−1} + L y_t."""
    L, C = model.L, model.C
    x_filtered: Vector = (identity(L.shape[0], L) - L @ C) @ x_predicted + L @ y
    return x_filtered


def time_update(model: Model, x_filtered: Vector, u: Vector) -> Vector:
    """Eq. (4): x̂_{t+1|t} = A x̂_{t|t} + B u_t."""
    x_predicted: Vector = model.A @ x_filtered + model.B @ u
    return x_predicted


def kalman_filter(model: Model, y: Series, u: Series) -> tuple[Series, Series]:
    """Eqs. (3) and (4) from x̂_{0|−1} = 0: the series x̂_{t|t−1} and x̂_{t|t}.

    The first has one row more than y, since it ends with the prediction of the next step.
    """
    numbers, n = arithmetic_of(model.A, y), len(model.A)
    predicted, filtered = numbers.zeros(len(y) + 1, n), numbers.zeros(len(y), n)
    for t, (y_t, u_t) in enumerate(zip(y, u, strict=True)):
        filtered[t] = measurement_update(model, predicted[t], y_t)
        predicted[t + 1] = time_update(model, filtered[t], u_t)
    return predicted, filtered
