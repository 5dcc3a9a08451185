"""From a plant as an engineer describes it to the paper's system, with notes on every step."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from ....reference.control.minimality import is_controllable, is_observable
from ....reference.control.system import System
from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.digits import short
from ....reference.numbers.linalg import require_shape
from ....reference.numbers.rational import RATIONAL
from ..formats.variables import Instance
from .description import Description
from .fields import CONTINUOUS_TIME, as_matrix, as_scalar, is_empty, period_of, system_from_fields
from .noise import covariance_rank, with_measurement_noise, with_process_noise
from .rounding import DIGITS
from .sampling import looks_continuous, sampled_covariance, zero_order_hold
from .transfer import realise

_HOW_TO_SAMPLE = "give --sample-time STEP (sample_time in Python) to sample them"
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Reading:
    """`remarks` say what was converted, ignored or doubted; `defaults`, what went unsaid."""

    system: System
    remarks: tuple[str, ...] = ()
    defaults: tuple[str, ...] = ()


def interpret(description: Description, sample_time: Any, default_name: str = "") -> Reading:
    fields = {
        key: value
        for key, value in description.fields.items()
        if not (key in ("D", "G", "dt", "sample_time") and is_empty(value))
    }
    remarks, defaults = list(description.notes), list[str]()
    if "A" not in fields and fields.keys() & {"num", "den"}:
        fields |= _realised(fields, remarks)
    _require_matrices(fields, description.others)
    given = system_from_fields(
        fields | {"dt": None} | _output_weight(fields, remarks), default_name
    )

    system, step = given, _step(fields, sample_time, given.A, remarks, defaults)
    if step:
        A, B = zero_order_hold(given.A, given.B, step)
        system = replace(given, A=A, B=B)
        remarks.append(
            f"The plant is in continuous time, and is sampled every {short(step)} with a "
            f"zero-order hold, to {DIGITS} digits. Q, R and the σ apply at each step, unconverted."
        )
    system = _with_noise(system, fields, given.A, step, remarks)
    if system.A is not given.A or system.C is not given.C:
        remarks += _hidden_by_rounding(given, system)
    if description.others:
        names = list(description.others)
        more = f" and {len(names) - 20} more" * (len(names) > 20)
        remarks.append(f"These are ignored: {', '.join(names[:20])}{more}.")
    return Reading(system, tuple(remarks), (*defaults, *_default_noise(fields)))


def _require_matrices(fields: Mapping[str, Any], others: Mapping[str, Any]) -> None:
    if missing := [key for key in "ABC" if key not in fields]:
        found = f". Its other names are {', '.join(list(others)[:20])}" * bool(others)
        objects = [f". {k} {v.reason}" for k, v in others.items() if isinstance(v, Instance)]
        raise InputError(
            f"{missing[0]} is missing; a system needs A, B and C, or num and den"
            + (objects[0] if objects else found)
        )


def _realised(fields: Mapping[str, Any], remarks: list[str]) -> dict[str, Matrix]:
    if missing := {"num", "den"} - fields.keys():
        raise InputError(f"{missing.pop()} is missing; a transfer function needs num and den")
    if mixed := sorted(fields.keys() & {"B", "C", "G", "W"}):
        raise InputError(
            f"{mixed[0]} refers to the states, which a transfer function does not fix; give A, B "
            "and C, or leave it out"
        )
    num, den = as_matrix("num", fields["num"]), as_matrix("den", fields["den"])
    if den.shape[1] == 1 < len(den) and num.shape[1] == 1:
        num, den = num.T, den.T
    matrices, cancelled = realise(num, den)
    remarks.append(
        "num and den are read in descending powers of z or s, not of z⁻¹"
        + f", less a common factor of degree {cancelled}" * bool(cancelled)
        + ". The states are those of the controller form, and the process noise drives each alike. "
        "Another form would have other noise, and so another J* and other bounds."
    )
    return matrices


def _output_weight(fields: Mapping[str, Any], remarks: list[str]) -> dict[str, Matrix]:
    """The Q on the outputs, where the one given weights the states and is CᵀQC."""
    if "Q" not in fields:
        return {}
    Q, n = as_matrix("Q", fields["Q"]), len(as_matrix("A", fields["A"]))
    C = as_matrix("C", fields["C"], flat_is_column=n == 1)
    if Q.shape != (n, n) or not len(C) < n == C.shape[1]:
        return {}
    try:
        inverse = RATIONAL.solve(C @ C.T, C)
    except ArithmeticError:
        return {}
    weight = inverse @ Q @ inverse.T
    if (abs(C.T @ weight @ C - Q) * 10**12 > abs(Q)).any():
        return {}
    remarks.append(
        "Q weights the states and equals CᵀQ′C, so Q′ is taken as the weight on the outputs. The "
        "optimal controller is the same, and J* also counts the measurement noise."
    )
    return {"Q": weight}


def _step(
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
            raise InputError("gives two different sample times" if steps else CONTINUOUS_TIME)
        if asked and steps - {asked}:
            remarks.append("The sample time that you give replaces the plant's own.")
        return asked or steps.pop()

    # Nothing says which it is. A Ts marks a sampled plant, but also lies about before c2d is run.
    doubtful = looks_continuous(A)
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


def _with_noise(
    system: System, fields: Mapping[str, Any], A: Matrix, step: Fraction | None, remarks: list[str]
) -> System:
    """In continuous time, where A is the plant's own, W and V are intensities, as for kalmd."""
    for key, sigma in (("W", "sigma_w"), ("V", "sigma_z")):
        if key in fields and sigma in fields:
            raise InputError(f"gives the same noise twice, as {sigma} and as a covariance")
    if step and fields.keys() & {"G", "W", "V"}:
        remarks.append(
            "Covariances that come with a continuous plant are taken as intensities of white "
            "noise. For noise at each step, give sigma_w and sigma_z."
        )
    if "W" in fields or "G" in fields:
        G, name = RATIONAL.identity(system.n), "W (or Qn)"
        if "G" in fields:
            G, name = as_matrix("G", fields["G"], flat_is_column=system.n > 1), "G W Gᵀ"
            require_shape("G", G, (system.n, G.shape[1]))
        if "W" not in fields:
            name = "σ_w² G Gᵀ"
        W = _covariance("W (or Qn)", fields.get("W", system.sigma_w**2), G.shape[1], "G" in fields)
        if "W" in fields and "G" not in fields and system.n > 1 == as_matrix("W", fields["W"]).size:
            name = "W (or Qn) on each state, since no G says where it enters"
        W = G @ W @ G.T if "G" in fields else W
        if step:
            W, name = sampled_covariance(A, W, step), f"{name}, integrated over a step"
        system, note = with_process_noise(system, name, W)
        remarks.append(note)
    if "V" in fields:
        V, name = _covariance("V (or Rn)", fields["V"], system.m), "V (or Rn)"
        if step:
            V, name = V / step, f"{name} divided by the step"
        system, note = with_measurement_noise(system, name, V)
        remarks.append(note)
    return system


