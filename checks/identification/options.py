"""The settings of an identification, and the limits that they and the record must meet."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...reference.errors import InputError, prefixed
from ...reference.limits import (
    MAX_DIMENSION,
    MAX_FITTED_H,
    MAX_FITTED_REGRESSOR,
    check_count,
    check_history,
    check_regressor,
    shortest_history,
)
from ..inputs.records.record import MAX_MAGNITUDE, Record, check_size
from .stretches import Delays, Stretches

MAX_DELAY = 300
METHODS = ("refined", "literal")


@dataclass(frozen=True)
class Options:
    order: int | None
    H: int | None
    lam: float | None
    delta: float
    holdout: float
    method: str | None = None
    delay: int | Sequence[int] | None = None
    feedthrough: bool = False

    @property
    def literal(self) -> bool:
        """λ belongs to the paper's estimator, so giving it asks for that, unless more is said."""
        if self.method is None:
            return self.lam is not None and self.delay is None and not self.feedthrough
        return self.method == "literal"

    @property
    def given_delays(self) -> list[int]:
        return [] if self.delay is None else list(np.ravel(np.array(self.delay, dtype=object)))

    def delays(self, inputs: int) -> Delays | None:
        """One for each input, or None if they are to be found. Feedthrough rules out any."""
        given = self.given_delays or [0] * self.feedthrough
        return tuple((int(d),) for d in (given * inputs if len(given) == 1 else given)) or None

    @property
    def least_H(self) -> int:
        return self.H or shortest_history(self.order or 1)


def check_options(options: Options) -> None:
    """What can be refused before a file is read."""
    order, H = options.order, options.H
    if order is not None:
        check_count("the order", order, MAX_DIMENSION)
    if H is not None:
        check_count("H", H, MAX_FITTED_H, shortest_history(1))
        check_history(H, order or 1)
    if options.lam is not None and not 1e-100 <= options.lam <= 1e100:
        raise InputError(f"λ must be positive, from 1e-100 to 1e100, not {options.lam}")
    if options.method not in (None, *METHODS):
        raise InputError(f"the method must be {' or '.join(METHODS)}, not {options.method!r}")
    for delay in options.given_delays:
        check_count("a delay", delay, MAX_DELAY, 0)
    if options.literal and (options.given_delays or options.feedthrough):
        raise InputError("the paper's estimator has no delay and no feedthrough; use refined")
    if options.feedthrough and any(options.given_delays):
        raise InputError("an input that acts at once has no delay; give one of the two")
    if not 0 < options.delta < 1:
        raise InputError(f"δ must be above 0 and below 1, not {options.delta}")
    if not 0 <= options.holdout < 1:
        raise InputError(f"the holdout must be at least 0 and below 1, not {options.holdout}")


def check_record(record: Record, options: Options) -> int:
    """How many samples the estimate may use, if they are enough."""
    if not isinstance(record, Record):
        raise InputError("identify needs a record, from read_record or make_record(u=u, y=y)")
    where = f"{record.name}: " if record.name else ""
    samples, m, H = len(record.y), record.y.shape[1], options.least_H
    d, training = m + record.u.shape[1], samples - round(options.holdout * samples)
    with prefixed(f"{where}the record"):
        check_size(samples, d)
    try:
        check_regressor(H, d, MAX_FITTED_REGRESSOR)
    except InputError as error:
        raise InputError(f"{where}{error}; lower H or the order") from None
    if len(options.given_delays) not in (0, 1, d - m):
        raise InputError(f"{where}give one delay, or one for each of the {d - m} inputs")
    lost = max([0, *options.given_delays])
    needed = (d + 1) * H + 3 * d + lost
    if training < needed:
        raise InputError(
            f"{where}too few samples: H = {H} with {d} channels needs {needed} to fit, and there "
            f"are {training} of {samples} after the holdout. Record more, or lower H, the order "
            "or the holdout."
        )
    ages = Stretches.of(record.y, record.u, record.breaks).ages[:training]
    if (usable := int((ages >= H + lost).sum())) < d * (H + 3):
        raise InputError(
            f"{where}too many gaps: H = {H} needs {d * (H + 3)} samples that each follow "
            f"{H + lost} others without a gap, and there are {usable} before the holdout. Lower H "
            "or the order, or resample at equal steps. If no sample is missing, give --time none."
        )
    ranges = [*np.ptp(record.y[:training], axis=0), *np.ptp(record.u[:training], axis=0)]
    for index, name in enumerate(record.output_names + record.input_names):
        if index < m and ranges[index] == 0:
            raise InputError(f"{where}the output {name} is constant; choose another column")
        if 0 < ranges[index] < 1 / MAX_MAGNITUDE:
            raise InputError(f"{where}{name} varies by less than 1e-50; change its units")
    return training
