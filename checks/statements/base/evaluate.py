"""Deciding a statement on one instance: in balls, or by counting failures."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from ....reference.errors import PrecisionError
from ....reference.numbers.balls import ball_precision
from ...engine.literal import Engine
from ...engine.seeds import stream
from ...evidence.record import short, to_decimal
from .forms import Event, Inequality, Trial, unmet
from .instances import Instance
from .sizes import check_for_balls

BITS = (256, 1024)
_TIE = "1e-30"


@dataclass(frozen=True)
class Decision:
    """`violated` is certain, and `relaxed` names the hypotheses that are not certainly met."""

    violated: bool
    relaxed: tuple[str, ...]
    observed: Decimal
    allowed: Decimal
    bits: int

    @property
    def refutes(self) -> bool:
        return self.violated and not self.relaxed

    def describe(self, inequality: Inequality) -> str:
        """The two sides, with enough digits to tell them apart."""
        digits = 4 if f"{self.observed:.3e}" != f"{self.allowed:.3e}" else 9
        left, right = (
            name if name == (shown := short(x, digits)) else f"{name} ({shown})"
            for name, x in [
                (inequality.observed, self.observed),
                (inequality.allowed, self.allowed),
            ]
        )
        return f"{left} {'exceeds' if self.violated else 'does not exceed'} {right}"


def decide(inequality: Inequality, instance: Instance) -> Decision:
    """Whether an exact instance breaks the inequality, in ball arithmetic.

    Balls cannot separate equal numbers, so sides that agree to 30 digits count as no violation.
    `PrecisionError` means that the highest precision settles nothing.
    """
    check_for_balls(inequality.fields, instance)
    for bits in BITS:
        with ball_precision(bits) as balls:
            try:
                found = inequality.measure(instance, balls)
            except PrecisionError:
                if bits == BITS[-1]:
                    raise
                continue
            observed, allowed = balls.scalar(found.observed), balls.scalar(found.allowed)
            violated = bool(observed > allowed)
            tie = balls.scalar(_TIE) * (abs(allowed) if allowed != 0 else 1)
            if violated or observed <= allowed + tie:
                left, right = (to_decimal(0 if x.contains(0) else x) for x in (observed, allowed))
                return Decision(violated, unmet(found.hypotheses), left, right, bits)
    raise PrecisionError(f"{BITS[-1]}-bit balls do not separate the two sides")


def run_trial(
    trial: Trial,
    events: Sequence[Event],
    engine: Engine,
    seed: int,
    label: str,
    runs: Iterable[int],
) -> NDArray[np.float64]:
    """(observed, allowed) by run and event. A run's noise depends on seed, label and number alone.

    A run that gives no number is an error: it must not be counted as a pass.
    """
    results = []
    for run in runs:
        data = trial.simulate(engine, stream(seed, label, run))
        results.append([event.measure(data) for event in events])
    sides = np.array(results, dtype=float)
    if np.isnan(sides).any():
        raise PrecisionError("a run gave no number")
    return sides
