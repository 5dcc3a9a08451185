"""What the commands have in common: arguments, errors and output."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from ...reference.errors import InputError, NoSolutionError, PrecisionError
from ..text import plain

SYSTEM_HELP = "A system file, or the name of an example (see: lqgopt examples)."


def option(metavar: str, text: str, *names: str) -> Any:
    """An option that takes a value, which the help calls `metavar`."""
    return typer.Option(*names, metavar=metavar, help=text)


SystemArgument = Annotated[str, typer.Argument(metavar="SYSTEM", help=SYSTEM_HELP)]
HorizonOption = Annotated[str, option("T", "The horizon, such as 1e6.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON in place of tables.")]
SeedOption = Annotated[int, option("N", "Fixes every random draw.")]


@contextmanager
def clear_errors() -> Iterator[None]:
    """Bad input ends the command with one message and status 2; an unsolved problem with 1."""

    try:
        yield
    except (InputError, NoSolutionError, PrecisionError) as error:
        print(f"error: {plain(str(error))}", file=sys.stderr)
        raise typer.Exit(1 if isinstance(error, PrecisionError) else 2) from None


def print_json(document: Any) -> None:
    print(json.dumps(document, indent=2))
