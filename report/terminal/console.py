"""Results go to standard output and progress to standard error. No text is read as markup."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

_FILE_WIDTH = 120
_LOG_SECONDS = 10


def results_console() -> Console:
    width = None if sys.stdout.isatty() else _FILE_WIDTH
    return Console(markup=False, highlight=False, emoji=False, width=width)


def print_sentences(console: Console, sentences: Iterable[str], lead_style: str = "bold") -> None:
    """One a line, with the first set off. They are not wrapped, so a search finds each whole."""
    for index, sentence in enumerate(filter(None, sentences)):
        console.print(Text(sentence, "" if index else lead_style), soft_wrap=True)


def simple_table(headings: Sequence[str], rows: Iterable[Sequence[str | Text]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for index, heading in enumerate(headings):
        table.add_column(heading, no_wrap=index == 0, overflow="fold")
    for row in rows:
        table.add_row(*(Text(cell) if isinstance(cell, str) else cell for cell in row))
    return table


@contextmanager
def task_progress(title: str) -> Iterator[Callable[..., None]]:
    """A bar on a terminal; in a log, a line at the start and then every ten seconds.

    It is called with the tasks done and their total, and for another stage with its title too.
    """
    if not sys.stderr.isatty():
        log = _occasional_lines(first_after=0)
        yield lambda done, total, stage=title: log(f"{stage}: {done} of {total}")
        return
    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total, stage=title: bar.update(
            task, completed=done, total=total, description=stage
        )


@contextmanager
def step_progress(seconds: float = _LOG_SECONDS) -> Iterator[Callable[[str], None]]:
    """A spinner that names the current step; in a log, a line every so many seconds."""
    if not sys.stderr.isatty():
        yield _occasional_lines(first_after=seconds, every=seconds)
        return
    with Console(stderr=True).status("") as status:
        yield lambda step: status.update(Text(step))


def _occasional_lines(first_after: float, every: float = _LOG_SECONDS) -> Callable[[str], None]:
    due = time.monotonic() + first_after

    def log(line: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            print(line, file=sys.stderr, flush=True)
            due = time.monotonic() + every

    return log
