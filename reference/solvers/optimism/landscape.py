"""The optimistic step as a smooth program: J, the constraints, and their exact gradients.

This only steers the search, in float64. Whether a model is feasible, and what it costs, is
decided afterwards by `SearchRegion.failures` and `model_cost`. A name that starts with d holds
the derivatives of a matrix with respect to every coordinate, stacked on the first axis.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...control.admissible import limited_matrices
from ...control.lqg import (
    Controller,
    design_controller,
    filter_riccati,
    innovation_covariance,
    model_cost,
    with_riccati_gain,
)
from ...control.system import Model
from ...numbers.arithmetic import Matrix, Vector
from ...numbers.float64 import FLOAT64
from ...numbers.linalg import arithmetic_of, inverse, norm
from ...numbers.multiprecision import multiprecision
from .budget import Budget
from .excitation_slope import log_excitation, work_done
from .region import SearchRegion

Stack = NDArray[np.floating[Any]]
Slacks = tuple[Vector, Matrix]

MEMBERSHIP_ERROR = 1e-6
_LEAST_STRIDE = 1e-4


@dataclass(frozen=True, eq=False)
class Point:
    """J and the slacks (feasible where all are ≥ 0) at one model, with their gradients."""

    J: float
    dJ: Vector
    slacks: Vector
    dslacks: Matrix


class Landscape:
    """Coordinates on a search region: the entries of X − X̂, each in units of its matrix's scale."""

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
            X + numbers.array(np.tensordot(z, dX, 1))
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
                size = min(abs(X + np.tensordot(z, dX, 1)).max(), radius)
                strides[dX.any(axis=(1, 2))] = max(size / dX.max(), _LEAST_STRIDE)
        return strides

    def coordinates(self, model: Model) -> Vector:
        """z for a float64 model, each matrix first drawn towards the estimate, into its radius."""
        z = np.zeros(self.size)
        for X, X_hat, dX, radius in zip(
            model.matrices, self.centre.matrices, self.directions, self.radii, strict=True
        ):
            if dX.any() and (distance := norm(X - X_hat)):
                z += np.tensordot(dX, X - X_hat) / dX.max() ** 2 * min(1, 0.9 * radius / distance)
        return z

    def at(self, z: Vector, with_sigma_c: bool) -> Point:
        J, dJ, conditions = self.conditions(z, with_sigma_c, with_balls=True)
        values, slopes = map(np.concatenate, zip(*conditions.values(), strict=True))
        return Point(J, dJ, values, slopes)

    def conditions(
        self, z: Vector, with_sigma_c: bool, with_balls: bool = False
    ) -> tuple[float, Vector, dict[str, Slacks]]:
        """J, its gradient, and the slacks of each condition by name."""
        Q, R, sigma_z = self.system.Q, self.system.R, self.system.sigma_z
        controller = design_controller(self.model(z), Q, R)
        A, B, C, L = controller.model.matrices
        P, K = controller.P, controller.K
        dA, dB, dC, _ = self.directions
        dL = self.gain_derivative(z, controller.model)
        dCQC = _twice_symmetric(C.T @ Q @ dC)
        dP, dK = _riccati_derivatives(A, B, R, P, dA, dB, dCQC)

        # With a nearly noiseless sensor CL rounds to I, and this raises `NoSolutionError`.
        W, dCL = inverse(np.eye(len(C)) - C @ L), dC @ L + C @ dL
        E, dE = (W + W.T) / 2, _twice_symmetric(W @ dCL @ W) / 2
        S = P - C.T @ Q @ C
        dJ = (dP - dCQC) @ L @ E @ L.T + 2 * S @ dL @ E @ L.T
        dJ = sigma_z**2 * (_traces(dJ) + _traces((L.T @ S @ L + Q) @ dE))

        changes = {
            "rho": dA - dB @ K - B @ dK,
            "upsilon": dA - dA @ L @ C - A @ dL @ C - A @ L @ dC,
            "D": dP,
            "Gamma": dK,
            "zeta": dL,
        }
        admissible = self.region.admissible
        by_radius = ("rho", "upsilon") if admissible.contraction == "radius" else ()
        parts = {"stability": _pole_slacks(A, dA, 1.0), "Sigma_e": _innovation_slacks(C, L, dCL)}
        for name, X in limited_matrices(controller).items():
            slacks = _pole_slacks if name in by_radius else norm_slacks
            parts[name] = slacks(X, changes[name], float(admissible.limits[name]))
        for name, dX, radius in zip("ABCL", (dA, dB, dC, dL), self.radii, strict=True):
            # Subtracting the estimate would lose a small offset, so only a derived L is found so.
            offset = np.tensordot(z, dX, 1) if dX is not dL or self._free else L - self.centre.L
            if with_balls:
                parts[f"beta_{name}"] = norm_slacks(offset, dX, radius)
        if with_sigma_c:
            parts["sigma_c"] = self._excitation_slack(controller, (dA, dB, dC, dL, dK))
        return model_cost(controller, Q, sigma_z), dJ, parts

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
            dSigma, _ = _riccati_derivatives(A.T, C.T, noise, Sigma, dA.mT, dC.mT, 0 * dA)
            dSigma_e = C @ dSigma @ C.T + _twice_symmetric(dC @ Sigma @ C.T)
            precision = inverse(innovation_covariance(C, Sigma, sigma_z))
            return np.asarray((dSigma @ C.T + Sigma @ dC.mT - L @ dSigma_e) @ precision)
        if self._projected:
            C_inverse = np.linalg.pinv(C)
            projector = C @ C_inverse
            dprojector = _twice_symmetric((np.eye(len(C)) - projector) @ dC @ C_inverse)
            return np.asarray(
                dL @ projector + (self.centre.L + np.tensordot(z, dL, 1)) @ dprojector
            )
        return dL

    def _excitation_slack(self, controller: Controller, changes: tuple[Stack, ...]) -> Slacks:
        """log(σ_min(G̃^cl)/σ_c)/H, less the rounding error here and in the membership test."""
        H = self.region.H
        excitation = log_excitation(controller, H)
        self.budget.left -= work_done(controller, H, excitation)
        if excitation is None:
            return np.array([-1.0]), np.zeros((1, self.size))
        slope = sum(map(np.tensordot, changes, excitation.gradients), np.zeros(self.size))
        log_ratio = excitation.value - self.log_floor - excitation.error - MEMBERSHIP_ERROR
        return np.array([log_ratio / H]), slope[np.newaxis] / H


