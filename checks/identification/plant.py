"""From an identified model to a system of eq. (1), which has isotropic noise and a cost.

A record fixes only the map from u to y and the innovations, (L, Σ_e). Process noise σ_w² I is a
choice of basis, so a few bases are tried, each with its best σ_w and σ_z.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import solve_discrete_are, solve_discrete_lyapunov

from ...bounds.basis import contracting_basis
from ...reference.control.system import Model, System, make_system
from ...reference.errors import InputError
from ...reference.limits import MAX_DIMENSION
from ...reference.numbers.arithmetic import Matrix, Vector
from ...reference.numbers.float64 import FLOAT64
from ...reference.numbers.linalg import norm, spectral_radius

UNVERIFIED = (
    "Eq. (1), the plant: that it is linear and time-invariant, with Gaussian noise. The fit shows "
    "only how well that does for these inputs.",
    "Eq. (1), the noise: that it is σ_w² I and σ_z² I, and independent. A record shows only the "
    "innovations, so a saved system's isotropic noise is an approximation of the fitted model.",
    "Assumptions 2.1 and 2.2: that the plant is stable and minimal, of known order. All three are "
    "estimates; a mode that the record does not excite or show is missing.",
    "Assumption 2.3: its norms depend on the basis of the state and on Q and R. A record holds "
    "none of these, so they are chosen for a saved system.",
)

_NEGLIGIBLE = 1e-7
_SPREADS = (1e-3, 1e-2, 0.1, 1, 1e3)
_PER_DECADE = 3
_LOPSIDED = 0.01
"""A price on the log of the ratio of the noises. The likelihood is flat where one is nearly 0."""
_MOST_SEARCHED = 30
_DIGITS = 12
_BEYOND_FLOATS = "the model is not saved: it is too ill-conditioned for float64; try a lower order"


@dataclass(frozen=True, eq=False)
class Plant:
    """`error_ratios` are the one-step errors of the system's Kalman filter over the model's.

    `contractive` says that both norms of Assumption 2.3 are below 1, in float64.
    """

    system: System
    error_ratios: Vector
    contractive: bool


@dataclass(frozen=True, eq=False)
class _Noise:
    """x = T x′, with unit process noise in x′, both noises then to be multiplied by `size`."""

    T: Matrix
    sigma_z: float
    size: float
    errors: Matrix
    loss: float
    contractive: bool


def to_plant(model: Model, Sigma_e: Matrix, y_scale: Vector, u_scale: Vector, name: str) -> Plant:
    """Q and R weight each channel by its inverse variance, and σ_u is the inputs' typical size.

    The likeliest noise is taken, among those that meet Assumption 2.3 if any does.
    """
    if not (radius := spectral_radius(model.A)) < 1:
        raise InputError(
            f"the model is not saved: its A has spectral radius {radius:.6g}, and Assumption 2.1 "
            "needs it below 1. --json gives the model."
        )
    m, rows = len(y_scale), y_scale[:, np.newaxis]
    Sigma_e = Sigma_e / rows / y_scale + 1e-12 * np.eye(m)
    scaled = model.A, model.B * u_scale, model.C / rows, model.F * y_scale
    try:
        with np.errstate(over="raise", invalid="raise"):
            A, B, C, F = _balanced(*scaled, Sigma_e)
    except (FloatingPointError, np.linalg.LinAlgError):
        raise InputError(_BEYOND_FLOATS) from None
    if not 0 < len(A) <= MAX_DIMENSION:
        raise InputError(
            f"the model is not saved: it has {len(A)} states that matter, and a system has from 1 "
            f"to {MAX_DIMENSION}" + "; for a long dead time, sample less often" * bool(len(A))
        )
    driven = F @ Sigma_e @ F.T
    # From process noise along the innovations' own directions to noise in all alike.
    shapes = [driven / max(norm(driven), 1e-300) + spread * np.eye(len(A)) for spread in _SPREADS]
    noises = list(_noises(A, B, C, F, Sigma_e, y_scale, map(np.linalg.cholesky, shapes)))
    if not noises:
        raise InputError(_BEYOND_FLOATS)
    noise = min(noises, key=lambda each: each.loss)
    if not noise.contractive and len(A) <= _MOST_SEARCHED:
        bases = _contracting(A, B, C, noise, y_scale)
        noises += _noises(A, B, C, F, Sigma_e, y_scale, bases)
    noise = min(noises, key=lambda each: (not each.contractive, each.loss))
    A, B = np.linalg.solve(noise.T, A @ noise.T), np.linalg.solve(noise.T, B / u_scale)
    C = rows * C @ noise.T
    even = float(np.sqrt(norm(C) / norm(B))) if B.any() else 1.0
    write = np.vectorize(lambda x, digits: f"{x:.{digits}g}", otypes=[object])
    dynamics = [write(X, _DIGITS).tolist() for X in (A, B * even, C / even)]
    weights = [write(np.diag(scale**-2.0), 3).tolist() for scale in (y_scale, u_scale)]
    sigmas = noise.size * even, noise.size * noise.sigma_z, np.exp(np.log(u_scale).mean())
    system = make_system(*dynamics, *weights, *(f"{sigma:.4g}" for sigma in sigmas))
    ratios = np.sqrt(noise.errors.diagonal() / Sigma_e.diagonal())
    return Plant(replace(system, name=name), ratios, noise.contractive)


def _balanced(
    A: Matrix, B: Matrix, C: Matrix, F: Matrix, Sigma_e: Matrix
) -> tuple[Matrix, Matrix, Matrix, Matrix]:
    """Without the states that nothing reaches or sees, as when two inputs share a delay."""
    reach = _gramian_root(A, np.hstack([B, F @ np.linalg.cholesky(Sigma_e)]))
    sight = _gramian_root(A.T, C.T)
    U, values, Vt = np.linalg.svd(sight.T @ reach)
    n = int((values > _NEGLIGIBLE * values[0]).sum())
    roots = np.sqrt(values[:n])
    right, left = reach @ Vt[:n].T / roots, (sight @ U[:, :n] / roots).T
    return left @ A @ right, left @ B, C @ right, left @ F


def _gramian_root(A: Matrix, B: Matrix) -> Matrix:
    """X with X Xᵀ = Σ Aᵏ B Bᵀ Aᵏᵀ, by doubling. Squares would lose the weak states."""
    for _ in range(64):
        B, A = np.linalg.qr(np.hstack([B, A @ B]).T).R.T, A @ A
        if abs(A).max() < 1e-20:
            break
    return B


def _contracting(A: Matrix, B: Matrix, C: Matrix, noise: _Noise, y_scale: Vector) -> list[Matrix]:
    """The basis that `lqgopt system` would offer in place of that of `noise`, if any."""
    T, I = noise.T, np.eye(B.shape[1])
    plant = np.linalg.solve(T, A @ T), np.linalg.solve(T, B), y_scale[:, np.newaxis] * C @ T
    offer = contracting_basis(System(*plant, np.diag(y_scale**-2.0), I, 1.0, noise.sigma_z, 1.0))
    return [T @ FLOAT64.array(offer.T)] if offer else []


def _noises(
    A: Matrix,
    B: Matrix,
    C: Matrix,
    F: Matrix,
    Sigma_e: Matrix,
    y_scale: Vector,
    bases: Iterable[Matrix],
) -> Iterator[_Noise]:
    """For each basis, measurement noise from far below the process noise to far above."""
    m, p = len(C), B.shape[1]
    P = solve_discrete_are(A, B, C.T @ C, np.eye(p))
    closed_loop = A - B @ np.linalg.solve(np.eye(p) + B.T @ P @ B, B.T @ P @ A)
    low, high = np.log10(y_scale.min()) - 3, np.log10(y_scale.max()) + 4
    for basis in bases:
        T = basis / norm(C @ basis)
        for sigma_z in np.logspace(low, high, min(round(_PER_DECADE * (high - low)), 60)):
            with suppress(ValueError), np.errstate(all="ignore"):
                V = np.diag((sigma_z / y_scale) ** 2)
                white = C * (y_scale / sigma_z)[:, np.newaxis]
                Sigma = solve_discrete_are(A.T, white.T, T @ T.T, np.eye(m))
                S = C @ Sigma @ C.T + V
                gain = np.linalg.solve(S, C @ Sigma @ A.T).T
                A_bar, wrong = A - gain @ C, F - gain
                # What this filter leaves of the fitted model's output, and how likely that is.
                errors = C @ solve_discrete_lyapunov(A_bar, wrong @ Sigma_e @ wrong.T) @ C.T
                errors += Sigma_e
                variance = np.linalg.solve(S, errors).trace() / m
                loss = m * np.log(variance) + np.linalg.slogdet(S)[1]
                loss += _LOPSIDED * abs(np.log(sigma_z / y_scale).mean())
                norms = [norm(np.linalg.solve(T, X @ T)) for X in (closed_loop, A_bar)]
                if np.isfinite(loss) and spectral_radius(A_bar) < 1:
                    yield _Noise(T, sigma_z, np.sqrt(variance), errors, loss, bool(max(norms) < 1))
