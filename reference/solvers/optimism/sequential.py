"""Sequential semidefinite programming: down J from a member, with each matrix limit kept whole.

Each step minimises a BFGS model of J under the linearised matrix inequalities. It is then shortened
until J, plus a price for each broken inequality, falls. Steps are measured in strides, and J in
units of its excess over its floor, since in a wide region both shrink by many decades.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ...numbers.arithmetic import Matrix, Vector
from .budget import program_work
from .inequalities import Stack
from .landscape import CLUSTER, Landscape, Point
from .semidefinite import semidefinite_step

_CLEARANCE = 1e-9
_RESOLVED = 1e-9
_LONGEST = 0.7
_SOFTER = 1e-4
_ROUNDING = 1e-3
_SOFTEST = 1e-8
_NEAR = 0.5
_SHORTER = 0.4
_TRIALS = 8
_RESTARTS = 2
_RETURNS = 8


def descend(
    landscape: Landscape, at: Callable[[Vector], Point | None], z: Vector, steps: int
) -> None:
    """Take at most `steps` steps from a feasible z. The caller learns of each through `at`."""
    if (point := at(z)) is None:
        return
    descent = _Descent(_Linearisation(landscape, z, point), at)
    with suppress(np.linalg.LinAlgError):
        for _ in range(steps):
            point = descent.here.point
            done = point.feasible and landscape.at_floor(point.J)
            if done or landscape.budget.spent or not descent.advance():
                break
    with suppress(np.linalg.LinAlgError):
        descent.return_inside()


class _Descent:
    def __init__(self, here: "_Linearisation", at: Callable[[Vector], Point | None]) -> None:
        self.here, self.at, self.landscape = here, at, here.landscape
        self.B: Matrix | None = None
        self.multipliers = self.prices = np.zeros(len(here.S))
        self.excess, self.fall, self.restarts = 0.0, 1.0, 0

    def advance(self) -> bool:
        """One step, or a fresh model of J if none succeeds. False once there is no more to gain."""
        here, J = self.here, self.here.point.J
        # Outside 𝒮, J can pass below its floor.
        self.excess = max(J - self.landscape.least_J, 0.3 * self.excess) + _RESOLVED * J
        g = self.gradient()
        slope = min(float(np.linalg.norm(g)), 1)
        if not slope > 0:
            return False
        # J is nearly linear across a small ball, and a stiff model would stop short of its edge.
        shares = self.landscape.shares
        stiffness = np.maximum(shares**2 / shares.max(), _SOFTEST)
        B = slope * np.diag(stiffness) if self.B is None else self.B
        mu = max(min(self.fall, slope) / 10, 1e-12)
        d, Z = self.solve(B, mu)
        self.multipliers = 1.5 * np.trace(Z, axis1=1, axis2=2)
        self.prices = np.maximum(
            self.multipliers + slope / 100, (self.prices + self.multipliers) / 2
        )
        self.fall = self.merit(here) - g @ d
        if not self.fall > _RESOLVED * J / self.excess:
            if self.B is not None or self.restarts:
                return False
            # The start is a minimum, unless J slopes gently for a long way. A soft model tells.
            self.B, self.restarts = B * _SOFTER, _RESTARTS
            return True
        if (found := self.line_search(d, B, mu)) is None:
            self.B, self.restarts = None, self.restarts + 1
            return self.restarts <= _RESTARTS
        there, share = found
        turn, Z = there.turn_from(here), Z / here.units
        change = (there.point.dJ - here.point.dJ) / self.excess
        change -= there.pull(turn @ Z @ turn.mT) - here.pull(Z)
        B = _updated(B, (there.z - here.z) / here.strides, change * here.strides, share == 1)
        self.here, self.B = there, B / share**0.5
        return True

    def line_search(self, d: Vector, B: Matrix, mu: float) -> "tuple[_Linearisation, float] | None":
        """A better point, and the share of d that leads to it."""
        share, bend, before = min(1, _LONGEST / abs(d).max()), 0 * d, self.merit(self.here)
        for trial in range(_TRIALS):
            there = self.moved(share * d + share**2 * bend)
            if there and self.merit(there) < before - share * self.fall / 10:
                return there, share
            if there and not trial:
                # The limits curve, so the path is bent by what the first trial missed.
                change = self.solve(B, mu, self.here.missed(there, share * d) / share)[0] - d
                if np.linalg.norm(change) < np.linalg.norm(d):
                    bend = change / share
                    continue
            share *= _SHORTER
        return None

    def return_inside(self) -> None:
        """The steps near a curved limit from outside. Short ones that aim beyond it cross it.

        They aim further each time, since rounding may blur a limit by as much as `_ROUNDING`.
        """
        for attempt in range(_RETURNS):
            here = self.here
            if here.point.feasible:
                return
            short = here.shortfalls(here.S) + _CLEARANCE
            margins = (short + short.max() / np.maximum(self.multipliers, 1)) / 100
            margins *= min(4**attempt, _ROUNDING / short.max() + 1)
            shift = -margins[:, np.newaxis, np.newaxis] * here.units * np.eye(here.S.shape[1])
            stiff = np.eye(len(here.z)) * 10 / min(short.max(), 1)
            d, _ = self.solve(stiff, short.max() / 10, shift)
            if (there := self.moved(d * _LONGEST / max(abs(d).max(), _LONGEST))) is None:
                return
            self.here = there

    def gradient(self) -> Vector:
        return np.asarray(self.here.point.dJ * self.here.strides / self.excess)

    def merit(self, there: "_Linearisation") -> float:
        """The rise of J and the penalty. Far outside the limits J has poles, so that is barred."""
        short, J = self.here.shortfalls(there.S), there.point.J
        if there is not self.here and not (J > 0 and short.max() < 1):
            return np.inf
        return float((J - self.here.point.J) / self.excess + self.prices @ short)

    def solve(self, B: Matrix, mu: float, shift: Stack | float = 0) -> tuple[Vector, Stack]:
        """The best step under the limits that are within reach, and the multipliers of all."""
        here = self.here
        S, Z = here.S + shift, np.zeros_like(here.S)
        least = np.linalg.eigvalsh(S)[:, 0]
        near = (least < _NEAR * here.reach) | (least == least.min())
        units, order = here.units[near], S.shape[1]
        S = S[near] / units - _CLEARANCE * np.eye(order)
        dS = here.dS[near] * (here.strides[:, np.newaxis, np.newaxis] / units[..., np.newaxis])
        negligible = _RESOLVED / 10 * here.point.J / self.excess
        self.landscape.budget.left -= program_work(len(B), len(S), order)
        d, Z[near] = semidefinite_step(
            self.gradient(), B, S, dS, self.multipliers[near], mu, negligible
        )
        return d, Z

    def moved(self, step: Vector) -> "_Linearisation | None":
        here = self.here
        z = self.landscape.straightened(here.z, here.strides * step, here.strides)
        point = self.at(z)
        return _Linearisation(self.landscape, z, point) if point else None


class _Linearisation:
    """The inequalities at z, padded to one order and stacked. `units` make their slopes alike."""

    def __init__(self, landscape: Landscape, z: Vector, point: Point) -> None:
        self.landscape, self.z, self.point = landscape, z, point
        self.strides = landscape.strides(z)
        self.parts = [slacks.inequality() for slacks in point.conditions if len(slacks.values)]
        order = max(CLUSTER, *(len(part.S) for part in self.parts))
        self.S = np.tile(np.eye(order), (len(self.parts), 1, 1))
        self.dS = np.zeros((len(self.parts), len(z), order, order))
        for S, dS, part in zip(self.S, self.dS, self.parts, strict=True):
            own = slice(len(part.S))
            S[own, own], dS[:, own, own] = part.S, part.dS
        self.reach = np.sqrt((self.dS**2).sum(axis=(2, 3)) @ self.strides**2)
        self.units = np.clip(self.reach, 1e-9, 1)[:, np.newaxis, np.newaxis]

    def shortfalls(self, S: Stack) -> Vector:
        """By how much each inequality is broken, in this point's units."""
        return np.asarray(np.maximum(-np.linalg.eigvalsh(S / self.units)[:, 0], 0))

    def turn_from(self, other: "_Linearisation") -> Stack:
        turns = np.tile(np.eye(self.S.shape[1]), (len(self.S), 1, 1))
        for turn, part, old in zip(turns, self.parts, other.parts, strict=True):
            if part.basis is not None:
                turn[: len(part.S), : len(part.S)] = part.turn_from(old)
        return turns

    def missed(self, there: "_Linearisation", step: Vector) -> Stack:
        """The error of this linearisation after a step."""
        turn = there.turn_from(self)
        predicted = self.S + np.tensordot(self.strides * step, self.dS, (0, 1))
        return np.asarray(turn.mT @ there.S @ turn - predicted)

    def pull(self, Z: Stack) -> Vector:
        """The gradient of Σ_b ⟨Z_b, S_b⟩."""
        return np.asarray(np.einsum("bkij,bij->k", self.dS, Z))


def _updated(B: Matrix, step: Vector, change: Vector, full: bool) -> Matrix:
    """BFGS with Powell's damping. After a full step, a model that was too stiff is first eased."""
    if full:
        B = B * np.clip(step @ change / (step @ B @ step), 0.5, 1)
    image = B @ step
    modelled, seen = step @ image, step @ change
    if seen < modelled / 5:
        change = image + (change - image) * 0.8 * modelled / (modelled - seen)
    learnt = np.outer(change, change) / (step @ change) - np.outer(image, image) / modelled
    return np.asarray(B + learnt)