def _twice_symmetric(dX: Stack) -> Stack:
    return dX + dX.mT


def _traces(dX: Stack) -> Vector:
    return np.asarray(np.trace(dX, axis1=1, axis2=2))


def _riccati_derivatives(
    A: Matrix, B: Matrix, R: Matrix, P: Matrix, dA: Stack, dB: Stack, dQ: Stack
) -> tuple[Stack, Stack]:
    """dP and dK. K is optimal, so dP solves the closed loop's Lyapunov equation at fixed K."""
    n, curvature = len(A), R + B.T @ P @ B
    K = np.linalg.solve(curvature, B.T @ P @ A)
    G, dG = A - B @ K, dA - dB @ K
    forcing = (_twice_symmetric(G.T @ P @ dG) + dQ).reshape(-1, n * n)
    dP = np.linalg.solve(np.eye(n * n) - np.kron(G.T, G.T), forcing.T).T.reshape(-1, n, n)
    return dP, np.linalg.solve(curvature, (dB.mT @ P + B.T @ dP) @ G + B.T @ P @ dG)


def norm_slacks(X: Matrix, dX: Stack, limit: float) -> Slacks:
    """1 − (σ_i/limit)² for every singular value, since several may reach the limit together."""
    if not 0 < limit < math.inf:
        return np.empty(0), np.empty((0, len(dX)))
    U, values, Vt = np.linalg.svd(X / limit, full_matrices=False)
    return 1 - values**2, -2 * np.einsum("i,ai,kab,ib->ik", values, U, dX / limit, Vt)


def _pole_slacks(X: Matrix, dX: Stack, limit: float) -> Slacks:
    """1 − |λ_i/limit|² for every eigenvalue."""
    poles, right = np.linalg.eig(X / limit)
    order = np.argsort(-abs(poles))
    dpoles = np.einsum("ia,kab,bi->ik", np.linalg.pinv(right), dX / limit, right)
    return 1 - abs(poles[order]) ** 2, -2 * (poles.conj()[:, np.newaxis] * dpoles).real[order]


def _innovation_slacks(C: Matrix, L: Matrix, dCL: Stack) -> Slacks:
    """Σ_e ⪰ σ_z²I in a form without poles: the eigenvalues of 2(X + Xᵀ) − 4XXᵀ, for X = CL.

    With m > n they are taken on the range of C, outside which X is zero.
    """
    X, basis = C @ L, np.linalg.svd(C, full_matrices=False)[0]
    values, vectors = np.linalg.eigh(basis.T @ (2 * (X + X.T) - 4 * X @ X.T) @ basis)
    vectors = basis @ vectors
    return values, np.einsum("ai,kab,bi->ik", vectors, 4 * dCL - 8 * dCL @ X.T, vectors)
