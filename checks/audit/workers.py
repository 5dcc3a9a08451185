"""Running tasks, in this process or on several cores."""

import os
import signal
import threading
import time
import traceback
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

import joblib
import psutil
from threadpoolctl import ThreadpoolController

from ..methods.plan import Task
from ..processes import is_alive

_ONE_AT_A_TIME = threading.Lock()


class WorkerLostError(RuntimeError):
    """The audit stopped because a worker or the cluster went away."""


@dataclass(frozen=True)
class Crash:
    """What a task leaves in place of a result when it raises."""

    message: str


def describe_error(error: Exception) -> str:
    """The exception and the function that raised it, without the paths of this machine."""
    frames = traceback.extract_tb(error.__traceback__)
    notes = "".join(f" ({note})" for note in getattr(error, "__notes__", ()))
    return f"{type(error).__name__} in {frames[-1].name}: {error}{notes}"


def attempt(task: Task) -> tuple[str, Any]:
    """Run one task, with one BLAS thread, so that rounding does not depend on the worker.

    Arb's precision belongs to the whole process, so a worker's threads take turns.
    """
    with _ONE_AT_A_TIME, _thread_pools().limit(limits=1):
        try:
            return task.key, task.function(*task.arguments)
        except Exception as error:
            return task.key, Crash(describe_error(error))


def run_locally(tasks: Sequence[Task], jobs: int) -> Iterator[tuple[str, Any]]:
    """Each task's key and result, as it finishes."""
    if jobs == 1 or len(tasks) < 2:
        yield from map(attempt, tasks)
        return
    watch = {"initializer": _die_with, "initargs": (os.getpid(),)}
    with joblib.parallel_config(backend="loky", inner_max_num_threads=1, **watch):
        parallel = joblib.Parallel(jobs, return_as="generator_unordered", batch_size=1)
    results = parallel(joblib.delayed(attempt)(task) for task in tasks)
    try:
        yield from results
    except BrokenExecutor:
        raise WorkerLostError("a worker process was killed, perhaps for lack of memory") from None
    finally:
        with warnings.catch_warnings(action="ignore"):  # joblib warns of the tasks it cancels.
            results.close()


@cache
def _thread_pools() -> Any:
    return ThreadpoolController()


def _die_with(parent: int) -> None:
    """Leave Ctrl-C to the parent, and do not outlive it.

    `os.getppid` would not do: on Windows it never changes, and may name a launcher.
    """

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(parent)
            while is_alive(process):
                time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
