"""Which assumptions a system meets, and the basis on offer, as tables and as JSON."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from rich.console import Console

from ...bounds.doubts import Doubt, against_one
from ...bounds.weakness import Strengths, strengths
from ...checks.inputs.systems.files import system_to_json
from ...reference.control.assumptions import Assumptions
from ...reference.control.system import SCALE_NAMES, System
from ...reference.numbers.digits import exact_string, json_reals, short
from ..text import plain
from .conditions import BRIEF_DIGITS, assumption_sentences, conditions, growth_words
from .console import print_sentences, simple_table

if TYPE_CHECKING:
    from ...bounds.basis import ContractingBasis

SCHEMA = "lqgopt.assumptions/1"

_DIGITS = 6


@dataclass(frozen=True)
class SystemFindings:
    system: System
    assumptions: Assumptions
    doubts: Sequence[Doubt]
    basis: "ContractingBasis | None"
    is_saved: bool

    @property
    def is_stable(self) -> bool:
        return self.assumptions.stable and not any(doubt.bars_use for doubt in self.doubts)

    @cached_property
    def strengths(self) -> Strengths | None:
        return strengths(self.system) if self.is_stable else None


def assumptions_json(findings: SystemFindings) -> dict[str, Any]:
    basis, strength = findings.basis, findings.strengths
    return {
        "schema": SCHEMA,
        "system": system_to_json(findings.system),
        **_findings(findings.assumptions, findings.doubts),
        "doubts": doubts_json(findings.doubts),
        "strengths": strength and json_reals(vars(strength), BRIEF_DIGITS),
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


def doubts_json(doubts: Sequence[Doubt]) -> dict[str, str]:
    return {doubt.field: doubt.sentence for doubt in doubts}


def print_assumptions(console: Console, findings: SystemFindings, details: bool) -> None:
    """The answer; with `details`, then each condition and the basis."""
    system, found = findings.system, findings.assumptions
    sizes = f"n = {system.n}, m = {system.m}, p = {system.p}"
    console.print(f"{plain(system.name) or 'System'} ({sizes})\n", style="bold")
    print_sentences(console, _answer(findings))
    if not details:
        console.print(f"Add --details for each condition{', and T' * bool(findings.basis)}.")
        return
    scales = ", ".join(f"σ_{k[-1]} = {short(getattr(system, k), _DIGITS)}" for k in SCALE_NAMES)
    console.print(f"\nWith {scales}:")
    cells = [
        (", ".join(row.numbers), row.statement, row.value, row.result)
        for row in conditions(found, findings.doubts, _DIGITS)
    ]
    console.print(simple_table(("Assumption", "Condition", "Value", "Result"), cells))
    if findings.basis:
        _print_basis(console, findings.basis)


def _answer(findings: SystemFindings) -> Iterator[str]:
    found, basis, doubts = findings.assumptions, findings.basis, findings.doubts
    yield from assumption_sentences(found, doubts)
    yield from (doubt.sentence for doubt in doubts)
    growth = f"Φ(A) {'=' if found.Phi.exact else 'is'} {growth_words(found.Phi, BRIEF_DIGITS)}"
    norms = f", {_norms(found, BRIEF_DIGITS)}" if found.lqg else ""
    yield f"ρ(A) = {against_one(found.rho_A)}, {growth}{norms}."
    if not findings.is_stable:
        yield (
            "The bounds, runs and audits need a stable A. Give --sample-time for a continuous-time "
            "model; close a stabilising loop round an integrator or an unstable plant."
        )
    in_doubt = any(doubt.field in ("controllable", "observable") for doubt in doubts)
    if not (found.controllable and found.observable):
        yield "No basis changes a rank. A minimal realisation (minreal) drops such states."
    elif findings.strengths and findings.strengths.weak_parts and not in_doubt:
        yield f"It is minimal, but weakly so: {findings.strengths.weak_parts}."
    if basis:
        old_J, new_J = (short(J, BRIEF_DIGITS) for J in (basis.old_J, basis.new_J))
        yield (
            f"Assumption 2.3 holds in another basis, where "
            f"{_norms(basis.assumptions, BRIEF_DIGITS)}. "
            f"That changes the noise model, and J* from {old_J} to {new_J}."
            + " Add --save FILE.json to keep the system in that basis."
            * (not findings.is_saved)
        )
    elif findings.is_stable and found.failures["2.3"]:
        from ...bounds.basis import LEAST_LARGE_ORDER

        is_brief = findings.system.n >= LEAST_LARGE_ORDER and not findings.is_saved
        yield (
            "The search found no basis in which 2.3 holds, though one may exist."
            + " With --save FILE.json it goes on for longer." * is_brief
        )


def _print_basis(console: Console, basis: "ContractingBasis") -> None:
    from ..identify.tables import print_matrix

    console.print(f"\nIn the basis x = T x′, {_norms(basis.assumptions, _DIGITS)}.", style="bold")
    print_matrix(console, "T", basis.T)
    low, high = (short(value, 3) for value in basis.noise_range)
    old_J, new_J = short(basis.old_J, _DIGITS), short(basis.new_J, _DIGITS)
    console.print(
        "\nThe map from u to y is the same, but the noise model is not. The paper's process noise "
        "is σ_w² I in the basis given, and σ_w² I in the new one is σ_w² TTᵀ in yours: "
        f"{low} to {high} times σ_w by direction, with about the same power at the outputs. "
        f"That changes L, and J* from {old_J} to {new_J}. "
        f"With your noise and its L, ‖A − ALC‖ in the new basis is "
        f"{against_one(basis.old_filter_norm, _DIGITS)}."
    )


def _findings(found: Assumptions, doubts: Sequence[Doubt] = ()) -> dict[str, Any]:
    """A pole that the other commands refuse is a failure here too."""
    barred = [doubt.sentence for doubt in doubts if doubt.bars_use]
    failures = {k: v + barred * (k != "2.3") for k, v in found.failures.items()}
    return {
        "assumptions": {k: {"holds": not v, "failures": v} for k, v in failures.items()},
        "rho_A": json_reals(found.rho_A),
        "Phi": {
            "lower": json_reals(found.Phi.lower),
            "upper": json_reals(found.Phi.upper),
            "exact": found.Phi.exact,
        },
        "controllable": found.controllable,
        "observable": found.observable,
        "noise_controllable": found.noise_controllable,
        "control_norm": json_reals(found.control_norm),
        "filter_norm": json_reals(found.filter_norm),
    }


def _norms(found: Assumptions, digits: int) -> str:
    control, filtering = (against_one(x, digits) for x in (found.control_norm, found.filter_norm))
    return f"‖A − BK‖ = {control} and ‖A − ALC‖ = {filtering}"
