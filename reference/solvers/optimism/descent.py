"""One local search on a `Landscape`: reach the feasible set, then go down J inside it."""

import warnings
from contextlib import suppress

import numpy as np
import scipy.optimize

from ...numbers.arithmetic import Vector
from .budget import point_work
from .landscape import Landscape, Point
from .sequential import descend

_CLEARANCE = 1e-8
_ENTRY_DEPTH = 1e-2
_ENTRY_STEPS = 40
_NUDGES = 8
_DESCENT_STEPS = 25
_STALL = 1e-5
_TOLERANCE = 1e-9
_FIRST_REACH = 1.0
_PENALTY = 1e6
_RESOLVED = 1e-7
_LEAST_SHARE = 0.05
_POLISHING_STEPS = 20
_POLISHED = 1e-8
_LAST_CLEARANCE = 1e-10


def local_minimum(
    landscape: Landscape,
    origin: Vector,
    with_sigma_c: bool,
    rounds: int,
    steps: int = _DESCENT_STEPS,
) -> Vector | None:
    """The cheapest point that meets the constraints, of all that the search from `origin` met.

    Each round is one run of SLSQP, of at most `steps` steps, from the best point so far. Where the
    limits are kept whole, one descent takes all those steps. The search ends early when the
    landscape's budget is spent.
    """
    search = _LocalSearch(landscape, with_sigma_c)
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        if not search.enter(origin, _ENTRY_DEPTH, _ENTRY_STEPS):
            return None
        if landscape.whole:
            descend(landscape, search.at, search.best()[0], rounds * steps)
            return search.best()[0]
        reach = _FIRST_REACH
        for _ in range(rounds):
            if landscape.budget.spent:
                break
            start, before = search.best()
            end, converged = search.descend(start, reach, steps)
            # SLSQP nears a curved boundary from outside, so its last point needs a nudge inwards.
            search.enter(end, 100 * _CLEARANCE, _NUDGES)
            best, J = search.best()
            at_the_edge = abs((best - start) / landscape.strides(start)).max() > 0.9 * reach
            if J == before:
                if converged:
                    break
                reach /= 4
            elif J - landscape.least_J < _RESOLVED * J:
                break
            elif at_the_edge:
                reach *= 2
            elif converged or before - J < _STALL * min(J - landscape.least_J, search.spread(best)):
                break
    return search.best()[0]


def polished(landscape: Landscape, z: Vector, with_sigma_c: bool) -> Vector:
    """A feasible z, taken on by linear programs in a trust region until J cannot fall.

    SLSQP stops once its steps are short. They are short along a coordinate that moves J far less
    than the others do, as B and C do when their radii are small, though its whole range may be
    worth more than 1/T. A linear program goes to the end of that range in one step.
    """
    search, reach = _LocalSearch(landscape, with_sigma_c), _FIRST_REACH
    with np.errstate(all="ignore"):
        if not search.enter(z, _LAST_CLEARANCE, 0):
            return z
        for _ in range(_POLISHING_STEPS):
            z, J = search.best()
            step, fall = search.linear_step(z, reach)
            if fall < _POLISHED * J:
                break
            # A curved limit is overshot, so ever shorter steps bring the point back inside.
            for shrink in 10.0 ** -np.arange(1, _NUDGES):
                z = z + step
                if (point := search.at(z)) is None or point.feasible:
                    break
                step, _ = search.linear_step(z, reach * shrink)
            if J - search.best()[1] < fall / 4:
                reach /= 4
    return search.best()[0]


class _SpentError(Exception):
    """Stops SLSQP."""


