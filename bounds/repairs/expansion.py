"""The repair of the open-loop expansion, eq. (19): G^o stays, and its noise is indexed anew."""

import numpy as np

from ...reference.analysis.noise_evolution import Plant
from ...reference.numbers.arithmetic import Series, Vector
from ...reference.numbers.linalg import power, zeros


def open_loop_noise(w: Series, z: Series, u: Series, t: int, count: int) -> Vector:
    """[w_t; z_t; u_t; w_{t−1}; z_{t−1}; u_{t−1}; …], `count` triples, newest first.

    The paper has w_{t−1} beside z_t and u_t.
    """
    return np.concatenate([signal[t - k] for k in range(count) for signal in (w, z, u)])


def open_loop_residual(plant: Plant, H: int, x_past: Vector) -> Vector:
    """r_t = [C A^{H−1} x_{t−H+1}; 0]: what H triples of `open_loop_noise` leave of [y_t; u_t]."""
    silent = zeros(plant.B.shape[1], 1, plant.A)[:, 0]
    return np.concatenate([plant.C @ power(plant.A, H - 1) @ x_past, silent])
