"""How far apart an instance's numbers lie, and so how many digits it needs."""

import math

import numpy as np

from ...reference.numbers.rational import exact_value
from .instances import SYSTEM_FIELDS, Instance

_ORDINARY_DECADES = 6
_SEARCHABLE_DECADES = 14
_FLOAT_DECADES = 60


def ordinary(instance: Instance) -> bool:
    """Whether float64 can be trusted with the Riccati equations and the ranks."""
    return _decades(instance) <= _ORDINARY_DECADES


def searchable(instance: Instance) -> bool:
    """Whether a search or a study in float64 can tell the system's least scale from its largest."""
    return _decades(instance) <= _SEARCHABLE_DECADES


def fits_float64(instance: Instance) -> bool:
    """Whether the powers of the scales in the paper's bounds stay within the range of float64."""
    return _decades(instance) <= _FLOAT_DECADES


def enough_digits(instance: Instance) -> int:
    """Gramians hold fourth powers of the scales."""
    return 80 + 20 * math.floor(_decades(instance) / 5)


def _decades(instance: Instance) -> float:
    """log₁₀ of the largest over the least of 1, λ and the system's numbers that are not 0."""
    given = (x for name in [*SYSTEM_FIELDS, "lam"] for x in np.ravel(instance.get(name, 1)))
    sizes = [abs(exact_value(x)) for x in given if x]
    logs = [0, *(math.log10(x.numerator) - math.log10(x.denominator) for x in sizes)]
    return max(logs) - min(logs)
