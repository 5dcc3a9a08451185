"""`hankel_constants` for a long H, from Gramians summed by doubling."""

import numpy as np

from ..reference.control.system import Model
from ..reference.errors import NoSolutionError, PrecisionError
from ..reference.identification.hankel import HankelConstants
from ..reference.identification.sysid import hankel_split
from ..reference.numbers.linalg import cholesky, singular_values, sqrt, svd
from ..reference.numbers.multiprecision import Multiprecision, multiprecision
from ..reference.solvers.products import gramian_in_arb, norm, product, with_arb_products


def long_hankel_constants(model: Model, H: int, numbers: Multiprecision) -> HankelConstants:
    """The Hankel matrix is XᵀY up to isometries, where XXᵀ and YYᵀ are the Gramians."""
    n = len(model.A)
    d_1, d_2 = hankel_split(H, n)
    fine = with_arb_products(model.to(multiprecision(2 * numbers.digits)))  # Gramians are squares.
    A_bar, inputs = fine.A_bar, np.hstack([fine.F, fine.B])
    drive = inputs @ inputs.T
    reached = gramian_in_arb(A_bar, drive, d_2)
    gramians = (
        gramian_in_arb(A_bar.T, fine.C.T @ fine.C, d_1),
        reached,
        drive + A_bar @ reached @ A_bar.T,
    )
    try:
        left, right, longer = (numbers.array(cholesky(X)) for X in gramians)
    except PrecisionError:
        raise NoSolutionError("the Hankel matrix has rank below n at this precision") from None
    core, whole = svd(product(left.T, right)), singular_values(product(left.T, longer))
    if not core.values[-1] > n * numbers.epsilon * core.values[0]:
        raise NoSolutionError("the Hankel matrix has rank below n at this precision")
    realised = model.in_basis(product(right, core.V) / np.array(list(map(sqrt, core.values))))
    return HankelConstants(
        n=n,
        H=H,
        norm_hankel=whole[0],
        sigma_n_hankel=whole[-1],
        sigma_n_N=core.values[-1],
        sigma_n_A=singular_values(realised.A)[-1],
        norm_F=norm(realised.F, numbers.digits + 12),
        norm_C=norm(realised.C, numbers.digits + 12),
    )
