"""What the commands that take a system have in common: how it is read, and when it is refused."""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from ...reference.errors import InputError
from ..text import plain
from .shared import option

if TYPE_CHECKING:
    from ...bounds.doubts import Doubt
    from ...reference.control.system import System

PROGRESS_SECONDS = 2
"""Between lines of progress in a log, for a command that takes seconds."""

DetailsOption = Annotated[bool, typer.Option("--details", help="After the answer, the tables.")]
SampleTimeOption = Annotated[
    str | None,
    option(
        "STEP",
        "The matrices are continuous-time; discretise with a zero-order hold at this step.",
        "--sample-time",
    ),
]


def read_plant(source: str, sample_time: str | None) -> tuple["System", list["Doubt"]]:
    """A command's system, and what hangs on its last digit. The reader's notes are printed."""
    from ...bounds.doubts import doubts_about
    from ...checks.inputs.systems.files import read_system

    loaded = read_system(source, sample_time)
    for note in loaded.notes:
        print(plain(note), file=sys.stderr)
    return loaded.system, doubts_about(loaded.system)


def heed(doubts: list["Doubt"], needs_stable: bool = True) -> None:
    """Refuses a pole on the unit circle, and warns of any other doubt."""
    from ...bounds.doubts import refusal

    if needs_stable and (cause := refusal(doubts)):
        raise InputError(cause)
    for doubt in doubts:
        print(f"Warning: {doubt.sentence} The entries are taken as exact.", file=sys.stderr)
