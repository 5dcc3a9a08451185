"""`lqgopt audit` and `lqgopt claims`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from ... import checks
from ...reference.errors import InputError
from ..folder import holds_finished_report, write_report
from ..terminal.console import results_console, simple_table, task_progress
from ..text import plain
from .plant import DetailsOption, SampleTimeOption, heed, read_plant
from .shared import SYSTEM_HELP, SeedOption, clear_errors, option


def audit(
    claim: Annotated[
        list[str] | None, option("ID", "Audit only this claim. May be repeated, or end in *.")
    ] = None,
    system: Annotated[
        str | None, option("SYSTEM", f"Audit on it alone. {SYSTEM_HELP}", "--system")
    ] = None,
    profile: Annotated[
        str, option("quick|standard|deep", "How much evidence to gather.")
    ] = "standard",
    seed: SeedOption = 0,
    jobs: Annotated[int | None, option("N", "Worker processes. Default: one per core.")] = None,
    scheduler: Annotated[str | None, option("ADDRESS", "Run on this Dask cluster.")] = None,
    out: Annotated[Path, option("DIR", "Where the report goes.")] = Path("out"),
    coq: Annotated[bool, typer.Option(help="Check the Coq proofs, if Coq is installed.")] = True,
    sample_time: SampleTimeOption = None,
    details: DetailsOption = False,
) -> None:
    """Judge the paper's claims, and write a report with certificates.

    An audit of every claim writes a partial report first, unless DIR holds a finished one.
    If it is interrupted, the same command resumes it.
    """
    from ..terminal.verdicts import print_verdicts

    plant = None
    with clear_errors():
        if system is not None:
            plant, doubts = read_plant(system, sample_time)
            heed(doubts)
        elif sample_time is not None:
            raise InputError("--sample-time applies to the plant of --system, and none is given")
    with clear_errors(), _resumable(), checks.SavedWork(out) as saved:
        with task_progress("Auditing") as progress:
            result = checks.run_audit(
                claim or None,
                system=plant,
                profile=profile,
                seed=seed,
                jobs=jobs,
                scheduler=scheduler,
                saved=saved,
                progress=progress,
                coq=coq,
                coq_progress=lambda done, total: progress(done, total, "Checking Coq files"),
                on_partial=None if claim else _partial_writer(out),
            )
        if saved.reused:
            print(f"Resumed: {saved.reused} finished tasks were reused.", file=sys.stderr)
        document = _write(out, result)
    console = results_console()
    print_verdicts(console, document, details)
    console.print(f"Report: {plain(str(out / 'report.html'))}", soft_wrap=True)
    console.print(f"Short note: {plain(str(out / 'errata.html'))}", soft_wrap=True)
    if result.crashed:
        raise typer.Exit(1)


def _write(out: Path, result: "checks.Audit") -> dict[str, Any]:
    document = checks.report_document(result)
    write_report(out, document, checks.certificate_files(result), result.proofs)
    return document


def _partial_writer(out: Path) -> "Callable[[checks.Audit], None] | None":
    """None if a finished report is there: an audit that may yet be stopped must not cost it."""
    if holds_finished_report(out):
        print(f"The report in {plain(str(out))} stays until this audit ends.", file=sys.stderr)
        return None
    announced = False

    def write(result: "checks.Audit") -> None:
        nonlocal announced
        _write(out, result)
        if not announced:
            note, page = (plain(str(out / name)) for name in ("errata.html", "report.html"))
            print(f"Ready to read, and partial for now: {note} and {page}", file=sys.stderr)
        announced = True

    return write


@contextmanager
def _resumable() -> Iterator[None]:
    advice = "Finished work is saved; the same command resumes it."
    try:
        yield
    except KeyboardInterrupt:
        print(f"Interrupted. {advice}", file=sys.stderr)
        raise typer.Exit(130) from None
    except checks.WorkerLostError as error:
        print(f"error: {plain(str(error))}. {advice}", file=sys.stderr)
        raise typer.Exit(1) from None


def claims() -> None:
    """List the claims that can be audited."""

    rows = [(claim.id, claim.place, claim.title) for claim in checks.all_claims().values()]
    results_console().print(simple_table(("Claim", "Where", "What"), rows))
