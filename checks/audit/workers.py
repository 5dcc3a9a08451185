"""Running tasks, in this process or on several cores."""

import traceback
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import joblib
from threadpoolctl import threadpool_limits

from ..methods.plan import Task


@dataclass(frozen=True)
class Crash:
    """What a task leaves in place of a result when it raises."""

    message: str


def describe_error(error: Exception) -> str:
    """The exception and the function that raised it, without the paths of this machine."""
    frames = traceback.extract_tb(error.__traceback__)
    return f"{type(error).__name__} in {frames[-1].name}: {error}"


def attempt(task: Task) -> tuple[str, Any]:
    try:
        return task.key, task.function(*task.arguments)
    except Exception as error:
        return task.key, Crash(describe_error(error))


def run_tasks(tasks: Sequence[Task], jobs: int) -> Iterator[tuple[str, Any]]:
    """Each task's key and result, as it finishes.

    BLAS has one thread everywhere, so that rounding does not depend on the number of workers.
    """
    if jobs == 1 or len(tasks) < 2:
        with threadpool_limits(1):
            yield from map(attempt, tasks)
        return
    with joblib.parallel_config(backend="loky", inner_max_num_threads=1):
        parallel = joblib.Parallel(jobs, return_as="generator_unordered")
        yield from parallel(joblib.delayed(attempt)(task) for task in tasks)
