"""Properties of a system that hang on the last digit given.

A property has a margin, such as 1 − ρ(A). It hangs on the last digit if moving the entries by half
a unit of that digit moves the margin by more than its own size. float64 clears the ordinary case,
and any doubt is confirmed on the exact numbers. The moves tried are few, so no doubt is no proof.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import flint
import numpy as np

from ..reference.control.minimality import is_controllable
from ..reference.control.system import System
from ..reference.numbers.arithmetic import Matrix, Scalar
from ..reference.numbers.digits import short
from ..reference.numbers.float64 import FLOAT64
from ..reference.numbers.rational import RATIONAL, to_fmpq_mat
from ..reference.solvers.loops import (
    loop_matrices,
    loop_norms,
    precise_lqg,
    precise_radius,
    rough_lqg,
)
from ..reference.solvers.poles import poles_by_modulus
from ..reference.solvers.rank_margin import keeps_rank
from .given_digits import FLOAT_DIGITS, RoundedMatrix, as_rounded

_SAFETY = 100
_LEAST_CONDITION = 5
"""Of a pole that may be part of a Jordan block."""
_FLOAT_TROUBLE = (ArithmeticError, ValueError)


@dataclass(frozen=True)
class Doubt:
    """`field` is the one of `Assumptions` that is in doubt.

    `bars_use` says that the system cannot pass for a stable one: its pole is on the unit circle
    but for a computer's rounding, or is not inside it even as given.
    """

    field: str
    sentence: str
    bars_use: bool = False


def doubts_about(system: System) -> list[Doubt]:
    """Each condition of Assumptions 2.1-2.3 that the digits given do not settle."""
    given = _GivenSystem(system)
    with np.errstate(all="ignore"):
        return [*given.stability(), *given.growth(), *given.ranks(), *given.contraction()]


def why_not_clearly_stable(system: System) -> str:
    """The refusal that every command gives for a pole on the unit circle; empty if none."""
    with np.errstate(all="ignore"):
        return refusal(list(_GivenSystem(system).stability()))


def refusal(doubts: Sequence[Doubt]) -> str:
    """Empty unless one of them bars the system's use."""
    return "".join(
        f"{doubt.sentence} Assumption 2.1 needs a stable A, which a sampled integrator or an "
        "undamped mode is not. Close a stabilising loop round the plant, or give it damping"
        for doubt in doubts
        if doubt.bars_use
    )


def against_one(value: Scalar, digits: int = 3) -> str:
    """Never rounded to 1 unless it is 1."""
    if short(value, digits) != "1" or value == 1:
        return short(value, digits)
    return f"1 {'−' if value < 1 else '+'} {short(abs(value - 1), 3)}"


class _GivenSystem:
    def __init__(self, system: System) -> None:
        self.system, self.n = system.to(RATIONAL), system.n
        self.A, self.B, self.C = map(as_rounded, (self.system.A, self.system.B, self.system.C))

    @cached_property
    def modes(self) -> "_Modes":
        return _Modes(self.A)

    def stability(self) -> Iterator[Doubt]:
        if self.A.is_exact or self.modes.clears(lambda m: abs(1 - abs(m.poles)) / m.shifts):
            return
        radius = precise_radius(self.A.given, self.A.digits)
        radii = (precise_radius(A, self.A.digits) for A in self.steered_neighbours())
        # A double pole that splits one way moves far, and the other way stays on the circle.
        margin = abs(1 - radius)
        if any(abs(r - radius) > margin or 10 * abs(1 - r) < margin for r in radii):
            yield Doubt(
                "rho_A",
                "The largest pole of A is 1 in modulus to within the digits given: "
                f"ρ(A) = {against_one(radius)} hangs on the last of them.",
                bars_use=bool(self.A.digits >= FLOAT_DIGITS or radius >= 1),
            )

    def steered_neighbours(self) -> Iterator[Matrix]:
        """First those that move the largest pole furthest, to first order."""
        with suppress(*_FLOAT_TROUBLE):
            slope = self.modes.radius_slope
            yield from (self.A.moved(slope), self.A.moved(-slope))
        yield from self.A.corners(0, self.n)

    def growth(self) -> Iterator[Doubt]:
        if self.A.is_exact or self.n == 1 or self.modes.clears(_Modes.separation):
            return
        gap = _dominant_gap(self.A.given)
        gaps = map(_dominant_gap, self.steered_neighbours())
        if gap > 0 and any(not 0.5 < (other / gap) ** 2 < 2 for other in gaps):
            yield Doubt(
                "Phi",
                "The largest pole of A is repeated to within the digits given, so Φ(A) may be "
                "infinite, and its value hangs on the last of them.",
            )

    def ranks(self) -> Iterator[Doubt]:
        for field, pair, A, B in [
            ("controllable", "(A, B)", self.A, self.B),
            ("observable", "(A, C)", self.A.T, self.C.T),
        ]:
            if (A.is_exact and B.is_exact) or _Modes(A).clears(partial(_Modes.reach, B=B)):
                continue
            neighbours = zip(A.corners(0, self.n), B.corners(1, self.n), strict=True)
            if is_controllable(A.given, B.given) and not keeps_rank(A.given, B.given, neighbours):
                yield Doubt(
                    field,
                    f"{pair} is un{field} to within the digits given: its full rank hangs on the "
                    "last of them.",
                )
        if self.A.is_exact or self.modes.clears(lambda m: abs(m.poles) / m.shifts):
            return
        volume = to_fmpq_mat(self.A.given).det()
        if volume and any(
            abs(to_fmpq_mat(A).det() / volume - 1) * 2 > 1 for A in self.A.corners(0, self.n)
        ):
            yield Doubt(
                "noise_controllable",
                "A is singular to within the digits given, so the full rank of (A, F) hangs on the "
                "last of them.",
            )

    def contraction(self) -> Iterator[Doubt]:
        rounded = [X for X in (self.A, self.B, self.C) if not X.is_exact]
        if not rounded:
            return
        try:
            loops = loop_matrices(rough_lqg(self.system))
            decompositions = [np.linalg.svd(X) for X in loops]
        except _FLOAT_TROUBLE:
            return
        reach = 10 ** -(min(FLOAT_DIGITS, *(X.digits for X in rounded)) / 3)
        digits = max(X.digits for X in rounded) + FLOAT_DIGITS
        names = {"control_norm": "‖A − BK‖", "filter_norm": "‖A − ALC‖"}
        for index, (field, (U, values, Vt)) in enumerate(zip(names, decompositions, strict=True)):
            if abs(values[0] - 1) > reach:
                continue
            corners = zip(
                self.A.corners(0, self.n),
                self.B.corners(1, self.n),
                self.C.corners(2, self.n),
                strict=True,
            )
            systems = [
                self.system,
                replace(self.system, A=self.A.moved(np.outer(U[:, 0], Vt[0]))),
                *(replace(self.system, A=A, B=B, C=C) for A, B, C in corners),
            ]
            norms = (loop_norms(s, digits)[index] for s in _solutions(systems, digits))
            own = next(norms, None)
            if own is not None and any(abs(other - own) > abs(1 - own) for other in norms):
                yield Doubt(
                    field,
                    f"{names[field]} is 1 to within the digits given: its value of "
                    f"{against_one(own)} hangs on the last of them.",
                )


