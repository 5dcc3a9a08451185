"""What the guarantee knows of a plant: norms, in any one basis of the state."""

from dataclasses import dataclass

import numpy as np

from ...reference.control.lqg import Controller, average_cost
from ...reference.control.system import Model, System
from ...reference.errors import NoSolutionError
from ...reference.identification.sysid import hankel_split
from ...reference.numbers.arithmetic import Matrix, Scalar
from ...reference.numbers.linalg import identity, power, solve, sqrt, symmetric_eigenvalues
from ...reference.solvers.products import gramian_in_arb, norm, product, runs_in_arb

_SUMMED_POWERS = 16
_MOST_SQUARINGS = 200


@dataclass(frozen=True)
class PlantGains:
    """A matrix's name stands for its spectral norm.

    E is [F B], J is G⁻¹BᵀP with G = R + BᵀPB, Z is CᵀQ + (P − CᵀQC)L, and `loop_L` is (A − BK)L.
    `first_step` is I − BJ, and `loop_cost` is the root of KᵀRK + CᵀQC. The three τ bound Σ_k ‖X^k‖
    for X = A, Ā and A − BK. `least_G` and `least_Sigma_e` are least eigenvalues.
    """

    n: int
    m: int
    p: int
    A_bar: Scalar
    B: Scalar
    C: Scalar
    E: Scalar
    F: Scalar
    G: Scalar
    J: Scalar
    K: Scalar
    KL: Scalar
    loop_L: Scalar
    first_step: Scalar
    loop_cost: Scalar
    P: Scalar
    Q: Scalar
    Z: Scalar
    tau_A: Scalar
    tau_filter: Scalar
    tau_loop: Scalar
    least_G: Scalar
    Sigma_e: Scalar
    least_Sigma_e: Scalar
    trace_Sigma_e: Scalar
    sigma_u: Scalar
    J_star: Scalar


@dataclass(frozen=True)
class HistoryTail:
    """‖Ā^H‖. A plant has it whether or not it is minimal."""

    H: int
    tail: Scalar


@dataclass(frozen=True)
class HistoryGains(HistoryTail):
    """With σ_n of the factors of 𝓗⁻ = O𝒞, which have d₁ and d₂ blocks."""

    d_1: int
    observability: Scalar
    controllability: Scalar


def predictor_inputs(model: Model) -> Matrix:
    """E = [F B], through which (y, u) drives the predictor."""
    return np.hstack([model.F, model.B])


def prediction_gain(B: Matrix, R: Matrix, P: Matrix) -> Matrix:
    """J = (R + BᵀPB)⁻¹BᵀP. The optimal input is −J(Āx̂_{t|t−1} + Fy_t), which needs no L."""
    return solve(R + B.T @ P @ B, B.T @ P)


def plant_gains(system: System, optimal: Controller, Sigma_e: Matrix) -> PlantGains:
    """In the basis of `optimal`. Of the system, only the sizes, Q, R and σ_u are read."""
    model, P, K, Q, R = optimal.model, optimal.P, optimal.K, system.Q, system.R
    A, B, C, L = model.matrices
    innovation, J = symmetric_eigenvalues(Sigma_e), prediction_gain(B, R, P)
    weight = symmetric_eigenvalues(R + B.T @ P @ B)
    return PlantGains(
        n=system.n,
        m=system.m,
        p=system.p,
        A_bar=norm(model.A_bar),
        B=norm(B),
        C=norm(C),
        E=norm(predictor_inputs(model)),
        F=norm(model.F),
        G=weight[0],
        J=norm(J),
        K=norm(K),
        KL=norm(K @ L),
        loop_L=norm((A - B @ K) @ L),
        first_step=norm(identity(system.n, B) - B @ J),
        loop_cost=sqrt(norm(K.T @ R @ K + C.T @ Q @ C)),
        P=norm(P),
        Q=norm(Q),
        Z=norm(C.T @ Q + (P - C.T @ Q @ C) @ L),
        tau_A=summed_powers(A),
        tau_filter=summed_powers(model.A_bar),
        tau_loop=summed_powers(A - B @ K),
        least_G=weight[-1],
        Sigma_e=innovation[0],
        least_Sigma_e=innovation[-1],
        trace_Sigma_e=Sigma_e.trace(),
        sigma_u=system.sigma_u,
        J_star=average_cost(model, Q, P, Sigma_e),
    )


def history_tail(model: Model, H: int) -> HistoryTail:
    return HistoryTail(H, norm(power(model.A_bar, H)))


def history_gains(model: Model, H: int) -> HistoryGains:
    """For SysId's default split. It takes time of order log H."""
    (d_1, d_2), E = hankel_split(H, len(model.A)), predictor_inputs(model)
    gramians = gramian(model.A_bar.T, model.C.T @ model.C, d_1), gramian(model.A_bar, E @ E.T, d_2)
    least = [symmetric_eigenvalues(X)[-1] for X in gramians]
    if not all(value > 0 for value in least):
        raise NoSolutionError("the plant is not minimal at this precision")
    return HistoryGains(H, history_tail(model, H).tail, d_1, *map(sqrt, least))


def summed_powers(X: Matrix) -> Scalar:
    """An upper bound on Σ_k ‖X^k‖, which is exact for a normal X.

    The sum over 2N terms is at most 1 + ‖X^N‖ times that over N.
    """
    total, X_N = 0, identity(len(X), X)
    for _ in range(_SUMMED_POWERS):
        total, X_N = total + norm(X_N), product(X_N, X)
    for _ in range(_MOST_SQUARINGS):
        size = norm(X_N)
        if 10 * size < 1:
            return total / (1 - size)
        total, X_N = total * (1 + size), product(X_N, X_N)
    raise NoSolutionError("the powers of a matrix that must be stable do not fall")


def gramian(X: Matrix, W: Matrix, count: int) -> Matrix:
    """Σ_{k < count} X^k W (X^k)ᵀ, for count ≥ 1."""
    if runs_in_arb(X):
        return gramian_in_arb(X, W, count)
    total, X_k = W, X
    for bit in f"{count:b}"[1:]:
        total, X_k = total + product(product(X_k, total), X_k.T), product(X_k, X_k)
        if bit == "1":
            total, X_k = W + product(product(X, total), X.T), product(X, X_k)
    return total
