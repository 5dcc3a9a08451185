"""`lqgopt verify`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ...reference.errors import InputError
from ..terminal.console import step_progress
from ..text import plain
from .shared import option


def verify(
    certificates: Annotated[
        list[Path], typer.Argument(metavar="CERTIFICATE...", help="Files, or folders of them.")
    ],
    seed: Annotated[
        int | None, option("N", "The fresh seed for statistical ones. Default: a new one.")
    ] = None,
) -> None:
    """Decide refutations again, each from its certificate alone."""
    from ...checks.evidence.verify import verify_certificate
    from ...checks.inputs.formats.documents import read_json

    # macOS leaves a hidden ._NAME.json beside each file that it copies to a foreign disk.
    files = [
        file
        for path in certificates
        for file in (sorted(path.glob("[!.]*.json")) if path.is_dir() else []) or [path]
    ]
    status = 0
    for number, file in enumerate(files, 1):
        try:
            with step_progress() as step:
                step(f"Verifying {number} of {len(files)}")
                result = verify_certificate(read_json(file), seed)
        except InputError as error:
            reason = "holds no .json file" if file.is_dir() else error
            print(plain(f"error: {file}: {reason}"), file=sys.stderr)
            status = 2
            continue
        word = "confirmed" if result.confirmed else "REFUSED"
        print(
            plain(f"{word}  {result.statement}  {file}"), f"  {result.detail}", sep="\n", flush=True
        )
        status = max(status, int(not result.confirmed))
    raise typer.Exit(status)
