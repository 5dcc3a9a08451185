"""Lemma C.2, T_N and eqs. (41)-(43): what is asserted, on one instance."""

from functools import partial

import numpy as np

from lqgopt.bounds.repairs.realisation import T_N_repaired
from lqgopt.checks.evidence.instances import Array, Instance
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.analysis.warmup_terms import T_A, T_N
from lqgopt.reference.errors import InputError, PrecisionError
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar
from lqgopt.reference.numbers.float64 import FLOAT64
from lqgopt.reference.numbers.linalg import (
    frobenius_norm,
    maximum,
    norm,
    pseudo_inverse,
    require_shape,
    sqrt,
    svd,
)

from ...common.realisations import HankelTerm, RealisationPair, pair_inequality, procrustes

_VISIBLE = 1e-10
_SEPARATION = ("2‖𝒩 − 𝒩̂‖", "σ_n(𝒩)")


def _stacked_factors(N: Matrix, n: int) -> tuple[Matrix, Scalar]:
    """[UΣ^½; VΣ^½] and σ_n."""
    parts = svd(N, rank=n)
    roots = np.array([sqrt(value) for value in parts.values])
    return np.vstack([parts.U, parts.V]) * roots, parts.values[-1]


def _rank_n_factors(instance: Instance, numbers: Arithmetic) -> Measurement:
    """𝒩 = XYᵀ and 𝒩̂ = (X + dX)(Y + dY)ᵀ, for X and Y with n columns.

    The left side is taken at Procrustes' T, so no other orthogonal T does better.
    """
    X, Y, dX, dY = (numbers.array(instance[name]) for name in ("X", "Y", "dX", "dY"))
    n = X.shape[1]
    for name, given, shape in [("Y", Y, (len(Y), n)), ("dX", dX, X.shape), ("dY", dY, Y.shape)]:
        require_shape(name, given, shape)
    if min(len(X), len(Y)) < n:
        raise InputError(f"X and Y need at least n = {n} rows")
    N, N_hat = X @ Y.T, (X + dX) @ (Y + dY).T
    (Z, sigma), (Z_hat, _) = _stacked_factors(N, n), _stacked_factors(N_hat, n)
    error = norm(N - N_hat)
    if numbers is FLOAT64 and error < _VISIBLE * norm(N):
        raise PrecisionError("the perturbation is lost in rounding")
    return Measurement(
        frobenius_norm(Z - Z_hat @ procrustes(Z_hat, Z)) ** 2,
        5 * n * error**2 / (sigma - error),
        {"σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖": bool(sigma >= 2 * error)},
    )


RANK_N_FACTORS = Inequality(
    "lem-C.2",
    dict.fromkeys(("X", "Y", "dX", "dY"), Array()),
    _rank_n_factors,
    "the factors' squared error at the best T",
    "5n‖𝒩 − 𝒩̂‖²/(σ_n(𝒩) − ‖𝒩 − 𝒩̂‖)",
)


def _separation(name: str, term: HankelTerm, pair: RealisationPair) -> Measurement:
    return Measurement(2 * pair.N_error, pair.h.sigma_n_N, pair.after(name, term))


AFTER_T_N = pair_inequality("t-n", partial(_separation, "T_N", T_N), *_SEPARATION)
AFTER_T_N_REPAIRED = pair_inequality(
    "t-n/repair", partial(_separation, "T_N, repaired", T_N_repaired), *_SEPARATION
)
AFTER_T_A = pair_inequality("t-n/t-a", partial(_separation, "T_A", T_A), *_SEPARATION)


def _turned_factors(pair: RealisationPair) -> list[tuple[Matrix, Matrix]]:
    """(Ô, X) and ([Ĉ_F Ĉ_B], Y), where X = OT and Y = Tᵀ[C_F C_B]."""
    return [
        (pair.estimate.observability, pair.true.observability @ pair.T),
        (pair.estimate.controllability, pair.T.T @ pair.true.controllability),
    ]


def _factor_errors(pair: RealisationPair) -> Measurement:
    observed = sum(frobenius_norm(ours - theirs) ** 2 for ours, theirs in _turned_factors(pair))
    allowed = 10 * pair.h.n * pair.N_error**2 / pair.h.sigma_n_N
    return Measurement(observed, allowed, pair.separated)


FACTOR_ERRORS = pair_inequality(
    "eq-41", _factor_errors, "the factors' squared error at the best T", "10n‖𝒩 − 𝒩̂‖²/σ_n(𝒩)"
)


def _inverse_errors(pair: RealisationPair) -> Measurement:
    errors = [
        frobenius_norm(pseudo_inverse(ours) - pseudo_inverse(theirs))
        for ours, theirs in _turned_factors(pair)
    ]
    allowed = pair.N_error * sqrt(40 * pair.h.n / pair.h.sigma_n_N**3)
    return Measurement(maximum(*errors), allowed, pair.separated)


INVERSE_ERRORS = pair_inequality(
    "eq-43", _inverse_errors, "the larger error of a pseudo-inverse", "‖𝒩 − 𝒩̂‖ √(40n/σ_n³(𝒩))"
)


def _inverse_norms(pair: RealisationPair) -> Measurement:
    sizes = [norm(pseudo_inverse(X)) ** 2 for both in _turned_factors(pair) for X in both]
    return Measurement(maximum(*sizes), 2 / pair.h.sigma_n_N, pair.separated)


INVERSE_NORMS = pair_inequality(
    "eq-43/eq-42", _inverse_norms, "the largest squared norm of a pseudo-inverse", "2/σ_n(𝒩)"
)
