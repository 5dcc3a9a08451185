"""Which assumptions a system meets, and the basis on offer, as tables and as JSON."""

from typing import Any

from rich.console import Console

from ...bounds.basis import ContractingBasis
from ...checks.inputs.systems.files import system_to_json
from ...reference.control.assumptions import Assumptions
from ...reference.control.system import SCALE_NAMES, System
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.digits import exact_string, json_reals, short
from ...reference.numbers.linalg import is_finite
from ..identify.tables import print_matrix
from ..text import plain
from .console import simple_table

SCHEMA = "lqgopt.assumptions/1"

_DIGITS = 6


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
            "noise_range": json_reals(basis.noise_range),
            "old_filter_norm": json_reals(basis.old_filter_norm),
            "old_J_star": json_reals(basis.old_J),
            "new_J_star": json_reals(basis.new_J),
        },
    }


def print_assumptions(
    console: Console, system: System, found: Assumptions, basis: ContractingBasis | None
) -> None:
    scales = ", ".join(f"σ_{k[-1]} = {short(getattr(system, k), _DIGITS)}" for k in SCALE_NAMES)
    sizes = f"n = {system.n}, m = {system.m}, p = {system.p}"
    console.print(f"{plain(system.name) or 'System'}: {sizes}; {scales}\n", style="bold")
    Phi = found.Phi
    lower, upper = short(Phi.lower, _DIGITS), short(Phi.upper, _DIGITS)
    growth = upper if Phi.exact else f"{lower} to {upper}"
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
    low, high = (short(value, 3) for value in basis.noise_range)
    old_J, new_J = short(basis.old_J, _DIGITS), short(basis.new_J, _DIGITS)
    console.print(
        "\nThe map from u to y is the same, but the noise model is not. The paper's process noise "
        "is σ_w² I in the basis given, and σ_w² I in the new one is σ_w² TTᵀ in yours: "
        f"{low} to {high} times σ_w by direction, with about the same power at the outputs. "
        f"That changes L, and J* from {old_J} to {new_J}. "
        f"With your noise and its L, ‖A − ALC‖ in the new basis is "
        f"{_below_one(basis.old_filter_norm)}."
    )


def _findings(found: Assumptions) -> dict[str, Any]:
    return {
        "assumptions": {k: {"holds": not v, "failures": v} for k, v in found.failures.items()},
        "rho_A": json_reals(found.rho_A),
        "Phi": {"lower": json_reals(found.Phi.lower), "upper": json_reals(found.Phi.upper)},
        "controllable": found.controllable,
        "observable": found.observable,
        "noise_controllable": found.noise_controllable,
        "control_norm": json_reals(found.control_norm),
        "filter_norm": json_reals(found.filter_norm),
    }


def _norms(found: Assumptions) -> list[tuple[str, Scalar]]:
    return [("‖A − BK‖", found.control_norm), ("‖A − ALC‖", found.filter_norm)]


def _below_one(value: Scalar | None) -> str:
    """Never rounded to 1 unless it is 1."""
    if value is None:
        return "no stabilising Riccati solution"
    if short(value, _DIGITS) != "1" or value == 1:
        return short(value, _DIGITS)
    return f"1 {'−' if value < 1 else '+'} {short(abs(value - 1), 3)}"
