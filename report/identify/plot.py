"""Plotting an identification. matplotlib loads only when something is drawn."""

import io
import warnings
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ...reference.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ...checks.identification.identify import Identification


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
    from matplotlib import rc_context

    from ..page.figures import STYLE
    from .figure import draw

    with rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure, image = draw(result), io.BytesIO()
        if path is not None:
            figure.savefig(image, format=plot_format(Path(path)), dpi=130)
            try:
                Path(path).write_bytes(image.getvalue())
            except OSError as error:
                raise InputError(f"cannot write {path}: {error.strerror}") from None
    return figure
