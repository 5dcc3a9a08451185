"""Everything random in a run, so that a run can be replayed exactly."""

from dataclasses import dataclass

import numpy as np

from .control.lqg import filter_riccati
from .control.system import System
from .errors import InputError
from .numbers.arithmetic import Arithmetic, Matrix, Series, Vector
from .numbers.float64 import FLOAT64
from .numbers.linalg import require_shape


@dataclass(frozen=True, eq=False)
class Noise:
    """x_0; w_t and z_t for t = 0 to T; and the warm-up inputs u_t. All are already scaled."""

    x_0: Vector
    w: Series
    z: Series
    u: Series

    @property
    def T(self) -> int:
        """The horizon: the noise covers t = 0 to T."""
        return len(self.z) - 1

    def to(self, numbers: Arithmetic) -> "Noise":
        """The same draws in another number type."""
        return Noise(*map(numbers.array, (self.x_0, self.w, self.z, self.u)))

    def check(self, system: System, T_w: int) -> None:
        """Raise `InputError` unless this can drive `system` through a warm-up of T_w steps."""
        require_shape("noise x_0", self.x_0, (system.n,))
        require_shape("noise w", self.w, (self.T + 1, system.n))
        require_shape("noise z", self.z, (self.T + 1, system.m))
        require_shape("noise u", self.u, (len(self.u), system.p))
        needed = min(T_w, self.T + 1)
        if len(self.u) < needed:
            raise InputError(f"the warm-up needs {needed} inputs, but noise u has {len(self.u)}")


def draw_gaussian(covariance: Matrix, rng: np.random.Generator) -> Vector:
    """One float64 sample of N(0, covariance), through the symmetric square root.

    That root is unique, so a seed gives the same sample whatever signs LAPACK picks.
    """
    variances, axes = np.linalg.eigh(covariance)
    root = axes * np.sqrt(np.maximum(variances, 0)) @ axes.T
    return np.asarray(root @ rng.standard_normal(len(covariance)))


def draw_noise(
    system: System, T: int, rng: np.random.Generator, Sigma: Matrix | None = None
) -> Noise:
    """Float64 noise for times 0 to T, with x_0 ~ N(0, Σ) as in Section 3; Σ is optional."""
    plant = system.to(FLOAT64)
    if Sigma is None:
        Sigma = filter_riccati(plant.A, plant.C, plant.sigma_w, plant.sigma_z)
    return Noise(
        x_0=draw_gaussian(Sigma, rng),
        w=plant.sigma_w * rng.standard_normal((T + 1, plant.n)),
        z=plant.sigma_z * rng.standard_normal((T + 1, plant.m)),
        u=plant.sigma_u * rng.standard_normal((T + 1, plant.p)),
    )
