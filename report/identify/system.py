"""Which assumptions a system meets, and the basis on offer, as tables and as JSON."""

from typing import Any

from rich.console import Console

from ...bounds.basis import ContractingBasis
from ...checks.inputs.systems.files import system_to_json
from ...reference.control.assumptions import Assumptions
from ...reference.control.system import SCALE_NAMES, System
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.digits import decimal_string, exact_string
from ...reference.numbers.linalg import is_finite
from ..terminal.console import simple_table
from ..text import plain
from .tables import print_matrix

SCHEMA = "lqgopt.assumptions/1"

_DIGITS = 15


def assumptions_json(
    system: System, found: Assumptions, basis: ContractingBasis | None
) -> dict[str, Any]:
    return {
        "schema": SCHEMA,
        "system": system_to_json(system),
        **_findings(found),
        "contracting_basis": basis
        and {
            "T": [list(map(exact_string, row)) for row in basis.T],
            "system": system_to_json(basis.system),
            **_findings(basis.assumptions),
            "noise_range": list(map(_real, basis.noise_range)),
            "old_filter_norm": _real(basis.old_filter_norm),
            "old_J_star": _real(basis.old_J),
            "new_J_star": _real(basis.new_J),
        },
    }


def print_assumptions(
    console: Console, system: System, found: Assumptions, basis: ContractingBasis | None
) -> None:
    scales = ", ".join(f"σ_{k[-1]} = {_short(getattr(system, k))}" for k in SCALE_NAMES)
    sizes = f"n = {system.n}, m = {system.m}, p = {system.p}"
    console.print(f"{plain(system.name) or 'System'}: {sizes}; {scales}\n", style="bold")
    Phi = found.Phi
    growth = _short(Phi.upper) if Phi.exact else f"{_short(Phi.lower)} to {_short(Phi.upper)}"
    solved = found.control_norm is not None
    rows = [
        ("2.1, 2.2", "ρ(A) < 1", _below_one(found.rho_A), found.stable),
        ("2.1", "Φ(A) is finite", growth, is_finite(Phi.upper)),
        ("2.1, 2.2", "(A, B) is controllable", "exact rank", found.controllable),
        ("2.1, 2.2", "(A, C) is observable", "exact rank", found.observable),
        ("2.2", "(A, F) is controllable", "numerical rank" * solved, found.noise_controllable),
        *(
            ("2.3", f"{name} < 1", _below_one(value), solved and value < 1)
            for name, value in _norms(found)
        ),
    ]
    cells = [(*row, "holds" if holds else "FAILS") for *row, holds in rows]
    console.print(simple_table(("Assumption", "Condition", "Value", "Result"), cells))
    console.print()
    for number, causes in found.failures.items():
        console.print(
            f"Assumption {number} " + (f"fails: {'; '.join(causes)}." if causes else "holds.")
        )
    if not found.stable:
        console.print(
            "The bounds, runs and audits need a stable A. Sample a continuous-time model first; "
            "close a stabilising loop round an unstable plant."
        )
    if not (found.controllable and found.observable):
        console.print("No basis changes a rank. A minimal realisation (minreal) drops such states.")
    if basis:
        _print_basis(console, basis)
    elif found.stable and found.failures["2.3"]:
        console.print("The search found no basis in which 2.3 holds, though one may exist.")


def _print_basis(console: Console, basis: ContractingBasis) -> None:
    norms = " and ".join(f"{name} = {_below_one(v)}" for name, v in _norms(basis.assumptions))
    console.print(f"\nAssumption 2.3 holds in the basis x = T x′, where {norms}.", style="bold")
    print_matrix(console, "T", basis.T)
    low, high = (decimal_string(value, 3) for value in basis.noise_range)
    console.print(
        "\nThe map from u to y is the same, but the noise model is not. The paper's process noise "
        "is σ_w² I in the basis given, and σ_w² I in the new one is σ_w² TTᵀ in yours: "
        f"{low} to {high} times σ_w by direction, with about the same power at the outputs. "
        f"That changes L, and J* from {_short(basis.old_J)} to {_short(basis.new_J)}. "
        f"With your noise and its L, ‖A − ALC‖ in the new basis is "
        f"{_below_one(basis.old_filter_norm)}."
    )


def _findings(found: Assumptions) -> dict[str, Any]:
    return {
        "assumptions": {k: {"holds": not v, "failures": v} for k, v in found.failures.items()},
        "rho_A": _real(found.rho_A),
        "Phi": {"lower": _real(found.Phi.lower), "upper": _real(found.Phi.upper)},
        "controllable": found.controllable,
        "observable": found.observable,
        "noise_controllable": found.noise_controllable,
        "control_norm": _real(found.control_norm),
        "filter_norm": _real(found.filter_norm),
    }


def _norms(found: Assumptions) -> list[tuple[str, Scalar]]:
    return [("‖A − BK‖", found.control_norm), ("‖A − ALC‖", found.filter_norm)]


def _real(value: Scalar | None) -> str | None:
    return None if value is None else decimal_string(value, _DIGITS)


def _short(value: Scalar) -> str:
    return decimal_string(value, 6)


def _below_one(value: Scalar | None) -> str:
    """Never rounded to 1 unless it is 1."""
    if value is None:
        return "no stabilising Riccati solution"
    if _short(value) != "1" or value == 1:
        return _short(value)
    return f"1 {'−' if value < 1 else '+'} {decimal_string(abs(value - 1), 3)}"
