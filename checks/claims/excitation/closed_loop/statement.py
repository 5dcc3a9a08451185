"""Appendix A.2: what is asserted, on one instance."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from lqgopt.bounds.repairs.excitation import dithered_covariance_floor, window_gain
from lqgopt.bounds.repairs.steps import T_G_repaired
from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Count, Instance, Real, with_loop
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.analysis import noise_evolution
from lqgopt.reference.analysis.noise_evolution import G_cl, Plant, closed_loop_blocks
from lqgopt.reference.analysis.warmup_terms import T_G
from lqgopt.reference.control.lqg import (
    Controller,
    control_riccati_map,
    feedback_gain,
    filter_riccati_map,
    kalman_gain,
    solve_lqg,
)
from lqgopt.reference.control.system import Model, System
from lqgopt.reference.errors import PrecisionError
from lqgopt.reference.identification.arx import regressor
from lqgopt.reference.limits import MAX_ENCLOSED_REGRESSOR, MAX_SIDE
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar, Series, Vector
from lqgopt.reference.numbers.balls import BALLS
from lqgopt.reference.numbers.linalg import (
    identity,
    minimum,
    norm,
    singular_values,
    spectral_radius,
    symmetric_eigenvalues,
    zeros,
)
from lqgopt.reference.numbers.multiprecision import multiprecision
from lqgopt.reference.numbers.rational import RATIONAL, exact_rank, exact_value

from ...common.covariance import (
    LEAST_VARIANCE,
    RANK_FIELDS,
    WINDOW_FIELDS,
    last_window,
    regressor_covariance,
)
from ...common.derived import DerivedQuantities
from ...common.identities import FREE_GAIN_FIELDS, Equations, IdentityInstance, agreement, arrays
from ...common.mismatch import MISMATCH_FIELDS, Mismatch, radius_at
from ...common.stepping import LoopSignals, closed_loop

_LOOP = {**FREE_GAIN_FIELDS, "H": Count(1, 20, regressor=MAX_SIDE), **arrays("x x_model w z")}
_RANK_UNITS = 450
_LARGEST_DENOMINATOR = 10**20
_ROWS, _RANK = "the number of rows of G^cl", "its rank"
_RESOLVED = 1e-11
_CLOSENESS_FIELDS, _GAP = (
    {**MISMATCH_FIELDS, "H": Count(3, 16, regressor=MAX_ENCLOSED_REGRESSOR)},
    "‖G^cl_t − G̃^cl‖",
)


def closed_loop_sides(
    plant: Plant, controllers: Sequence[Controller], run: LoopSignals, H: int
) -> Equations:
    """Eq. (23) on at least 2H + 1 samples. Row t has the residual Γ̃_t G̃₂^(t) ⋯ G̃₂^(t−H+1) s_{t−H}.

    Here s_t stacks x_t and x̂_{t|t}.
    """
    last, rest = len(run.y) - 1, []
    for t in range(last, last - H, -1):
        state = np.concatenate([run.x[t - H], run.filtered[t - H]])
        for k in range(t - H + 1, t + 1):
            state = noise_evolution.G_2(plant, controllers[k], controllers[k - 1]) @ state
        rest.append(noise_evolution.readout(plant, controllers[t]) @ state)
    noise = [v for t in range(last, last - 2 * H, -1) for v in (run.w[t - 1], run.z[t])]
    expansion = noise_evolution.G_cl_t(plant, controllers, last + 1, H) @ np.concatenate(noise)
    return {"eq. (23)": (last_window(run.y, run.u, H), expansion + np.concatenate(rest))}


def _run(
    case: IdentityInstance, choices: Sequence[Controller], least: int
) -> tuple[list[Controller], LoopSignals]:
    """A run on which the controllers take turns."""
    system = case.system
    w, z = case.signals(least, w=system.n, z=system.m)
    controllers = [choices[t % len(choices)] for t in range(len(w))]
    x, guess = case.vector("x", system.n), case.vector("x_model", system.n)
    return controllers, closed_loop(system, controllers, x, guess, w, z)


def _closed_loop_equations(case: IdentityInstance) -> Equations:
    choices = [case.controller, case.controller, case.lqg.controller]
    return closed_loop_sides(case.system, *_run(case, choices, 2 * case.H + 1), case.H)


GCL_EXPANSION = agreement("gcl-expansion", _LOOP, _closed_loop_equations)


def rational_controller(system: System) -> Controller:
    """The optimal controller in fractions, for an exact system whose P and Σ are rational.

    They are read off 60 digits, and then shown to be the stabilising solutions exactly.
    """
    lqg, (A, B, C) = solve_lqg(system.to(multiprecision(60))), (system.A, system.B, system.C)
    nearest = np.vectorize(lambda x: exact_value(x).limit_denominator(_LARGEST_DENOMINATOR), "O")
    P, Sigma = nearest(lqg.P), nearest(lqg.Sigma)
    model = Model(A, B, C, kalman_gain(C, Sigma, system.sigma_z))
    K = feedback_gain(A, B, system.R, P)
    if not (
        (control_riccati_map(A, B, C, system.Q, system.R, P) == P).all()
        and (filter_riccati_map(A, C, system.sigma_w, system.sigma_z, Sigma) == Sigma).all()
        and all(spectral_radius(BALLS.array(X)) < 1 for X in (A - B @ K, model.A_bar))
    ):
        raise PrecisionError("the Riccati solutions are not short fractions, so no rank is exact")
    return Controller(model, P, K)


def _has_full_row_rank(X: Matrix, numbers: Arithmetic) -> bool:
    """False means only that these numbers cannot show it."""
    values = singular_values(X)
    level = 0 if numbers is BALLS else _RANK_UNITS * numbers.epsilon * values[0]
    return len(values) == len(X) and bool(values[-1] > level)


def _closed_loop_rank(summed: bool, instance: Instance, numbers: Arithmetic) -> Measurement:
    """Balls can show that a rank is full. That it is not is shown in fractions."""
    derived = DerivedQuantities(instance, numbers)
    system, H = derived.system, derived.H
    blocks = closed_loop_blocks(system, derived.lqg.controller, H)
    premise = _has_full_row_rank(np.sum(blocks, axis=0) if summed else np.hstack(blocks), numbers)
    hypotheses = {
        **derived.assumptions,
        "H ≥ 2n + 1": H > 2 * system.n,
        f"{'the sum of the blocks of Ḡ' if summed else 'Ḡ'} has full row rank": premise,
    }
    G = G_cl(system, derived.lqg.controller, H)
    if not premise or _has_full_row_rank(G, numbers):
        return Measurement(len(G), len(G), hypotheses)
    if numbers is not BALLS:
        raise PrecisionError("rounded numbers cannot tell the rank of G^cl")
    exact = derived.given.to(RATIONAL)
    return Measurement(len(G), exact_rank(G_cl(exact, rational_controller(exact), H)), hypotheses)


def _some_history(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The u rows of Ḡ are K times something, so its rank is at most m + n for every H.

    Where that is no obstacle, H = 2n + 1 decides: later blocks add no rank, by Cayley-Hamilton.
    """
    derived = DerivedQuantities(instance, numbers)
    system = derived.system
    n, m, p = system.n, system.m, system.p
    if p <= n:
        blocks = closed_loop_blocks(system, derived.lqg.controller, 2 * n + 1)
        if not _has_full_row_rank(np.hstack(blocks), numbers):
            raise PrecisionError("these numbers cannot tell the rank of Ḡ")
    return Measurement(m + p, m + min(n, p), derived.assumptions)


