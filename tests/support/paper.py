"""Files about the paper, read in place from `../shared`. A test that needs one skips without it."""

import pytest

from .data import ABSENT, DATA


def shared_text(name: str) -> str:
    path = DATA.parent / name
    if not path.exists():
        pytest.skip(ABSENT)
    return path.read_text(encoding="utf-8")
