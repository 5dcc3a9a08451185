"""Whether the full rank of 𝒞 = [B, AB, …, Aⁿ⁻¹B] is more than rounding error."""

from collections.abc import Iterable
from typing import Any

import flint
from flint import arb, arb_mat

from ..numbers.arithmetic import Matrix
from ..numbers.rational import to_fmpq_mat
from .krylov import krylov_columns, krylov_rank

_LEAST_BITS = 256
_CORRECT_BITS = 20


def keeps_rank(A: Matrix, B: Matrix, neighbours: Iterable[tuple[Matrix, Matrix]]) -> bool:
    """Whether 𝒞 has full rank, and each of these pairs has its det 𝒞𝒞ᵀ to within a factor of 2.

    The determinant may be tiny. One that rounding made has no leading digit that survives.
    """
    volume, bits = _volume(A, B, _LEAST_BITS)
    return volume > 0 and all(0.5 < _volume(*pair, bits)[0] / volume < 2 for pair in neighbours)


def _volume(A: Matrix, B: Matrix, bits: int) -> tuple[Any, int]:
    """det 𝒞𝒞ᵀ as a narrow ball or an exact 0, and the precision that it took."""
    exact, first = (to_fmpq_mat(A), to_fmpq_mat(B)), bits
    while True:
        with flint.ctx.workprec(bits):
            columns = arb_mat(krylov_columns(*map(arb_mat, exact)))
            volume = (columns.transpose() * columns).det()
        if volume.rel_accuracy_bits() > _CORRECT_BITS:
            return volume, bits
        if bits == first and krylov_rank(A, B) < len(A):
            return arb(0), bits
        bits *= 2
