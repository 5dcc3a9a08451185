"""What SysId returns on the true M, and the constants that Appendix C takes from it.

The true Hankel matrix is a product of factors with n columns and n rows, so all of this comes
from n × n problems. That keeps a long H affordable; tests hold it against Algorithm 2 itself.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..control.minimality import controllability_matrix, is_observable, observability_matrix
from ..control.system import Model
from ..errors import InputError, NoSolutionError
from ..numbers.arithmetic import Matrix, Scalar, Vector
from ..numbers.linalg import norm, numerical_rank, singular_values, solve_lyapunov, sqrt, svd
from .sysid import hankel_split


@dataclass(frozen=True, eq=False)
class HankelConstants:
    """‖𝓗‖, σ_n(𝓗) and σ_n(𝒩); and σ_n(Ā), ‖F̄‖ and ‖C̄‖ of SysId's realisation.

    In Theorem 3.4 and its proof Ā is SysId's version of A, not the predictor matrix.
    """

    n: int
    H: int
    norm_hankel: Scalar
    sigma_n_hankel: Scalar
    sigma_n_N: Scalar
    sigma_n_A: Scalar
    norm_F: Scalar
    norm_C: Scalar


def sysid_realisation(model: Model, H: int | None, d_1: int | None = None) -> Model:
    """Θ̄ of Theorem 3.4, up to the signs of the states. H = None gives its limit as H grows."""
    if H is None:
        left = _square_root(solve_lyapunov(model.A_bar.T, model.C.T @ model.C))
        inputs = np.hstack([model.F, model.B])
        right = _square_root(solve_lyapunov(model.A_bar, inputs @ inputs.T))
    else:
        left, right = _factors(model, *hankel_split(H, len(model.A), d_1))
    if numerical_rank(left.T @ right) < len(model.A):
        raise NoSolutionError(_rank_loss(model))
    core = svd(left.T @ right)
    return model.in_basis(right @ core.V / _roots(core.values))


def hankel_constants(model: Model, H: int, d_1: int | None = None) -> HankelConstants:
    """The constants of a minimal true model."""
    n = len(model.A)
    d_1, d_2 = hankel_split(H, n, d_1)
    left, right = _factors(model, d_1, d_2)
    whole = singular_values(left.T @ _factors(model, 1, d_2 + 1)[1])
    realised = sysid_realisation(model, H, d_1)
    return HankelConstants(
        n=n,
        H=H,
        norm_hankel=whole[0],
        sigma_n_hankel=whole[-1],
        sigma_n_N=singular_values(left.T @ right)[-1],
        sigma_n_A=singular_values(realised.A)[-1],
        norm_F=norm(realised.F),
        norm_C=norm(realised.C),
    )


def _rank_loss(model: Model) -> str:
    with suppress(InputError):  # Balls have no exact value.
        if not is_observable(model.A, model.C):
            return "(A, C) is not observable, so the Hankel matrix has rank below n"
    return "the Hankel matrix has rank below n at this precision"


def _factors(model: Model, rows: int, columns: int) -> tuple[Matrix, Matrix]:
    """X and Y such that XᵀY is the Hankel matrix of so many blocks, up to isometries."""
    A_bar = model.A_bar
    left = svd(observability_matrix(A_bar, model.C, rows).T)
    right = svd(controllability_matrix(A_bar, np.hstack([model.F, model.B]), columns))
    return left.U * left.values, right.U * right.values


def _square_root(gramian: Matrix) -> Matrix:
    parts = svd(gramian)
    root: Matrix = parts.U * _roots(parts.values)
    return root


def _roots(values: Vector) -> Vector:
    return np.array([sqrt(value) for value in values])
