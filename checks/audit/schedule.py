"""Driving many checks together, so that they share tasks and keep every core busy."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ..evidence.record import Evidence
from ..methods.plan import Plan, Task
from .workers import Crash, describe_error

Runner: TypeAlias = Callable[[Sequence[Task]], Iterable[tuple[str, Any]]]

Progress: TypeAlias = Callable[[int, int], None]
"""Called with the tasks finished and the tasks known so far. Each round adds more."""


@dataclass
class CheckResult:
    """What one check found, and the errors that it met on the way."""

    evidence: list[Evidence] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    finished: bool = True


class PlanDriver:
    """It keeps the result of every task, so no later plan has one run again."""

    def __init__(self, runner: Runner, progress: Progress) -> None:
        self._runner, self._progress = runner, progress
        self._results: dict[str, Any] = {}

    def follow(
        self, plans: Sequence[Plan], watch: Callable[[list[CheckResult]], None] = lambda _: None
    ) -> list[CheckResult]:
        """The result of each plan. One that crashes does not stop the others.

        After each task, `watch` sees the results so far.
        """
        found, results = [CheckResult(finished=False) for _ in plans], self._results
        asked: dict[int, list[Task] | None] = dict.fromkeys(range(len(plans)))

        def advance(lacking: dict[int, set[str]]) -> None:
            for i in [i for i, keys in lacking.items() if not keys]:
                del lacking[i]
                asked[i] = _advance(plans[i], asked[i], results, found[i])
                if asked[i] is None:
                    found[i].finished = True
                    del asked[i]

        advance({i: set() for i in asked})
        while asked:
            pending = {t.key: t for t in _interleaved(asked.values()) if t.key not in results}
            lacking = {i: pending.keys() & (t.key for t in asked[i] or ()) for i in asked}
            total = len(results) + len(pending)
            self._progress(len(results), total)
            advance(lacking)
            for key, result in self._runner(list(pending.values())):
                results[key] = result
                self._progress(len(results), total)
                for keys in lacking.values():
                    keys.discard(key)
                advance(lacking)
                watch(found)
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
