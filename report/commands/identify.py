"""`lqgopt identify`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..text import plain
from .shared import JsonOption, clear_errors, print_json

_COLUMNS = "Names or positions from 1, separated by commas."


def identify(
    record: Annotated[
        Path, typer.Argument(metavar="RECORD", help="A text table, .xlsx, .mat, .npy or .npz.")
    ],
    inputs: Annotated[str, typer.Option(metavar="COLS", help=f"The columns of u. {_COLUMNS}")],
    outputs: Annotated[str, typer.Option(metavar="COLS", help="The columns of y.")],
    order: Annotated[
        int | None, typer.Option(metavar="N", help="States. Default: the suggested order.")
    ] = None,
    H: Annotated[
        int | None, typer.Option("--H", metavar="N", help="Lags. Default: chosen by BIC.")
    ] = None,
    lam: Annotated[
        float | None,
        typer.Option("--lambda", metavar="X", help="λ of eq. (11). Default: chosen by BIC."),
    ] = None,
    delta: Annotated[float, typer.Option(metavar="D", help="δ of the plug-in radii.")] = 0.05,
    holdout: Annotated[
        float, typer.Option(metavar="SHARE", help="The last part, kept to score the fit.")
    ] = 0.3,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the result: .png, .svg or .pdf.")
    ] = None,
    time: Annotated[
        str | None,
        typer.Option(metavar="COL|none", help="The column to check for gaps. Default: detected."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet.")] = None,
    decimal: Annotated[
        str | None, typer.Option(metavar=".|,", help="The decimal mark. Default: detected.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Such as cp1251. Default: detected.")
    ] = None,
    skip: Annotated[int, typer.Option(metavar="N", help="Lines to ignore at the top.")] = 0,
    as_json: JsonOption = False,
) -> None:
    """Run the paper's estimator on a recorded experiment."""
    from ...checks.identification.identify import identify as estimate
    from ...checks.identification.options import Options, check_options
    from ...checks.inputs.records.files import read_record
    from ..identify.document import identification_json
    from ..identify.tables import print_identification
    from ..plots import plot_format, plot_identification
    from ..terminal.console import results_console, step_progress

    with clear_errors():
        check_options(Options(order, H, lam, delta, holdout))
        if plot:
            plot_format(plot)
        with step_progress() as step:
            data = read_record(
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
            result = estimate(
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
