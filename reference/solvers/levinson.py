"""Whittle's form of Levinson's recursion, on Arb's midpoints. It carries no error bound."""

from flint import arb, arb_mat

from . import arb_matrices as kernels
from .arb_matrices import ArbMatrix, multiply


def solve_toeplitz(row: ArbMatrix, right: ArbMatrix) -> tuple[ArbMatrix, ArbMatrix, ArbMatrix]:
    """V⁻¹ `right`, and the first and last block columns of V⁻¹, in O(H²) products of blocks.

    V is positive definite and block Toeplitz, with this first block row. Within the leading k + 1
    blocks, V maps `forward` to (`error`, 0, …, 0) and `backward` to (0, …, 0, `back_error`).
    """
    d, size = row.nrows(), row.ncols()
    forward = backward = arb_mat(size, d, 1)
    error = back_error = row * forward
    solution, delay = arb_mat(size, right.ncols()), [arb(0)] * (d * d)
    for k in range(size // d):
        if k:
            delayed = arb_mat(size, d, delay + backward.entries()[: -d * d])
            mismatch = multiply(row, delayed)
            gain = kernels.solve(back_error, mismatch.transpose())
            back_gain = kernels.solve(error, mismatch)
            forward, backward = (forward - delayed * gain).mid(), delayed - forward * back_gain
            error, back_error = (
                error - mismatch * gain,
                back_error - mismatch.transpose() * back_gain,
            )
            backward = backward.mid()
        solution += backward * kernels.solve(back_error, backward.transpose() * right)
    I = kernels.identity(d)
    first = multiply(forward, kernels.solve(error, I))
    return solution.mid(), first, multiply(backward, kernels.solve(back_error, I))
