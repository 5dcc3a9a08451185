"""The least J over the four balls of 𝒞, when they are small; in the region's own number type.

A linear function ⟨G, X⟩ is least on a spectral-norm ball at X̂ − βUVᵀ, where G = UΣVᵀ. J is nearly
linear on small balls, so this step, repeated with the gradient at its last point, settles
within a few rounds. It is the Frank-Wolfe method with full steps.
"""

from dataclasses import dataclass

from ...control.lqg import Controller, design_controller, implied_innovation_covariance, model_cost
from ...control.system import Model, System
from ...errors import NoSolutionError
from ...numbers.arithmetic import Matrix, Scalar
from ...numbers.linalg import (
    frobenius_norm,
    identity,
    inverse,
    solve_lyapunov,
    svd,
    symmetric_eigenvalues,
)
from .region import ROUNDING_UNITS, SearchRegion

_ROUNDS = 16
_SETTLED = 1e-9


@dataclass(frozen=True, eq=False)
class PolarPoint:
    """A model on the boundary of 𝒞, which need not be in 𝒮.

    `gap` is how far the tangent of J there falls within 𝒞. A gap below `negligible` is rounding
    error, or tiny beside the change of J across 𝒞.
    """

    controller: Controller
    J: Scalar
    gap: Scalar
    negligible: Scalar


def cost_gradient(system: System, controller: Controller) -> Model:
    """The gradients of J with respect to A, B, C and L, by one Lyapunov equation."""
    (A, B, C, L), P, K, Q = controller.model.matrices, controller.P, controller.K, system.Q
    Sigma_e = implied_innovation_covariance(controller.model, system.sigma_z)
    driven, closed_loop, S = L @ Sigma_e @ L.T, A - B @ K, P - C.T @ Q @ C
    covariance = solve_lyapunov(closed_loop, driven)
    W = inverse(identity(len(C), C) - C @ L).T
    by_CL = W @ (L.T @ S @ L + Q) @ W * system.sigma_z**2
    by_A = 2 * P @ closed_loop @ covariance
    by_C = 2 * Q @ C @ (covariance - driven) + by_CL @ L.T
    return Model(by_A, -by_A @ K.T, by_C, 2 * S @ L @ Sigma_e + C.T @ by_CL)


def polar_point(region: SearchRegion) -> PolarPoint | None:
    """Where the steps settle, for finite radii and a free gain; None if they do not."""
    system, model = region.system, region.estimate
    best: PolarPoint | None = None
    spread = None
    try:
        for done in range(_ROUNDS):
            controller = design_controller(model, system.Q, system.R)
            J = model_cost(controller, system.Q, system.sigma_z)
            model, gap, lost = _step(region, model, cost_gradient(system, controller))
            rounding = lost + ROUNDING_UNITS * system.numbers.epsilon * abs(J)
            spread = abs(gap) if spread is None else spread
            # With m > n the estimate itself breaks Σ_e ⪰ σ_z²I, and is no candidate.
            if done:
                if best and not abs(gap) + lost < best.gap:
                    break
                best = PolarPoint(controller, J, abs(gap) + lost, 2 * rounding + _SETTLED * spread)
                if abs(gap) <= rounding:
                    break
    except NoSolutionError:
        return None
    return best if best and best.gap <= best.negligible else None


def _step(region: SearchRegion, model: Model, gradient: Model) -> tuple[Model, Scalar, Scalar]:
    """The next model, the fall of the tangent, and what keeping clear of rounding may cost."""
    centre, radii, slopes = region.estimate, region.inner_radii, list(gradient.matrices)
    tall = len(model.C) > len(model.A)
    if tall:
        L, pull = _gain_on_range(centre.L, radii[3], model.C, gradient.L)
        slopes[2] = gradient.C + pull
    moved = [X - _polar(G) * r for X, G, r in zip(centre.matrices, slopes, radii, strict=True)]
    targets = [*moved[:3], L] if tall else moved
    gap = sum(((X - Y) * G).sum() for X, Y, G in zip(model.matrices, targets, slopes, strict=True))
    lost = sum(
        (radius - inner) * abs(G).sum()
        for radius, inner, G in zip(region.radii.values, radii, slopes, strict=True)
    )
    if tall:
        moved[3], _ = _gain_on_range(centre.L, radii[3], moved[2], gradient.L)
    return Model(*moved), gap, lost


def _gain_on_range(L_hat: Matrix, radius: Scalar, C: Matrix, G: Matrix) -> tuple[Matrix, Matrix]:
    """The L in the ball with least ⟨G, L⟩ that is zero off the range of C, as m > n requires.

    Also the gradient of that least value with respect to C. The part N of L̂ off the range uses
    up some of the ball, and leaves ΔΔᵀ ⪯ β²I − NNᵀ for the move Δ on it.
    """
    C_inverse = inverse(C.T @ C) @ C.T
    projector = C @ C_inverse
    N, G_on = L_hat - L_hat @ projector, G @ projector
    room = identity(len(N), N) * radius**2 - N @ N.T
    if not symmetric_eigenvalues(room)[-1] > 0:
        raise NoSolutionError("no gain in the ball is zero off the range of C")
    parts = svd(room)
    root = parts.U * [value**0.5 for value in parts.values]
    move = -root @ _polar(root.T @ G_on) @ projector
    L, multiplier = L_hat @ projector + move, -G_on @ move.T @ inverse(room)
    return L, (G - G_on - multiplier @ N).T @ L @ C_inverse.T


def _polar(G: Matrix) -> Matrix:
    if min(G.shape) == 1:
        return G / (frobenius_norm(G) or 1)
    parts = svd(G)
    factor: Matrix = parts.U @ parts.V.T
    return factor
