"""`lqgopt audit` and `lqgopt claims`."""

from pathlib import Path
from typing import Annotated

import typer

from .shared import SYSTEM_HELP, SeedOption, clear_errors


def audit(
    claim: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="Audit only this claim. May be repeated, or end in *."),
    ] = None,
    system: Annotated[
        str | None,
        typer.Option("--system", metavar="SYSTEM", help=f"Audit on it alone. {SYSTEM_HELP}"),
    ] = None,
    profile: Annotated[
        str, typer.Option(metavar="quick|standard|deep", help="How much evidence to gather.")
    ] = "standard",
    seed: SeedOption = 0,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Worker processes. Default: one per core.")
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the report goes.")] = Path("out"),
) -> None:
    """Judge the paper's claims, and write a report with certificates."""
    from ... import checks
    from ..folder import check_writable, write_report
    from ..terminal.console import results_console, task_progress
    from ..terminal.verdicts import print_verdicts

    with clear_errors():
        plant = None if system is None else checks.load_system(system)
        check_writable(out)
        with task_progress("Auditing") as progress:
            result = checks.run_audit(
                claim or None,
                system=plant,
                profile=profile,
                seed=seed,
                jobs=jobs,
                progress=progress,
            )
        document, console = checks.report_document(result), results_console()
        print_verdicts(console, document)
        page = write_report(out, document, checks.certificate_files(result))
        console.print(f"Report: {page}", soft_wrap=True)
    if result.crashed:
        raise typer.Exit(1)


def claims() -> None:
    """List the claims that can be audited."""
    from ...checks import all_claims
    from ..terminal.console import results_console, simple_table

    rows = [(claim.id, claim.place, claim.title) for claim in all_claims().values()]
    results_console().print(simple_table(("Claim", "Where", "What"), rows))