GCL_RANK = Inequality("gcl-rank", RANK_FIELDS, partial(_closed_loop_rank, False), _ROWS, _RANK)
GCL_RANK_REPAIR = Inequality(
    "gcl-rank/repair", RANK_FIELDS, partial(_closed_loop_rank, True), _ROWS, _RANK
)
LONG_HISTORY = Inequality(
    "gcl-rank/long-history",
    SYSTEM_FIELDS,
    _some_history,
    "the number of rows of Ḡ",
    "a bound on its rank at every H",
)


def _gap(pair: Mismatch) -> Scalar:
    """‖G^cl_t − G̃^cl‖ once the model's controller has run for 2H steps."""
    controller, H = pair.controller, pair.derived.H
    return norm(G_cl(pair.derived.system, controller, H) - G_cl(controller.model, controller, H))


def least_excitation(pair: Mismatch) -> Scalar:
    """σ_c: the lesser σ_min(G^cl) of the two models, each under its own controller."""
    derived = pair.derived
    both = derived.lqg.controller, pair.controller
    own, model = (singular_values(G_cl(c.model, c, derived.H)) for c in both)
    if derived.numbers is not BALLS and not own[-1] > _RESOLVED * own[0]:
        raise PrecisionError("float64 cannot resolve σ_c")
    return minimum(own[-1], model[-1])


def printed_reach(pair: Mismatch, sigma_c: Scalar | None = None) -> Scalar:
    """One radius only, and that of B and C for A too: both favour the paper."""
    sigma_c = least_excitation(pair) if sigma_c is None else sigma_c
    return radius_at(T_G(pair.constants, pair.derived.H, sigma_c, 1 + 0 * sigma_c))


