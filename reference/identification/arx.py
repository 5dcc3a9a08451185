"""The truncated ARX model, eqs. (8)-(10)."""

import numpy as np

from ..control.minimality import controllability_matrix
from ..control.system import Model
from ..errors import InputError
from ..numbers.arithmetic import Matrix, Series, Vector
from ..numbers.linalg import power


def regressor(y: Series, u: Series, t: int, H: int) -> Vector:
    """φ_t = [y_{t−1}ᵀ … y_{t−H}ᵀ u_{t−1}ᵀ … u_{t−H}ᵀ]ᵀ, above eq. (8), of length (m + p)H."""
    if not 1 <= H <= t <= min(len(y), len(u)):
        raise InputError(
            f"φ_t needs 1 ≤ H ≤ t and samples up to t − 1, but H = {H}, t = {t}, "
            f"and there are {len(y)} outputs and {len(u)} inputs"
        )
    lags = range(1, H + 1)
    return np.concatenate([y[t - k] for k in lags] + [u[t - k] for k in lags])


def interleaving(m: int, p: int, H: int) -> list[int]:
    """The indices with φ̄_t = φ_t[indices], where φ̄_t = [y_{t−1}; u_{t−1}; …], Appendix A."""
    outputs = np.arange(m * H).reshape(H, m)
    inputs = m * H + np.arange(p * H).reshape(H, p)
    return [int(index) for index in np.hstack([outputs, inputs]).flat]


def markov_parameters(model: Model, H: int) -> Matrix:
    """Eq. (9): M = [CF, CĀF, …, CĀ^{H−1}F, CB, CĀB, …, CĀ^{H−1}B], of shape (m, (m + p)H)."""
    if H < 1:
        raise InputError(f"H must be at least 1, not {H}")
    A_bar = model.A_bar
    M: Matrix = model.C @ np.hstack(
        [controllability_matrix(A_bar, X, H) for X in (model.F, model.B)]
    )
    return M


def truncation_bias(model: Model, H: int, x_past: Vector) -> Vector:
    """C Ā^H x_{t−H}, the last term of eq. (8). The state is the predictor's, x̂_{t−H|t−H−1}."""
    bias: Vector = model.C @ power(model.A_bar, H) @ x_past
    return bias


def arx_output(model: Model, H: int, phi: Vector, e: Vector, x_past: Vector) -> Vector:
    """Eq. (8): y_t = M φ_t + e_t + C Ā^H x_{t−H}."""
    y: Vector = markov_parameters(model, H) @ phi + e + truncation_bias(model, H, x_past)
    return y


def regression_matrices(y: Series, u: Series, H: int) -> tuple[Matrix, Matrix]:
    """Y_t and Φ_t of eq. (10), with rows H to t, where y ends at y_t. u_t is not needed."""
    check_samples(y, H)
    return y[H:].copy(), np.array([regressor(y, u, t, H) for t in range(H, len(y))])


def check_samples(y: Series, H: int) -> None:
    if len(y) <= H:
        raise InputError(f"H = {H} needs at least {H + 1} samples, but there are {len(y)}")
