"""The end of Appendix C: what is asserted, on one instance."""

from collections.abc import Callable
from functools import partial

from lqgopt.checks.evidence.instances import Array, Instance
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.analysis.warmup_terms import T_A
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar
from lqgopt.reference.numbers.linalg import (
    frobenius_norm,
    inverse,
    norm,
    over,
    pseudo_inverse,
    require_shape,
    singular_values,
    spectral_radius,
    sqrt,
)

from ...common.realisations import RealisationPair, pair_inequality

_INVERSE_FIELDS = {"A": Array(), "E": Array()}
_INVERSE_ERROR = "‖Â† − TᵀĀ†T‖_F"


def inverse_error_repaired(sigma_n_A: Scalar, difference: Matrix) -> Scalar:
    """2 ‖Â − Ā‖_F/σ_n²(Ā), a bound on ‖Â⁻¹ − Ā⁻¹‖_F while ‖Â − Ā‖ ≤ σ_n(Ā)/2."""
    return over(2 * frobenius_norm(difference), sigma_n_A**2)


def _A_difference(pair: RealisationPair) -> Matrix:
    difference: Matrix = pair.estimate.model.A - pair.T.T @ pair.true.model.A @ pair.T
    return difference


def _predictor_error(pair: RealisationPair) -> Measurement:
    """31√n ‖𝓗⁺‖ ‖𝒩 − 𝒩̂‖/(2σ²) + 13√n ‖𝓗̂⁺ − 𝓗⁺‖/(2σ), with σ = σ_n(𝒩)."""
    true, estimate, sigma = pair.true, pair.estimate, pair.h.sigma_n_N
    through_factors = 31 * norm(true.hankel_plus) * pair.N_error / (2 * sigma**2)
    direct = 13 * norm(estimate.hankel_plus - true.hankel_plus) / (2 * sigma)
    observed = frobenius_norm(estimate.A_bar - pair.T.T @ true.A_bar @ pair.T)
    allowed = sqrt(pair.h.n, like=sigma) * (through_factors + direct)
    return Measurement(observed, allowed, pair.separated)


def _A_error(pair: RealisationPair) -> Measurement:
    """The last line above eq. (44)."""
    h, error = pair.h, pair.error
    sigma, nH = h.sigma_n_N, h.n * h.H
    allowed = (
        31 * sqrt(2 * nH, sigma) * h.norm_hankel * error / (2 * sigma**2)
        + 13 * sqrt(nH, sigma) * error / (2 * sqrt(2, sigma) * sigma)
        + 20 * nH * error**2 / sigma
        + (h.norm_F + h.norm_C) * error * sqrt(20 * nH / sigma)
    )
    return Measurement(frobenius_norm(_A_difference(pair)), allowed, pair.separated)


def _stays_invertible(pair: RealisationPair) -> Measurement:
    return Measurement(norm(_A_difference(pair)), pair.h.sigma_n_A / 2, pair.after("T_A", T_A))


PREDICTOR_ERROR = pair_inequality(
    "a-perturbation/predictor", _predictor_error, "the error in Â − F̂Ĉ", "its bound"
)
A_ERROR = pair_inequality("a-perturbation", _A_error, "‖Â − TᵀĀT‖_F", "its bound")
STAYS_INVERTIBLE = pair_inequality(
    "a-perturbation/t-a", _stays_invertible, "‖Â − TᵀĀT‖", "σ_n(Ā)/2"
)


def _printed_inverse_bound(sigma_n_A: Scalar, difference: Matrix) -> Scalar:
    return 2 * norm(difference) / sigma_n_A**2


def _inverse_error(
    bound: Callable[[Scalar, Matrix], Scalar], instance: Instance, numbers: Arithmetic
) -> Measurement:
    """A stands for TᵀĀT, and A + E for Â."""
    A, E = (numbers.array(instance[name]) for name in "AE")
    require_shape("A", A, (len(A), len(A)))
    require_shape("E", E, A.shape)
    least = singular_values(A)[-1]
    hypotheses = {
        "Ā is stable": bool(spectral_radius(A) < 1),
        "‖Â − TᵀĀT‖ ≤ σ_n(Ā)/2": bool(2 * norm(E) <= least),
    }
    # Â⁻¹ − A⁻¹ = −Â⁻¹EA⁻¹, which loses no digits when E is small.
    observed = frobenius_norm(inverse(A + E) @ E @ inverse(A))
    return Measurement(observed, bound(least, E), hypotheses)


INVERSE_ERROR = Inequality(
    "inverse-perturbation",
    _INVERSE_FIELDS,
    partial(_inverse_error, _printed_inverse_bound),
    _INVERSE_ERROR,
    "2‖Â − TᵀĀT‖/σ_n²(Ā)",
)
INVERSE_REPAIRED = Inequality(
    "inverse-perturbation/repair",
    _INVERSE_FIELDS,
    partial(_inverse_error, inverse_error_repaired),
    _INVERSE_ERROR,
    "2‖Â − TᵀĀT‖_F/σ_n²(Ā)",
)


def _L_error(pair: RealisationPair) -> Measurement:
    """The left side is the error in all of Â†Ô†𝓗̂⁻, as the proof has it. L̂ is its first block."""
    true, estimate, T, sigma = pair.true, pair.estimate, pair.T, pair.h.sigma_n_N
    A_inverse, A_hat_inverse = pseudo_inverse(true.model.A), pseudo_inverse(estimate.model.A)
    observed = frobenius_norm(
        A_hat_inverse @ pseudo_inverse(estimate.observability) @ estimate.hankel_minus
        - T.T @ A_inverse @ pseudo_inverse(true.observability) @ true.hankel_minus
    )
    through_A = frobenius_norm(A_hat_inverse - T.T @ A_inverse @ T) * sqrt(2 / sigma)
    through_O = pair.N_error * sqrt(40 * pair.h.n / sigma**3) * norm(A_inverse)
    hankel_error = norm(estimate.hankel_minus - true.hankel_minus)
    direct = sqrt(pair.h.n / sigma) * norm(A_inverse) * hankel_error
    allowed = (through_A + through_O) * (norm(true.hankel_minus) + hankel_error) + direct
    return Measurement(observed, allowed, pair.separated)


L_ERROR = pair_inequality("l-perturbation", _L_error, "the error in Â†Ô†𝓗̂⁻", "its bound")
