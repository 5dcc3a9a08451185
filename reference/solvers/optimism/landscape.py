"""The optimistic step as a smooth program: J, the constraints, and their exact gradients.

This only steers the search, in float64. Whether a model is feasible, and what it costs, is
decided afterwards by `SearchRegion.failures` and `model_cost`.
"""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...control.admissible import limited_matrices
from ...control.lqg import Controller, filter_riccati, innovation_covariance, with_riccati_gain
from ...control.system import Model
from ...numbers.arithmetic import Matrix, Vector
from ...numbers.float64 import FLOAT64
from ...numbers.linalg import arithmetic_of, inverse, norm
from ...numbers.multiprecision import multiprecision
from ..float_riccati import float_doubling
from .budget import Budget
from .excitation_slope import log_excitation, work_done
from .inequalities import (
    MatrixInequality,
    Slacks,
    Stack,
    eigenvalue_slacks,
    flat,
    innovation_inequality,
    move,
    norm_slacks,
    pole_slacks,
    twice_symmetric,
)
from .region import SearchRegion

MEMBERSHIP_ERROR = 1e-6
_LEAST_STRIDE = 1e-4
_AT_FLOOR = 1e-8
CLUSTER = 4
_CORRECTIONS = 5
_LARGEST_PROGRAM = 120


@dataclass(frozen=True, eq=False)
class Point:
    """J and the slacks (feasible where all are ≥ 0) at one model, with their gradients."""

    J: float
    dJ: Vector
    slacks: Vector
    dslacks: Matrix
    conditions: tuple[Slacks, ...] = ()

    @classmethod
    def under(cls, J: float, dJ: Vector, *parts: Slacks) -> "Point":
        values = np.concatenate([part.values for part in parts])
        return cls(J, dJ, values, np.concatenate([part.slopes for part in parts]), parts)

    @property
    def feasible(self) -> bool:
        return bool((self.slacks > 0).all())


