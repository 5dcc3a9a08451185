"""Lines 1, 8 and 9 of Algorithm 1: its inputs, the confidence sets and the optimistic model."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from .analysis import estimation_bounds, norm_bounds
from .analysis.constants import DEFAULT_DELTA, Constants, derive_constants
from .control.admissible import AdmissibleSet
from .control.lqg import (
    Controller,
    design_controller,
    idle_controller,
    model_cost,
    solve_lqg,
    with_riccati_gain,
)
from .control.system import Model, System
from .errors import InputError, NoSolutionError
from .identification.arx import markov_parameters
from .identification.hankel import hankel_constants
from .identification.least_squares import ArxEstimate
from .identification.radii import Radii, confidence_radii
from .identification.sysid import hankel_split
from .limits import MAX_STARTS, check_count
from .numbers.arithmetic import Scalar
from .numbers.linalg import frobenius_norm, maximum, norm, spectral_radius
from .solvers.excitation import sigma_min_closed_loop, sigma_min_open_loop
from .solvers.growth import transient_growth
from .solvers.optimism.region import CostReading, Optimality, SearchRegion, default_admissible_set

RadiusRule = Literal["theorem", "oracle"]
FilterSwitch = Literal["replay", "replay-if-stable", "carry"]
Choice = Literal["optimistic", "estimate", "previous"]


@dataclass(frozen=True)
class LqgOptSettings:
    """Line 1 of Algorithm 1, and a choice for each point that the paper leaves open.

    radius_rule: what stands for ‖M̂ − M‖ in the radii: Theorem 3.3's bound, or the true error.
    radius_scale: a factor on the radii; 0 is certainty equivalence.
    filter_switch: at a new epoch, replay the new filter over the last `replay_steps` samples,
        do so only if it is stable and else start it from 0, or carry the old state as printed.
    admissible: 𝒮; by default it is derived from the true system.
    """

    T_w: int
    H: int
    lam: Scalar = 1
    delta: Scalar = DEFAULT_DELTA
    radius_rule: RadiusRule = "theorem"
    radius_scale: Scalar = 1
    cost_reading: CostReading = "free-gain"
    filter_switch: FilterSwitch = "replay"
    replay_steps: int = 500
    admissible: AdmissibleSet | None = None
    d_1: int | None = None
    starts: int = 4
    search_seed: int = 0

    def __post_init__(self) -> None:
        for name, allowed in [
            ("radius_rule", get_args(RadiusRule)),
            ("cost_reading", get_args(CostReading)),
            ("filter_switch", get_args(FilterSwitch)),
        ]:
            if getattr(self, name) not in allowed:
                raise InputError(f"{name} must be one of {allowed}, not {getattr(self, name)!r}")
        if self.T_w < self.H:
            raise InputError(f"T_w = {self.T_w} is too short to form a regressor with H = {self.H}")
        check_count("starts", self.starts, MAX_STARTS)
        if self.replay_steps < 1:
            raise InputError("replay_steps must be at least 1")


@dataclass(frozen=True, eq=False)
class Epoch:
    """What LqgOpt decided at time `start`.

    If no member of 𝒞 ∩ 𝒮 is found, `choice` records the fallback: the controller of the
    "estimate" itself or, if that has none, the "previous" one (u = 0 in the first epoch).
    `J` is the cost that the chosen model promises; None for the previous one. `gap` and
    `optimality` are those of `OptimisticModel`; None after a fallback.
    """

    start: int
    arx: ArxEstimate
    estimate: Model
    radii: Radii
    controller: Controller
    choice: Choice
    J: Scalar | None = None
    gap: Scalar | None = None
    optimality: Optimality | None = None


class PriorKnowledge:
    """What Algorithm 1 takes as known before it starts.

    The printed radii contain ‖M̂ − M‖ and the true Hankel matrix, so they are computed from the
    true system. It reaches the choice of model only through them and through 𝒮.
    """

    def __init__(self, system: System, T: int, settings: LqgOptSettings) -> None:
        H = settings.H
        hankel_split(H, system.n, settings.d_1)
        self.system, self.T, self.settings = system, T, settings
        self.scale = system.numbers.scalar(settings.radius_scale)
        if self.scale < 0:
            raise InputError("radius_scale must not be negative")
        self.lqg = solve_lqg(system)
        self.M = markov_parameters(self.lqg.model, H)
        self.hankel = hankel_constants(self.lqg.model, H, settings.d_1)
        self._digits = int(getattr(system.numbers, "digits", 15))
        self.admissible = settings.admissible or default_admissible_set(system, H, d_1=settings.d_1)

    def error_bound(self, t: int) -> Scalar:
        """Theorem 3.3's bound on ‖M̂_t − M‖, with S = ‖M‖_F."""
        c, H, T_w = self.constants, self.settings.H, self.settings.T_w
        if t <= T_w:
            return self._first_bound
        return estimation_bounds.adaptive_error_bound(
            c, H, self._S, self._sigma_o, self._sigma_c, self._Upsilon, T_w, t, self.T
        )

    @cached_property
    def _S(self) -> Scalar:
        return frobenius_norm(self.M)

    @cached_property
    def _first_bound(self) -> Scalar:
        c, H, T_w, T = self.constants, self.settings.H, self.settings.T_w, self.T
        Upsilon_w = norm_bounds.Upsilon_w(c, T_w)
        return estimation_bounds.warmup_error_bound(c, H, self._S, self._sigma_o, Upsilon_w, T_w, T)

    @cached_property
    def _Upsilon(self) -> Scalar:
        c, T_w, T = self.constants, self.settings.T_w, self.T
        Delta = norm_bounds.Delta_bar(c, confidence_radii(self.hankel, self._first_bound), T)
        return maximum(norm_bounds.Upsilon_w(c, T_w), norm_bounds.Upsilon_c(c, Delta, T))

    @cached_property
    def constants(self) -> Constants:
        system, settings = self.system, self.settings
        rho_A, Phi = spectral_radius(system.A), transient_growth(system.A, self._digits).upper
        return derive_constants(
            system, self.lqg, self.admissible, rho_A, Phi, settings.lam, settings.delta
        )

    @cached_property
    def _sigma_o(self) -> Scalar:
        value = sigma_min_open_loop(self.system, self.settings.H, self._digits)
        return self.system.numbers.scalar(value)

    @cached_property
    def _sigma_c(self) -> Scalar:
        value = sigma_min_closed_loop(self.system, self.settings.H, self._digits)
        return self.system.numbers.scalar(value)


