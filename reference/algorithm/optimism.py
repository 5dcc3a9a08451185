"""The optimistic step, eq. (16): minimise J over 𝒞 ∩ 𝒮."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ..control.lqg import Controller, design_controller, model_cost
from ..control.system import Model
from ..errors import NoSolutionError
from ..numbers.arithmetic import Scalar, Vector
from ..numbers.linalg import norm
from .descent import local_minimum
from .feasible import SearchRegion
from .landscape import Landscape

_ATTEMPTS_PER_START = 4
_SCOUTING_ROUNDS = 2
_FINISHING_ROUNDS = 5


@dataclass(frozen=True, eq=False)
class OptimisticModel:
    """The cheapest member of 𝒞 ∩ 𝒮 that the search met. Its J bounds the infimum from above."""

    controller: Controller
    J: Scalar


def optimistic_model(
    region: SearchRegion, rng: np.random.Generator, starts: int = 4
) -> OptimisticModel | None:
    """The best of `starts` constrained local minimisations, the first from the estimate.

    A start that does not reach 𝒞 ∩ 𝒮 is replaced, up to a limit; None means that none did. The
    best is then taken further. The problem is not convex, so the 1/T of eq. (16) is not
    certified. The floor σ_c is costly to evaluate, so it enters the search only once a model
    found without it has broken it.
    """
    landscape = Landscape(region)
    members: list[tuple[OptimisticModel, Vector]] = []
    with_sigma_c = False

    def search_from(origin: Vector, rounds: int) -> None:
        nonlocal with_sigma_c
        z = local_minimum(landscape, origin, with_sigma_c, rounds) if rounds else origin
        if z is None or (judged := _judge(landscape, z)) is None:
            return
        model, failures = judged
        if not failures:
            members.append((model, z))
        elif "sigma_c" in failures and rounds and not with_sigma_c:
            with_sigma_c = True
            search_from(origin, rounds)

    if landscape.size:
        for origin in islice(_origins(landscape, rng), _ATTEMPTS_PER_START * starts):
            search_from(origin, _SCOUTING_ROUNDS)
            if len(members) == starts:
                break
        if members:
            search_from(min(members, key=lambda member: member[0].J)[1], _FINISHING_ROUNDS)
    search_from(np.zeros(landscape.size), rounds=0)
    return min((model for model, _ in members), key=lambda model: model.J, default=None)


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