def _covariance(name: str, value: Any, size: int, explained: bool = True) -> Matrix:
    """One number stands for that multiple of the identity."""
    X = as_matrix(name, value)
    X = X.item() * RATIONAL.identity(size) if X.size == 1 else X
    if X.shape != (size, size):
        raise InputError(
            f"{name} must be {size} × {size}, but is {len(X)} × {X.shape[1]}; W is the process "
            "noise's covariance and V the measurement noise's"
            + ". If the noise enters through a matrix, give that as G"
            * (not explained)
        )
    covariance_rank(name, X)
    return X


def _hidden_by_rounding(given: System, converted: System) -> list[str]:
    tests = {
        "controllable": lambda system: is_controllable(system.A, system.B),
        "observable": lambda system: is_observable(system.A, system.C),
    }
    return [
        f"Warning: the plant as given is not {word}. The converted one is, but only by rounding."
        for word, holds in tests.items()
        if not holds(given) and holds(converted)
    ]


def _default_noise(fields: Mapping[str, Any]) -> list[str]:
    unsaid = [
        words
        for keys, words in (
            ({"sigma_w", "W", "G"}, "on each state (sigma_w, or W)"),
            ({"sigma_z", "V"}, "on each output (sigma_z, or V)"),
        )
        if not fields.keys() & keys
    ]
    weights = " Q and R are weights of the cost, not covariances." * bool(
        fields.keys() & {"Q", "R"}
    )
    note = f"Noise of standard deviation 1 at each step is assumed {' and '.join(unsaid)}."
    return [note + weights] if unsaid else []
