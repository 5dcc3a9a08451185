import types
from pathlib import Path

import pytest
from scipy.linalg import solve_discrete_are

PLAIN = Path(__file__).with_name("plain.py")


@pytest.fixture(scope="session")
def program():
    """`plain.py` as a fresh module, with each (old, new) piece of its text replaced once."""
    solved = {}

    def remembered(*matrices):
        """Most of a mutant's Riccati equations are those of the last one."""
        key = tuple((X.shape, X.tobytes()) for X in matrices)
        if key not in solved:
            solved[key] = solve_discrete_are(*matrices)
        return solved[key].copy()

    def build(*edits):
        source = PLAIN.read_text(encoding="utf-8")
        for old, new in edits:
            assert source.count(old) == 1, old
            source = source.replace(old, new)
        module = types.ModuleType("plain")
        exec(compile(source, PLAIN, "exec"), vars(module))
        module.solve_discrete_are = remembered
        return module

    return build
