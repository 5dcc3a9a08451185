"""The optimistic step, eq. (16): minimise J over 𝒞 ∩ 𝒮."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ...control.lqg import Controller, design_controller, model_cost
from ...control.system import Model
from ...errors import NoSolutionError
from ...limits import MAX_STARTS, check_count
from ...numbers.arithmetic import Scalar, Vector
from ...numbers.balls import ball_precision
from ...numbers.float64 import FLOAT64
from ...numbers.linalg import identity, norm, singular_values
from .budget import WORK_PER_START
from .descent import local_minimum, polished
from .landscape import Landscape
from .linearised import LinearisedLandscape
from .polar import polar_point
from .region import Optimality, SearchRegion
from .scalar.landscape import ScalarLandscape
from .scalar.problem import above, ball, corner_floor, enclosed_cost, is_scalar, working_bits

_ATTEMPTS_PER_START = 4
_SCOUTING_ROUNDS = 2
_SCOUTING_STEPS = 25
_FINISHING_ROUNDS = 4
_FINISHING_STEPS_PER_ENTRY = 5
_FINISHING_SHARE = 0.4
_AGREEMENT = 1e-7
_FLOAT_SIGMA_C = 1e-11
_NEARLY_CONVEX = 0.1
_RUGGED = 1 + 1e-5
_SMALL = 1e-3
_LINEAR = 1e-6


@dataclass(frozen=True, eq=False)
class OptimisticModel:
    """The cheapest member of 𝒞 ∩ 𝒮 that the search met. Its J bounds the infimum from above."""

    controller: Controller
    J: Scalar
    gap: Scalar | None = None
    optimality: Optimality = "local"


def optimistic_model(
    region: SearchRegion, rng: np.random.Generator, starts: int = 4, previous: Model | None = None
) -> OptimisticModel | None:
    """The cheapest member of 𝒞 ∩ 𝒮 that can be found, or None if none is.

    Small balls are tried first without 𝒮, at the region's own precision. If that does not settle
    it, up to `starts` local searches follow, or twice as many if their minima differ. Unless
    n = m = p = 1 they share a budget of work in proportion to `starts`, so a larger system gets
    fewer evaluations. The problem is not convex, so the result says what is known of it.

    `previous` is the model of the last epoch. If it is still a member, the local searches begin
    with it, and end there if it cannot be improved.
    """
    check_count("starts", starts, MAX_STARTS, least=0)
    reaches, free = _relative_radii(region), region.reading == "free-gain"
    if free and max(reaches) < (1 if is_scalar(region) else _SMALL):
        found = _least_on_the_balls(region)
        if found and (found.optimality == "global" or max(reaches) < _SMALL):
            return found
    if free and is_scalar(region) and min(reaches) >= _LINEAR and region.system.Q.item() > 0:
        # If Ĉ and L̂ agree in sign, the models with the other sign add nothing.
        C, L = region.estimate.C.item(), region.estimate.L.item()
        signs = (1, -1) if C * L <= 0 else (1,) if C > 0 else (-1,)
        halves = [half for sign in signs if not (half := ScalarLandscape(region, sign)).empty]
        return _cheapest(_searched(half, rng, starts, _AGREEMENT, previous) for half in halves)
    landscape, found = Landscape(region), None
    if max(reaches) < _LINEAR and landscape.size:
        with suppress(NoSolutionError):
            linear = LinearisedLandscape(region)
            found = _searched(linear, rng, 0 if linear.empty else 1)
            if max(reaches) < _LINEAR * _distance_from_pole(region.estimate):
                return found
    # In wider balls, two starts can agree on a minimum that is not the least.
    agreement = _AGREEMENT if landscape.whole and max(reaches) < _NEARLY_CONVEX else 0
    return _cheapest([found, _searched(landscape, rng, starts, agreement, previous)])


def _relative_radii(region: SearchRegion) -> list[float]:
    """In units of 1 for A, and of the estimate's size for the rest."""
    sizes = [1, *(abs(X).max() for X in region.estimate.matrices[1:])]
    return [float(r / (size or 1)) for r, size in zip(region.radii.values, sizes, strict=True)]


def _distance_from_pole(model: Model) -> float:
    """J has a pole where I − CL is singular. With a sharp sensor, even tiny balls come near it."""
    return float(singular_values(identity(len(model.C), model.C) - model.C @ model.L)[-1])


def _cheapest(models: Iterable[OptimisticModel | None]) -> OptimisticModel | None:
    return min(filter(None, models), key=lambda model: model.J, default=None)


def _least_on_the_balls(region: SearchRegion) -> OptimisticModel | None:
    """The minimum over 𝒞 alone, if it is in 𝒮."""
    point = polar_point(region)
    if point is None or region.failures(point.controller):
        return None
    found = OptimisticModel(point.controller, point.J, point.gap, "first-order")
    if is_scalar(region):
        with ball_precision(working_bits(region)):
            excess = enclosed_cost(region, point.controller.model) - corner_floor(region)
            gap = above(abs(excess) * (1 + ball(1e-9)))  # Rounding it cannot then lower it.
        if gap < ball(2 * point.negligible):
            return replace(found, gap=region.system.numbers.scalar(gap), optimality="global")
    return found


