"""σ_min(G^ol) and σ_min(G^cl) for a long H: the reference's O(H) route, as the bounds use it."""

from ..reference.analysis.excitation import closed_loop_response, open_loop_response
from ..reference.numbers.toeplitz import DIGITS_PER_ROUND, Response, long_sigma_min

__all__ = [
    "DIGITS_PER_ROUND",
    "Response",
    "closed_loop_response",
    "long_sigma_min",
    "open_loop_response",
]
