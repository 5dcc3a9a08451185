"""Systems from Python objects, and back to python-control."""

from os import PathLike
from typing import Any

from ....reference.control.lqg import Controller, LqgSolution
from ....reference.control.system import Model, System
from ....reference.errors import InputError
from ....reference.numbers.digits import decimal_string
from ....reference.numbers.float64 import FLOAT64
from ....reference.numbers.linalg import identity, spectral_radius
from ....reference.numbers.multiprecision import multiprecision
from ....reference.numbers.rational import RATIONAL
from .files import logged_system

_PLAINLY_STABLE = 0.999
_DIGITS = 120


def as_system(
    source: Any = None, /, *, allow_unstable: bool = False, sample_time: Any = None, **fields: Any
) -> System:
    """A checked, exact system from whatever describes one.

    `source` is a `System`; a path or an example's name; a mapping with the keys of a system
    file; (A, B, C), (A, B, C, D) or (A, B, C, D, dt); or a state-space or transfer-function object
    of python-control or scipy.signal. Keywords (`Q`, `R`, `sigma_w`, ...) add to it or override
    it. A plant in continuous time needs a `sample_time`. Conversions are logged.
    """
    label = str(source) if isinstance(source, str | PathLike) else ""
    if isinstance(source, System) and not fields and sample_time is None:
        system = source.to(RATIONAL)
    else:
        system = logged_system(source, sample_time, fields)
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
