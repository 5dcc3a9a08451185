"""`lqgopt bounds` and `lqgopt examples`."""

import json
from dataclasses import replace
from typing import Annotated

import typer

from ..terminal.console import results_console, simple_table, step_progress
from .plant import PROGRESS_SECONDS, DetailsOption, SampleTimeOption, heed, read_plant
from .shared import HorizonOption, JsonOption, SystemArgument, clear_errors, option, print_json


def bounds(
    system: SystemArgument,
    horizon: HorizonOption,
    delta: Annotated[str, option("D", "The failure probability.")] = "0.05",
    H: Annotated[int | None, option("N", "Fix H. Default: the least allowed.", "--H")] = None,
    digits: Annotated[
        int | None, option("N", "Correct digits in the tables, which it shows. Default: 15.")
    ] = None,
    sample_time: SampleTimeOption = None,
    details: DetailsOption = False,
    as_json: JsonOption = False,
) -> None:
    """Work out the warm-up that Theorem 3.1 asks of a system, and our own guarantee for it."""
    from threadpoolctl import threadpool_limits

    from ...bounds import least_horizon, solve_guarantee
    from ...bounds.history import OutOfReachError
    from ...bounds.warmup_floor import warmup_floor
    from ...checks.inputs.systems.convert import as_system
    from ...reference.numbers.multiprecision import multiprecision
    from ...reference.numbers.reading import read_decimal
    from ..terminal.assumptions import doubts_json
    from ..terminal.bounds import bounds_json, floors_json, print_bounds, print_floors
    from ..terminal.corrected import corrected_guarantee, corrected_json

    details, digits = details or digits is not None, 15 if digits is None else digits
    with clear_errors():
        plant, doubts = read_plant(system, sample_time)
        heed(doubts)
        as_system(replace(plant, name=system))  # It refuses an unstable plant, by that name.
        T = read_decimal("the horizon T", horizon)
    with clear_errors(), step_progress(PROGRESS_SECONDS) as step, threadpool_limits(1):
        step("Checking the assumptions")
        floor, papers = None, None
        if not (details or as_json or H is not None):
            floor = warmup_floor(plant, T, delta, digits)
            if not (floor.is_slow and floor.vacuous):
                floor = None
        try:
            if floor is None:
                found = solve_guarantee(plant, T, delta=delta, H=H, digits=digits, progress=step)
                search = least_horizon(plant, delta=delta, H=H, digits=digits, progress=step)
        except OutOfReachError as error:
            floor = warmup_floor(plant, T, delta, digits, error.H_floor)
            papers = floors_json(plant, multiprecision(digits).scalar(T), error)
        step("Working out our own guarantee")
        corrected = corrected_guarantee(plant, horizon, delta)
    if as_json:
        ours = {"corrected": corrected_json(corrected), "doubts": doubts_json(doubts)}
        print_json((papers or bounds_json(found, search, digits)) | ours)
    elif floor:
        print_floors(
            results_console(), plant, T, read_decimal("δ", delta), floor, corrected, doubts
        )
    else:
        print_bounds(results_console(), found, search, digits, corrected, doubts, details)


def examples(
    name: Annotated[str | None, typer.Argument(help="Print this one as a system file.")] = None,
) -> None:
    """List the example systems, or print one to start a file from."""
    from ...checks.inputs.systems.files import example_names, example_text, load_example

    if name is not None:
        with clear_errors():
            print(example_text(name), end="")
        return
    rows = []
    for each in example_names():
        system, description = load_example(each), json.loads(example_text(each))["description"]
        rows.append((each, f"{system.n}, {system.m}, {system.p}", description))
    results_console().print(simple_table(("Example", "n, m, p", "What"), rows))
