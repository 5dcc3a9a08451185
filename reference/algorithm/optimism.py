"""The optimistic step, eq. (16): minimise J over 𝒞 ∩ 𝒮."""

import warnings
from dataclasses import dataclass

import numpy as np
import scipy.optimize

from ..control.lqg import Controller, design_controller, model_cost
from ..errors import NoSolutionError
from ..numbers.arithmetic import Scalar, Vector
from .feasible import SearchRegion
from .landscape import Landscape, Point

_CLEARANCE = 1e-8
_ITERATIONS = 60
_COORDINATE_LIMIT = 100.0
_PENALTY = 1e6


@dataclass(frozen=True, eq=False)
class OptimisticModel:
    """The cheapest member of 𝒞 ∩ 𝒮 that the search met. Its J bounds the infimum from above."""

    controller: Controller
    J: Scalar


def optimistic_model(
    region: SearchRegion, rng: np.random.Generator, starts: int = 4
) -> OptimisticModel | None:
    """A constrained local minimisation from the estimate and `starts` − 1 random models.

    The problem is not convex, so the 1/T of eq. (16) is not certified. None means that no member
    of 𝒞 ∩ 𝒮 was found. The floor σ_c is costly to evaluate, so it enters the search only if the
    best model found without it breaks it.
    """
    landscape = Landscape(region)
    size = landscape.size
    origins = [np.zeros(size)]
    origins += [rng.uniform(-1, 1, size) / np.sqrt(size) for _ in range(starts - 1) if size]
    for with_sigma_c in (False, True):
        found = [_descend(landscape, z, with_sigma_c) for z in origins if size]
        candidates = [_judge(landscape, z) for z in [origins[0], *found] if z is not None]
        judged = sorted(filter(None, candidates), key=lambda pair: pair[0].J)
        members = [model for model, failures in judged if not failures]
        blocked = [model for model, failures in judged if "sigma_c" in failures]
        if not blocked or (members and members[0].J <= blocked[0].J):
            break
    return members[0] if members else None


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


def _descend(landscape: Landscape, origin: Vector, with_sigma_c: bool) -> Vector | None:
    """The cheapest point on SLSQP's path that meets the constraints."""
    visited: dict[bytes, Point] = {}
    try:
        first = visited[origin.tobytes()] = landscape.at(origin, with_sigma_c)
    except (NoSolutionError, np.linalg.LinAlgError):
        return None
    unit = max(float(np.linalg.norm(first.dJ)), 1e-9 * abs(first.J)) or 1.0
    nowhere = Point(first.J + _PENALTY * unit, first.dJ, -1 - abs(first.slacks), first.dslacks)

    def at(z: Vector) -> Point:
        key = z.tobytes()
        if key not in visited:
            try:
                visited[key] = landscape.at(z, with_sigma_c)
            except (ArithmeticError, ValueError):
                visited[key] = nowhere
        return visited[key]

    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        scipy.optimize.minimize(
            lambda z: ((at(z).J - first.J) / unit, at(z).dJ / unit),
            origin,
            jac=True,
            method="SLSQP",
            bounds=[(-_COORDINATE_LIMIT, _COORDINATE_LIMIT)] * len(origin),
            constraints={
                "type": "ineq",
                "fun": lambda z: at(z).slacks - _CLEARANCE,
                "jac": lambda z: at(z).dslacks,
            },
            options={"maxiter": _ITERATIONS, "ftol": 1e-9},
        )
    feasible = [key for key, point in visited.items() if (point.slacks > 0).all()]
    return np.frombuffer(min(feasible, key=lambda key: visited[key].J)) if feasible else None
