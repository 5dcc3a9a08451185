"""The least horizon at which the warm-up fits, T_w ≤ T.

The least H is a step function of T. So the horizons fall into runs, one for each H, and each
run has a threshold from which that H's warm-up fits. The search wants the first run that reaches
its threshold.
"""

from dataclasses import dataclass
from functools import partial

from ..reference.analysis.constants import DEFAULT_DELTA, Constants
from ..reference.control.system import System
from ..reference.numbers.arithmetic import Scalar
from ..reference.numbers.digits import short
from ..reference.numbers.linalg import infinity, log
from ..reference.numbers.multiprecision import Multiprecision
from .floors import Floors
from .guarantee import Guarantee, exact_horizon, solve_guarantee
from .history import Progress, checked_history, least_history, rule_excess, silent
from .quantities import SystemQuantities, quantities_of
from .reasons import obstacles
from .search import first_index, least_integer
from .terms import HistoryConstants, evaluate_terms, least_warmup

MAX_SEARCH_REGRESSOR = 800
"""The largest (m + p)H that the search tries, since it may try several."""

_LEAST_DIGITS = 9
_HEADROOM = 1000


@dataclass(frozen=True)
class HorizonSearch:
    """What was found, and how much of the search is conclusive.

    `T` is the least horizon found with T_w ≤ T, rounded up to `digits` significant digits, and
    `guarantee` is the solution there; both are None if there is none up to `searched_to`, which
    is less than `limit` if H outgrew the search. Every horizon below `excluded_below` is ruled
    out. `exhaustive` says that this covers everything below `T`, or everything up to `limit`.
    """

    T: int | None
    guarantee: Guarantee | None
    limit: Scalar
    searched_to: Scalar
    excluded_below: Scalar
    exhaustive: bool
    digits: int
    summary: str


def least_horizon(
    system: System,
    *,
    delta: Scalar = DEFAULT_DELTA,
    lam: Scalar = 1,
    H: int | None = None,
    limit: Scalar = 1e100,
    digits: int = 15,
    progress: Progress | None = None,
) -> HorizonSearch:
    """The least T ≤ limit at which `solve_guarantee`, with these arguments, has T_w ≤ T.

    `progress` is called with a phrase before each step that may be slow.
    """
    fixed = None if H is None else checked_history(system, H)
    quantities = quantities_of(system, delta, lam, digits)
    search = _HorizonFinder(
        system, quantities, exact_horizon("the limit", limit), progress or silent
    )
    if obstacles(quantities):
        return search.nowhere()
    return search.with_least_H() if fixed is None else search.with_fixed_H(fixed)


def threshold(c: Constants, at_H: HistoryConstants, start: Scalar) -> Scalar:
    """The least T ≥ start at which this H has T_w ≤ T, that is, at which T reaches the terms."""
    return least_integer(lambda T: evaluate_terms(c, at_H, T, T).shortfall, start)


def expiry(c: Constants, at_H: HistoryConstants, start: Scalar) -> Scalar:
    """The least T ≥ start at which this H no longer meets the rule."""

    def room(T: Scalar) -> Scalar:
        return (at_H.H - least_warmup(c, at_H, T).required_H) * log(1 / c.upsilon) / 2

    return least_integer(room, start)


