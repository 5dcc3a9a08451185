"""An enclosure of σ_min alone, for a matrix with many singular values far below its largest."""

import flint
import numpy as np
from flint import arb

from ..numbers.arithmetic import Matrix, Scalar
from ..numbers.balls import BALLS
from ..numbers.linalg import arithmetic_of, singular_values
from . import arb_matrices as kernels
from .spectra import enclosed_eigenvalues

_MOST_BITS = 320
_ACCURATE_BITS = 36


def least_singular_value(X: Matrix) -> Scalar:
    """In balls it has at least 10 digits, or else as many as `singular_values` gives.

    σ_min⁻² is the largest eigenvalue of (XXᵀ)⁻¹, and float64 vectors are enough to enclose that.
    """
    if arithmetic_of(X) is BALLS:
        with flint.ctx.workprec(min(flint.ctx.prec, _MOST_BITS)):
            wide = kernels.to_arb(X)
            gram, I = wide * wide.transpose(), kernels.identity(len(X))
            inverse = gram.solve(I, nonstop=True, algorithm="precond")
            if all(x.is_finite() for x in inverse.entries()):
                scale = kernels.size(inverse)
                values, Q = np.linalg.eigh(kernels.to_float(inverse / scale))
                estimates = list(map(arb, values.tolist()))
                largest = enclosed_eigenvalues(inverse / scale, estimates, kernels.to_arb(Q))[-1]
                if largest.rel_accuracy_bits() >= _ACCURATE_BITS:
                    return (largest * scale).rsqrt()
    return singular_values(X)[-1]
