"""The paper's estimator on a record: least squares, eq. (11), then SysId, Algorithm 2."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...reference.control.system import Model
from ...reference.errors import NoSolutionError
from ...reference.identification.hankel import hankel_constants
from ...reference.identification.least_squares import ArxEstimate, beta_t
from ...reference.identification.radii import Radii, confidence_radii
from ...reference.identification.sysid import sysid
from ...reference.numbers.arithmetic import Matrix, Vector
from ...reference.numbers.linalg import frobenius_norm, norm, singular_values
from .moments import Moments, inverse_root
from .options import Options
from .prediction import predict_arx
from .stretches import Stretches
from .structure import Structure, choose_structure


@dataclass(frozen=True, eq=False)
class LiteralEstimate:
    structure: Structure
    M_hat: Matrix
    Sigma_e: Matrix
    sigma_min_V: float
    hankel_singular_values: Vector
    model: Model
    error_radius: float
    radii: Radii


def estimate_literally(
    data: Stretches, options: Options, progress: Callable[[str], None]
) -> LiteralEstimate:
    """On centred samples in their own units. The sums of eq. (11) run within the stretches."""
    structure = choose_structure(data, options, progress)
    H, lam = structure.H, structure.lam
    M_hat, V = Moments.of(data, H).estimate(lam)
    sigma_min_V = max(lam, float(norm(inverse_root(V))) ** -2)
    residuals = (data.y[H:] - predict_arx(M_hat, H, data.y, data.u, H))[data.settled(H) - H]
    Sigma_e = residuals.T @ residuals / (len(residuals) - len(V))
    realisation = sysid(M_hat, H, options.order or structure.suggested_order, data.u.shape[1])
    model, estimate = realisation.model, ArxEstimate(M_hat, V, len(residuals) + H - 1, H, lam)
    error_radius, radii = _plug_in_radii(estimate, model, Sigma_e, sigma_min_V, options.delta)
    values = singular_values(realisation.hankel_minus)
    return LiteralEstimate(
        structure, M_hat, Sigma_e, sigma_min_V, values, model, error_radius, radii
    )


def _plug_in_radii(
    estimate: ArxEstimate, model: Model, Sigma_e: Matrix, sigma_min_V: float, delta: float
) -> tuple[float, Radii]:
    """Theorem 3.2 with S = ‖M̂‖_F and T = t, then eq. (15) on the estimated model."""
    error = math.inf
    try:
        with np.errstate(all="ignore"):
            beta = beta_t(
                estimate, norm(Sigma_e), frobenius_norm(estimate.M_hat), delta, estimate.t
            )
            error = math.sqrt(beta / sigma_min_V)
            radii = confidence_radii(hankel_constants(model, estimate.H), error)
    except (NoSolutionError, OverflowError, ValueError):  # V_t or 𝓗 is singular in float64.
        return error, Radii(*[math.inf] * 4)
    return error, Radii(*(math.inf if math.isnan(r) else float(r) for r in radii.values))
