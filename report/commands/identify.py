"""`lqgopt identify`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ... import checks
from ..terminal.console import results_console, step_progress
from ..text import plain
from .shared import JsonOption, clear_errors, option, print_json

_COLUMNS = "Names or positions from 1, separated by commas."


def identify(
    record: Annotated[
        Path, typer.Argument(metavar="RECORD", help="A text table, .xlsx, .mat, .npy or .npz.")
    ],
    inputs: Annotated[str, option("COLS", f"The columns of u. {_COLUMNS}")],
    outputs: Annotated[str, option("COLS", "The columns of y.")],
    order: Annotated[int | None, option("N", "States. Default: the suggested order.")] = None,
    H: Annotated[int | None, option("N", "Lags. Default: chosen by BIC.", "--H")] = None,
    lam: Annotated[
        float | None, option("X", "λ of eq. (11). Default: chosen by BIC.", "--lambda")
    ] = None,
    delta: Annotated[float, option("D", "δ of the plug-in radii.")] = 0.05,
    holdout: Annotated[float, option("SHARE", "The last part, kept to score the fit.")] = 0.3,
    plot: Annotated[Path | None, option("FILE", "Draw the result: .png, .svg or .pdf.")] = None,
    time: Annotated[
        str | None, option("COL|none", "The column to check for gaps. Default: detected.")
    ] = None,
    sheet: Annotated[str | None, option("NAME", "The workbook's sheet.")] = None,
    decimal: Annotated[str | None, option(".|,", "The decimal mark. Default: detected.")] = None,
    encoding: Annotated[str | None, option("NAME", "Such as cp1251. Default: detected.")] = None,
    skip: Annotated[int, option("N", "Lines to ignore at the top.")] = 0,
    as_json: JsonOption = False,
) -> None:
    """Run the paper's estimator on a recorded experiment."""
    from ...checks.identification.options import Options, check_options
    from ..identify.document import identification_json
    from ..identify.tables import print_identification
    from ..plots import plot_format, plot_identification

    with clear_errors():
        check_options(Options(order, H, lam, delta, holdout))
        if plot:
            plot_format(plot)
        with step_progress() as step:
            data = checks.read_record(
                record,
                inputs,
                outputs,
                time=time,
                sheet=sheet,
                decimal=decimal,
                encoding=encoding,
                skip=skip,
                progress=step,
            )
            result = checks.identify(
                data, order=order, H=H, lam=lam, delta=delta, holdout=holdout, progress=step
            )
        if as_json:
            print_json(identification_json(result))
        else:
            print_identification(results_console(), result)
        sys.stdout.flush()
        for warning in result.warnings:
            print(plain(f"warning: {warning}"), file=sys.stderr)
        if plot:
            plot_identification(result, plot)
            print(plain(f"Plot: {plot}"), file=sys.stderr)
        elif not as_json:
            print("\nAdd --plot FILE.png to draw this.")