def repaired_reach(pair: Mismatch) -> Scalar:
    """Two radii. The repair holds for any σ_c below 1, so the instance names one."""
    return 2 * radius_at(
        T_G_repaired(pair.constants, pair.derived.H, pair.derived.real("sigma_c"), 1)
    )


def _close_as_printed(instance: Instance, numbers: Arithmetic) -> Measurement:
    pair = Mismatch(instance, numbers)
    sigma_c = least_excitation(pair)
    if not sigma_c > 0:
        raise PrecisionError("σ_c cannot be shown to be positive")
    hypotheses = pair.hypotheses(printed_reach(pair, sigma_c), "T_G")
    hypotheses["H ≥ 2n + 1"] = pair.derived.H > 2 * pair.derived.system.n
    return Measurement(_gap(pair), sigma_c / 2, hypotheses)


def _close_as_repaired(instance: Instance, numbers: Arithmetic) -> Measurement:
    pair = Mismatch(instance, numbers)
    hypotheses = pair.hypotheses(repaired_reach(pair), "T_G")
    return Measurement(_gap(pair), pair.derived.real("sigma_c") / 2, hypotheses)


CLOSENESS = Inequality("gcl-perturbation", _CLOSENESS_FIELDS, _close_as_printed, _GAP, "σ_c/2")
CLOSENESS_REPAIR = Inequality(
    "gcl-perturbation/repair",
    {**_CLOSENESS_FIELDS, "sigma_c": Real(1e-6, 1)},
    _close_as_repaired,
    _GAP,
    "σ_c/2",
)


def filter_loop(controller: Controller) -> Matrix:
    """N = (I − LC)(A − BK), with which x̂_{t|t} = N x̂_{t−1|t−1} + L y_t."""
    A, B, C, L = controller.model.matrices
    N: Matrix = (identity(len(A), A) - L @ C) @ (A - B @ controller.K)
    return N


def regressor_span(controller: Controller, H: int) -> Matrix:
    """The mH + n columns that give φ_t from y_{t−1}, …, y_{t−H} and x̂_{t−H|t−H−1}."""
    A, _, C, L = controller.model.matrices
    (n, m), N = L.shape, filter_loop(controller)
    coordinates = identity(m * H + n, A)
    filtered = np.hstack([zeros(n, m * (H - 1), A), L, identity(n, A) - L @ C])
    inputs = [-controller.K @ filtered]
    for lag in range(H - 1, 0, -1):
        filtered = N @ filtered + L @ coordinates[m * (lag - 1) : m * lag]
        inputs.insert(0, -controller.K @ filtered)
    return np.vstack([coordinates[: m * H], *inputs])


def span_sides(controller: Controller, y: Series, u: Series, oldest: Vector) -> Equations:
    """For a window of samples under one controller, whose first prediction is `oldest`."""
    H, coordinates = len(y), np.concatenate([*y[::-1], oldest])
    return {"φ_t": (regressor(y, u, H, H), regressor_span(controller, H) @ coordinates)}


def _span(case: IdentityInstance) -> Equations:
    _, run = _run(case, [case.controller], case.H)
    return span_sides(case.controller, run.y[-case.H :], run.u[-case.H :], run.predicted[-case.H])


SPAN = agreement("controller-null-vector", _LOOP, _span)


def _closed_loop_floor(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Under the true optimal controller G^cl_t = G^cl, so the step's premise holds outright."""
    derived = DerivedQuantities(instance, numbers)
    system = derived.system
    covariance = regressor_covariance(system, derived.lqg.controller, derived.H, True, 0)
    floor = derived.sigma_c**2 * minimum(system.sigma_w, system.sigma_z) ** 2 / 4
    hypotheses = {
        **derived.assumptions,
        "σ_c > 0": bool(derived.sigma_c > 0),
        "H ≥ 2n + 1": derived.H > 2 * system.n,
    }
    return Measurement(floor, symmetric_eigenvalues(covariance)[-1], hypotheses)


def _closed_loop_repair(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The dither has deviation σ_u."""
    derived = DerivedQuantities(instance, numbers)
    system, controller = derived.system, derived.lqg.controller
    covariance = regressor_covariance(system, controller, derived.H, False, system.sigma_u)
    gain = window_gain(system, controller, derived.H)
    floor = dithered_covariance_floor(system.sigma_z, system.sigma_u**2, gain)
    return Measurement(floor, symmetric_eigenvalues(covariance)[-1], derived.assumptions)


GCL_FLOOR = Inequality(
    "gcl-covariance", with_loop(WINDOW_FIELDS), _closed_loop_floor, "σ_c² min σ²/4", LEAST_VARIANCE
)
GCL_REPAIR = Inequality(
    "gcl-covariance/repair",
    WINDOW_FIELDS,
    _closed_loop_repair,
    "the floor with dither",
    LEAST_VARIANCE,
)
