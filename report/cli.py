"""The `lqgopt` command.

Commands import the mathematics only when they run, so that help appears at once.
"""

import io
import sys

import typer

from .commands.audit import audit, claims
from .commands.bounds import bounds, examples
from .commands.identify import identify
from .commands.oracle import oracle
from .commands.reports import compare, render
from .commands.run import run
from .commands.system import system
from .commands.verify import verify

app = typer.Typer(
    help="Audit the LqgOpt paper (arXiv 2003.05999) against a literal implementation of it.\n\n"
    "Exit status: 0 for a finished job, 1 for a failed check or comparison, 2 for bad input.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for command in (audit, claims, verify, render, compare, system, bounds, run, identify, examples):
    app.command()(command)
app.add_typer(oracle, name="oracle")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A file or a pipe would get the local code page, which may have no Greek.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    # On Windows, typer expands * to file names. In --claim and --case it is a pattern of ids.
    app(windows_expand_args=sys.argv[1:2] not in (["audit"], ["oracle"]))
