"""Driving many checks together, so that they share tasks and keep every core busy."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ..evidence.record import Evidence
from ..methods.plan import Check, Context, Plan, Task
from .workers import Crash, describe_error

Runner: TypeAlias = Callable[[Sequence[Task]], Iterable[tuple[str, Any]]]

Progress: TypeAlias = Callable[[int, int], None]
"""Called with the tasks finished and the tasks known so far. Each round adds more."""


@dataclass
class CheckResult:
    """What one check found, and the errors that it met on the way."""

    evidence: list[Evidence] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def run_checks(
    checks: Sequence[Check], context: Context, runner: Runner, progress: Progress
) -> list[CheckResult]:
    """The result of each check. One that crashes does not stop the others."""
    found = [CheckResult() for _ in checks]
    results: dict[str, Any] = {}
    plans = [check.plan(context) for check in checks]
    asked: dict[int, list[Task] | None] = dict.fromkeys(range(len(checks)))
    while asked:
        rounds = {i: _advance(plans[i], tasks, results, found[i]) for i, tasks in asked.items()}
        asked = {i: tasks for i, tasks in rounds.items() if tasks is not None}
        pending = {t.key: t for t in _interleaved(asked.values()) if t.key not in results}
        total = len(results) + len(pending)
        progress(len(results), total)
        for key, result in runner(list(pending.values())):
            results[key] = result
            progress(len(results), total)
    return found


def _advance(
    plan: Plan, done: list[Task] | None, results: dict[str, Any], found: CheckResult
) -> list[Task] | None:
    """The plan's next round, after the tasks `done`; None once it has ended."""
    answers = []
    for task in done or ():
        answers.append(results[task.key])
        if isinstance(answers[-1], Crash):
            found.errors.append(answers[-1].message)
            if not task.optional:
                return None
            answers[-1] = None
    try:
        return next(plan) if done is None else plan.send(answers)
    except StopIteration as finished:
        found.evidence = finished.value
    except Exception as error:
        found.errors.append(describe_error(error))
    return None


def _interleaved(rounds: Iterable[list[Task] | None]) -> Iterator[Task]:
    """Every check's first task, then every second one: long single tasks start early."""
    lists = [tasks for tasks in rounds if tasks]
    for position in range(max(map(len, lists), default=0)):
        yield from (tasks[position] for tasks in lists if position < len(tasks))
