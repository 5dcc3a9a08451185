"""A run's randomness as a stream. It depends on the seed alone, not on the policy or the engine."""

from ...reference.control.system import System
from ...reference.noise import draw_gaussian
from ...reference.numbers.arithmetic import Matrix, Series
from .seeds import stream


class PlantNoise:
    """x_0 ~ N(0, Σ), and w_t and z_t in order. How the draws are split into calls has no effect."""

    def __init__(self, system: System, Sigma: Matrix, seed: int) -> None:
        self._system = system
        self._w, self._z = stream(seed, "run", "w"), stream(seed, "run", "z")
        self.x_0 = draw_gaussian(Sigma, stream(seed, "run", "x_0"))

    def w(self, steps: int) -> Series:
        drawn: Series = self._system.sigma_w * self._w.standard_normal((steps, self._system.n))
        return drawn

    def z(self, steps: int) -> Series:
        drawn: Series = self._system.sigma_z * self._z.standard_normal((steps, self._system.m))
        return drawn


class InputNoise:
    """Standard normal inputs. A policy that uses time t's has used every earlier one."""

    def __init__(self, p: int, seed: int) -> None:
        self._p, self._rng = p, stream(seed, "run", "u")

    def draw(self, steps: int) -> Series:
        return self._rng.standard_normal((steps, self._p))