class _LocalSearch:
    def __init__(self, landscape: Landscape, with_sigma_c: bool) -> None:
        self.landscape, self.with_sigma_c = landscape, with_sigma_c
        self.visited: dict[bytes, Point] = {}

    def at(self, z: Vector) -> Point | None:
        """None where the model has no controller or no finite cost."""
        key = z.tobytes()
        if key not in self.visited:
            self.landscape.budget.left -= point_work(self.landscape.size)
            with suppress(ArithmeticError, ValueError):
                point = self.landscape.at(z, self.with_sigma_c)
                parts = (point.J, point.dJ, point.slacks, point.dslacks)
                if all(np.isfinite(part).all() for part in parts):
                    self.visited[key] = point
        return self.visited.get(key)

    def enter(self, z: Vector, depth: float, steps: int) -> bool:
        """Whether Levenberg-Marquardt steps, aiming for slacks of `depth`, reach a feasible point.

        J plays no part. Outside the feasible set it has poles, which would lure the search away.
        """
        point, damping = self.at(z), 1e-3
        if point is None:
            return False
        for done in range(steps):
            if point.feasible or (done >= _NUDGES and self.landscape.budget.spent):
                break
            shortfall = _shortfall(point, depth)
            short = shortfall > 0
            slopes = (point.dslacks / (1 + np.maximum(depth - point.slacks, 0))[:, None])[short]
            normal = slopes @ slopes.T
            normal += damping * np.linalg.norm(shortfall) * np.eye(len(normal))
            trial = z + slopes.T @ np.linalg.lstsq(normal, shortfall[short])[0]
            moved = self.at(trial)
            if moved and np.linalg.norm(_shortfall(moved, depth)) < np.linalg.norm(shortfall):
                z, point, damping = trial, moved, damping / 3
            else:
                damping *= 8
        return point.feasible

    def best(self) -> tuple[Vector, float]:
        """The cheapest feasible point so far, and its J."""
        J, key = min((point.J, key) for key, point in self.visited.items() if point.feasible)
        return np.frombuffer(key), J

    def spread(self, z: Vector) -> float:
        """About how much J changes over a unit step from a visited point."""
        return float(np.linalg.norm(self.visited[z.tobytes()].dJ))

    def linear_step(self, z: Vector, reach: float) -> tuple[Vector, float]:
        """The best step from a visited point to first order, and the fall of J that it promises."""
        point, strides = self.visited[z.tobytes()], reach * self.landscape.strides(z)
        slope = point.dJ * strides
        result = scipy.optimize.linprog(
            slope / (abs(slope).max() or 1),
            A_ub=-point.dslacks * strides / reach,
            b_ub=(point.slacks - _LAST_CLEARANCE) / reach,
            bounds=(-1, 1),
        )
        return (strides * result.x, -float(slope @ result.x)) if result.success else (0 * z, 0)

    def descend(self, start: Vector, reach: float, steps: int) -> tuple[Vector, bool]:
        """Where SLSQP ends, from a feasible point, and whether it converged.

        It is kept within `reach` of the start, since a long step can leave it stranded outside.
        Where 𝒞 is wide, the best models have small gains and a J just above its floor, so steps
        are measured against each matrix's present size, and J by the logarithm of its excess.
        """
        first, strides = self.visited[start.tobytes()], self.landscape.strides(start)
        excess = max(first.J - self.landscape.least_J, 0) + _RESOLVED * abs(first.J) or 1.0
        unit = max(float(np.linalg.norm(first.dJ * strides)), 1e-9 * excess) / excess

        def at(y: Vector) -> Point:
            point = self.at(start + strides * y)
            if point is None or point.J < 0:
                return Point(_PENALTY, first.dJ, -1 - first.slacks, first.dslacks * strides)
            # Outside 𝒮, J can pass below its floor, so the logarithm is continued by a tangent.
            change = (point.J - first.J) / excess
            kept = max(change, _LEAST_SHARE - 1)
            value = np.log1p(kept) + (change - kept) / (1 + kept)
            slope = point.dJ * strides / (excess * (1 + kept))
            return Point(value / unit, slope / unit, point.slacks, point.dslacks * strides)

        iterates = [np.zeros(len(start))]

        def objective(y: Vector) -> tuple[float, Vector]:
            if self.landscape.budget.spent:
                raise _SpentError
            return at(y).J, at(y).dJ

        try:
            result = scipy.optimize.minimize(
                objective,
                np.zeros(len(start)),
                jac=True,
                method="SLSQP",
                bounds=[(-reach, reach)] * len(start),
                constraints={
                    "type": "ineq",
                    "fun": lambda y: at(y).slacks - _CLEARANCE,
                    "jac": lambda y: at(y).dslacks,
                },
                options={"maxiter": steps, "ftol": _TOLERANCE},
                callback=lambda y: iterates.append(y.copy()),
            )
        except _SpentError:
            return start + strides * iterates[-1], False
        return start + strides * result.x, result.success


def _shortfall(point: Point, depth: float) -> Vector:
    """On a logarithmic scale, so that one constraint that is far off does not drown the rest."""
    return np.asarray(np.log1p(np.maximum(depth - point.slacks, 0)))
