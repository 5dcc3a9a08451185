"""The report's data on the warm-up: the eleven terms, at a range of horizons."""

from typing import Any

from ...bounds.guarantee import solve_guarantee
from ...reference.control.system import System
from ...reference.errors import InputError, NoSolutionError
from ...reference.numbers.digits import decimal_string
from ..inputs.systems.files import load_example
from ..methods.plan import Context, Task
from .schedule import Runner
from .workers import Crash

_DIGITS = 4
_EXAMPLES = {"scalar": (6, 2, 12, 25, 50), "sharp-sensor": (6, 2, 12, 25, 50, 65, 80, 100)}
_USERS_DECADES = (6, 2, 4)


def warmup_budgets(context: Context, runner: Runner) -> list[dict[str, Any]]:
    """For two examples, or for the user's system. The first horizon of each is 1e6.

    A horizon that cannot be solved has a `reason` in place of figures.
    """
    cases = [(load_example(name), decades) for name, decades in _EXAMPLES.items()]
    if context.system:
        cases = [(context.system, _USERS_DECADES)]
    tasks = [
        [Task(f"budget {index} {k}", _at_horizon, (system, f"1e{k}")) for k in decades]
        for index, (system, decades) in enumerate(cases)
    ]
    results = dict(runner([task for row in tasks for task in row]))
    return [
        {"system": system.name, "horizons": [_entry(task, results[task.key]) for task in row]}
        for (system, _), row in zip(cases, tasks, strict=True)
    ]


def _at_horizon(system: System, T: str) -> dict[str, Any]:
    try:
        g = solve_guarantee(system, T, digits=_DIGITS)
    except (InputError, NoSolutionError) as error:
        return {"reason": str(error)}
    components = {name: decimal_string(term, _DIGITS) for name, term in g.components.items()}
    return {"H": g.H, "T_w": decimal_string(g.T_w, _DIGITS), "components": components}


def _entry(task: Task, result: dict[str, Any] | Crash) -> dict[str, Any]:
    found = {"reason": result.message} if isinstance(result, Crash) else result
    return {
        "T": task.arguments[1],
        "H": None,
        "T_w": None,
        "components": {},
        "reason": None,
    } | found
