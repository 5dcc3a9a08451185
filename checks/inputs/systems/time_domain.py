"""Whether a plant is in continuous or in discrete time. No guess goes without a note."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.float64 import FLOAT64
from ....reference.numbers.rational import to_fmpq_mat
from .fields import as_scalar, period_of

_NO_STEP = (
    "the system is in continuous time, and the paper's is in discrete time; give a sample time "
    "(--sample-time STEP, or sample_time in the file or in Python), or sample it first, as c2d does"
)
_HOW_TO_SAMPLE = "give --sample-time STEP (sample_time in Python) to sample them"
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def sampling_step(
    fields: Mapping[str, Any], sample_time: Any, A: Matrix, remarks: list[str], defaults: list[str]
) -> Fraction | None:
    """The step at which to sample the plant, or None if it is in discrete time."""
    period = period_of(fields["dt"]) if "dt" in fields else None
    stated = {
        _truth(key, fields[key]) == (key == "continuous")
        for key in ("continuous", "discrete")
        if key in fields
    } | ({True} if period == 0 else set())
    if len(stated) > 1:
        raise InputError("says both that it is in continuous time and that it is not")
    asked = None if sample_time is None else _positive("the sample time", sample_time)
    own = _positive("sample_time", fields["sample_time"]) if "sample_time" in fields else None

    if stated == {False}:
        if asked:
            raise InputError("the plant is in discrete time already; give no sample time")
        return None
    if stated == {True}:
        steps = {step for step in (own, period) if step and step > 0}
        if not asked and len(steps) != 1:
            raise InputError("gives two different sample times" if steps else _NO_STEP)
        if asked and steps - {asked}:
            remarks.append("The sample time that you give replaces the plant's own.")
        return asked or steps.pop()

    # Nothing says which it is. A Ts marks a sampled plant, but also lies about before c2d is run.
    doubtful = _looks_continuous(A)
    if asked or own:
        if (period or not asked) and not doubtful:
            raise InputError(
                f"has {'a dt or Ts' if period else 'a sample_time'}, and matrices that may be "
                "sampled already. Say which: continuous = true to have them sampled, or "
                "continuous = false"
            )
        if period or not asked:
            remarks.append(
                "The matrices look continuous, and so are taken to be; if they are sampled "
                "already, add continuous = false."
            )
        return asked or own
    if doubtful:
        remarks.append(
            "Warning: the matrices look continuous, since the poles lie to the left, but are read "
            f"as discrete time, x⁺ = Ax + Bu{', as dt or Ts suggests' * bool(period)}. If they "
            f"mean dx/dt = Ax + Bu, every result is wrong: {_HOW_TO_SAMPLE}. If not, "
            "continuous = false in the file ends this warning."
        )
    elif period:
        defaults.append(
            "dt or Ts is taken to mean that the matrices are in discrete time already. To have "
            "them sampled at that step, add continuous = true."
        )
    elif "schema" not in fields:
        defaults.append(
            "The matrices are read as discrete time, x⁺ = Ax + Bu. If they are in continuous "
            f"time, {_HOW_TO_SAMPLE}."
        )
    return None


def _truth(name: str, value: Any) -> bool:
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if (truth := _TRUTH.get(str(value).strip().lower().removesuffix(".0"))) is None:
        raise InputError(f"{name} must be true or false")
    return truth


def _positive(name: str, value: Any) -> Fraction:
    if (step := as_scalar(name, value)) <= 0:
        raise InputError(f"{name} must be positive")
    return step


def _looks_continuous(A: Matrix) -> bool:
    """Whether the poles lie to the left, where a sampled plant seldom has them.

    That is, none has a positive real part, or they are unstable in discrete time and their sum is
    not positive, like those of an inverted pendulum. Poles that are all 0 are delays.
    """
    if not (largest := abs(A).max()) or not any(to_fmpq_mat(A).charpoly().coeffs()[:-1]):
        return False
    poles = np.linalg.eigvals(FLOAT64.array(A / largest))
    radius = float(abs(poles).max())
    to_the_left = poles.real.max() <= 1e-6 * radius
    return bool(to_the_left or (Fraction(radius) * largest > 1 and np.trace(A) <= 0))
