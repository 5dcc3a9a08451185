"""Noise given as covariances, brought to the paper's σ_w² I and σ_z² I.

If W = σ_w² T Tᵀ, then x = T x′ has process noise σ_w² I. If V = σ_z² S Sᵀ, then y = S y′ has
measurement noise σ_z² I, and Q′ = SᵀQS keeps the cost. So definite covariances give the same
control problem. T and S are unique up to a scale and a rotation, which ‖A − BK‖ and ‖A − ALC‖ do
not see. A singular covariance is singular in every basis, and so never fits.
"""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ....reference.control.system import System
from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.balls import ball_precision
from ....reference.numbers.digits import short
from ....reference.numbers.linalg import cholesky, require_shape
from ....reference.numbers.rational import RATIONAL
from .fields import as_matrix
from .rounding import BITS, DIGITS, rounded, rounded_number
from .sampling import sampled_covariance

# What rounding in float64 can do to a matrix of correlations.
_ROUNDING = 1e-12


def with_noise(
    system: System, fields: Mapping[str, Any], A: Matrix, step: Fraction | None, remarks: list[str]
) -> System:
    """In continuous time, where A is the plant's own, W and V are intensities, as for kalmd."""
    for key, sigma in (("W", "sigma_w"), ("V", "sigma_z")):
        if key in fields and sigma in fields:
            raise InputError(f"gives the same noise twice, as {sigma} and as a covariance")
    if step and fields.keys() & {"G", "W", "V"}:
        remarks.append(
            "Covariances that come with a continuous plant are taken as intensities of white "
            "noise. For noise at each step, give sigma_w and sigma_z."
        )
    if "W" in fields or "G" in fields:
        G, name = RATIONAL.identity(system.n), "W (or Qn)"
        if "G" in fields:
            G, name = as_matrix("G", fields["G"], flat_is_column=system.n > 1), "G W Gᵀ"
            require_shape("G", G, (system.n, G.shape[1]))
        if "W" not in fields:
            name = "σ_w² G Gᵀ"
        W = _covariance("W (or Qn)", fields.get("W", system.sigma_w**2), G.shape[1], "G" in fields)
        if "W" in fields and "G" not in fields and system.n > 1 == as_matrix("W", fields["W"]).size:
            name = "W (or Qn) on each state, since no G says where it enters"
        W = G @ W @ G.T if "G" in fields else W
        if step:
            W, name = sampled_covariance(A, W, step), f"{name}, integrated over a step"
        system, note = _with_process_noise(system, name, W)
        remarks.append(note)
    if "V" in fields:
        V, name = _covariance("V (or Rn)", fields["V"], system.m), "V (or Rn)"
        if step:
            V, name = V / step, f"{name} divided by the step"
        system, note = _with_measurement_noise(system, name, V)
        remarks.append(note)
    return system


def _covariance(name: str, value: Any, size: int, explained: bool = True) -> Matrix:
    """One number stands for that multiple of the identity."""
    X = as_matrix(name, value)
    X = X.item() * RATIONAL.identity(size) if X.size == 1 else X
    if X.shape != (size, size):
        raise InputError(
            f"{name} must be {size} × {size}, but is {len(X)} × {X.shape[1]}; W is the process "
            "noise's covariance and V the measurement noise's"
            + ". If the noise enters through a matrix, give that as G"
            * (not explained)
        )
    _covariance_rank(name, X)
    return X


def default_noise(fields: Mapping[str, Any]) -> list[str]:
    unsaid = [
        words
        for keys, words in (
            ({"sigma_w", "W", "G"}, "on each state (sigma_w, or W)"),
            ({"sigma_z", "V"}, "on each output (sigma_z, or V)"),
        )
        if not fields.keys() & keys
    ]
    weights = " Q and R are weights of the cost, not covariances." * bool(
        fields.keys() & {"Q", "R"}
    )
    note = f"Noise of standard deviation 1 at each step is assumed {' and '.join(unsaid)}."
    return [note + weights] if unsaid else []


def _covariance_rank(name: str, W: Matrix) -> int:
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


def _with_process_noise(system: System, name: str, W: Matrix) -> tuple[System, str]:
    """The same problem in a basis of the state in which W is σ_w² I, and a note that says so."""
    if (rank := _covariance_rank(name, W)) < system.n:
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


def _with_measurement_noise(system: System, name: str, V: Matrix) -> tuple[System, str]:
    """The same problem in a basis of the outputs in which V is σ_z² I, and a note that says so."""
    if (rank := _covariance_rank(name, V)) < system.m:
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
