"""Systems from Python objects, and back to python-control."""

import sys
from collections.abc import Mapping
from os import PathLike
from typing import Any

from ....reference.control.lqg import Controller, LqgSolution
from ....reference.control.system import MATRIX_NAMES, SCALE_NAMES, Model, System
from ....reference.errors import InputError
from ....reference.numbers.digits import decimal_string
from ....reference.numbers.float64 import FLOAT64
from ....reference.numbers.linalg import identity, spectral_radius
from ....reference.numbers.multiprecision import multiprecision
from ....reference.numbers.rational import RATIONAL
from .fields import CONTINUOUS_TIME
from .files import load_system, named_fields, system_from_json

_PLAINLY_STABLE = 0.999
_DIGITS = 120


def as_system(source: Any = None, /, *, allow_unstable: bool = False, **fields: Any) -> System:
    """A checked, exact system from whatever describes one.

    `source` is a `System`; a path or an example's name; a mapping with the keys of a system
    file; (A, B, C), (A, B, C, D) or (A, B, C, D, dt); or a discrete-time state-space object of
    python-control or scipy.signal. Keywords (`Q`, `R`, `sigma_w`, ...) add to it or override it.
    """
    label = ""
    if isinstance(source, str | PathLike):
        label, source = str(source), load_system(source)
    if isinstance(source, System) and not fields:
        system = source.to(RATIONAL)
    else:
        system = system_from_json(named_fields(_fields_of(source)) | named_fields(fields))
    if not allow_unstable:
        _require_stable(system, label or system.name)
    return system


def to_control(source: System | Model | Controller | LqgSolution, dt: float | bool = True) -> Any:
    """A `control.StateSpace` in float64, with sampling period `dt`.

    A system or model gives the plant from u to y. A controller, or the result of `solve_lqg`,
    gives the map from y to u of eqs. (3) and (4) with u = −K x̂_{t|t}. Its state is x̂_{t|t−1} and
    it holds the minus sign, so close the loop with `control.feedback(plant, controller, sign=1)`.
    """
    try:
        import control
    except ImportError:
        raise ImportError("to_control needs python-control: pip install control") from None
    if dt is None or not dt > 0:
        raise InputError(f"dt must be True or a positive sampling period, not {dt}")
    if isinstance(source, System | Model):
        A, B, C = map(FLOAT64.array, (source.A, source.B, source.C))
        return control.ss(A, B, C, FLOAT64.zeros(len(C), B.shape[1]), dt)
    if not isinstance(source, Controller | LqgSolution):
        raise InputError(f"{type(source).__name__} is not a system, a model or a controller")
    (A, B, C, L), K = source.model.matrices, source.K
    update, closed_loop = identity(len(A), A) - L @ C, A - B @ K
    matrices = closed_loop @ update, closed_loop @ L, -K @ update, -K @ L
    inputs, outputs = [f"y[{i}]" for i in range(len(C))], [f"u[{i}]" for i in range(len(K))]
    return control.ss(*map(FLOAT64.array, matrices), dt, inputs=inputs, outputs=outputs)


def _fields_of(source: Any) -> Mapping[Any, Any]:
    if source is None or isinstance(source, Mapping):
        return source or {}
    if isinstance(source, System):
        return {key: getattr(source, key) for key in (*MATRIX_NAMES, *SCALE_NAMES, "name")}
    if isinstance(source, list | tuple) and 3 <= len(source) <= 5:
        return dict(zip(("A", "B", "C", "D", "dt"), source, strict=False))
    if not hasattr(source, "dt"):
        raise InputError(
            f"this {type(source).__name__} does not describe a system; give (A, B, C), a mapping, "
            "a path or a discrete-time state-space object"
        )
    # For scipy dt = None is continuous time; for python-control it is left open, and 0 is.
    signal = sys.modules.get("scipy.signal")
    if source.dt == 0 or (signal and isinstance(source, signal.lti)):
        raise InputError(CONTINUOUS_TIME)
    if not all(hasattr(source, key) for key in "ABCD"):
        raise InputError(
            f"a {type(source).__name__} has no state basis, on which the paper's noise model "
            "depends; choose one with control.ss(sys), or sys.to_ss() in scipy"
        )
    return {key: getattr(source, key) for key in "ABCD"}


def _require_stable(system: System, label: str) -> None:
    if abs(system.A).max() < 1e100 and spectral_radius(FLOAT64.array(system.A)) < _PLAINLY_STABLE:
        return
    # Rounding hides the last digits, so that a pole exactly on the unit circle has modulus 1.
    radius = multiprecision(_DIGITS).scalar(multiprecision(_DIGITS + 15).spectral_radius(system.A))
    if not radius < 1:
        raise InputError(
            f"{label}{': ' * bool(label)}A is not stable: its spectral radius is "
            f"{decimal_string(radius, 6)}, and Assumption 2.1 needs it below 1. Sample a "
            "continuous-time model first; close a stabilising loop round an unstable plant."
        )
