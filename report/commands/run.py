"""`lqgopt run`."""

from pathlib import Path
from typing import Annotated

from ... import checks
from ..terminal.console import results_console, step_progress
from ..text import plain
from .plant import DetailsOption, SampleTimeOption, heed, read_plant
from .shared import (
    HorizonOption,
    JsonOption,
    SeedOption,
    SystemArgument,
    clear_errors,
    option,
    print_json,
)

_POLICY_HELP = (
    "lqgopt[:theorem|oracle[:SCALE]], ce, dither, commit[:EXPONENT] or optimal. "
    "Repeat it to compare policies on the same noise. Default: lqgopt."
)
_LENGTH_HELP = "A number, or 'paper' for the one that Theorem 3.1 asks. Default: a practical one."


def run(
    system: SystemArgument,
    horizon: HorizonOption,
    warmup: Annotated[str | None, option("N", _LENGTH_HELP)] = None,
    H: Annotated[str | None, option("N", _LENGTH_HELP, "--H")] = None,
    policy: Annotated[list[str] | None, option("NAME", _POLICY_HELP)] = None,
    engine: Annotated[
        str, option("NAME", "literal, fast, or asymptotic (an approximation).")
    ] = "fast",
    seed: SeedOption = 0,
    starts: Annotated[int, option("N", "Local searches in each optimistic step.")] = 4,
    plot: Annotated[Path | None, option("FILE", "Also save a figure: .png, .svg or .pdf.")] = None,
    sample_time: SampleTimeOption = None,
    details: DetailsOption = False,
    as_json: JsonOption = False,
) -> None:
    """Run LqgOpt, or a simpler policy, and report the regret."""
    from threadpoolctl import threadpool_limits

    from ..plots import plot_format, plot_run
    from ..runs.advice import why_linear
    from ..runs.answer import print_answer
    from ..runs.tables import print_epochs
    from ..terminal.assumptions import doubts_json

    with clear_errors():
        if plot:
            plot_format(plot)
        plant, doubts = read_plant(system, sample_time)
        heed(doubts, needs_stable=set(policy or ()) != {"optimal"})
    # The matrices are so small that more threads only wait for each other.
    with clear_errors(), step_progress() as step, threadpool_limits(1):
        comparison = checks.run_policies(
            plant,
            horizon,
            policy or "lqgopt",
            warmup=warmup,
            H=H,
            engine=engine,
            seed=seed,
            starts=starts,
            progress=step,
        )
    document = checks.run_document(comparison)
    if as_json:
        print_json({**document, "doubts": doubts_json(doubts)})
    else:
        console = results_console()
        print_answer(console, document)
        typed = [system, *(["--sample-time", sample_time] if sample_time else [])]
        for line in why_linear(document, typed):
            console.print(plain(line), soft_wrap=True)
        if details:
            print_epochs(console, document)
        else:
            console.print("Add --details for each epoch.")
    if plot:
        with clear_errors():
            plot_run(document, plot)
