"""Appendix A: how the last 2H noise vectors enter the regressor φ̄_t."""

from collections.abc import Sequence

import numpy as np

from ..control.lqg import Controller
from ..control.system import Model, System
from ..errors import InputError
from ..numbers.arithmetic import Matrix
from ..numbers.linalg import identity, zeros

Plant = System | Model


def shifted_rows(rows: Sequence[Sequence[Matrix]]) -> Matrix:
    """H rows of H blocks, each one block to the right of the last, in 2H block columns.

    This is the pattern of eqs. (20), (23) and (24). The last block column is zero.
    """
    H, (height, width) = len(rows), rows[0][0].shape
    G = zeros(H * height, 2 * H * width, like=rows[0][0])
    for i, row in enumerate(rows):
        G[i * height : (i + 1) * height, i * width : (i + H) * width] = np.hstack(row)
    return G


def open_loop_blocks(plant: Plant, H: int) -> list[Matrix]:
    """The H blocks of G^o, eq. (19), each acting on one (w, z, u).

    As printed, w_{t−1} has coefficient 0 and w_{t−2} has C: one step later than in eq. (18).
    """
    A, B, C = plant.A, plant.B, plant.C
    (m, n), p = C.shape, B.shape[1]
    blocks = [np.hstack([zeros(m + p, n, A), identity(m + p, A)])]
    CA_k = C
    for _ in range(H - 1):
        top = np.hstack([CA_k, zeros(m, m, A), CA_k @ B])
        blocks.append(np.vstack([top, zeros(p, n + m + p, A)]))
        CA_k = CA_k @ A
    return blocks


def G_ol(plant: Plant, H: int) -> Matrix:
    """Eq. (20), of shape (H(m + p), 2H(n + m + p))."""
    return shifted_rows([open_loop_blocks(plant, H)] * H)


def G_1(plant: Plant, now: Controller) -> Matrix:
    """G̃₁ = [C, I; −K̃L̃C, −K̃L̃], Appendix A.2: from (w_{t−1}, z_t) to (y_t, u_t)."""
    C, KL = plant.C, now.K @ now.model.L
    return np.block([[C, identity(len(C), C)], [-KL @ C, -KL]])


def G_2(plant: Plant, now: Controller, before: Controller) -> Matrix:
    """G̃₂ = [A, −BK̃_{t−1}; L̃_t CA, (I − L̃_t C̃_t)(Ã_{t−1} − B̃_{t−1}K̃_{t−1}) − L̃_t CBK̃_{t−1}].

    It takes (x_{t−1}, x̂_{t−1|t−1}) to (x_t, x̂_{t|t}), Appendix A.2.
    """
    A, B, C = plant.A, plant.B, plant.C
    L, K = now.model.L, before.K
    correction = identity(len(L), L) - L @ now.model.C
    believed = before.model.A - before.model.B @ K
    return np.block([[A, -B @ K], [L @ C @ A, correction @ believed - L @ C @ B @ K]])


def G_3(plant: Plant, now: Controller) -> Matrix:
    """G̃₃ = [I, 0; L̃C, L̃], Appendix A.2: from (w_{t−1}, z_t) to (x_t, x̂_{t|t})."""
    C, L = plant.C, now.model.L
    m, n = C.shape
    return np.block([[identity(n, C), zeros(n, m, C)], [L @ C, L]])


def readout(plant: Plant, now: Controller) -> Matrix:
    """Γ̃ = [C, 0; 0, −K̃], Appendix A.2."""
    C, K = plant.C, now.K
    return np.block([[C, zeros(len(C), K.shape[1], C)], [zeros(len(K), C.shape[1], C), -K]])


def time_varying_blocks(plant: Plant, controllers: Sequence[Controller], H: int) -> list[Matrix]:
    """Ḡ_t = [G̃₁^(t), Γ̃_t G̃₂^(t) G̃₃^(t−1), …], where the last controller is that of time t.

    The printed list has H + 1 blocks and the printed shape H; the shape is kept.
    """
    blocks = [G_1(plant, controllers[-1])]
    reach = readout(plant, controllers[-1])
    pair: tuple[Controller, Controller] | None = None
    for k in range(1, H):
        now, before = controllers[-k], controllers[-k - 1]
        if pair != (now, before):
            pair, step, entry = (now, before), G_2(plant, now, before), G_3(plant, before)
        reach = reach @ step
        blocks.append(reach @ entry)
    return blocks


def closed_loop_blocks(plant: Plant, controller: Controller, H: int) -> list[Matrix]:
    """Ḡ = [G₁, ΓG₂G₃, …, ΓG₂^{H−1}G₃], below eq. (24): Ḡ_t under one fixed controller."""
    return time_varying_blocks(plant, [controller] * H, H)


def G_cl(plant: Plant, controller: Controller, H: int) -> Matrix:
    """Eq. (24), of shape (H(m + p), 2H(n + m)). With a model as its own plant it is G̃^cl."""
    return shifted_rows([closed_loop_blocks(plant, controller, H)] * H)


def G_cl_t(plant: Plant, controllers: Sequence[Controller], t: int, H: int) -> Matrix:
    """Eq. (23), where controllers[k] is in force at time k. It reads times t − 2H + 1 to t − 1."""
    if not 2 * H - 1 <= t <= len(controllers):
        raise InputError(f"G^cl_t needs 2H − 1 ≤ t ≤ {len(controllers)}, but H = {H} and t = {t}")
    return shifted_rows([time_varying_blocks(plant, controllers[: t - i], H) for i in range(H)])


def noise_variances(system: System, H: int, closed_loop: bool) -> Matrix:
    """The diagonal of Σ_{w,z} (closed loop) or Σ_{w,z,u}, Appendix A."""
    one_step = [system.sigma_w**2] * system.n + [system.sigma_z**2] * system.m
    inputs = [] if closed_loop else [system.sigma_u**2] * system.p
    return system.numbers.array((one_step + inputs) * 2 * H)
