"""The exact rank of [B, AB, …, Aⁿ⁻¹B]."""

from typing import Any

from flint import fmpz_mat, nmod_mat

from ..numbers.arithmetic import Matrix
from ..numbers.rational import to_fmpq_mat

_PRIME = 2**61 - 1


def krylov_rank(A: Matrix, B: Matrix) -> int:
    """A rank can only fall modulo a prime, so a full one there settles it at once."""
    whole = [to_fmpq_mat(X).numer_denom()[0] for X in (A, B)]
    if nmod_mat(krylov_columns(*(nmod_mat(X, _PRIME) for X in whole)), _PRIME).rank() == len(A):
        return len(A)
    return int(fmpz_mat(krylov_columns(*whole)).rank())


def krylov_columns(A: Any, B: Any) -> list[list[Any]]:
    """For any of FLINT's matrix types."""
    block, A_T = B.transpose(), A.transpose()
    columns: list[list[Any]] = block.tolist()
    for _ in range(A.nrows() - 1):
        block = block * A_T
        columns += block.tolist()
    return columns
