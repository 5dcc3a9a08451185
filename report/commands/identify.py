"""`lqgopt identify`."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from ... import checks
from ...reference.errors import InputError
from ..terminal.console import results_console, step_progress
from ..text import plain
from .shared import JsonOption, clear_errors, option, print_json

_COLUMNS = "Names, positions from 1 or ranges such as 2-4, separated by commas."


def identify(
    record: Annotated[
        Path,
        typer.Argument(
            metavar="RECORD", help="A text table, .xlsx, .mat, .npy, .npz or Octave file."
        ),
    ],
    inputs: Annotated[str, option("COLS", f"The columns of u. {_COLUMNS}")],
    outputs: Annotated[str, option("COLS", "The columns of y.")],
    order: Annotated[int | None, option("N", "States. Default: the suggested order.")] = None,
    H: Annotated[int | None, option("N", "Lags. Default: chosen by BIC.", "--H")] = None,
    lam: Annotated[
        float | None, option("X", "λ of eq. (11); implies --method literal.", "--lambda")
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
    method: Annotated[
        str | None, option("refined|literal", "Ours, the default, or the paper's estimator.")
    ] = None,
    delay: Annotated[
        str | None, option("N[,N]", "Dead time in samples, by input. Default: detected.")
    ] = None,
    feedthrough: Annotated[bool, typer.Option("--feedthrough", help="Fit D too.")] = False,
    save: Annotated[
        Path | None, option("FILE.json", "Write the model as a system, for bounds and audit.")
    ] = None,
) -> None:
    """Fit a model to a recorded experiment, beside the paper's own estimate."""
    from ...checks.identification.identify import plant_of
    from ...checks.identification.options import Options, check_options
    from ..identify.document import identification_json
    from ..identify.tables import print_identification, saved_notes
    from ..plots import plot_format, plot_identification

    with clear_errors():
        delays = None if delay is None else _delays(delay)
        check_options(Options(order, H, lam, delta, holdout, method, delays, feedthrough))
        if save:
            _check_free(save)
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
                data,
                order=order,
                H=H,
                lam=lam,
                delta=delta,
                holdout=holdout,
                progress=step,
                method=method,
                delay=delays,
                feedthrough=feedthrough,
            )
            plant, refusal = None, None
            if save:
                step("Choosing the saved system's noise")
                try:
                    plant = plant_of(result)
                    checks.save_system(plant.system, save, saved_notes(result, plant))
                except InputError as error:  # The model is shown all the same.
                    plant, refusal = None, error
        if as_json:
            print_json(identification_json(result, plant))
        else:
            console = results_console()
            print_identification(console, result)
            if plant:
                console.print(f"\nSaved {plain(str(save))}", style="bold")
                console.print(plain(saved_notes(result, plant)))
        sys.stdout.flush()
        for warning in result.warnings:
            print(plain(f"warning: {warning}"), file=sys.stderr)
        if plot:
            plot_identification(result, plot)
            print(plain(f"Plot: {plot}"), file=sys.stderr)
        if refusal:
            raise refusal
        if not (as_json or plot or save):
            print("\nAdd --plot FILE.png to draw this, or --save FILE.json for bounds and audit.")


def _delays(text: str) -> list[int]:
    try:
        return [int(word) for word in text.split(",")]
    except ValueError:
        raise InputError(f"--delay takes whole numbers of samples, not {text!r}") from None


def _check_free(path: Path) -> None:
    """What `save_system` would refuse only after the work is done."""
    if path.suffix.lower() != ".json":
        raise InputError(f"{path}: a system is saved as JSON, so end the name with .json")
    if os.path.lexists(path):
        raise InputError(f"{path} exists already; remove it or choose another name")
    if not path.absolute().parent.is_dir():
        raise InputError(f"cannot write {path}: its folder does not exist")
