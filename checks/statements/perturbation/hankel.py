"""Lemma C.1 and T_N: from the error in M to the errors in the Hankel matrices."""

from functools import partial

from ....bounds.repairs.realisation import T_N_repaired, hankel_error_repaired
from ....reference.analysis.warmup_terms import T_A, T_N
from ....reference.numbers.arithmetic import Scalar
from ....reference.numbers.linalg import frobenius_norm, maximum, norm, sqrt
from ..base.forms import Measurement
from .pair import Pair, Term, pair_inequality


def _whole(pair: Pair) -> Measurement:
    allowed = sqrt(min(pair.d_1, pair.d_2 + 1), like=pair.error) * pair.error
    observed = norm(pair.true.hankel - pair.estimate.hankel)
    return Measurement(observed, allowed, pair.truth.hypotheses)


def _rank_n(pair: Pair) -> Measurement:
    """The two ends of the lemma's second line, which is what the proof goes on to use."""
    allowed = 2 * sqrt(min(pair.d_1, pair.d_2), like=pair.error) * pair.error
    return Measurement(pair.N_error, allowed, pair.truth.hypotheses)


def _worst_link(pair: Pair, whole_bound: Scalar, minus_bound: Scalar) -> Scalar:
    """The largest left side over right side in the lemma, with these two bounds by ‖M̂ − M‖."""
    true, estimate = pair.true, pair.estimate
    whole, minus = (
        norm(true.hankel - estimate.hankel),
        norm(true.hankel_minus - estimate.hankel_minus),
    )
    return maximum(whole / whole_bound, minus / minus_bound, pair.N_error / (2 * minus))


def _repaired(pair: Pair) -> Measurement:
    m = len(pair.Delta)
    bounds = (hankel_error_repaired(pair.d_1, pair.d_2 + k, m, pair.error) for k in (1, 0))
    return Measurement(_worst_link(pair, *bounds), 1, pair.truth.hypotheses)


def _as_printed(pair: Pair, error: Scalar) -> Scalar:
    bounds = (sqrt(min(pair.d_1, pair.d_2 + k), like=error) * error for k in (1, 0))
    return _worst_link(pair, *bounds)


def _wide(pair: Pair) -> Measurement:
    hypotheses = {**pair.truth.hypotheses, "d₁ ≤ d₂": pair.d_1 <= pair.d_2}
    return Measurement(_as_printed(pair, pair.error), 1, hypotheses)


def _frobenius(pair: Pair) -> Measurement:
    return Measurement(_as_printed(pair, frobenius_norm(pair.Delta)), 1, pair.truth.hypotheses)


def _separation(name: str, term: Term, pair: Pair) -> Measurement:
    return Measurement(2 * pair.N_error, pair.h.sigma_n_N, pair.after(name, term))


_LINK = ("the largest left side over its right side", "1")
_SEPARATION = ("2‖𝒩 − 𝒩̂‖", "σ_n(𝒩)")

WHOLE = pair_inequality("lem-C.1", _whole, "‖𝓗 − 𝓗̂‖", "√min{d₁, d₂ + 1} ‖M̂ − M‖")
RANK_N = pair_inequality("lem-C.1/rank-n", _rank_n, "‖𝒩 − 𝒩̂‖", "2√min{d₁, d₂} ‖M̂ − M‖")
REPAIRED = pair_inequality("lem-C.1/repair", _repaired, *_LINK)
WIDE = pair_inequality("lem-C.1/wide", _wide, *_LINK)
FROBENIUS = pair_inequality("lem-C.1/frobenius", _frobenius, *_LINK)
AFTER_T_N = pair_inequality("t-n", partial(_separation, "T_N", T_N), *_SEPARATION)
AFTER_T_N_REPAIRED = pair_inequality(
    "t-n/repair", partial(_separation, "T_N, repaired", T_N_repaired), *_SEPARATION
)
AFTER_T_A = pair_inequality("t-n/t-a", partial(_separation, "T_A", T_A), *_SEPARATION)

STATEMENTS = (WHOLE, RANK_N, REPAIRED, WIDE, FROBENIUS, AFTER_T_N, AFTER_T_N_REPAIRED, AFTER_T_A)
