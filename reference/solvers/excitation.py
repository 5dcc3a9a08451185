"""σ_o and σ_c: the least singular values of G^ol and G^cl, to any number of digits.

σ_min(G^cl) falls geometrically with H, so each function takes exact inputs and raises its own
working precision until the value is resolved.
"""

from collections.abc import Callable

import numpy as np

from ..analysis.noise_evolution import G_1, G_2, G_3, G_cl, readout
from ..control.lqg import Controller, LqgSolution, design_controller, solve_lqg
from ..control.minimality import controllability_matrix
from ..control.system import Model, System
from ..errors import InputError
from ..numbers.arithmetic import Matrix, Scalar, Vector
from ..numbers.float64 import FLOAT64
from ..numbers.linalg import identity, numerical_rank, singular_values, zeros
from ..numbers.multiprecision import Multiprecision, multiprecision
from ..numbers.rational import RATIONAL
from .scalar_excitation import ScalarLoop
from .toeplitz import SPARE_DIGITS, ImpulseResponse, long_sigma_min

_RANK_DIGITS = 300
_FLOAT_RESOLUTION = 1e-9
_LEAST_FLOAT = 1e-100


def open_loop_response(system: System) -> ImpulseResponse:
    """The blocks of eq. (19)."""
    A, n, m, p = system.A, system.n, system.m, system.p
    return ImpulseResponse(
        D=np.hstack([zeros(m + p, n, A), identity(m + p, A)]),
        Gamma=np.vstack([system.C, zeros(p, n, A)]),
        F=A,
        E=np.hstack([identity(n, A), zeros(n, m, A), system.B]),
    )


def closed_loop_response(lqg: LqgSolution | Controller) -> ImpulseResponse:
    """The blocks below eq. (24), with the model as its own plant."""
    plant, controller = lqg.model, Controller(lqg.model, lqg.P, lqg.K)
    F = G_2(plant, controller, controller)
    return ImpulseResponse(
        G_1(plant, controller), readout(plant, controller), F, F @ G_3(plant, controller)
    )


def sigma_min_open_loop(system: System, H: int, digits: int = 15) -> Scalar:
    """σ_min(G^ol), eq. (20), as an mpmath number."""
    exact = system.to(RATIONAL)
    return _resolve(lambda numbers: open_loop_response(exact.to(numbers)), H, digits)


def sigma_min_closed_loop(
    system: System, H: int, digits: int = 15, model: Model | None = None
) -> Scalar:
    """σ_min(G^cl), eq. (24), as an mpmath number; of G̃^cl if a model is given.

    It is 0 when the rows of Ḡ are dependent, as they must be for p > n or p > m(H − 1).
    A value that 12800 working digits cannot tell from 0 is also returned as 0.
    """
    exact = system.to(RATIONAL)

    def response(numbers: Multiprecision) -> ImpulseResponse | None:
        precise = exact.to(numbers)
        controller = (
            solve_lqg(precise).controller
            if model is None
            else design_controller(model.to(numbers), precise.Q, precise.R)
        )
        if numbers.digits >= _RANK_DIGITS:
            rough = multiprecision(numbers.digits - SPARE_DIGITS)
            for X in (controller.K, _input_directions(controller, H)):
                if numerical_rank(rough.array(X)) < system.p:
                    return None
        return closed_loop_response(controller)

    possible = system.p <= min(system.n, system.m * (H - 1))
    return _resolve(response if possible else lambda _: None, H, digits)


def _input_directions(controller: Controller, H: int) -> Matrix:
    """K(I − LC)(A − BK)ᵏL for 0 < k < H, each up to a factor. Ḡ has rank m more than these.

    Ḡ reaches (y_t, u_t) only through the last H innovations. The newest moves y_t freely, and
    these are the effects of the others on u_t + KLy_t. Powers past n add nothing.
    """
    (A, B, C, L), K = controller.model.matrices, controller.K
    closed_loop = A - B @ K
    closed_loop = closed_loop / (abs(closed_loop).max() or 1)
    reached = controllability_matrix(closed_loop, closed_loop @ L, min(H - 1, len(A)))
    directions: Matrix = (K - K @ L @ C) @ reached
    return directions


def resolves_in_float64(values: Vector) -> bool:
    """Whether the last of these float64 singular values has at least 6 correct digits."""
    return bool(values[-1] > _FLOAT_RESOLUTION * values[0])


def model_excitation(system: System, controller: Controller, H: int) -> Scalar:
    """σ_min(G̃^cl) of Appendix A.2, to at least 6 digits; in float64 where that resolves it."""
    if system.n == system.m == system.p == 1 and (
        value := _scalar_excitation(system, controller, H)
    ):
        return value
    if controller.K.dtype == FLOAT64.dtype and system.p <= system.n:
        values = singular_values(G_cl(controller.model, controller, H))
        if resolves_in_float64(values):
            return values[-1]
    return sigma_min_closed_loop(system, H, 12, controller.model)


def _scalar_excitation(system: System, controller: Controller, H: int) -> Scalar | None:
    """From the closed form. It is a float for a float controller, unless that would underflow."""
    wide = multiprecision(max(40, getattr(system.numbers, "digits", 0)))
    matrices = *controller.model.matrices, controller.P, controller.K, system.R
    a, b, c, L, P, K, R = (wide.scalar(X.item()) for X in matrices)
    t, k = R / (R + b * b * P), c * L
    loop = ScalarLoop(float(a), float(t), float(k), float(1 - k), float(c), float(K), H)
    weights = loop.least_weights()
    if weights is None:
        return None
    value = multiprecision(15).context.exp(float(loop.log_quotient(weights)))
    rough = controller.K.dtype == FLOAT64.dtype and value > _LEAST_FLOAT
    return float(value) if rough else value


def _resolve(
    response: Callable[[Multiprecision], ImpulseResponse | None], H: int, digits: int
) -> Scalar:
    if H < 1:
        raise InputError(f"H must be at least 1, not {H}")
    return long_sigma_min(response, H, digits)
