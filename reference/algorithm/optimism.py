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
    problem is not convex, so the 1/T of eq. (16) is not certified. The floor σ_c is costly to
    evaluate, so it enters the search only once a model found without it has broken it.
    """
    landscape = Landscape(region)
    attempts = _ATTEMPTS_PER_START * starts if landscape.size else 0
    members: list[OptimisticModel] = []
    with_sigma_c = False
    for origin in islice(_origins(landscape, rng), attempts):
        found = _judge(landscape, local_minimum(landscape, origin, with_sigma_c))
        if found and "sigma_c" in found[1] and not with_sigma_c:
            with_sigma_c = True
            found = _judge(landscape, local_minimum(landscape, origin, with_sigma_c))
        if found and not found[1]:
            members.append(found[0])
        if len(members) == starts:
            break
    centre = _judge(landscape, np.zeros(landscape.size))
    if centre and not centre[1]:
        members.append(centre[0])
    return min(members, key=lambda member: member.J, default=None)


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


def _judge(landscape: Landscape, z: Vector | None) -> tuple[OptimisticModel, list[str]] | None:
    """The model at z in the region's own number type, with the conditions that it breaks."""
    if z is None:
        return None
    region = landscape.region
    system = region.system
    try:
        controller = design_controller(landscape.model(z, region.estimate), system.Q, system.R)
        J = model_cost(controller, system.Q, system.sigma_z)
    except NoSolutionError:
        return None
    return OptimisticModel(controller, J), region.failures(controller)
