"""Membership of C_t = C_A × C_B × C_C × C_L, up to one orthogonal T, Theorem 3.4."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Literal

import numpy as np
import scipy.optimize

from ..control.system import Model
from ..identification.radii import Radii
from ..numbers.arithmetic import Matrix, Scalar, Vector
from ..numbers.float64 import FLOAT64
from ..numbers.linalg import (
    arithmetic_of,
    frobenius_norm,
    identity,
    maximum,
    minimum,
    norm,
    over,
    product,
    singular_values,
    solve,
    sqrt,
    svd,
)


@dataclass(frozen=True, eq=False)
class Membership:
    """The best T found, and how far the same T leaves each matrix from the estimate.

    `ratio` is the largest distance over radius at this T. No T at all does better than
    `ratio_floor`. If 1 lies between the two, the status is "unknown".
    """

    T: Matrix
    distances: tuple[Scalar, ...]
    ratio: Scalar
    ratio_floor: Scalar

    @property
    def status(self) -> Literal["inside", "outside", "unknown"]:
        """Inside if a T was found, outside if none can exist, and otherwise unknown."""
        if self.ratio <= 1:
            return "inside"
        return "outside" if self.ratio_floor > 1 else "unknown"


def distances(estimate: Model, model: Model, T: Matrix) -> tuple[Scalar, ...]:
    """‖Â − TᵀAT‖, ‖B̂ − TᵀB‖, ‖Ĉ − CT‖ and ‖L̂ − TᵀL‖."""
    turned = (product(product(T.T, model.A), T), T.T @ model.B, model.C @ T, T.T @ model.L)
    return tuple(norm(X_hat - X) for X_hat, X in zip(estimate.matrices, turned, strict=True))


def confidence_membership(estimate: Model, radii: Radii, model: Model) -> Membership:
    """Whether one orthogonal T brings all four matrices of `model` within their radii.

    For n = 1 both T are tried. Otherwise T comes from Procrustes problems and, if the answer is
    still open, a local search; "outside" rests on quantities that no T changes.
    """

    def at(T: Matrix) -> Membership:
        found = distances(estimate, model, T)
        return Membership(T, found, maximum(*map(_ratio, found, radii.values)), 0)

    def turned(angles: Vector, T: Matrix) -> Membership:
        return at(T @ _rotation(arithmetic_of(T).array(angles), n))

    n, by_ratio = len(model.A), attrgetter("ratio")
    I = identity(n, model.A)
    starts = [I, -I, *(_alignments(estimate, model) if n > 1 else ())]
    candidates = sorted(map(at, starts), key=by_ratio)
    best = candidates[0]
    floor = minimum(*map(by_ratio, candidates)) if n == 1 else _ratio_floor(estimate, radii, model)
    for start in candidates:
        if floor <= 1 < best.ratio < float("inf"):
            found = scipy.optimize.minimize(
                lambda angles, T=start.T: float(turned(angles, T).ratio),
                np.zeros(n * (n - 1) // 2),
                method="Powell",
                options={"maxfev": 600},
            )
            best = min(best, turned(found.x, start.T), key=by_ratio)
    return replace(best, ratio_floor=floor)


def ratio_floor(estimate: Model, radii: Radii, model: Model) -> Scalar:
    """That of `confidence_membership`, without its search for T."""
    if len(model.A) == 1:
        return confidence_membership(estimate, radii, model).ratio_floor
    return _ratio_floor(estimate, radii, model)


def _ratio(distance: Scalar, radius: Scalar) -> Scalar:
    return distance if distance == 0 else over(distance, radius)


def _alignments(estimate: Model, model: Model) -> Iterator[Matrix]:
    """Orthogonal T that best align B, Cᵀ and L, and then also their images under A and Aᵀ."""
    n = len(model.A)
    ours, theirs = (np.hstack([x.B, x.C.T, x.L]) for x in (model, estimate))
    cross = ours @ theirs.T
    gain = max(norm(model.A), norm(estimate.A)) ** 2 or 1
    for depth in range(n):
        if depth in (0, n - 1):
            yield _nearest_orthogonal(cross)
        if depth < n - 1:
            pairs = [(model.A, estimate.A.T), (model.A.T, estimate.A)]
            cross = cross + sum(product(product(X, cross), Y) for X, Y in pairs) / gain


def _nearest_orthogonal(X: Matrix) -> Matrix:
    numbers = arithmetic_of(X)
    parts = svd(X)
    if numbers is FLOAT64 or parts.values[-1] > sqrt(numbers.epsilon) * parts.values[0]:
        return parts.U @ parts.V.T
    # X is singular, so its transpose supplies the right singular vectors that it lacks.
    missing = np.array(parts.values <= sqrt(numbers.epsilon) * parts.values[0], dtype=bool)
    return parts.U @ np.where(missing, svd(X.T).U, parts.V).T


def _rotation(angles: Matrix, n: int) -> Matrix:
    """The Cayley transform of the skew matrix with these entries above its diagonal."""
    skew = arithmetic_of(angles).zeros(n, n)
    skew[np.triu_indices(n, 1)] = angles
    I = identity(n, angles)
    return solve(I + skew - skew.T, I - skew + skew.T)


def _ratio_floor(estimate: Model, radii: Radii, model: Model) -> Scalar:
    """The larger of two bounds: Weyl's on each matrix, and Procrustes' on B, C and L at once."""
    floor = max(
        _ratio(abs(singular_values(X_hat) - singular_values(X)).max(), radius)
        for X_hat, X, radius in zip(estimate.matrices, model.matrices, radii.values, strict=True)
    )
    if not all(0 < radius < float("inf") for radius in radii.values[1:]):
        return floor
    ours, theirs = (
        np.hstack([x.B / radii.beta_B, x.C.T / radii.beta_C, x.L / radii.beta_L])
        for x in (model, estimate)
    )
    total = frobenius_norm(ours) ** 2 + frobenius_norm(theirs) ** 2
    rounding = 8 * ours.size * arithmetic_of(ours).epsilon * total
    least = total - 2 * singular_values(ours @ theirs.T).sum() - rounding
    ranks = sum(min(X.shape) for X in model.matrices[1:])
    return max(floor, sqrt(max(least, 0) / ranks))
