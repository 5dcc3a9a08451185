"""The kinds of run that experiments on a system are made of."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from lqgopt.bounds.repairs.excitation import dither_variance
from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Count, Fields, Instance, Real
from lqgopt.checks.evidence.sizes import check_for_runs
from lqgopt.checks.evidence.statements import Experiment
from lqgopt.reference.errors import InputError, PrecisionError
from lqgopt.reference.identification.least_squares import ArxEstimate
from lqgopt.reference.limits import MAX_REPLAYED_REGRESSOR, MAX_STEPS, WORST_CONDITION
from lqgopt.reference.noise import Noise
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Series
from lqgopt.reference.numbers.float64 import FLOAT64
from lqgopt.reference.numbers.linalg import cholesky, sqrt, symmetric_eigenvalues

from .derived import DerivedQuantities

if TYPE_CHECKING:
    from lqgopt.checks.simulation.engines.literal import Engine
    from lqgopt.reference.control.lqg import Controller
    from lqgopt.reference.epochs import Epoch
    from lqgopt.reference.lqgopt import Trajectory

NORM_FIELDS: Fields = {**SYSTEM_FIELDS, "delta": Real(0, 1), "T_w": Count(2, MAX_STEPS)}
ARX_FIELDS: Fields = {
    **NORM_FIELDS,
    "H": Count(3, 200, sysid=True, regressor=MAX_REPLAYED_REGRESSOR),
    "lam": Real(),
}


class SampledRun:
    """One trajectory with the noise that drove it, and what the learner computes from it."""

    def __init__(
        self,
        derived: DerivedQuantities,
        engine: Engine,
        noise: Noise,
        path: Trajectory,
        epochs: tuple[Epoch, ...] = (),
    ) -> None:
        self.derived, self.engine, self.noise = derived, engine, noise
        self.path, self.epochs = path, epochs
        self._estimates: dict[int, ArxEstimate] = {}

    def samples(self, t: int, since: int = 0) -> tuple[Series, Series, int]:
        """y and u from `since` to t, and H. Their first regressor is at since + H."""
        x, C = self.path.x[since : t + 1], self.derived.system.C
        if self.derived.numbers is FLOAT64:
            innovation = sqrt(max(symmetric_eigenvalues(self.derived.lqg.Sigma_e)[-1], 0))
            if not (abs(x) @ abs(C.T)).max() < WORST_CONDITION * innovation:
                raise PrecisionError("the innovation is lost in the rounding of the output")
        return self.path.y[since : t + 1], self.path.u[since:t], self.derived.H

    def estimate(self, t: int) -> ArxEstimate:
        """Eq. (11) at time t."""
        if t not in self._estimates:
            self._estimates[t] = self.engine.estimate(*self.samples(t), self.derived.real("lam"))
        return self._estimates[t]


Simulation: TypeAlias = Callable[[DerivedQuantities, "Engine", np.random.Generator], SampledRun]


def _start_factor(derived: DerivedQuantities) -> Matrix:
    return cholesky(derived.lqg.Sigma)


def scaled_noise(derived: DerivedQuantities, T: int, rng: np.random.Generator) -> Noise:
    """Noise for times 0 to T, in the system's number type. Every type scales the same draws."""
    s, array = derived.system, derived.numbers.array
    x_0 = derived.shared(_start_factor) @ array(rng.standard_normal(s.n))
    draws = (rng.standard_normal((T + 1, d)) for d in (s.n, s.m, s.p))
    w, z, u = draws if derived.numbers is FLOAT64 else map(array, draws)
    return Noise(x_0, w * s.sigma_w, z * s.sigma_z, u * s.sigma_u)


def under_warm_up(
    derived: DerivedQuantities, engine: Engine, rng: np.random.Generator
) -> SampledRun:
    """Gaussian inputs for t = 0 to T_w."""
    noise = scaled_noise(derived, derived.instance["T_w"], rng)
    return SampledRun(derived, engine, noise, engine.warm_up(derived.system, noise))


def under_controller(
    derived: DerivedQuantities,
    engine: Engine,
    rng: np.random.Generator,
    controller: Controller,
    T_w: int,
    T: int,
    dither: bool = False,
) -> SampledRun:
    """A warm-up of T_w steps, then `controller` until T, with its filter run from t = 0."""
    system, noise = derived.system, scaled_noise(derived, T, rng)
    added = 0 * noise.u
    if dither:
        times = derived.numbers.array(np.arange(1, T + 2)[:, np.newaxis])
        added = np.sqrt(dither_variance(system.sigma_u, times)) * rng.standard_normal(added.shape)
    path = engine.hand_over(system, controller, T_w, noise, added)
    return SampledRun(derived, engine, noise, path)


def under_true_controller(
    derived: DerivedQuantities, engine: Engine, rng: np.random.Generator, dither: bool = False
) -> SampledRun:
    """The warm-up, then the true optimal controller until T."""
    T_w, T = derived.instance["T_w"], derived.instance["T"]
    return under_controller(derived, engine, rng, derived.optimal, T_w, T, dither)


def under_realisation(
    derived: DerivedQuantities, engine: Engine, rng: np.random.Generator
) -> SampledRun:
    """What LqgOpt becomes as its radii go to zero: Θ̄'s controller, in SysId's basis.

    Its filter runs through the warm-up, as the reference's does by default.
    """
    T_w, T = derived.instance["T_w"], derived.instance["T"]
    return under_controller(derived, engine, rng, derived.realised, T_w, T)


def under_lqgopt(
    derived: DerivedQuantities, engine: Engine, rng: np.random.Generator
) -> SampledRun:
    """Algorithm 1 until T, with the radii of Theorems 3.3 and 3.4 and the default 𝒮."""
    from lqgopt.reference.epochs import LqgOptSettings

    instance = derived.instance
    settings = LqgOptSettings(instance["T_w"], derived.H, instance["lam"], instance["delta"])
    noise = scaled_noise(derived, instance["T"], rng)
    run = engine.lqgopt(derived.system, settings, noise)
    return SampledRun(derived, engine, noise, run.trajectory, run.epochs)


def system_experiment(name: str, fields: Fields, simulation: Simulation) -> Experiment:
    """An experiment on a system, set up as its `DerivedQuantities`."""

    def prepare(instance: Instance, numbers: Arithmetic) -> DerivedQuantities:
        check_for_runs(fields, instance)
        T_w = instance["T_w"]
        if not instance.get("H", 0) < T_w <= instance.get("T", MAX_STEPS):
            raise InputError("a run needs H < T_w ≤ T")
        return DerivedQuantities(instance, numbers)

    return Experiment(name, fields, prepare, simulation)


CONTROL_FIELDS: Fields = {**ARX_FIELDS, "T": Count(2, MAX_STEPS)}
ESTIMATION = system_experiment("warm-up estimation", {**ARX_FIELDS, "T": Real()}, under_warm_up)
DITHERED = system_experiment(
    "dithered control", CONTROL_FIELDS, partial(under_true_controller, dither=True)
)
LEARNING = replace(
    system_experiment("LqgOpt", CONTROL_FIELDS, under_lqgopt), unmet=("each model meets eq. (16)",)
)
"""Our optimistic step is a search in floats, so no run that uses it can refute."""
