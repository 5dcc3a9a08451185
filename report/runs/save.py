"""Saving a run's figure. matplotlib loads only when something is drawn."""

import io
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from ...reference.errors import InputError
from ..identify.plot import plot_format


def plot_run(document: Mapping[str, Any], path: str | PathLike[str]) -> None:
    """Save a `run_document`'s regret, cost, error and excitation as PNG, SVG or PDF."""
    from ..page.figures import drawing
    from .plots import draw_run

    kind, image = plot_format(Path(path)), io.BytesIO()
    with drawing():
        draw_run(document).savefig(image, format=kind, dpi=130)
    try:
        Path(path).write_bytes(image.getvalue())
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
