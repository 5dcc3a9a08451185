"""From a plant as an engineer describes it to the paper's system, with notes on every step."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from flint import fmpq_poly

from ....reference.control.minimality import is_controllable
from ....reference.control.system import System
from ....reference.errors import InputError
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.digits import short
from ....reference.numbers.rational import RATIONAL, to_fmpq_mat
from ..formats.variables import Instance
from .description import Description
from .fields import as_matrix, is_empty, system_from_fields
from .noise import default_noise, with_noise
from .rounding import DIGITS
from .sampling import zero_order_hold
from .time_domain import sampling_step
from .transfer import realise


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

    system, step = given, sampling_step(fields, sample_time, given.A, remarks, defaults)
    if step:
        A, B = zero_order_hold(given.A, given.B, step)
        system = replace(given, A=A, B=B)
        remarks.append(
            f"The plant is in continuous time, and is sampled every {short(step)} with a "
            f"zero-order hold, to {DIGITS} digits. Q, R and the σ apply at each step, unconverted."
        )
    system = with_noise(system, fields, given.A, step, remarks)
    if system.A is not given.A or system.C is not given.C:
        remarks += _hidden_by_rounding(given, system, was_continuous=bool(step))
    if description.others:
        names = list(description.others)
        more = f" and {len(names) - 20} more" * (len(names) > 20)
        remarks.append(f"These are ignored: {', '.join(names[:20])}{more}.")
    return Reading(system, tuple(remarks), (*defaults, *default_noise(fields)))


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


def _hidden_by_rounding(given: System, converted: System, was_continuous: bool) -> list[str]:
    pairs = {
        "controllable": [(system.A, system.B) for system in (given, converted)],
        "observable": [(system.A.T, system.C.T) for system in (given, converted)],
    }
    warnings = [
        f"Warning: the plant as given is not {word}. The converted one is, but only by rounding."
        for word, (before, after) in pairs.items()
        if not is_controllable(*before) and is_controllable(*after)
    ]
    if _has_mirrored_pole(given.A, was_continuous) and not _has_mirrored_pole(converted.A, False):
        warnings.append(
            "Warning: the plant as given is not stable, so Assumption 2.1 fails for it, even if "
            "rounding has put the converted poles just inside the unit circle."
        )
    return warnings


def _has_mirrored_pole(A: Matrix, is_continuous: bool) -> bool:
    """Whether some pole λ comes with −λ, or 1/λ in discrete time, as one on the boundary does."""
    polynomial = to_fmpq_mat(A).charpoly()
    mirrored = (
        polynomial(fmpq_poly([0, -1])) if is_continuous else fmpq_poly(polynomial.coeffs()[::-1])
    )
    return bool(polynomial.gcd(mirrored).degree() > 0)
