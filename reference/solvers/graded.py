"""Singular values that span more decades than float64 holds, found a few decades at a time.

As in `refinement`, the answer is None where this does not converge, and carries no error bound.
"""

import math
from itertools import pairwise

import flint
import numpy as np
from flint import arb, arb_mat

from .arb_matrices import identity, multiply, solve
from .refinement import LEAST_ROWS, ArbMatrix, Eigensystem, correction, size, to_float

_LAYER = 2.0**-24  # float64 leaves 29 bits in the values down to this fraction of the largest.
_LEAST_GAP = 2.0**-30
_GUARD_BITS = 32
_FIRST_STEP_BITS = 80


def graded_eigensystem(wide: ArbMatrix, bits: int, vectors: bool) -> Eigensystem | None:
    """Of the Gram matrix, if the singular values are distinct and above 2⁻ᵇⁱᵗˢ of the largest.

    This is Ogita and Aishima's iteration, with the share of vector i in a later vector j measured
    against σ_j/σ_i. In that measure the start is good, each step doubles the correct bits, and
    the error passes unmagnified to each σ_j and to the right singular vectors.
    """
    if wide.nrows() < LEAST_ROWS[vectors] or (start := _layers(wide, bits)) is None:
        return None
    Q, sigma = start
    gap = min(float(1 - b / a) for a, b in pairwise(sigma))
    if not gap > _LEAST_GAP:
        return None
    wanted = bits + _GUARD_BITS - math.floor(math.log2(gap))
    lost = math.ceil(float((sigma[0] / sigma[-1]).log()) * 2 / math.log(2)) + _GUARD_BITS
    with flint.ctx.workprec(wanted + lost):
        gram = multiply(wide, wide.transpose())
    for step in range(wanted.bit_length()):
        working = min(wanted, _FIRST_STEP_BITS << step)
        with flint.ctx.workprec(working + lost):
            values, E, _ = correction(gram, Q, range(len(sigma)))
            error = size(E) + sum(
                sum(abs(E[i, j]) * sigma[i] for i in range(j)) / s for j, s in enumerate(sigma)
            )
            if not (error < 0.25 and all(a > b for a, b in pairwise(values))):
                return None
            done = working == wanted and error * error < arb(2) ** -wanted
            if vectors or not done:
                Q = (Q + Q * E).mid()
        if done:
            return values, Q
    return None


def _layers(wide: ArbMatrix, bits: int) -> tuple[ArbMatrix, list[arb]] | None:
    """Rough left singular vectors and values.

    float64 finds the leading ones. The other rows are made orthogonal to theirs in Arb, which
    removes every trace of the large values, and what is left is treated in the same way.
    """
    basis, rest = identity(wide.nrows()), wide
    rows: list[list[arb]] = []
    sigma: list[arb] = []
    with flint.ctx.workprec(bits + 2 * _GUARD_BITS):
        least = size(wide) * arb(2) ** -bits
        while (scale := size(rest)) > least:
            U, values, _ = np.linalg.svd(to_float(rest / scale), full_matrices=False)
            count = int((values > _LAYER * values[0]).sum())
            leading = arb_mat(U.T[:count].tolist())
            rows += multiply(leading, basis).tolist()
            sigma += [(scale * value).mid() for value in values[:count].tolist()]
            if count == len(values):
                return arb_mat(rows).transpose(), sigma
            others, found = arb_mat(U.T[count:].tolist()), multiply(leading, rest)
            overlap = multiply(rest, found.transpose())
            others -= multiply(others, overlap, solve(leading * overlap, leading))
            basis, rest = multiply(others, basis), multiply(others, rest)
    return None
