"""`lqgopt oracle`: evaluate an op, export the vectors, and test another implementation."""

import atexit
import os
import shutil
import signal
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...reference.errors import InputError, prefixed, writing
from ..terminal.console import results_console, step_progress, task_progress
from ..text import plain
from .shared import JsonOption, SeedOption, clear_errors, option, print_json

if TYPE_CHECKING:
    from ...checks.oracle import CommandCandidate, OracleResult

oracle = typer.Typer(
    help="Test another implementation of LqgOpt against the reference, stage by stage.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


Command = Annotated[str | None, option("CMD", "A program that speaks the line protocol.")]
Module = Annotated[str | None, option("NAME", "A Python module, or the path of a .py file.")]
Octave = Annotated[str | None, option("DIR", "A folder of files op_NAME.m, run by Octave.")]
Matlab = Annotated[str | None, option("DIR", "The same, run by MATLAB.")]
Ops = Annotated[list[str] | None, option("OP", "Only this op; may be repeated.", "--op")]
Declared = Annotated[
    str, option("P", "The candidate's: float32, float64, float80, float128, or a digit count.")
]
Tolerance = Annotated[
    float | None, option("X", "The relative error allowed in a well-conditioned result.")
]
Strict = Annotated[
    bool, typer.Option("--strict", help="Also fail if a case is unsupported or imprecise.")
]
Timeout = Annotated[float, option("SECONDS", "The time limit for each answer.")]
Junit = Annotated[Path | None, option("FILE", "Also write JUnit XML here.")]


@oracle.command("eval")
def evaluate(
    op: Annotated[str, typer.Argument(metavar="OP", help="See: lqgopt oracle ops.")],
    digits: Annotated[int, option("N", "Correct digits.")] = 30,
) -> None:
    """Evaluate one op. JSON is read from standard input and written to standard output."""
    from ...checks.oracle import evaluate_op
    from ...checks.oracle.ops.catalogue import op_named
    from ...reference.limits import MAX_ORACLE_DIGITS, check_count

    with clear_errors():
        op_named(op)
        check_count("digits", digits, MAX_ORACLE_DIGITS)  # Before waiting for the input.
        document = _read_input("-")
        with step_progress() as step:
            outputs = evaluate_op(op, document, digits, step)
    print_json(outputs)


@oracle.command()
def ops() -> None:
    """List the ops in the order of the stages, with their keys."""
    from ..oracle.terminal import print_ops

    print_ops(results_console())


@oracle.command()
def export(
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    regenerate: Annotated[
        bool, typer.Option("--regenerate", help="Compute them again. The bytes are the same.")
    ] = False,
) -> None:
    """Write the published test vectors and their JSON Schema."""
    from ...checks.oracle import export_vectors

    with clear_errors(), task_progress("Computing vectors") as progress:
        paths = export_vectors(folder, regenerate, progress)
    print(plain(f"Wrote {len(paths)} files to {folder}"))


@oracle.command()
def check(
    command: Command = None,
    module: Module = None,
    octave: Octave = None,
    matlab: Matlab = None,
    op: Ops = None,
    case: Annotated[list[str] | None, option("ID", "Only this case; * matches anything.")] = None,
    kind: Annotated[
        list[str] | None,
        option("KIND", "ordinary, rectangular, ill-conditioned, large or refused.", "--kind"),
    ] = None,
    given: Annotated[
        str | None, option("JSON", "Your own input for one --op: text, a file or -.", "--input")
    ] = None,
    vectors: Annotated[Path | None, option("DIR", "Exported vectors to use instead.")] = None,
    precision: Declared = "float64",
    tolerance: Tolerance = None,
    strict: Strict = False,
    timeout: Timeout = 20,
    fail_fast: Annotated[
        bool, typer.Option("--fail-fast", help="Stop after the first wrong stage.")
    ] = False,
    everything: Annotated[bool, typer.Option("--all", help="List every failure.")] = False,
    junit: Junit = None,
    as_json: JsonOption = False,
) -> None:
    """Run a candidate on the published vectors, and name the earliest wrong stage."""
    from ...checks.oracle import OracleResult, check_candidate, check_input

    with clear_errors(), _candidate(command, module, octave, matlab, timeout, junit) as candidate:
        if given is None:
            with task_progress("Checking") as progress:
                result = check_candidate(
                    candidate,
                    ops=op or (),
                    ids=case or (),
                    kinds=kind or (),
                    precision=precision,
                    vectors=vectors,
                    fail_fast=fail_fast,
                    progress=progress,
                    tolerance=tolerance,
                    strict=strict,
                )
        elif not op or len(op) > 1 or case or kind or vectors:
            raise InputError("--input takes exactly one --op, and no --case, --kind or --vectors")
        else:
            document, path = _read_input(given), given if os.path.isfile(given) else None
            with step_progress() as step:
                outcome = check_input(
                    candidate,
                    op[0],
                    document,
                    precision=precision,
                    tolerance=tolerance,
                    path=path,
                    progress=step,
                )
            result = OracleResult(precision, (outcome,), (), strict, tolerance)
    _finish(result, junit, as_json, everything)


@oracle.command()
def fuzz(
    command: Command = None,
    module: Module = None,
    octave: Octave = None,
    matlab: Matlab = None,
    op: Ops = None,
    examples: Annotated[int, option("N", "Inputs to try for each op.")] = 50,
    seed: SeedOption = 0,
    shrink: Annotated[float, option("SECONDS", "The time limit for shrinking.")] = 60,
    precision: Declared = "float64",
    tolerance: Tolerance = None,
    strict: Strict = False,
    timeout: Timeout = 20,
    junit: Junit = None,
    as_json: JsonOption = False,
) -> None:
    """Let Hypothesis look for a disagreement, and shrink it to a small input."""
    from ...checks.oracle import fuzz_candidate

    # Hypothesis would otherwise leave a cache in the user's folder.
    cache = Path(tempfile.mkdtemp(prefix="lqgopt-"))
    atexit.register(shutil.rmtree, cache, ignore_errors=True)
    os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", str(cache))
    with (
        clear_errors(),
        _candidate(command, module, octave, matlab, timeout, junit) as candidate,
        step_progress() as step,
    ):
        result = fuzz_candidate(
            candidate,
            ops=op or (),
            examples=examples,
            precision=precision,
            seed=seed,
            shrink_seconds=shrink,
            progress=step,
            tolerance=tolerance,
            strict=strict,
        )
    _finish(result, junit, as_json)


def _read_input(source: str) -> Any:
    from ...checks.inputs.formats.documents import decoded, parse_json, read_json, read_stream

    inline = source.lstrip().startswith("{")
    with prefixed("standard input" if source == "-" else "--input" if inline else source):
        if source != "-":
            return parse_json(source) if inline else read_json(Path(source))
        if sys.stdin.isatty():
            keys = "Ctrl-Z and Enter" if os.name == "nt" else "Ctrl-D"
            print(f"Reading JSON from standard input; end it with {keys}.", file=sys.stderr)
        return parse_json(decoded(read_stream(sys.stdin.buffer)))


@contextmanager
def _candidate(
    command: str | None,
    module: str | None,
    octave: str | None,
    matlab: str | None,
    timeout: float,
    junit: Path | None,
) -> Iterator["CommandCandidate"]:
    """It has a session of its own, so a signal that ends this process must unwind to end it too."""
    from ...checks.oracle import CommandCandidate, ModuleCandidate, OctaveCandidate

    if [command, module, octave, matlab].count(None) != 3:
        raise InputError("give exactly one of --command, --module, --octave and --matlab")
    candidate: CommandCandidate
    if folder := octave or matlab:
        candidate = OctaveCandidate(folder, timeout, matlab=bool(matlab))
    elif module:
        candidate = ModuleCandidate(module, timeout)
    else:
        candidate = CommandCandidate(command or "", timeout)
    if junit and junit.is_dir():
        raise InputError(f"--junit needs a file, but {junit} is a folder")
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    ending = [getattr(signal, name) for name in names if hasattr(signal, name)]
    fatal = [number for number in ending if signal.getsignal(number) == signal.SIG_DFL]
    for number in fatal:
        signal.signal(number, lambda number, _: sys.exit(128 + number))
    try:
        with candidate:
            yield candidate
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)


def _finish(
    result: "OracleResult", junit: Path | None, as_json: bool, everything: bool = False
) -> None:
    from ..oracle.documents import junit_xml, result_json
    from ..oracle.terminal import print_result

    if as_json:
        print_json(result_json(result))
    else:
        print_result(results_console(), result, everything)
    if junit:
        with clear_errors(), writing(junit):
            junit.parent.mkdir(parents=True, exist_ok=True)
            junit.write_bytes(junit_xml(result))
    raise typer.Exit(0 if result.passed else 1)
