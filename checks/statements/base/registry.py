"""Every statement, by name."""

import importlib
import pkgutil
from functools import cache

from .forms import Experiment, Inequality


@cache
def all_statements() -> dict[str, Inequality | Experiment]:
    """The `STATEMENTS` of each module under `checks.statements`."""
    package = importlib.import_module("..", __package__)
    found: dict[str, Inequality | Experiment] = {}
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        for statement in getattr(importlib.import_module(module.name), "STATEMENTS", ()):
            if found.setdefault(statement.name, statement) is not statement:
                raise RuntimeError(f"two statements are named {statement.name}")
    return found
