"""A check's result as a table and a diagnosis, and the list of ops."""

from statistics import median

from rich.console import Console

from ...checks.oracle.judging.outcome import STATUSES, CaseOutcome, OracleResult
from ...checks.oracle.ops.catalogue import OPS
from ..terminal.console import simple_table
from ..text import plain

_LISTED = 10


def print_result(console: Console, result: OracleResult, everything: bool = False) -> None:
    """The diagnosis comes last, where a terminal leaves it in view."""
    ops = list(dict.fromkeys(outcome.op for outcome in result.outcomes))
    absent = [op for op in ops if set(result.counts(op)) == {"unsupported"}]
    statuses = [
        status
        for status in STATUSES
        if any(result.counts(op)[status] for op in ops if op not in absent)
    ]
    rows = [
        (op, *(str(result.counts(op)[s] or "") for s in statuses), *_digits(result.digits(op)))
        for op in ops
        if op not in absent
    ]
    if rows:
        headings = ("Stage", *map(str.capitalize, statuses), "Least digits", "Median digits")
        console.print(simple_table(headings, rows), "")
    lines = [f"Not implemented: {', '.join(absent)}.", ""] if absent else []
    unjudged = [outcome for outcome in result.outcomes if outcome.status == "unjudged"]
    lines += _listed(f"Not judged at precision {result.precision}:", unjudged, everything)
    imprecise = [outcome for outcome in result.outcomes if outcome.status == "imprecise"]
    lines += _listed("Imprecise, as a weaker but correct method would be:", imprecise, everything)
    others = [outcome for outcome in result.failures if outcome is not result.earliest]
    lines += _listed("Other failures:", others, everything)
    if result.earliest:
        lines += _diagnosis(result.earliest)
    for line in [*lines, _summary(result)]:
        console.print(plain(line), soft_wrap=True)


def _summary(result: OracleResult) -> str:
    totals, cases, judged = result.counts(), result.outcomes, result.judged
    verdict = "FAIL"
    if result.passed:
        verdict = "PASS" + " IN PART" * bool(totals["unsupported"])
        verdict += ", IMPRECISE" * bool(totals["imprecise"])
    counts = ", ".join(f"{totals[status]} {status}" for status in STATUSES if totals[status])
    ops = len({outcome.op for outcome in judged})
    share = f"Judged {len(judged)} of {len(cases)} cases, in {ops} of the {len(OPS)} ops."
    return f"{verdict}: {counts or 'no cases'}. {result.shortfall or share}"


def _digits(digits: list[float]) -> tuple[str, str]:
    return (f"{digits[0]:.1f}", f"{median(digits):.1f}") if digits else ("", "")


def _listed(title: str, outcomes: list[CaseOutcome], everything: bool) -> list[str]:
    shown = outcomes if everything else outcomes[:_LISTED]
    lines = [f"  {outcome.case}: {outcome.message}" for outcome in shown]
    if len(shown) < len(outcomes):
        lines.append(f"  and {len(outcomes) - len(shown)} more; --all lists them")
    return [title, *lines, ""] if lines else []


def _diagnosis(outcome: CaseOutcome) -> list[str]:
    return [
        f"Earliest wrong stage: {outcome.op}",
        f"  Equation:  {outcome.equation}",
        f"  Case:      {outcome.case}",
        f"  Problem:   {outcome.message}",
        *(f"  Also:      {wrong.message}" for wrong in outcome.also_wrong),
        f"  Reproduce: {outcome.reproduce}",
        "",
    ]


def print_ops(console: Console) -> None:
    rows = [
        (
            op.name,
            op.equation,
            ", ".join(f"[{k}]" if k in op.inputs.defaults else k for k in op.inputs.members),
            ", ".join(f"[{q.name}]" if q.optional else q.name for q in op.outputs),
        )
        for op in OPS.values()
    ]
    console.print(simple_table(("Op", "In the paper", "Input", "Output"), rows))
    console.print("\nA key in brackets is optional.")