class _HorizonFinder:
    def __init__(
        self, system: System, quantities: SystemQuantities, limit: Scalar, progress: Progress
    ) -> None:
        self.system, self.quantities, self.progress = system, quantities, progress
        self.c = quantities.constants(quantities.numbers)
        self.one, self.limit = quantities.numbers.scalar(1), quantities.numbers.scalar(limit)
        self.digits = max(quantities.digits, _LEAST_DIGITS)
        self.width = system.m + system.p

    def nowhere(self) -> HorizonSearch:
        summary = "The guarantee holds at no horizon: a hypothesis fails or a term is infinite."
        return self._none(self.limit, infinity(self.one), summary)

    def with_fixed_H(self, H: int) -> HorizonSearch:
        self.progress(f"Finding the least horizon for H = {H}")
        at_H = self.quantities.at_H(H, self.quantities.numbers)
        if at_H.sigma_c == 0:
            return self.nowhere()
        T = threshold(self.c, at_H, self.one)
        if T <= self.limit:
            return self._found(H, None, None, fixed=True)
        summary = (
            f"With H = {H}, no horizon up to {short(self.limit)} has T_w ≤ T. "
            f"The least is about {short(T)}."
        )
        return self._none(self.limit, T, summary)

    def with_least_H(self) -> HorizonSearch:
        floors = Floors(self.quantities)
        start = floors.horizon(self.limit)
        if start > self.limit:
            summary = (
                f"No horizon up to {short(self.limit)} has T_w ≤ T: a lower bound on T_w exceeds "
                "T at every one of them."
            )
            return self._none(self.limit, start, summary)

        first = floors.history(start)
        last = min(floors.history(_HEADROOM * self.limit), MAX_SEARCH_REGRESSOR // self.width)
        scan = first_index(partial(self._excess_at_threshold, start), first, last, self.width)

        def covered_by(H: int) -> Scalar:
            return expiry(self.c, self.quantities.rough_at_H(H), start) if H >= first else start

        excluded = covered_by(scan.tried_below - 1)
        if scan.found is None:
            return self._exhausted(covered_by(last), excluded)
        exhaustive = scan.found == scan.tried_below
        T, previous = covered_by(scan.found - 1), scan.found - 1 if scan.found > first else None

        # Walk the runs from there. The first is nearly always the answer.
        while T <= self.limit:
            inside = T + T / 10**_LEAST_DIGITS
            H = least_history(self.quantities, inside, self.progress).found
            if H is None:
                break
            at_H = self.quantities.rough_at_H(H)
            fits, ends = threshold(self.c, at_H, self.one), expiry(self.c, at_H, inside)
            if fits < ends and fits <= self.limit:
                opening = previous if fits < T else None
                return self._found(H, opening, None if exhaustive else excluded)
            T, previous = min(fits, ends), H
        return self._exhausted(T, T if exhaustive else excluded)

    def _excess_at_threshold(self, start: Scalar, H: int) -> Scalar:
        """Positive if H fails the rule before its warm-up fits."""
        self.progress(f"Searching for the least horizon at H = {H}")
        T = threshold(self.c, self.quantities.rough_at_H(H), start)
        return rule_excess(self.quantities, H, T)

    def _found(
        self, H: int, previous: int | None, excluded: Scalar | None, fixed: bool = False
    ) -> HorizonSearch:
        """The horizon is H's threshold or, if `previous` is given, where that H gives way."""
        quantities, solve = self.quantities, threshold if previous is None else expiry

        def compute(numbers: Multiprecision) -> Scalar:
            at_H = quantities.at_H(previous or H, numbers)
            return solve(quantities.constants(numbers), at_H, numbers.scalar(1))

        self.progress(f"Confirming the least horizon at H = {H}")
        least = quantities.confirm(compute, self.digits)
        unit = 10 ** max(int(least.context.log10(least)) + 1 - self.digits, 0)
        T = -(-int(least) // unit) * unit
        guarantee = solve_guarantee(
            self.system,
            T,
            delta=quantities.delta,
            lam=quantities.lam,
            H=H if fixed else None,
            digits=quantities.digits,
        )
        summary = f"The least horizon with T_w ≤ T is about {short(least)}, with H = {guarantee.H}."
        if not guarantee.meets_rule:
            summary += (
                f" The rule asks for H ≥ {float(guarantee.required_H):.2f} there, so Theorem 3.1 "
                "still does not apply."
            )
        if excluded is not None:
            summary += f" Horizons below {short(excluded)} are ruled out; the rest were sampled."
        floor = least if excluded is None else excluded
        return HorizonSearch(
            T, guarantee, self.limit, least, floor, excluded is None, self.digits, summary
        )

    def _exhausted(self, reached: Scalar, excluded: Scalar) -> HorizonSearch:
        reached = min(max(reached, excluded), self.limit)
        summary = f"No horizon with T_w ≤ T was found up to {short(reached)}."
        if excluded < reached:
            summary += f" Those below {short(excluded)} are ruled out; the rest were sampled."
        if reached < self.limit:
            summary += (
                f" Longer ones, up to the limit of {short(self.limit)}, were not searched: "
                f"they need (m + p)H above {MAX_SEARCH_REGRESSOR}."
            )
        return self._none(reached, excluded, summary)

    def _none(self, searched_to: Scalar, excluded: Scalar, summary: str) -> HorizonSearch:
        exhaustive = bool(excluded > self.limit)
        return HorizonSearch(
            None, None, self.limit, searched_to, excluded, exhaustive, self.digits, summary
        )