class _Modes:
    """First-order effects of the slack on the modes, in float64."""

    def __init__(self, A: RoundedMatrix) -> None:
        self.A = A

    def clears(self, margins: Callable[["_Modes"], Any]) -> bool:
        """Whether these margins, in units of what the slack can do, are all wide."""
        try:
            return bool(np.all(margins(self) > _SAFETY))
        except _FLOAT_TROUBLE:
            return False

    @cached_property
    def _parts(self) -> tuple[Any, Matrix, Matrix]:
        poles, right = np.linalg.eig(FLOAT64.array(self.A.given))
        return poles, right, np.linalg.inv(right)

    @property
    def poles(self) -> Any:
        return self._parts[0]

    @cached_property
    def conditions(self) -> Any:
        return np.linalg.norm(self._parts[2], axis=1)

    @cached_property
    def shifts(self) -> Any:
        return self.conditions * _size_of_slack(self.A)

    @cached_property
    def distances(self) -> Matrix:
        return np.asarray(abs(self.poles[:, None] - self.poles) + np.diag(np.inf + self.shifts))

    @property
    def radius_slope(self) -> Matrix:
        poles, right, left = self._parts
        top = np.argmax(abs(poles))
        return np.asarray((poles[top].conj() * np.outer(left[top], right[:, top])).real)

    def separation(self) -> Any:
        """Of the largest pole from the rest. One with orthogonal vectors may be repeated."""
        top = np.argmax(abs(self.poles))
        if self.conditions[top] < _LEAST_CONDITION:
            return np.inf
        return self.distances[top].min() / self.shifts[top]

    def reach(self, B: RoundedMatrix) -> Any:
        """How strongly B drives each mode."""
        drives = np.linalg.norm(self._parts[2] @ FLOAT64.array(B.given), axis=1)
        leaks = self.shifts * (drives / self.distances).sum(axis=1)
        return drives / (leaks + self.conditions * _size_of_slack(B))


def _size_of_slack(X: RoundedMatrix) -> float:
    """With float64's own rounding."""
    sizes = FLOAT64.array(X.slack) + FLOAT64.epsilon * abs(FLOAT64.array(X.given))
    return float(np.linalg.norm(sizes, 2))


def _dominant_gap(A: Matrix) -> Any:
    """The product of the distances from the largest pole to the others; 0 if it is repeated.

    A k-fold pole splits by the k-th root of an error, so one distance alone would barely move.
    """
    exact = to_fmpq_mat(A)
    with flint.ctx.workprec(256):
        (top, multiplicity), *others = poles_by_modulus(exact, exact.charpoly())
        return math.prod(
            (abs(top - z) ** k for z, k in others), start=flint.arb(int(multiplicity == 1))
        ).mid()


def _solutions(systems: Sequence[System], digits: int) -> Iterator[Any]:
    """Up to the first that has none."""
    for system in systems:
        if (lqg := precise_lqg(system, digits, 2 * FLOAT_DIGITS)) is None:
            return
        yield lqg
