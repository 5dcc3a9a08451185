"""`lqgopt render` and `lqgopt compare`: work on a saved `report.json`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ... import checks
from ...reference.errors import InputError
from ..terminal.console import results_console, simple_table
from ..text import plain
from .shared import clear_errors

_HELP = "A report.json, or the folder that holds it."


def render(
    report: Annotated[Path, typer.Argument(help=_HELP)],
    markdown: Annotated[
        bool, typer.Option("--markdown", help="Print a summary in Markdown in place of the page.")
    ] = False,
    errata: Annotated[
        bool, typer.Option("--errata", help="Print errata.html, the short note, in its place.")
    ] = False,
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="DIR", help="Write report.html and errata.html there."),
    ] = None,
) -> None:
    """Draw a report's pages again from its JSON. Without --out, one goes to standard output."""
    from ..folder import write_pages
    from ..markdown import render_markdown
    from ..page.render import render_errata, render_page

    with clear_errors():
        if markdown + errata + (out is not None) > 1:
            raise InputError("give only one of --markdown, --errata and --out")
        document = checks.read_report(report)
        if out is None:
            draw = render_markdown if markdown else render_errata if errata else render_page
            text = draw(document)
        else:
            text = "".join(f"{plain(str(path))}\n" for path in write_pages(out, document))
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
