import types
from pathlib import Path

import pytest

PLAIN = Path(__file__).with_name("plain.py")


@pytest.fixture(scope="session")
def program():
    """`plain.py` as a fresh module, with each (old, new) piece of its text replaced once."""

    def build(*edits):
        source = PLAIN.read_text(encoding="utf-8")
        for old, new in edits:
            assert source.count(old) == 1, old
            source = source.replace(old, new)
        module = types.ModuleType("plain")
        exec(compile(source, PLAIN, "exec"), vars(module))
        return module

    return build
