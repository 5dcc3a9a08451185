"""Planting one fault in a function, for the length of a test."""

import inspect
import textwrap
from functools import cache

from lqgopt.checks.claims.common import derived


def plant(monkeypatch, function, right, wrong):
    """What was derived without the fault is set aside, and what is derived with it is dropped."""
    monkeypatch.setattr(derived, "_MEMORIES", [cache(lambda system: {})] * 2)
    source, scope = textwrap.dedent(inspect.getsource(function)), dict(function.__globals__)
    assert source.count(right) == 1
    exec(source.replace(right, wrong), scope)
    monkeypatch.setattr(function, "__code__", scope[function.__name__].__code__)
