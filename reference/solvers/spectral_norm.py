"""‖X‖ to many digits, without the other singular values. It carries no error bound."""

from typing import Any

import numpy as np
from flint import arb

from . import arb_matrices as kernels
from .refinement import ArbMatrix, size, to_float

_DIGITS_PER_ROUND = 12
_LEAST_ROWS = 6
_MOST_DIGITS = 300


def spectral_norm(X: ArbMatrix, digits: int) -> Any:
    """Arb's precision must exceed `digits` by 15 digits.

    For μ above the largest eigenvalue λ of G = XXᵀ, λ = μ − 1/‖(μI − G)⁻¹‖. That norm is well
    conditioned however the eigenvalues cluster, so float64 finds it, and each round moves μ 12
    digits closer.
    """
    G, I = kernels.multiply(X, X.transpose()), kernels.identity(X.nrows())
    if X.nrows() < _LEAST_ROWS or digits > _MOST_DIGITS or size(G) == 0:
        return kernels.symmetric_eigenvalues(G)[0].sqrt().mid()
    largest = distance = _rough_largest(G)
    for _ in range(max(1, (digits - 3) // _DIGITS_PER_ROUND)):
        distance = (distance / 10**_DIGITS_PER_ROUND).mid()
        shift = (largest + distance).mid()
        largest = shift - 1 / _rough_largest(kernels.solve(I * shift - G, I))
    return largest.mid().sqrt().mid()


def _rough_largest(G: ArbMatrix) -> Any:
    """Of a positive semidefinite G that is not 0, to float64's accuracy."""
    scale = G.trace().mid()
    return (scale * arb(float(np.linalg.eigvalsh(to_float(G / scale))[-1]))).mid()
