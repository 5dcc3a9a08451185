"""Noise given as covariances, brought to the paper's σ_w² I and σ_z² I.

If W = σ_w² T Tᵀ, then x = T x′ has process noise σ_w² I. If V = σ_z² S Sᵀ, then y = S y′ has
measurement noise σ_z² I, and Q′ = SᵀQS keeps the cost. So definite covariances give the same
control problem. T and S are unique up to a scale and a rotation, which ‖A − BK‖ and ‖A − ALC‖ do
not see. A singular covariance is singular in every basis, and so never fits.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from ....reference.control.system import System
from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.balls import ball_precision
from ....reference.numbers.digits import short
from ....reference.numbers.linalg import cholesky
from ....reference.numbers.rational import RATIONAL
from .rounding import BITS, DIGITS, rounded, rounded_number

# What rounding in float64 can do to a matrix of correlations.
_ROUNDING = 1e-12


def covariance_rank(name: str, W: Matrix) -> int:
    """The rank to within rounding, whatever the units. It refuses what is no covariance."""
    variances = W.diagonal()
    used = np.flatnonzero(variances)
    if (variances < 0).any() or (np.outer(variances, variances) * 2 < W * W).any():
        raise InputError(f"{name} is a covariance and must be positive semidefinite")
    if not used.size:
        return 0
    block = W[np.ix_(used, used)]
    squares = block * abs(block) / np.outer(variances[used], variances[used])
    signed = squares.astype(float)
    correlations = np.sign(signed) * np.sqrt(abs(signed))
    if abs(correlations - correlations.T).max() > _ROUNDING:
        raise InputError(f"{name} is a covariance and must be symmetric")
    eigenvalues = np.linalg.eigvalsh(correlations)
    if eigenvalues[0] < -_ROUNDING:
        raise InputError(f"{name} is a covariance and must be positive semidefinite")
    return int((eigenvalues > _ROUNDING).sum())


def with_process_noise(system: System, name: str, W: Matrix) -> tuple[System, str]:
    """The same problem in a basis of the state in which W is σ_w² I, and a note that says so."""
    if (rank := covariance_rank(name, W)) < system.n:
        raise InputError(
            f"the process noise's covariance, {name}, has rank {rank} to within rounding, and the "
            f"paper's σ_w² I has rank {system.n} in every basis: its noise drives each state. To "
            "study a nearby plant, give sigma_w in its place, or a full W with a little added to "
            "its diagonal"
        )
    sigma, T = _factor(W)
    note = f"The process noise's covariance is {name}"
    if T is None:
        return replace(system, sigma_w=sigma), f"{note}, so σ_w = {short(sigma)}."
    with ball_precision(BITS) as balls:
        A, B, C = map(balls.array, (system.A, system.B, system.C))
        A, B, C = balls.solve(T, balls.product(A, T)), balls.solve(T, B), balls.product(C, T)
        system = replace(system, A=rounded(A), B=rounded(B), C=rounded(C), sigma_w=sigma)
    return system, (
        f"{note}. To make it σ_w² I with σ_w = {short(sigma)}, the state is changed to x′ = T⁻¹x, "
        f"where σ_w T is its Cholesky factor, and A, B and C are rounded to {DIGITS} digits. The "
        "poles, the map from u to y and J* are yours; gains and norms are those of x′."
    )


def with_measurement_noise(system: System, name: str, V: Matrix) -> tuple[System, str]:
    """The same problem in a basis of the outputs in which V is σ_z² I, and a note that says so."""
    if (rank := covariance_rank(name, V)) < system.m:
        raise InputError(
            f"the measurement noise's covariance, {name}, has rank {rank} to within rounding, and "
            f"the paper's σ_z² I has rank {system.m} in every basis: no output, and no combination "
            "of outputs, is free of noise. Add a little to its diagonal"
        )
    sigma, S = _factor(V)
    note = f"The measurement noise's covariance is {name}"
    if S is None:
        return replace(system, sigma_z=sigma), f"{note}, so σ_z = {short(sigma)}."
    with ball_precision(BITS) as balls:
        C = rounded(balls.solve(S, balls.array(system.C)))
        Q = rounded(balls.product(S.T, balls.product(balls.array(system.Q), S)))
    return replace(system, C=C, Q=(Q + Q.T) / 2, sigma_z=sigma), (
        f"{note}. To make it σ_z² I with σ_z = {short(sigma)}, the outputs are changed to "
        f"y′ = S⁻¹y, where σ_z S is its Cholesky factor, and C becomes S⁻¹C and Q becomes SᵀQS, to "
        f"{DIGITS} digits. The cost and J* are yours; outputs, gains and norms are those of y′."
    )


def _factor(W: Matrix) -> tuple[Fraction, Matrix | None]:
    """σ, the largest standard deviation, and balls T with σ² T Tᵀ = W; None stands for T = I."""
    largest = W.diagonal().max()
    with ball_precision(BITS) as balls:
        sigma = rounded_number(balls.sqrt(largest))
        if np.array_equal(W, largest * RATIONAL.identity(len(W))):
            return sigma, None
        return sigma, cholesky(balls.array((W + W.T) / (2 * largest)))