def epoch_radii(known: PriorKnowledge, arx: ArxEstimate) -> Radii:
    """Line 8: eq. (15), with what the settings put for ‖M̂ − M‖."""
    if known.scale == 0:
        return confidence_radii(known.hankel, known.scale)
    oracle = known.settings.radius_rule == "oracle"
    error = norm(arx.M_hat - known.M) if oracle else known.error_bound(arx.t)
    return confidence_radii(known.hankel, known.scale * error)


def optimistic_epoch(
    known: PriorKnowledge,
    arx: ArxEstimate,
    estimate: Model,
    radii: Radii,
    previous: Controller | None,
) -> Epoch:
    """Line 9: the model of least J in 𝒞 ∩ 𝒮, eq. (16); or the fallback, if none is found."""
    from .solvers.optimism.search import optimistic_model  # Nothing else needs the optimiser.

    system, settings, reading = known.system, known.settings, known.settings.cost_reading
    region = SearchRegion(system, estimate, radii, known.admissible, settings.H, reading)
    rng = np.random.default_rng([settings.search_seed, arx.t])
    if best := optimistic_model(region, rng, settings.starts, previous.model if previous else None):
        quality = best.J, best.gap, best.optimality
        return Epoch(arx.t, arx, estimate, radii, best.controller, "optimistic", *quality)
    controller, choice = certainty_equivalent(system, estimate, previous, reading)
    J = None
    with suppress(NoSolutionError):
        J = model_cost(controller, system.Q, system.sigma_z) if choice == "estimate" else None
    return Epoch(arx.t, arx, estimate, radii, controller, choice, J)


def certainty_equivalent(
    system: System, estimate: Model, previous: Controller | None, reading: CostReading
) -> tuple[Controller, Choice]:
    """The estimate's own controller; if it has none, the previous one, or u = 0 at first."""
    try:
        if reading == "riccati":
            estimate = with_riccati_gain(estimate, system.sigma_w, system.sigma_z)
        return design_controller(estimate, system.Q, system.R), "estimate"
    except NoSolutionError:
        return previous or idle_controller(system), "previous"
