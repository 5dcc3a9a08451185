"""Repairs of eq. (32) and Theorem 3.2."""

from ...reference.identification.least_squares import ArxEstimate, log_determinant_ratio
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.linalg import log, sqrt


def noise_term_repaired(estimate: ArxEstimate, norm_Sigma_e: Scalar, delta: Scalar) -> Scalar:
    """√(2m ‖Σ_e‖ log(m det(V_t)^½ / (δ det(V)^½))).

    Theorem H.2 has a factor 2 and is about one output, so it is applied m times at δ/m.
    """
    m, V = len(estimate.M_hat), estimate.V
    level = log(m, like=V) - log(delta, like=V)
    return sqrt(2 * m * norm_Sigma_e * (log_determinant_ratio(estimate) + level))


def beta_t_repaired(
    estimate: ArxEstimate, norm_Sigma_e: Scalar, S: Scalar, delta: Scalar, T: Scalar
) -> Scalar:
    """β_t of Theorem 3.2 with `noise_term_repaired` as its first term."""
    V = estimate.V
    others = S * sqrt(estimate.lam, like=V) + estimate.t * sqrt(estimate.H, like=V) / T**2
    return (noise_term_repaired(estimate, norm_Sigma_e, delta) + others) ** 2
