"""Enclosures of the eigenvalues of an exact matrix."""

from contextlib import suppress
from typing import Any

import flint
import numpy as np
from flint import acb, acb_poly, arb

from .refinement import to_float

_LEAST_DEGREE = 10
_BITS_PER_DEGREE = 16
_NEWTON_STEPS = 8


def poles_by_modulus(A: Any, polynomial: Any) -> list[tuple[Any, int]]:
    """The roots of A's minimal or characteristic polynomial with their multiplicities.

    The largest comes first. A is an `fmpq_mat`, and the roots have Arb's precision.
    """
    roots = None
    if polynomial.degree() == A.nrows() >= _LEAST_DEGREE:
        with suppress(np.linalg.LinAlgError):
            roots = _refined(polynomial, np.linalg.eigvals(to_float(flint.arb_mat(A))))
    return sorted(
        roots or polynomial.complex_roots(), key=lambda root: abs(root[0]).mid(), reverse=True
    )


def _refined(polynomial: Any, starts: Any) -> list[tuple[Any, int]] | None:
    """Newton's method. FLINT's own takes no start, and is slow on a cluster of poles.

    Some root of p lies within n|p(z)/p′(z)| of z, so n such discs that are apart hold one each.
    One that is centred on the real axis then holds a real root.
    """
    n, bits, roots = len(starts), flint.ctx.prec, []
    with flint.ctx.workprec(bits + _BITS_PER_DEGREE * n):
        p = acb_poly(polynomial)
        slope = p.derivative()
        for start in starts[starts.imag >= 0]:
            z = acb(complex(start))
            for _ in range(_NEWTON_STEPS + bits.bit_length()):
                step = p(z) / slope(z)
                if n * abs(step) < abs(z) * arb(2) ** -bits:
                    break
                z = (z - step).mid()
            else:
                return None
            error = arb(0, (n * abs(step)).upper())
            roots += [z + acb(error, error), z.conjugate() + acb(error, error)][: 1 + (z.imag != 0)]
        if len(roots) != n or any(z.overlaps(w) for i, z in enumerate(roots) for w in roots[:i]):
            return None
        return [(acb(z.real) if z.imag.mid() == 0 else z, 1) for z in roots]
