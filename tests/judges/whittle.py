"""σ_min of shifted block rows by Whittle's recursion, which uses no state-space form."""

from collections.abc import Sequence
from typing import Any

import flint
import numpy as np
from flint import arb, arb_mat

from lqgopt.reference.numbers.arithmetic import Matrix, Scalar
from lqgopt.reference.numbers.multiprecision import Multiprecision
from lqgopt.reference.solvers import arb_matrices as kernels
from lqgopt.reference.solvers.arb_matrices import ArbMatrix, multiply, to_arb
from lqgopt.reference.solvers.toeplitz import (
    DIGITS_PER_ROUND,
    SPARE_DIGITS,
    _whitening,
    reciprocal_norm,
)


def shifted_rows_sigma_min(
    blocks: Sequence[Matrix], numbers: Multiprecision, digits: int
) -> Scalar | None:
    """σ_min, to `digits` digits, of the len(blocks) block rows that are shifts of `blocks`.

    None means that the precision of `numbers` does not resolve it: that takes about
    digits + 2 log₁₀(‖G‖/σ_min) + SPARE_DIGITS digits.
    """
    with flint.ctx.workprec(numbers.bits):
        lags = _lagged_products(blocks)
        resolution = kernels.size(lags[0]) * arb(10) ** (digits + SPARE_DIGITS - numbers.digits)
        I = kernels.identity(lags[0].nrows())
        shift = least = arb(0)
        for _ in range(-(-digits // DIGITS_PER_ROUND)):
            gap = _least_eigenvalue([(lags[0] - I * shift).mid(), *lags[1:]])
            if gap is None or not shift + gap > resolution:
                return None
            least = (shift + gap).mid()
            shift = (least - gap * arb(10) ** -DIGITS_PER_ROUND).mid()
        return numbers.scalar(least.sqrt())


def _lagged_products(blocks: Sequence[Matrix]) -> list[ArbMatrix]:
    """W_k = Σ_j G_{j+k} G_jᵀ, the block in row i and column i + k of the Gram matrix."""
    rows, columns = blocks[0].shape
    stacked = to_arb(np.hstack(blocks).T)
    entries, block = stacked.entries(), rows * columns
    row = stacked.transpose()
    return [
        multiply(row, arb_mat(stacked.nrows(), rows, _delayed(entries, k * block)))
        for k in range(len(blocks))
    ]


def _delayed(entries: list[Any], places: int) -> list[Any]:
    return [arb(0)] * places + entries[: len(entries) - places]


def _least_eigenvalue(lags: list[ArbMatrix]) -> Any | None:
    """λ_min to float64 accuracy, or None if the matrix is not positive definite.

    The columns `first` and `last` satisfy W first = (E_first, 0, …, 0) and
    W last = (0, …, 0, E_last) on the leading k blocks (Whittle's recursion).
    """
    H, d = len(lags), lags[0].nrows()
    top_row = arb_mat([x for lag in lags for x in lag.transpose().tolist()]).transpose()
    first = last = arb_mat(H * d, d, kernels.identity(d).entries() + [0] * ((H - 1) * d * d))
    E_first = E_last = lags[0]
    for _ in range(1, H):
        if _whitening(E_last) is None or _whitening(E_first) is None:
            return None
        last = arb_mat(H * d, d, _delayed(last.entries(), d * d))
        mismatch = (top_row * last).mid()
        K_first = kernels.solve(E_last, mismatch.transpose())
        K_last = kernels.solve(E_first, mismatch)
        first, last = (first - last * K_first).mid(), (last - first * K_last).mid()
        E_first = kernels.symmetrised(E_first - multiply(mismatch, K_first))
        E_last = kernels.symmetrised(E_last - multiply(mismatch.transpose(), K_last))
    white_first, white_last = _whitening(E_first), _whitening(E_last)
    if white_first is None or white_last is None:
        return None
    last = arb_mat(H * d, d, _delayed(last.entries(), d * d))
    return reciprocal_norm(multiply(first, white_first), multiply(last, white_last))
