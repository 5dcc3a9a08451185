"""Plotting an identification or a run. matplotlib loads only when something is drawn."""

import io
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..reference.errors import InputError, writing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..checks.identification.identify import Identification


def plot_format(path: Path) -> str:
    """The format that `path` asks for; `InputError` if no plot can go there."""

    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"{path}: end the plot's name with .png, .svg or .pdf")
    if not path.absolute().parent.is_dir():
        raise InputError(f"cannot write {path}: its folder does not exist")
    return path.suffix.lower()[1:]


def plot_identification(
    result: "Identification", path: str | PathLike[str] | None = None
) -> "Figure":
    """Held-out predictions, Hankel singular values and poles; saved if there is a `path`."""
    from .identify.figure import draw_identification
    from .page.figures import drawing

    with drawing():
        figure = draw_identification(result)
        if path is not None:
            _save(figure, Path(path))
    return figure


def plot_run(document: Mapping[str, Any], path: str | PathLike[str]) -> None:
    """Save a `run_document`'s regret, cost, error and excitation as PNG, SVG or PDF."""
    from .page.figures import drawing
    from .runs.figure import draw_run

    with drawing():
        _save(draw_run(document), Path(path))


def _save(figure: "Figure", path: Path) -> None:
    image = io.BytesIO()
    figure.savefig(image, format=plot_format(path), dpi=130)
    with writing(path):
        path.write_bytes(image.getvalue())
