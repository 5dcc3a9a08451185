"""What can notice a fault: the audit's checks, and the tests."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import hypothesis
import pytest

from lqgopt.checks import all_claims
from lqgopt.checks.methods.plan import Context, Profile, gather
from lqgopt.checks.methods.proof import Proof
from lqgopt.checks.methods.search import Search

CONTEXT = Context(Profile("mutants", 24, 0, 0, 0, starts=1, steps=0))


@dataclass(frozen=True)
class Observer:
    """`kind` is "proof", "search" or "test". It notices a fault if `outcome()` changes."""

    kind: str
    name: str
    outcome: Callable[[], object]


def _outcomes(check):
    """What a verdict is made from. A number that moves without changing this is not noticed."""
    return {(e.outcome, e.conclusive) for e in gather(check, CONTEXT)}


def audit_checks():
    """Each proof, each known instance and each search's draws, of claims and of their variants."""
    for index in range(CONTEXT.systems):
        CONTEXT.member(index)  # Cached here, so that every mutant meets the same systems.
    variants = (v for c in all_claims().values() for v in (c, c.repair, *c.readings) if v)
    for check in {id(check): check for v in variants for check in v.checks}.values():
        if isinstance(check, Proof):
            yield Observer("proof", check.name, partial(_outcomes, check))
        elif isinstance(check, Search):
            parts = [replace(check, known=[instance], draw=None) for instance in check.known]
            parts += [replace(check, known=(), effort=0)] if check.draw else []
            yield from (Observer("search", check.name, partial(_outcomes, p)) for p in parts)


def _passes(item):
    item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
    return not item.session.testsfailed


def with_tests(paths, work):
    """Calls `work` on the collected tests inside pytest's session. Returns 0 if it succeeds."""

    class Plugin:
        def pytest_runtestloop(self, session):
            tests = [Observer("test", i.nodeid, partial(_passes, i)) for i in session.items]
            if not session.testsfailed and not work(tests):
                session.testsfailed = 1
            return True

    phases = [hypothesis.Phase.explicit, hypothesis.Phase.generate]
    hypothesis.settings.register_profile("mutants", derandomize=True, phases=phases, deadline=None)
    hypothesis.settings.load_profile("mutants")
    options = ["-qq", "-s", "--tb=no", "--assert=plain", "-p", "no:cacheprovider"]
    return pytest.main([*options, *map(str, paths)], plugins=[Plugin()])
