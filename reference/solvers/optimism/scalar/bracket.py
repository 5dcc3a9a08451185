"""The infimum in eq. (16) for n = m = p = 1, bracketed by branch and bound in ball arithmetic."""

import heapq
import itertools
import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from flint import arb

from ....analysis.noise_evolution import G_cl
from ....control.lqg import Controller, with_riccati_gain
from ....control.system import Model
from ....errors import InputError, PrecisionError
from ....numbers.arithmetic import Scalar
from ....numbers.balls import BALLS, ball_precision, certainly_positive_definite
from ....numbers.linalg import product
from ....numbers.multiprecision import multiprecision, with_bits
from ..region import SearchRegion
from ..search import optimistic_model
from .boxes import Box, Conditions
from .problem import (
    Range,
    above,
    ball,
    below,
    corner_floor,
    enclosed_cost,
    is_scalar,
    loop_factor,
    orthants,
    weights,
    working_bits,
)

DEFAULT_BOXES = 20_000

_INSIDE = 1e-9


@dataclass(frozen=True, eq=False)
class Bracket:
    """lower ≤ inf J ≤ upper over 𝒞 ∩ 𝒮, both proved. They are infinite if that set is empty.

    `witness` is a proved member that costs at most `upper`. `candidate_cost` is at least the J
    of the model given, or None if that was not proved to be a member. `why_open` is empty if the
    ends are within the tolerance, and otherwise says why they are not.
    """

    lower: Scalar
    upper: Scalar
    witness: Model | None
    candidate_cost: Scalar | None
    boxes: int
    why_open: str


def bracket_infimum(
    region: SearchRegion,
    tolerance: Scalar,
    candidate: Model | None = None,
    max_boxes: int = DEFAULT_BOXES,
) -> Bracket:
    """Bracket the infimum of J to within `tolerance`, looking at no more than `max_boxes` boxes.

    The upper end is the cheapest proved member among the `candidate`, the model of
    `optimistic_model` and the boxes' centres. Floats count bit for bit. Under the Riccati reading
    the lower end drops the equation for L.
    """
    if not is_scalar(region):
        raise InputError("the infimum can be bracketed only for n = m = p = 1")
    wanted = multiprecision(20).scalar(tolerance)
    if not 0 < wanted < math.inf:
        raise InputError("the tolerance must be positive and finite")
    bits = max(working_bits(region), 64 - int(wanted.context.log(wanted, 2)))
    with ball_precision(bits):
        given = _member_cost(region, candidate) if candidate else None
        search = _BranchAndBound(region, below(ball(tolerance)))
        if given is not None:
            search.upper, search.witness = given, candidate
        lower, closed = search.run(max_boxes)
    why = "" if closed else f"{search.boxes} boxes were not enough"
    if not closed and region.reading == "riccati":
        why += ", and the lower end drops the condition that L is the Kalman gain"
    if not closed and search.witness is None:
        why += "; no member of 𝒞 ∩ 𝒮 was found"

    def exact(x: Any) -> Scalar:
        return with_bits(bits).scalar(x if x.is_finite() else math.inf)

    cost = None if given is None else exact(given)
    return Bracket(exact(lower), exact(search.upper), search.witness, cost, search.boxes, why)


