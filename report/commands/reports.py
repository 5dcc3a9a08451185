"""`lqgopt render` and `lqgopt compare`: work on a saved `report.json`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ... import checks
from ..terminal.console import results_console, simple_table
from .shared import clear_errors

_HELP = "A report.json, or the folder that holds it."


def render(
    report: Annotated[Path, typer.Argument(help=_HELP)],
    markdown: Annotated[
        bool, typer.Option("--markdown", help="Print a summary in Markdown in place of the page.")
    ] = False,
) -> None:
    """Draw a report's page again from its JSON, to standard output."""
    from ..markdown import render_markdown
    from ..page.render import render_page

    with clear_errors():
        text = (render_markdown if markdown else render_page)(checks.read_report(report))
    sys.stdout.buffer.write(text.encode())


def compare(
    before: Annotated[Path, typer.Argument(help=_HELP)],
    after: Annotated[Path, typer.Argument(help=_HELP)],
) -> None:
    """Show which verdicts differ between two reports. Exit status 1 if any does."""

    with clear_errors():
        changes = checks.compare_reports(checks.read_report(before), checks.read_report(after))
    if not changes:
        print("No verdict changed.")
        return
    rows = [(change.claim, change.part, change.before, change.after) for change in changes]
    results_console().print(simple_table(("Claim", "Part", "Before", "After"), rows))
    raise typer.Exit(1)
