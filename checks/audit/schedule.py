"""Driving many checks together, so that they share tasks and keep every core busy."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from ..evidence.record import Evidence
from ..methods.plan import Check, Context, Plan, Task
from .workers import Crash, describe_error

Runner: TypeAlias = Callable[[Sequence[Task]], Iterable[tuple[str, Any]]]

Progress: TypeAlias = Callable[[int, int], None]
"""Called with the tasks finished and the tasks known so far. Each round adds more."""


def run_checks(
    checks: Sequence[Check], context: Context, runner: Runner, progress: Progress
) -> list[list[Evidence] | Crash]:
    """The evidence of each check. One that crashes does not stop the others."""
    outcomes: dict[int, list[Evidence] | Crash] = {}
    results: dict[str, Any] = {}
    plans = {index: check.plan(context) for index, check in enumerate(checks)}
    asked: dict[int, list[Task] | None] = dict.fromkeys(plans)
    while asked:
        for index, tasks in list(asked.items()):
            step = _advance(plans[index], tasks and [results[task.key] for task in tasks])
            if isinstance(step, _Finished):
                outcomes[index] = step.outcome
                del asked[index]
            else:
                asked[index] = step
        pending = {t.key: t for t in _interleaved(asked.values()) if t.key not in results}
        total = len(results) + len(pending)
        progress(len(results), total)
        for key, result in runner(list(pending.values())):
            results[key] = result
            progress(len(results), total)
    return [outcomes[index] for index in range(len(checks))]


class _Finished:
    def __init__(self, outcome: list[Evidence] | Crash) -> None:
        self.outcome = outcome


def _advance(plan: Plan, results: list[Any] | None) -> list[Task] | _Finished:
    for result in results or ():
        if isinstance(result, Crash):
            return _Finished(result)
    try:
        return next(plan) if results is None else plan.send(results)
    except StopIteration as finished:
        return _Finished(finished.value)
    except Exception as error:
        return _Finished(Crash(describe_error(error)))


def _interleaved(rounds: Iterable[list[Task] | None]) -> Iterator[Task]:
    """Every check's first task, then every second one: long single tasks start early."""
    lists = [tasks for tasks in rounds if tasks]
    for position in range(max(map(len, lists), default=0)):
        yield from (tasks[position] for tasks in lists if position < len(tasks))