def _searched(
    landscape: Landscape,
    rng: np.random.Generator,
    starts: int,
    agreement: float = 0,
    previous: Model | None = None,
) -> OptimisticModel | None:
    """The best of `starts` constrained local minimisations, the first from the estimate.

    A start that does not reach 𝒞 ∩ 𝒮 is replaced, up to a limit. No more are made once two end
    within a share `agreement` of the best, or J is at its floor. The best is then taken further,
    with a part of the budget that was held back. Beyond float64, σ_c is costly to evaluate, so it
    enters the search only once a model found without it has broken it.
    """
    budget = landscape.budget
    if not is_scalar(landscape.region):
        budget.left = WORK_PER_START * starts
    members: list[tuple[OptimisticModel, Vector]] = []
    with_sigma_c = landscape.whole and landscape.region.admissible.sigma_c > _FLOAT_SIGMA_C

    def search_from(origin: Vector, rounds: int, steps: int) -> None:
        nonlocal with_sigma_c
        z = local_minimum(landscape, origin, with_sigma_c, rounds, steps)
        if z is not None and isinstance(landscape, ScalarLandscape):
            z = polished(landscape, z, with_sigma_c)
        if z is None or (judged := _judge(landscape, z)) is None:
            return
        model, failures = judged
        if not failures:
            members.append((model, z))
            members.sort(key=lambda member: member[0].J)
            budget.reserve = _FINISHING_SHARE * WORK_PER_START * starts
        elif "sigma_c" in failures and not with_sigma_c:
            with_sigma_c = True
            search_from(origin, rounds, steps)

    def settled(share: float) -> bool:
        costs = [model.J for model, _ in members]
        if costs and landscape.whole and landscape.at_floor(costs[0]):
            return True
        return len(costs) > 1 and costs[1] < costs[0] * (1 + share)

    def rugged() -> bool:
        return bool(landscape.whole and members and members[-1][0].J > members[0][0].J * _RUGGED)

    if previous and landscape.size:
        warm = landscape.coordinates(previous.to(FLOAT64), share=1)
        if (judged := _judge(landscape, warm)) and not judged[1]:
            members.append((judged[0], warm))
            # It may rest on σ_c, which is cheap for a scalar model.
            with_sigma_c |= is_scalar(landscape.region) and landscape.region.admissible.sigma_c > 0
            if not settled(0):
                search_from(warm, _SCOUTING_ROUNDS, _SCOUTING_STEPS)
            if settled(_AGREEMENT):
                return members[0][0]
            del members[1:]
    wanted = starts + len(members)
    attempts = _ATTEMPTS_PER_START * starts if landscape.size else 0
    for origin in islice(_origins(landscape, rng), attempts):
        search_from(origin, _SCOUTING_ROUNDS, _SCOUTING_STEPS)
        if settled(agreement) and not landscape.whole:
            return members[0][0]
        if settled(agreement) or len(members) >= wanted + starts * rugged() or budget.spent:
            break
    if with_sigma_c and rugged() and not settled(agreement) and not budget.spent:
        # σ_c cuts the region into pieces. The best is often the one next to the minimum without it.
        z = local_minimum(landscape, members[0][1], False, _SCOUTING_ROUNDS, _SCOUTING_STEPS)
        search_from(members[0][1] if z is None else z, _SCOUTING_ROUNDS, _SCOUTING_STEPS)
    budget.reserve = 0
    if members and not budget.spent:
        steps = max(_SCOUTING_STEPS, _FINISHING_STEPS_PER_ENTRY * landscape.size)
        search_from(members[0][1], _FINISHING_ROUNDS, steps)
    plain = Landscape(landscape.region)
    centre = _judge(plain, np.zeros(plain.size))
    estimate = centre[0] if centre and not centre[1] else None
    return _cheapest([*(model for model, _ in members), estimate])


def _origins(landscape: Landscape, rng: np.random.Generator) -> Iterator[Vector]:
    """The estimate; then, by turns, a tame model drawn afresh and a random neighbour.

    A noisy estimate can be so far outside 𝒮 that its neighbours are too. A tame model has
    ‖A‖ < 1 and CL about I/2 on the range of C, whatever the estimate is.
    """
    size, (A_hat, B_hat, C_hat, _) = landscape.size, landscape.centre.matrices
    yield np.zeros(size)
    while True:
        A, B, C = (rng.standard_normal(X.shape) for X in (A_hat, B_hat, C_hat))
        A *= rng.uniform(0.3, 0.9) / norm(A)
        B *= (norm(B_hat) or 1) / norm(B)
        C *= (norm(C_hat) or 1) / norm(C)
        L = np.linalg.solve(C.T @ C + norm(C) ** 2 / 10 * np.eye(len(A)), C.T) / 2
        yield landscape.coordinates(Model(A, B, C, L))
        yield rng.uniform(-1, 1, size) / np.sqrt(size)


def _judge(landscape: Landscape, z: Vector) -> tuple[OptimisticModel, list[str]] | None:
    """The model at z in the region's own number type, with the conditions that it breaks."""
    region = landscape.region
    system = region.system
    try:
        controller = design_controller(landscape.model(z, region.estimate), system.Q, system.R)
        J = model_cost(controller, system.Q, system.sigma_z)
    except NoSolutionError:
        return None
    return OptimisticModel(controller, J), region.failures(controller)