class _BranchAndBound:
    """Always splits the box with the least floor, so that floor bounds all that are left."""

    def __init__(self, region: SearchRegion, tolerance: Any) -> None:
        self.region, self.tolerance, self.conditions = region, tolerance, Conditions(region)
        self.upper, self.boxes = arb.pos_inf(), 0
        self.witness: Model | None = None

    @property
    def target(self) -> Any:
        """It never rises, so a box that was ruled out stays so."""
        return above(self.upper - self.tolerance)

    def run(self, max_boxes: int) -> tuple[Any, bool]:
        """The lower end, and whether it is within the tolerance of the upper one."""
        conditions, order, whole = self.conditions, itertools.count(), (arb(0), arb(1))
        least = corner_floor(self.region)
        if least < self.target and (
            found := optimistic_model(self.region, np.random.default_rng(0))
        ):
            self._offer(found.controller.model)
        if least >= self.target or not conditions.Q > 0:
            return least, bool(least >= self.target)
        queue = [(least, next(order), Box(o, o.a, whole, whole)) for o in orthants(self.region)]
        while queue and queue[0][0] < self.target:
            if self.boxes >= max_boxes:
                return queue[0][0], False
            floor, _, untrimmed = heapq.heappop(queue)
            self.boxes += 1
            box = conditions.trimmed(untrimmed, self.target)
            c = conditions.basis_range(box) if box else None
            if box is None or c is None or conditions.ruled_out(box, c, self.target):
                continue
            halves = self._halves(box)
            # The dearer half may wait long in the queue, and is the likelier to hold members.
            self._try_centre(halves[1])
            for half in halves:
                heapq.heappush(queue, (max(floor, conditions.floor(half)), next(order), half))
        return self.target, True

    def _halves(self, box: Box) -> list[Box]:
        widths = self.conditions.widths(box)
        name = max(widths, key=widths.__getitem__)
        ends = getattr(box, name)
        middle = _middle(ends)
        parts: list[Any] = [(ends[0], middle), (middle, ends[1])]
        return [replace(box, **{name: part}) for part in parts]

    def _try_centre(self, box: Box) -> None:
        """Lower the upper end, if the box's centre is a member that is clearly cheaper."""
        a, t, k = map(_middle, (box.a, box.t, box.k))
        centre, conditions = Box(box.orthant, (a, a), (t, t), (k, k)), self.conditions
        if not conditions.floor(centre) < self.upper - self.tolerance / 4:
            return
        ends = conditions.basis_range(centre) if conditions.trimmed(centre, self.upper) else None
        if ends is None or not ends[1].is_finite():
            return
        c = ends[1] - _INSIDE * (ends[1] - box.orthant.c[0])
        if conditions.rough_excitation([a, t, k, c])[1] < 0:
            return
        g = (conditions.R * (1 - t) * (1 - a * a * t) / (t * conditions.Q)).sqrt()
        signs = [-1 if X.item() < 0 else 1 for X in self.region.estimate.matrices[:2]]
        entries = signs[0] * a, signs[1] * g / c, box.orthant.sign * c, box.orthant.sign * k / c
        if all(x.is_finite() for x in entries):
            numbers = with_bits(working_bits(self.region))
            self._offer(Model(*(numbers.array([[x]]) for x in entries)))

    def _offer(self, model: Model) -> None:
        cost = _member_cost(self.region, model)
        if cost is not None and cost < self.upper:
            self.upper, self.witness = cost, model


def _middle(ends: Range) -> Any:
    return ((ends[0] + ends[1]) / 2).mid()


def _member_cost(region: SearchRegion, model: Model) -> Any | None:
    """An upper bound on J, if balls prove the model to be in 𝒞 ∩ 𝒮. Otherwise None."""
    sigma_c, extra = ball(region.admissible.sigma_c), 0
    if sigma_c > 0:
        extra = 8 * region.H + 4 * max(0, -int(float(sigma_c.log()) / math.log(2)))
    with ball_precision(2 * working_bits(region) + extra):
        Q, R, sigma_z = weights(region)
        model = Model(*(BALLS.array([[ball(X.item())]]) for X in model.matrices))
        if region.reading == "riccati":
            try:
                model = with_riccati_gain(model, ball(region.system.sigma_w), sigma_z)
            except PrecisionError:
                return None
        a, b, c, L = entries = [X.item() for X in model.matrices]
        t = loop_factor(a, b * c, Q, R)
        P = Q * c * c / (1 - a * a * t)
        K = a * b * t * P / R
        offsets = (
            x - ball(X.item()) for x, X in zip(entries, region.estimate.matrices, strict=True)
        )
        sizes = [a * t, a * (1 - c * L), P, K, L, *offsets]
        limits = map(ball, [*region.admissible.limits.values(), *region.radii.values])
        within = all(abs(size) <= limit for size, limit in zip(sizes, limits, strict=True))
        if not (within and 0 < abs(a) < 1 and abs(b) > 0 and 0 < c * L < 1):
            return None
        if sigma_c > 0:
            G = G_cl(model, Controller(model, BALLS.array([[P]]), BALLS.array([[K]])), region.H)
            floor = BALLS.identity(len(G)) * ball(region.admissible.sigma_c) ** 2
            if not certainly_positive_definite(product(G, G.T) - floor):
                return None
        cost = enclosed_cost(region, model)
    return above(cost)