class Landscape:
    """Coordinates on a search region: the entries of X − X̂, each in units of its matrix's scale.

    `shares` gives each scale as a share of its matrix's size.
    `whole` says whether a search keeps the limits as matrix inequalities, or has only their slacks.
    """

    def __init__(self, region: SearchRegion) -> None:
        self.region, self.budget = region, Budget()
        self.system = region.system.to(FLOAT64)
        self.centre = region.estimate.to(FLOAT64)
        self.radii = [float(radius) for radius in region.inner_radii]
        # A and L take their sizes from 𝒮, since the estimate's can be far off.
        _, B, C, L = self.centre.matrices
        zeta = float(region.admissible.zeta)
        typical = (1.0, norm(B), norm(C), min(zeta, max(norm(L), 1 / (norm(C) or 1.0))))
        scales = [min(r, size or 1.0) for r, size in zip(self.radii, typical, strict=True)]
        if region.reading == "riccati":
            scales[3] = 0.0
        elif len(C) > len(L) and not scales[3]:
            scales[2] = 0.0  # L must ignore what is off the range of C, so a fixed L pins it.
        self._projected = len(C) > len(L) and scales[3] > 0
        sizes = [X.size if s else 0 for X, s in zip(self.centre.matrices, scales, strict=True)]
        self.size = sum(sizes)
        self.shares = np.repeat([s / (x or 1) for s, x in zip(scales, typical, strict=True)], sizes)
        self.whole = self.size <= _LARGEST_PROGRAM
        self.least_J = float(self.system.sigma_z**2 * self.system.Q.trace())
        self._free = region.reading == "free-gain" and len(C) <= len(L)
        self.directions = [np.zeros((self.size, *X.shape)) for X in self.centre.matrices]
        for dX, scale, size, end in zip(
            self.directions, scales, sizes, np.cumsum(sizes), strict=True
        ):
            if size:
                dX[end - size : end] = scale * np.eye(size).reshape(size, *dX.shape[1:])

    def model(self, z: Vector, centre: Model | None = None) -> Model:
        """The model at z, in the number type of `centre`.

        With m > n, Σ_e ⪰ σ_z²I holds only if L ignores the outputs that C cannot produce. That
        set has no interior, so L is projected onto it rather than searched for. An L that may
        not move is left alone, since rounding in the projection would move it.
        """
        centre = centre or self.centre
        numbers = arithmetic_of(centre.A)
        A, B, C, L = (
            X + numbers.array(move(z, dX))
            for X, dX in zip(centre.matrices, self.directions, strict=True)
        )
        if self.region.reading == "riccati":
            system = self.region.system.to(numbers)
            return with_riccati_gain(Model(A, B, C, L), system.sigma_w, system.sigma_z)
        return Model(A, B, C, L @ C @ inverse(C.T @ C) @ C.T if self._projected else L)

    def strides(self, z: Vector) -> Vector:
        """A natural step in each coordinate: its matrix's size at z, but at most its radius."""
        strides = np.ones(self.size)
        for X, dX, radius in zip(self.centre.matrices, self.directions, self.radii, strict=True):
            if dX.any():
                size = min(abs(X + move(z, dX)).max(), radius)
                strides[dX.any(axis=(1, 2))] = max(size / dX.max(), _LEAST_STRIDE)
        return strides

    def coordinates(self, model: Model, share: float = 0.9) -> Vector:
        """z for a float64 model, each matrix first drawn to within this share of its radius."""
        z = np.zeros(self.size)
        for X, X_hat, dX, radius in zip(
            model.matrices, self.centre.matrices, self.directions, self.radii, strict=True
        ):
            if dX.any() and (distance := norm(X - X_hat)):
                z += _paired(dX, X - X_hat) / dX.max() ** 2 * min(1, share * radius / distance)
        return z

    def at(self, z: Vector, with_sigma_c: bool) -> Point:
        J, dJ, conditions = self.conditions(z, with_sigma_c, with_balls=True)
        return Point.under(J, dJ, *conditions.values())

    def at_floor(self, J: float) -> bool:
        """Whether J is as good as σ_z² tr Q, which no member of 𝒮 undercuts."""
        return J <= self.least_J * (1 + _AT_FLOOR)

    def straightened(self, z: Vector, step: Vector, strides: Vector) -> Vector:
        """z + step, corrected by Newton's method so that the limit on Σ_e moves linearly.

        In a wide region the best CL is small and nearly skew. The members then form a thin curved
        sheet, and J changes across it by far more than along it.
        """
        with suppress(ArithmeticError, ValueError):
            start = self._innovation(z)
            aim, z = start.S + move(step, start.dS), z + step
            step, allowed = 0 * step, max(abs(np.linalg.eigvalsh(aim)[0]) / 100, 1e-14)
            for _ in range(_CORRECTIONS):
                reached = self._innovation(z)
                turn = reached.turn_from(start)
                error = turn @ aim @ turn.T - reached.S
                if abs(error).max() < allowed or np.linalg.eigvalsh(reached.S)[0] > aim.max() / 2:
                    break
                slopes = flat(reached.dS).T * strides
                z = z + strides * np.linalg.lstsq(slopes, error.ravel(), 1e-9)[0]
        return z + step

    def _innovation(self, z: Vector) -> MatrixInequality:
        model = self.model(z)
        dCL = self.directions[2] @ model.L + model.C @ self.gain_derivative(z, model)
        return innovation_inequality(model.C, model.L, dCL)

    def conditions(
        self, z: Vector, with_sigma_c: bool, with_balls: bool = False
    ) -> tuple[float, Vector, dict[str, Slacks]]:
        """J, its gradient, and the slacks of each condition by name."""
        Q, R, sigma_z = self.system.Q, self.system.R, self.system.sigma_z
        model = self.model(z)
        A, B, C, L = model.matrices
        CQC = C.T @ Q @ C
        P = float_doubling(A, B, CQC, R)
        dA, dB, dC, _ = self.directions
        dL = self.gain_derivative(z, model)
        dCQC = twice_symmetric(C.T @ Q @ dC)
        K, dP, dK = _riccati_derivatives(A, B, R, P, dA, dB, dCQC)
        controller = Controller(model, P, K)

        # With a nearly noiseless sensor CL rounds to I, and this raises `NoSolutionError`.
        W, dCL = inverse(np.eye(len(C)) - C @ L), dC @ L + C @ dL
        E = (W + W.T) / 2
        S, LE = P - CQC, L @ E
        weight = L.T @ S @ L + Q
        J = sigma_z**2 * (weight * E).sum()
        dJ = _paired(dP - dCQC, LE @ L.T) + _paired(dL, 2 * S @ LE)
        dJ = sigma_z**2 * (dJ + _paired(dCL, W.T @ weight @ W.T))

        changes = {
            "rho": dA - dB @ K - B @ dK,
            "upsilon": dA - dA @ (L @ C) - A @ (dL @ C + L @ dC),
            "D": dP,
            "Gamma": dK,
            "zeta": dL,
        }
        admissible = self.region.admissible
        by_radius = ("rho", "upsilon") if admissible.contraction == "radius" else ()
        parts = {
            "stability": pole_slacks(A, dA, 1.0),
            "Sigma_e": eigenvalue_slacks(innovation_inequality(C, L, dCL)),
        }
        for name, X in limited_matrices(controller).items():
            slacks = pole_slacks if name in by_radius else norm_slacks
            parts[name] = slacks(X, changes[name], float(admissible.limits[name]))
        for name, dX, radius in zip("ABCL", (dA, dB, dC, dL), self.radii, strict=True):
            # Subtracting the estimate would lose a small offset, so only a derived L is found so.
            offset = move(z, dX) if dX is not dL or self._free else L - self.centre.L
            if with_balls:
                parts[f"beta_{name}"] = norm_slacks(offset, dX, radius)
        if with_sigma_c:
            parts["sigma_c"] = self._excitation_slack(controller, (dA, dB, dC, dL, dK))
        return J, dJ, parts

    @cached_property
    def log_floor(self) -> float:
        """log σ_c, which float64 holds even if it cannot hold σ_c."""
        wide = multiprecision(17)
        return float(wide.log(wide.scalar(self.region.admissible.sigma_c)))

    def gain_derivative(self, z: Vector, model: Model) -> Stack:
        A, _, C, L = model.matrices
        dA, _, dC, dL = self.directions
        if self.region.reading == "riccati":
            sigma_z = self.system.sigma_z
            Sigma = filter_riccati(A, C, self.system.sigma_w, sigma_z)
            noise = sigma_z**2 * np.eye(len(C))
            _, dSigma, _ = _riccati_derivatives(A.T, C.T, noise, Sigma, dA.mT, dC.mT, 0 * dA)
            dSigma_e = C @ dSigma @ C.T + twice_symmetric(dC @ Sigma @ C.T)
            precision = inverse(innovation_covariance(C, Sigma, sigma_z))
            return np.asarray((dSigma @ C.T + Sigma @ dC.mT - L @ dSigma_e) @ precision)
        if self._projected:
            C_inverse = np.linalg.pinv(C)
            projector = C @ C_inverse
            dprojector = twice_symmetric((np.eye(len(C)) - projector) @ dC @ C_inverse)
            return np.asarray(dL @ projector + (self.centre.L + move(z, dL)) @ dprojector)
        return dL

    def _excitation_slack(self, controller: Controller, changes: tuple[Stack, ...]) -> Slacks:
        """log(σ_min(G̃^cl)/σ_c)/H, less the rounding error here and in the membership test.

        Whole, it is log(σ/σ_c) of the few least singular values, which the search drives together.
        """
        H = self.region.H
        found = log_excitation(controller, H, CLUSTER)
        self.budget.left -= work_done(controller, H, found)
        if found is None:
            return Slacks(np.array([-1.0]), np.zeros((1, self.size)))
        ratios, count = found.ratios, len(found.ratios)
        pairs = zip(changes, found.couplings, strict=True)
        dG = sum(flat(dX) @ G.reshape(count**2, -1).T for dX, G in pairs)
        dS = twice_symmetric(np.reshape(dG, (-1, count, count)) * ratios)
        # The divided differences of log σ against σ², in a form that is finite where they meet.
        apart = abs(np.log(np.divide.outer(ratios, ratios))) + 1e-100
        dS *= apart / np.tanh(apart) / np.add.outer(ratios**2, ratios**2)
        log_ratio = found.value - self.log_floor - found.error - MEMBERSHIP_ERROR
        whole = MatrixInequality(np.diag(log_ratio + np.log(ratios)), dS, found.basis)
        return Slacks(np.array([log_ratio / H]), dS[np.newaxis, :, 0, 0] / H, lambda: whole)


def _paired(dX: Stack, G: Matrix) -> Vector:
    """⟨G, dX_k⟩ for each k."""
    return flat(dX) @ G.ravel()


def _riccati_derivatives(
    A: Matrix, B: Matrix, R: Matrix, P: Matrix, dA: Stack, dB: Stack, dQ: Stack
) -> tuple[Matrix, Stack, Stack]:
    """K, dP and dK. K is optimal, so dP solves the closed loop's Lyapunov equation at fixed K."""
    n, BP = len(A), B.T @ P
    softness = np.linalg.inv(R + BP @ B)
    K = softness @ BP @ A
    G, dG = A - B @ K, dA - dB @ K
    forcing = (twice_symmetric(G.T @ P @ dG) + dQ).reshape(-1, n * n)
    kronecker = np.multiply.outer(G, G).transpose(0, 2, 1, 3).reshape(n * n, n * n)
    dP = (forcing @ np.linalg.inv(np.eye(n * n) - kronecker)).reshape(-1, n, n)
    return K, dP, softness @ ((dB.mT @ P + B.T @ dP) @ G + BP @ dG)
