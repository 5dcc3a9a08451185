"""How a check asks for work: in rounds of tasks that any process can run."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias, runtime_checkable

from ...reference.control.system import System
from ..evidence.record import Evidence
from ..inputs.systems.population import extreme_member, population_member


@dataclass(frozen=True)
class Profile:
    """How much work an audit does.

    Each of `systems` systems is screened with `screening_runs` runs, and the `retested` worst
    get `retest_runs` new ones. A search climbs `steps` steps from each of `starts` instances.
    It also tries `extremes` systems at extreme scales.
    """

    name: str
    systems: int
    screening_runs: int
    retested: int
    retest_runs: int
    starts: int
    steps: int
    extremes: int = 0


PROFILES = {
    profile.name: profile
    for profile in [
        Profile("quick", 24, 4, 1, 200, 2, 40, 4),
        Profile("standard", 500, 6, 2, 200, 6, 150, 16),
        Profile("deep", 10_000, 10, 6, 1000, 24, 600, 200),
    ]
}


@dataclass(frozen=True)
class Context:
    """An audit's settings. With a `system`, it takes the place of every other system."""

    profile: Profile
    seed: int = 0
    system: System | None = None

    @property
    def systems(self) -> int:
        return 1 if self.system else self.profile.systems

    def member(self, index: int) -> System:
        return self.system or population_member(self.seed, index)

    def extreme(self, index: int) -> System:
        return self.system or extreme_member(self.seed, index)


@dataclass(frozen=True)
class Task:
    """A call whose result depends on its arguments alone. Tasks with one key are run once.

    If an `optional` one crashes, the error is reported and the plan goes on with None for it.
    """

    key: str
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    optional: bool = False


CRASHED = "the check crashed"

Plan: TypeAlias = Generator[list[Task], list[Any], list[Evidence]]
"""It yields a round of tasks, is sent their results, and in the end returns its evidence."""


class Check(Protocol):
    @property
    def name(self) -> str: ...

    def plan(self, context: Context) -> Plan: ...


@runtime_checkable
class HasFirstLook(Protocol):
    """A check with a quick part that can prove or refute by itself, with tasks of its `plan`."""

    def first_look(self, context: Context) -> Plan: ...


def gather(check: Check, context: Context) -> list[Evidence]:
    """Run one check in this process."""
    plan = check.plan(context)
    try:
        tasks = next(plan)
        while True:
            tasks = plan.send([task.function(*task.arguments) for task in tasks])
    except StopIteration as finished:
        evidence: list[Evidence] = finished.value
        return evidence
