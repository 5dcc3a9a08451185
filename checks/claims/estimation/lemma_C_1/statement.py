"""Lemma C.1: what is asserted, on one instance."""

from lqgopt.checks.evidence.statements import Measurement
from lqgopt.reference.numbers.arithmetic import Scalar
from lqgopt.reference.numbers.linalg import frobenius_norm, maximum, norm, sqrt

from ...common.realisations import RealisationPair, pair_inequality

_LINK = ("the largest left side over its right side", "1")


def hankel_error_repaired(rows: int, columns: int, m: int, error: Scalar) -> Scalar:
    """In place of Lemma C.1, for a Hankel matrix of so many blocks: √min{rows, m·columns} · error.

    A block row is part of M̂ − M. A block column is not: it stacks blocks that lie side by side
    there, so only its Frobenius norm is bounded, by ‖M̂ − M‖_F ≤ √m ‖M̂ − M‖.
    """
    return sqrt(min(rows, m * columns), like=error) * error


def _whole(pair: RealisationPair) -> Measurement:
    allowed = sqrt(min(pair.d_1, pair.d_2 + 1), like=pair.error) * pair.error
    observed = norm(pair.true.hankel - pair.estimate.hankel)
    return Measurement(observed, allowed, pair.truth.hypotheses)


def _rank_n(pair: RealisationPair) -> Measurement:
    """The two ends of the lemma's second line, which is what the proof goes on to use."""
    allowed = 2 * sqrt(min(pair.d_1, pair.d_2), like=pair.error) * pair.error
    return Measurement(pair.N_error, allowed, pair.truth.hypotheses)


def _worst_link(pair: RealisationPair, whole_bound: Scalar, minus_bound: Scalar) -> Scalar:
    """The largest left side over right side in the lemma, with these two bounds by ‖M̂ − M‖."""
    true, estimate = pair.true, pair.estimate
    whole, minus = (
        norm(true.hankel - estimate.hankel),
        norm(true.hankel_minus - estimate.hankel_minus),
    )
    return maximum(whole / whole_bound, minus / minus_bound, pair.N_error / (2 * minus))


def _repaired(pair: RealisationPair) -> Measurement:
    m = len(pair.Delta)
    bounds = (hankel_error_repaired(pair.d_1, pair.d_2 + k, m, pair.error) for k in (1, 0))
    return Measurement(_worst_link(pair, *bounds), 1, pair.truth.hypotheses)


def _as_printed(pair: RealisationPair, error: Scalar) -> Scalar:
    bounds = (sqrt(min(pair.d_1, pair.d_2 + k), like=error) * error for k in (1, 0))
    return _worst_link(pair, *bounds)


def _wide(pair: RealisationPair) -> Measurement:
    hypotheses = {**pair.truth.hypotheses, "d₁ ≤ d₂": pair.d_1 <= pair.d_2}
    return Measurement(_as_printed(pair, pair.error), 1, hypotheses)


def _frobenius(pair: RealisationPair) -> Measurement:
    return Measurement(_as_printed(pair, frobenius_norm(pair.Delta)), 1, pair.truth.hypotheses)


WHOLE = pair_inequality("lem-C.1", _whole, "‖𝓗 − 𝓗̂‖", "√min{d₁, d₂ + 1} ‖M̂ − M‖")
RANK_N = pair_inequality("lem-C.1/rank-n", _rank_n, "‖𝒩 − 𝒩̂‖", "2√min{d₁, d₂} ‖M̂ − M‖")
REPAIRED = pair_inequality("lem-C.1/repair", _repaired, *_LINK)
WIDE = pair_inequality("lem-C.1/wide", _wide, *_LINK)
FROBENIUS = pair_inequality("lem-C.1/frobenius", _frobenius, *_LINK)
