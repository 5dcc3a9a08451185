"""The settings of an identification, and the limits that they and the record must meet."""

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


@dataclass(frozen=True)
class Options:
    order: int | None
    H: int | None
    lam: float | None
    delta: float
    holdout: float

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
    needed = (d + 1) * H + 3 * d
    if training < needed:
        raise InputError(
            f"{where}too few samples: H = {H} with {d} channels needs {needed} to fit, and there "
            f"are {training} of {samples} after the holdout. Record more, or lower H, the order "
            "or the holdout."
        )
    ranges = [*np.ptp(record.y[:training], axis=0), *np.ptp(record.u[:training], axis=0)]
    for index, name in enumerate(record.output_names + record.input_names):
        if index < m and ranges[index] == 0:
            raise InputError(f"{where}the output {name} is constant; choose another column")
        if 0 < ranges[index] < 1 / MAX_MAGNITUDE:
            raise InputError(f"{where}{name} varies by less than 1e-50; change its units")
    return training
